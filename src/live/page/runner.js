// Plays the run: asks for steps as they fall due, and glides from one to the next.
/* global element, ask, latestOnly, unpack, ChartList */
/* exported Runner */

const RATES = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];
/** In milliseconds. */
const CHART_INTERVAL = 500;
/** In seconds of real time. */
const LONGEST_LEAP = 0.1;
/** A swarm has no seconds, so it starts at about this many steps in one. */
const SWARM_STEPS_A_SECOND = 30;

/** @typedef {Moment & { dt: number, end: ?string }} Fetched */

class Runner {
  /**
   * @param {Viewer} viewer
   * @param {() => number} revision
   * @param {(error: Error) => void} failed
   */
  constructor(viewer, revision, failed) {
    this.viewer = viewer;
    this.revision = revision;
    this.failed = failed;
    this.speed = element("speed", HTMLSelectElement);
    this.speed.append(...RATES.map((rate) => new Option(`${rate}×`, String(rate), false, rate === 1)));
    this.charts = new ChartList(element("charts", HTMLElement), null);
    /** @type {Fetched[]} From the last before the clock, to the latest. */
    this.moments = [];
    /** How many seconds an answer has lately taken. */
    this.delay = 0.02;
    this.isPlaying = false;
    this.isAsking = false;
    /** The time that is shown, which lies among those moments. */
    this.clock = 0;
    this.chartedAt = -Infinity;
    this.animation = 0;
    this.wantedKey = "";
    /** @type {{ at: number, time: number }[]} The frames of the last two seconds. */
    this.drawn = [];
    this.refresh = latestOnly(() => this.fetch(0));
  }

  /** @returns {Fetched | undefined} */
  get latest() {
    return this.moments.at(-1);
  }

  wanted() {
    const { network, cells, color, chosenId } = this.viewer;
    return { views: network.checked || cells.checked || color.value === "density", chosen: chosenId };
  }

  /** Starts over with a scenario that has changed. */
  async reset() {
    this.pause();
    this.moments = [];
    await this.fetch(0);
  }

  suitSpeed() {
    const wish = this.viewer.setting.body > 0 ? 1 : SWARM_STEPS_A_SECOND * (this.latest?.dt ?? 1);
    this.speed.value = String(RATES.findLast((rate) => rate <= 1.1 * wish) ?? RATES[0]);
  }

  /** @param {number} steps */
  async fetch(steps) {
    const charts = !this.isPlaying || performance.now() - this.chartedAt > CHART_INTERVAL;
    const wanted = this.wanted();
    this.wantedKey = JSON.stringify(wanted);
    let revision = 0;
    const request = () => ({ advance: { revision: (revision = this.revision()), steps, wanted: { ...wanted, charts } } });
    const packed = await ask(request).catch((error) => (this.pause(), this.failed(error)));
    if (revision !== this.revision()) return;
    if (packed?.charts) {
      this.chartedAt = performance.now();
      this.charts.show(packed.charts, [0, packed.time]);
      this.charts.draw(packed.time);
    }
    if (packed) this.take(packed);
    else if (packed === null) this.charts.show([], [0, 1]);
    if (!this.isPlaying) this.draw();
  }

  /** @param {Packed & { time: number, dt: number, freeSpeed: number, end: ?string }} packed */
  take(packed) {
    const { agents, views, way } = unpack(this.viewer.setting, packed);
    const { time, dt, end, freeSpeed } = packed;
    const densities = this.latest?.topDensity ? [] : [...views.values()].map(({ area }) => 1 / area).sort((a, b) => a - b);
    const usual = this.viewer.setting.body > 0 ? 4 : densities.length > 1 ? 3 * densities[densities.length >> 1] : 0;
    const moment = { time, dt, end, agents, views, way, topSpeed: 1.25 * freeSpeed || 1, topDensity: this.latest?.topDensity || usual };
    this.moments = [...this.moments.filter((earlier) => this.isPlaying && earlier.time < time), moment];
    if (this.viewer.setting.space === "plane") this.viewer.camera.keepInView(agents.map(({ at }) => at));
  }

  pause() {
    this.isPlaying = false;
    cancelAnimationFrame(this.animation);
  }

  async step() {
    this.pause();
    await this.fetch(1);
  }

  toggle() {
    if (this.isPlaying || !this.latest || this.latest.end) {
      this.pause();
      return void this.refresh();
    }
    [this.isPlaying, this.clock, this.drawn] = [true, this.latest.time, []];
    let last = performance.now();
    let lastShown = this.latest;
    const tick = () => {
      const now = performance.now();
      this.animation = requestAnimationFrame(tick);
      this.goOn(Math.min(0.25, (now - last) / 1000));
      last = now;
      // A moment with cells does not glide, and need not be drawn twice.
      const shown = this.moments[0];
      if (shown === lastShown && shown.views.size > 1) return;
      lastShown = shown;
      this.drawn = [...this.drawn.filter(({ at }) => at > now - 2000), { at: now, time: this.clock }];
      this.draw();
    };
    this.animation = requestAnimationFrame(tick);
  }

  /** @param {number} seconds Since the last frame. */
  goOn(seconds) {
    if (!this.latest) return;
    const [{ time, dt, end }, rate] = [this.latest, Number(this.speed.value)];
    this.clock = Math.min(time, this.clock + seconds * rate);
    while (this.moments[1]?.time <= this.clock) this.moments.shift();
    if (end && this.clock === time) return this.toggle();
    // The run is kept far enough ahead to last until the answer after next.
    const due = Math.ceil((this.clock + rate * (2.5 * this.delay + seconds) - time) / dt);
    // With nothing to glide, a slower run is better than long leaps.
    const steps = this.latest.views.size > 1 ? Math.min(due, Math.ceil((rate * LONGEST_LEAP) / dt)) : due;
    if (steps < 1 || this.isAsking || end) return;
    const asked = performance.now();
    this.isAsking = true;
    this.fetch(steps).finally(() => {
      this.isAsking = false;
      this.delay = Math.max(0.9 * this.delay, Math.min(0.25, (performance.now() - asked) / 1000));
    });
  }

  /** @returns {Moment} */
  moment() {
    const [{ clock }, [before, next]] = [this, this.moments];
    if (!this.isPlaying || !next) return this.latest ?? { time: 0, agents: [], views: new Map(), topSpeed: 1, topDensity: 1 };
    // Cells and edges are known only at the steps, and the agents must match them.
    if (before.views.size > 1) return before;
    const pinned = new Set([...before.views].flatMap(([id, { neighbors }]) => [id, ...neighbors]));
    const { view } = this.viewer.setting;
    const [share, leap] = [(clock - before.time) / (next.time - before.time), Math.min(view[2] - view[0], view[3] - view[1]) / 8];
    let place = 0;
    const agents = before.agents.map((agent) => {
      while (next.agents[place]?.id < agent.id) place++;
      if (next.agents[place]?.id !== agent.id || pinned.has(agent.id)) return agent;
      const [{ id, group, speed, heading, at }, end] = [agent, next.agents[place].at];
      const [across, up] = [end[0] - at[0], end[1] - at[1]];
      // Over a seam, or to another level, it leaps.
      if (Math.abs(across) + Math.abs(up) > leap) return agent;
      return { id, group, speed, heading, at: /** @type {Point} */ ([at[0] + share * across, at[1] + share * up]) };
    });
    return { ...before, time: clock, agents };
  }

  /** Frames a second, and the time that passes in one. */
  pace() {
    const [first, last] = [this.drawn[0], this.drawn[this.drawn.length - 1]];
    const seconds = this.drawn.length > 1 ? (last.at - first.at) / 1000 : 0;
    return seconds > 0.5 ? { frames: (this.drawn.length - 1) / seconds, rate: (last.time - first.time) / seconds } : null;
  }

  /** Draws, and asks for whatever is now to be shown besides. */
  update() {
    if (this.isPlaying) return;
    if (this.latest && JSON.stringify(this.wanted()) !== this.wantedKey) this.refresh();
    this.draw();
  }

  draw() {
    this.viewer.draw(this.moment());
    const [pace, end] = [this.isPlaying ? this.pace() : null, this.latest?.end];
    const lag = pace && pace.rate < 0.9 * Number(this.speed.value) ? `, at only ${pace.rate.toFixed(1)}×` : "";
    const ended = end === "stalled" ? "Stalled: nobody comes nearer to an exit." : end ? "The run is over." : "";
    element("status", HTMLElement).textContent = pace ? `${Math.round(pace.frames)} frames/s${lag}` : ended;
    Object.assign(element("play", HTMLButtonElement), { textContent: this.isPlaying ? "Pause" : "Play", disabled: !this.isPlaying && (!this.latest || !!end) });
    element("step", HTMLButtonElement).disabled = !this.latest || !!end;
  }
}

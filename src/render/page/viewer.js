// The stage with its legend, and the controls that change how a moment is shown.
/* global element, unitsOf, withUnit, freshContext, gridPoints, Camera, Painter, COLORS, drawStage, legendEntries, legendNodes */
/* exported Viewer */

/**
 * @typedef {object} Hand What takes the pointer before the viewer does. Each says whether it did.
 * @property {(pixel: Point) => boolean} [press] If so, it gets the drag, and nothing pans.
 * @property {(pixel: Point, event: PointerEvent) => void} [drag]
 * @property {(pixel: Point) => void} [drop]
 * @property {(pixel: Point, event: PointerEvent) => boolean} [click]
 * @property {(pixel: Point, event: PointerEvent) => void} [hover]
 * @property {() => Entry[]} [legend]
 */

/** A pointer that has moved by fewer pixels has clicked. */
const CLICK_SLACK = 4;

class Viewer {
  /**
   * @param {Setting} setting
   * @param {() => void} changed Is to call `draw`, with what is now needed.
   */
  constructor(setting, changed) {
    this.canvas = element("stage", HTMLCanvasElement);
    this.color = element("color", HTMLSelectElement);
    this.network = element("network", HTMLInputElement);
    this.cells = element("cells", HTMLInputElement);
    this.changed = changed;
    this.setting = setting;
    this.walls = setting.outlines.map((ring) => gridPoints(setting, ring));
    this.camera = new Camera(this.canvas, setting);
    /** @type {Agent[]} */
    this.agents = [];
    /** @type {?number} */
    this.chosenId = null;
    /** @type {?(Hand & Overlay)} */
    this.hand = null;
    /** @type {(id: number) => string} */
    this.nameOf = String;
    this.legendKey = "";
    this.listen();
  }

  /**
   * The camera stays as it is if the place is the same.
   * @param {Setting} setting
   */
  use(setting) {
    const isSamePlace = setting.space === this.setting.space && `${setting.view}` === `${this.setting.view}`;
    this.setting = setting;
    this.walls = setting.outlines.map((ring) => gridPoints(setting, ring));
    if (!isSamePlace) this.camera = new Camera(this.canvas, setting);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { setting, walls } = this;
    const by = this.color.value;
    /** @type {?["speed" | "density", number]} */
    const scale = by === "speed" ? [by, moment.topSpeed] : by === "density" ? [by, moment.topDensity] : null;
    const colorOf = (/** @type {Agent} */ { id, group, speed }) => {
      if (!scale) return setting.groups[group]?.color ?? COLORS.muted;
      const value = by === "speed" ? speed : 1 / (moment.views.get(id)?.area ?? NaN);
      return setting.scale[Math.round(Math.min(1, value / scale[1]) * 63)] ?? COLORS.muted;
    };
    const chosen = moment.agents.find(({ id }) => id === this.chosenId) ?? null;
    const looks = { setting, walls, colorOf, chosen, showsNetwork: this.network.checked, showsCells: this.cells.checked, overlay: this.hand };
    this.agents = moment.agents;
    drawStage(new Painter(freshContext(this.canvas), this.camera, setting), moment, looks);

    const entries = [...legendEntries(moment, looks, !scale), ...(this.hand?.legend?.() ?? [])];
    const key = JSON.stringify([entries, scale]);
    if (key !== this.legendKey) element("legend", HTMLElement).replaceChildren(...legendNodes(entries, setting, scale));
    this.legendKey = key;
    const [{ time, one, many }, count] = [unitsOf(setting), moment.agents.length];
    element("clock", HTMLElement).textContent = `${`time ${moment.time.toFixed(2)} ${time}`.trim()}, ${count} ${count === 1 ? one.toLowerCase() : many}`;
    element("agent", HTMLElement).textContent = this.describe(chosen, moment);
  }

  /**
   * @param {?Agent} chosen
   * @param {Moment} moment
   */
  describe(chosen, { views }) {
    const units = unitsOf(this.setting);
    if (this.chosenId === null) return `Click one of the ${units.many}, to show its view, cell and neighbours.`;
    const who = `${units.one} ${this.nameOf(this.chosenId)}`;
    if (!chosen) return `${who} is not inside now.`;
    const lines = [`${who}, ${this.setting.noun ? "in" : "group"} ${this.setting.groups[chosen.group]?.name || "0"}`];
    if (!Number.isNaN(chosen.speed)) lines.push(`Speed ${withUnit(chosen.speed, units.speed)}`);
    const view = views.get(chosen.id);
    if (view) {
      lines.push(`Cell ${withUnit(view.area, units.area)}, density ${withUnit(1 / view.area, units.density)}`);
      lines.push(`Neighbours ${view.neighbors.map((id) => this.nameOf(id)).join(", ") || "none"}`);
    }
    return lines.join("\n");
  }

  /**
   * The id of whoever is at a pixel.
   * @param {Point} pixel
   */
  agentAt([x, y]) {
    const project = this.camera.projection();
    let nearest = Math.max(14, this.camera.isGlobe ? 0 : this.setting.body * this.camera.scale());
    let found = null;
    for (const { id, at } of this.agents) {
      const [left, top] = project(at) ?? [Infinity, Infinity];
      const distance = Math.hypot(left - x, top - y);
      if (distance < nearest) [nearest, found] = [distance, id];
    }
    return found;
  }

  /** @param {number} step */
  chooseNext(step) {
    const place = this.agents.findIndex(({ id }) => id === this.chosenId);
    this.chosenId = this.agents.at(place < 0 ? 0 : (place + step) % this.agents.length)?.id ?? null;
  }

  /**
   * Listens to the page's own keys, and to those that both pages have.
   * @param {Record<string, () => void>} own
   */
  takeKeys(own) {
    /** @type {Record<string, () => void>} */
    const keys = {
      "+": () => this.camera.zoomBy(1.3),
      "=": () => this.camera.zoomBy(1.3),
      "-": () => this.camera.zoomBy(1 / 1.3),
      0: () => this.camera.fit(),
      w: () => this.camera.pan(0, 60),
      a: () => this.camera.pan(60, 0),
      s: () => this.camera.pan(0, -60),
      d: () => this.camera.pan(-60, 0),
      c: () => (this.color.selectedIndex = (this.color.selectedIndex + 1) % this.color.length),
      n: () => this.network.click(),
      v: () => this.cells.click(),
      j: () => this.chooseNext(1),
      k: () => this.chooseNext(-1),
      escape: () => (this.chosenId = null),
      ...own,
    };
    window.onkeydown = (event) => {
      // Ctrl with Alt is how some keyboards type brackets.
      const hasCommand = event.metaKey || (event.ctrlKey && !event.altKey);
      const name = `${hasCommand ? (event.shiftKey ? "ctrl+shift+" : "ctrl+") : ""}${event.key.toLowerCase()}`;
      const isTyping = event.target instanceof HTMLInputElement && event.target.matches(".field input, .group input");
      // Arrows move the slider that the keyboard is on.
      if (name !== " " && !hasCommand && event.target instanceof Element && event.target.closest(".slider")) return;
      // Enter presses the button that the keyboard is on.
      if (name === "enter" && event.target instanceof HTMLButtonElement) return;
      if (!Object.hasOwn(keys, name) || (event.altKey && !event.ctrlKey) || (isTyping && name !== "ctrl+s")) return;
      event.preventDefault();
      keys[name]();
      this.changed();
    };
  }

  listen() {
    const { canvas } = this;
    /** @type {?{ last: Point, travelled: number, isHeld: boolean }} */
    let press = null;
    /** @type {(event: MouseEvent) => Point} */
    const pixelOf = (event) => [event.offsetX, event.offsetY];
    this.color.onchange = this.network.onchange = this.cells.onchange = window.onresize = () => this.changed();
    element("fit", HTMLButtonElement).onclick = () => {
      this.camera.fit();
      this.changed();
    };
    canvas.onpointerdown = (event) => {
      if (event.button > 1) return;
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
      canvas.setPointerCapture(event.pointerId);
      press = { last: pixelOf(event), travelled: 0, isHeld: this.hand?.press?.(pixelOf(event)) ?? false };
    };
    canvas.onpointermove = (event) => {
      const pixel = pixelOf(event);
      if (!press) return this.hand?.hover?.(pixel, event);
      const [right, down] = [pixel[0] - press.last[0], pixel[1] - press.last[1]];
      Object.assign(press, { last: pixel, travelled: press.travelled + Math.hypot(right, down) });
      if (press.travelled < CLICK_SLACK) return;
      if (press.isHeld) this.hand?.drag?.(pixel, event);
      else this.camera.pan(right, down);
      this.changed();
    };
    canvas.onpointerup = (event) => {
      const [ended, pixel] = [press, pixelOf(event)];
      press = null;
      if (!ended) return;
      if (ended.travelled < CLICK_SLACK && !this.hand?.click?.(pixel, event)) this.chosenId = this.agentAt(pixel);
      if (ended.isHeld) this.hand?.drop?.(pixel);
      this.changed();
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.camera.zoomBy(0.998 ** event.deltaY, [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2]);
      this.changed();
    };
  }
}

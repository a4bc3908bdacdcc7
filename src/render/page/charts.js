// Measures over time, with a cursor at the moment that is shown.
/* global make, swatch, shortNumber, withUnit, freshContext */
/* exported ChartList */

/** @typedef {{ title: string, unit: string, leads: boolean, curves: { name: string, color: string, points: [number, ?number][] }[] }} ChartData */

class Chart {
  /**
   * @param {ChartData} data
   * @param {[number, number]} span Of time.
   * @param {?(time: number) => void} seek
   */
  constructor({ title, unit, curves }, [start, end], seek) {
    this.unit = unit;
    this.curves = curves.map((curve) => ({ ...curve, value: make("output", {}) }));
    this.start = start;
    this.duration = end - start || 1;
    const values = curves.flatMap(({ points }) => points.flatMap(([, value]) => value ?? []));
    // What has a unit is read against zero.
    this.low = values.reduce((a, b) => Math.min(a, b), unit ? 0 : Infinity);
    this.high = values.reduce((a, b) => Math.max(a, b), -Infinity);
    this.canvas = make("canvas", {});
    const named = this.curves.filter(({ name }) => name);
    const caption = make("div", {}, make("b", {}, title), ...(named.length ? [] : [this.curves[0].value]));
    const rows = named.map(({ name, color, value }) => make("div", {}, make("span", {}, swatch("line", color), name), value));
    this.node = make("section", { className: "chart" }, caption, this.canvas, ...rows);
    if (!seek) return;
    this.canvas.style.cursor = "col-resize";
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) => {
      if (event.buttons) seek(this.start + (event.offsetX / this.canvas.clientWidth) * this.duration);
    };
  }

  /** @param {number} now */
  draw(now) {
    if (!this.canvas.checkVisibility()) return;
    const context = freshContext(this.canvas);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const xOf = (/** @type {number} */ time) => ((time - this.start) / this.duration) * (width - 1);
    for (const { points, color, value: output } of this.curves) {
      let isBroken = true;
      context.beginPath();
      for (const [time, value] of points) {
        const share = ((value ?? 0) - this.low) / (this.high - this.low || 1);
        if (value !== null) context[isBroken ? "moveTo" : "lineTo"](xOf(time), height - 3 - share * (height - 15));
        isBroken = value === null;
      }
      Object.assign(context, { strokeStyle: color, lineWidth: 1.2 }).stroke();
      output.textContent = withUnit(points.findLast(([time]) => time <= now + 1e-5 * Math.abs(now))?.[1] ?? null, this.unit);
    }
    Object.assign(context, { fillStyle: "#22272e" }).fillRect(xOf(now), 0, 1, height);
    Object.assign(context, { fillStyle: "#57606a", font: "10px sans-serif", textAlign: "right" });
    context.fillText(`${shortNumber(this.low)} to ${withUnit(this.high, this.unit)}`, width - 4, 10);
  }
}

class ChartList {
  /**
   * @param {HTMLElement} parent
   * @param {?(time: number) => void} seek
   */
  constructor(parent, seek) {
    this.seek = seek;
    /** @type {Chart[]} */
    this.charts = [];
    this.time = 0;
    this.leading = make("div", {});
    this.others = make("div", {});
    this.fold = make("details", { ontoggle: () => this.draw(this.time) }, make("summary", {}, "Measures for swarms"), this.others);
    parent.append(this.leading, this.fold);
  }

  /**
   * @param {ChartData[]} all
   * @param {[number, number]} span
   */
  show(all, span) {
    const filled = all.filter(({ curves }) => curves.some(({ points }) => points.some(([, value]) => value !== null)));
    this.charts = filled.map((data) => new Chart(data, span, this.seek));
    const nodes = (/** @type {boolean} */ leads) => this.charts.filter((_, at) => filled[at].leads === leads).map(({ node }) => node);
    this.leading.replaceChildren(...nodes(true));
    this.others.replaceChildren(...nodes(false));
    this.fold.hidden = filled.every(({ leads }) => leads);
  }

  /** @param {number} time */
  draw(time) {
    this.time = time;
    this.charts.forEach((chart) => chart.draw(time));
  }
}

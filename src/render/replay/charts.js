// The observables over time, with a cursor at the frame that is shown.
/* global header */
/* exported Chart, shortNumber, freshContext */

/** @param {?number} value */
function shortNumber(value) {
  if (value === null || !Number.isFinite(value)) return "–";
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));
}

/**
 * Clears a canvas, and makes it draw in CSS pixels at the screen's resolution.
 * @param {HTMLCanvasElement} canvas
 */
function freshContext(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

class Chart {
  /**
   * @param {HTMLElement} parent
   * @param {Header["charts"][number]} series
   * @param {(time: number) => void} seek
   */
  constructor(parent, { name, points }, seek) {
    const [caption, title] = [document.createElement("div"), document.createElement("span")];
    this.points = points;
    this.value = document.createElement("output");
    this.canvas = document.createElement("canvas");
    this.start = header.frames[0].time;
    this.duration = header.frames[header.frames.length - 1].time - this.start || 1;
    const values = points.flatMap(([, value]) => value ?? []);
    this.low = Math.min(...values);
    this.high = Math.max(...values);
    title.textContent = name;
    this.canvas.title = `From ${shortNumber(this.low)} to ${shortNumber(this.high)}`;
    caption.append(title, this.value);
    parent.append(caption, this.canvas);
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) => {
      if (event.buttons) seek(this.start + (event.offsetX / this.canvas.clientWidth) * this.duration);
    };
  }

  /** @param {number} now */
  draw(now) {
    const context = freshContext(this.canvas);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const xOf = (/** @type {number} */ time) => ((time - this.start) / this.duration) * (width - 1);
    let isBroken = true;
    for (const [time, value] of this.points) {
      const share = ((value ?? 0) - this.low) / (this.high - this.low || 1);
      if (value !== null) context[isBroken ? "moveTo" : "lineTo"](xOf(time), height - 3 - share * (height - 6));
      isBroken = value === null;
    }
    Object.assign(context, { strokeStyle: "#0072b2", fillStyle: "#d55e00" }).stroke();
    context.fillRect(xOf(now), 0, 1.5, height);
    this.value.textContent = shortNumber(this.points.findLast(([time]) => time <= now + 1e-5 * Math.abs(now))?.[1] ?? null);
  }
}

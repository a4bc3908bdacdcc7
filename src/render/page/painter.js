// Lines, discs and labels, given where they are in the space.
/* exported Painter, COLORS */

const COLORS = {
  ink: "#22272e",
  muted: "#8c959f",
  solid: "#dfe3e8",
  oneWay: "#d55e00",
  sight: "#f0c41944",
  ownCell: "#f0c419aa",
  cell: "#56b4e9",
  way: "#9b2fae",
};
const LABEL_HEIGHT = 16;

class Painter {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   * @param {Setting} setting
   */
  constructor(context, camera, { space, view }) {
    this.context = context;
    this.camera = camera;
    this.project = camera.projection();
    this.size = [camera.canvas.clientWidth, camera.canvas.clientHeight];
    const side = (view[2] - view[0]) * camera.scale();
    // What reaches over a seam of the torus comes in at the other side.
    this.shifts = space === "torus" ? [-side, 0, side] : [0];
    /** @type {{ left: number, top: number, width: number }[]} */
    this.labels = [];
  }

  /**
   * @param {Point[][]} chains
   * @param {{ closed?: boolean, fill?: string, stroke?: string, width?: number, dash?: number[] }} style
   */
  chains(chains, { closed = false, fill, stroke, width = 1, dash = [] }) {
    const { context, shifts } = this;
    const path = new Path2D();
    for (const chain of chains) {
      const pixels = chain.map(this.project).filter((pixel) => pixel !== null);
      if (pixels.length < Math.max(2, chain.length)) continue;
      pixels.forEach((pixel, index) => (index ? path.lineTo(...pixel) : path.moveTo(...pixel)));
      // Closing each of many rings takes quadratic time in some browsers.
      if (closed) path.lineTo(...pixels[0]);
    }
    for (const [x, y] of shifts.flatMap((x) => shifts.map((y) => [x, y]))) {
      context.save();
      context.translate(x, y);
      context.setLineDash(dash);
      Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, lineJoin: "round" });
      if (fill) context.fill(path, "evenodd");
      if (stroke) context.stroke(path);
      context.restore();
    }
  }

  /**
   * @param {Point} at
   * @param {number} radius
   * @param {string} color
   * @param {number} width An outline of this width; filled if 0.
   */
  disc(at, radius, color, width = 0) {
    const [{ context }, pixel] = [this, this.project(at)];
    if (!pixel || !this.isNear(pixel, radius + width)) return;
    context.beginPath();
    context.arc(pixel[0], pixel[1], radius, 0, 2 * Math.PI);
    if (width) {
      Object.assign(context, { strokeStyle: color, lineWidth: width }).stroke();
    } else {
      context.fillStyle = color;
      context.fill();
    }
  }

  /**
   * A square of a disc's area. It is drawn three times as fast, and a small one looks the same.
   * @param {Point} at
   * @param {number} radius
   * @param {string} color
   */
  speck(at, radius, color) {
    const [pixel, side] = [this.project(at), 1.77 * radius];
    if (!pixel) return;
    this.context.fillStyle = color;
    this.context.fillRect(pixel[0] - side / 2, pixel[1] - side / 2, side, side);
  }

  /**
   * Whether a pixel is on the canvas, or within `margin` of it.
   * @param {Point} pixel
   * @param {number} margin
   */
  isNear([left, top], margin) {
    return left > -margin && top > -margin && left < this.size[0] + margin && top < this.size[1] + margin;
  }

  /**
   * A text on a white tag: as near to its point as it can be without covering another, and whole.
   * If there is no room, it is left out until the user zooms in.
   * @param {Point} at
   * @param {string} text
   * @param {string} color
   * @param {boolean} isOnLevelLine If so it goes above or below, to leave the line in view.
   */
  label(at, text, color, isOnLevelLine = false) {
    const [{ context, size }, pixel] = [this, this.project(at)];
    if (!pixel || !this.isNear(pixel, 0)) return;
    context.font = "12px sans-serif";
    const width = Math.min(context.measureText(text).width + 8, size[0] / 2);
    // Outwards first, where there are fewer people.
    const beside = pixel[0] > size[0] / 2 ? [pixel[0] + 5, pixel[0] - 5 - width] : [pixel[0] - 5 - width, pixel[0] + 5];
    const lefts = isOnLevelLine ? [pixel[0] - width / 2] : beside;
    const outwards = pixel[1] > size[1] / 2 ? 1 : -1;
    const rows = (isOnLevelLine ? [0.8, -0.8, 1.8, -1.8, 2.8] : [0, 1, -1, 2, -2, 3, -3]).map((row) => outwards * row - 0.5);
    const places = rows.flatMap((row) =>
      lefts.map((left) => ({
        left: Math.max(0, Math.min(size[0] - width, left)),
        top: Math.max(0, Math.min(size[1] - LABEL_HEIGHT, pixel[1] + row * (LABEL_HEIGHT + 1))),
        width,
      })),
    );
    const place = places.find(({ left, top }) =>
      this.labels.every((it) => Math.abs(it.top - top) >= LABEL_HEIGHT || left >= it.left + it.width || it.left >= left + width),
    );
    if (!place) return;
    this.labels.push(place);
    context.beginPath();
    context.roundRect(place.left, place.top, width, LABEL_HEIGHT, 3);
    Object.assign(context, { fillStyle: "#fff", strokeStyle: color, lineWidth: 1 }).fill();
    context.stroke();
    Object.assign(context, { fillStyle: COLORS.ink, textAlign: "left" }).fillText(text, place.left + 4, place.top + 12, width - 8);
  }
}

// Points to drag about, with the network, the coteries and the cells that the library finds.
/* global element, ask, latestOnly, unpack */
/* exported Explorer */

const STRAY = "#cf222e";

class Explorer {
  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    /** @type {Point[]} */
    this.points = [];
    this.seed = 0;
    /** @type {?number} */
    this.held = null;
    /** @type {Moment} */
    this.moment = { time: 0, agents: [], views: new Map(), topSpeed: 1, topDensity: 1 };
    this.askedFor = "";
    this.refresh = latestOnly(() => this.fetch());
  }

  async scatter() {
    const count = Math.max(1, Math.floor(element("count", HTMLInputElement).valueAsNumber) || 1);
    const { points, setting } = await ask(() => ({ scatter: { count, seed: ++this.seed } }));
    if (this.viewer.hand !== this) return;
    [this.points, this.viewer.chosenId] = [points, null];
    // Points have no bodies and no units, and only the stairs matter to them.
    const marks = /** @type {Mark[]} */ (setting.marks).filter(({ kind }) => kind.includes("stair"));
    this.viewer.use({ ...setting, marks, body: 0, noun: "point" });
    await this.refresh();
  }

  question() {
    return { explore: { points: this.points, chosen: this.viewer.chosenId } };
  }

  async fetch() {
    this.askedFor = JSON.stringify(this.question());
    const packed = await ask(() => this.question());
    if (this.viewer.hand !== this) return;
    const { agents, views } = unpack(this.viewer.setting, packed);
    const topDensity = [...views.values()].reduce((most, { area }) => Math.max(most, 1 / area), 0);
    this.moment = { time: 0, agents, views, topSpeed: 1, topDensity };
    this.viewer.setting.groups = /** @type {string[]} */ (packed.colors).map((color, at) => ({ name: `coterie ${at + 1}`, color }));
    const edges = [...views].flatMap(([id, { neighbors }]) => neighbors.map((other) => views.get(other)?.neighbors.includes(id)));
    const mutual = edges.filter(Boolean).length;
    element("counts", HTMLElement).textContent =
      `Points: ${agents.length}\nCoteries: ${packed.colors.length}\nMutual pairs: ${mutual / 2}\nOne-way edges: ${edges.length - mutual}`;
    this.viewer.draw(this.moment);
  }

  update() {
    if (JSON.stringify(this.question()) !== this.askedFor) this.refresh();
    this.viewer.draw(this.moment);
  }

  /** @param {Point} pixel */
  pointAt([x, y]) {
    const project = this.viewer.camera.projection();
    const gaps = this.points.map((point) => project(point) ?? [NaN, NaN]).map(([left, top]) => Math.hypot(left - x, top - y));
    const nearest = Math.min(...gaps);
    return nearest <= 12 ? gaps.indexOf(nearest) : null;
  }

  /** @param {Point} pixel */
  press(pixel) {
    this.held = this.pointAt(pixel);
    return this.held !== null;
  }

  /** @param {Point} pixel */
  drag(pixel) {
    if (this.held !== null) this.points[this.held] = this.viewer.camera.pointAt(pixel);
  }

  /** @param {Point} pixel */
  click(pixel) {
    const found = this.pointAt(pixel);
    if (found === null) this.points.push(this.viewer.camera.pointAt(pixel));
    else this.viewer.chosenId = found === this.viewer.chosenId ? null : found;
    return true;
  }

  delete() {
    if (this.viewer.chosenId !== null) this.points.splice(this.viewer.chosenId, 1);
    this.viewer.chosenId = null;
  }

  strays() {
    return this.points.filter((_, id) => !this.moment.views.has(id));
  }

  /** @returns {Entry[]} */
  legend() {
    return this.strays().length ? [["dot", STRAY, "off the floor, and left out"]] : [];
  }

  /** @param {Painter} painter */
  drawAbove(painter) {
    this.strays().forEach((point) => painter.disc(point, 5, STRAY, 2));
  }
}

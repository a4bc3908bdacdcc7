// Draws one frame.
/* global header, walls */
/* exported drawStage */

/**
 * @typedef {object} Scene
 * @property {number} time
 * @property {Agent[]} agents
 * @property {Map<number, View>} views
 * @property {(agent: Agent) => string} colorOf
 * @property {boolean} showsNetwork
 * @property {boolean} showsCells
 * @property {?Agent} chosen
 */

const [INK, MUTED, SOLID, ONE_WAY, SIGHT] = ["#22272e", "#8c959f", "#dfe3e8", "#d55e00", "#f0c419"];

class Painter {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  constructor(context, camera) {
    this.context = context;
    this.project = camera.projection();
    const side = (header.view[2] - header.view[0]) * camera.scale();
    // What reaches over a seam of the torus comes in at the other side.
    this.shifts = header.space === "torus" ? [-side, 0, side] : [0];
  }

  /**
   * @param {Point[][]} chains
   * @param {{ closed?: boolean, fill?: string, stroke?: string, width?: number }} style
   */
  chains(chains, { closed = false, fill, stroke, width = 1 }) {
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
    if (!pixel) return;
    context.beginPath();
    context.arc(...pixel, radius, 0, 2 * Math.PI);
    context[width ? "strokeStyle" : "fillStyle"] = color;
    context.lineWidth = width;
    if (width) context.stroke();
    else context.fill();
  }
}

/**
 * @param {Painter} painter
 * @param {Camera} camera
 */
function drawGround(painter, camera) {
  const { context } = painter;
  context.fillStyle = header.space === "plane" ? "#fff" : SOLID;
  context.fillRect(0, 0, camera.canvas.clientWidth, camera.canvas.clientHeight);
  if (header.space === "walled") painter.chains(walls, { closed: true, fill: "#fff" });
  if (header.space === "sphere") painter.disc(camera.center, camera.scale(), "#fff");
  if (header.space === "torus") {
    const [left, top] = painter.project([header.view[0], header.view[3]]) ?? [0, 0];
    context.beginPath();
    context.rect(left, top, painter.shifts[2], painter.shifts[2]);
    context.clip();
    context.fillStyle = "#fff";
    context.fill();
  }
}

/**
 * @param {Painter} painter
 * @param {number} time
 */
function drawScenery(painter, time) {
  painter.chains(walls, { closed: true, stroke: INK, width: 1.5 });
  for (const { name, at } of header.captions) {
    const [left, top] = painter.project(at) ?? [0, 0];
    Object.assign(painter.context, { fillStyle: INK, font: "bold 13px sans-serif", textAlign: "left" }).fillText(name, left, top - 4);
  }
  /** @type {Map<string, number>} How many labels each place has: a door may lie on an exit. */
  const labels = new Map();
  for (const { name, color, rings, lines, points, open } of header.marks) {
    const isOpenDoor = open?.some(([from, to]) => from <= time && time <= (to ?? Infinity));
    painter.chains(rings, { closed: true, fill: `${color}55`, stroke: color });
    painter.chains(lines, { stroke: color, width: isOpenDoor ? 1 : 4 });
    for (const point of points) painter.disc(point, 6, color, 3);
    const anchor = rings[0]?.[0] ?? lines[0]?.[0];
    const pixel = anchor && painter.project(anchor);
    if (!name || !pixel) continue;
    const row = (labels.get(`${anchor}`) ?? 0) + 1;
    labels.set(`${anchor}`, row);
    const isRight = pixel[0] > painter.context.canvas.clientWidth / 2;
    Object.assign(painter.context, { fillStyle: color, font: "12px sans-serif", textAlign: isRight ? "right" : "left" });
    painter.context.fillText(name, pixel[0] + (isRight ? -6 : 6), pixel[1] + 13 * row);
  }
}

/**
 * @param {Painter} painter
 * @param {Scene} scene
 */
function drawNetwork(painter, { agents, views }) {
  const all = [...views.values()];
  /** @type {Point[][][]} */
  const [mutual, oneWay] = [[], []];
  all.forEach(({ neighbors, ends }, index) => {
    neighbors.forEach((other, place) => {
      const isMutual = all[other].neighbors.includes(index);
      if (!isMutual || other >= index) (isMutual ? mutual : oneWay).push([agents[index].at, ends[place]]);
    });
  });
  painter.chains(mutual, { stroke: MUTED, width: 0.7 });
  painter.chains(oneWay, { stroke: ONE_WAY, width: 1.5 });
}

/**
 * @param {Painter} painter
 * @param {Scene} scene
 * @param {number} radius
 */
function drawAgents(painter, { agents, colorOf }, radius) {
  for (const agent of agents) painter.disc(agent.at, radius, colorOf(agent));
  if (radius < 4 || header.space === "sphere") return;
  const { context } = painter;
  context.beginPath();
  for (const { at, heading, speed } of agents) {
    const [x, y] = painter.project(at) ?? [0, 0];
    if (Number.isNaN(speed)) continue;
    context.moveTo(x, y);
    context.lineTo(x + radius * Math.cos(heading), y - radius * Math.sin(heading));
  }
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 1.2 }).stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Scene} scene
 */
function drawStage(context, camera, scene) {
  const painter = new Painter(context, camera);
  const { agents, views, chosen } = scene;
  const view = chosen && views.get(chosen.id);
  const legible = Math.max(1.2, Math.min(4, 80 / Math.sqrt(agents.length)) * Math.sqrt(camera.zoom));
  const radius = header.body && !camera.isGlobe ? Math.max(2, header.body * camera.scale()) : legible;
  drawGround(painter, camera);
  if (view) painter.chains([view.sight], { closed: true, fill: `${SIGHT}44` });
  if (scene.showsCells) painter.chains([...views.values()].map(({ cell }) => cell), { closed: true, stroke: "#56b4e9" });
  if (scene.showsNetwork) drawNetwork(painter, scene);
  if (view) {
    painter.chains([view.cell], { closed: true, fill: `${SIGHT}aa`, stroke: INK });
    painter.chains(view.ends.map((end) => [chosen.at, end]), { stroke: INK, width: 1.5 });
  }
  drawScenery(painter, scene.time);
  drawAgents(painter, scene, radius);
  if (chosen) painter.disc(chosen.at, radius + 3, INK, 2);
}

// Draws one moment.
/* global COLORS, unitsOf, withUnit */
/* exported drawStage, drawMark, drawName */

/**
 * @typedef {object} Looks How a moment is shown.
 * @property {Setting} setting
 * @property {Point[][]} walls
 * @property {(agent: Agent) => string} colorOf
 * @property {boolean} showsNetwork
 * @property {boolean} showsCells
 * @property {?Agent} chosen
 * @property {?Overlay} overlay
 *
 * @typedef {object} Overlay What a page adds.
 * @property {(painter: Painter) => void} [drawBelow]
 * @property {(painter: Painter) => void} [drawAbove]
 */

const MANY_AGENTS = 2000;

/**
 * @param {Painter} painter
 * @param {Looks} looks
 */
function drawGround(painter, { setting: { space, view }, walls }) {
  const { context, camera } = painter;
  context.fillStyle = space === "plane" ? "#fff" : COLORS.solid;
  context.fillRect(0, 0, painter.size[0], painter.size[1]);
  if (space === "walled") painter.chains(walls, { closed: true, fill: "#fff" });
  if (space === "sphere") painter.disc(camera.center, camera.scale(), "#fff");
  if (space === "torus") {
    const [left, top] = painter.project([view[0], view[3]]) ?? [0, 0];
    context.beginPath();
    context.rect(left, top, painter.shifts[2], painter.shifts[2]);
    context.clip();
    context.fillStyle = "#fff";
    context.fill();
  }
}

/**
 * @param {Painter} painter
 * @param {Mark} mark
 * @param {number} width Of its lines.
 */
function drawMark(painter, { color, rings, lines, points }, width) {
  painter.chains(rings, { closed: true, fill: `${color}33`, stroke: color });
  painter.chains(lines, { stroke: color, width });
  for (const point of points) painter.disc(point, 6, color, 3);
}

/**
 * @param {Painter} painter
 * @param {Mark} mark
 */
function drawName(painter, { name, color, rings, lines, points }) {
  const [from, to] = lines[0] ?? rings[0] ?? [points[0], points[0]];
  if (!name || !from || !to) return;
  const isLevel = Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]);
  painter.label([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], name, color, isLevel);
}

/**
 * @param {Painter} painter
 * @param {Moment} moment
 */
function drawNetwork(painter, { agents, views }) {
  /** @type {Point[][][]} */
  const [mutual, oneWay, heads] = [[], [], []];
  const size = 9 / painter.camera.scale();
  for (const { id, at } of agents) {
    const view = views.get(id);
    view?.neighbors.forEach((other, place) => {
      const [end, isMutual] = [view.ends[place], views.get(other)?.neighbors.includes(id)];
      if (isMutual && other >= id) mutual.push([at, end]);
      if (isMutual) return;
      oneWay.push([at, end]);
      heads.push(arrowHead(at, end, size));
    });
  }
  painter.chains(mutual, { stroke: COLORS.muted, width: 0.7 });
  painter.chains([...oneWay, ...heads], { stroke: COLORS.oneWay, width: 1.5 });
}

/**
 * Two thirds of the way along an edge.
 * @param {Point} from
 * @param {Point} to
 * @param {number} size
 * @returns {Point[]}
 */
function arrowHead([x, y], to, size) {
  const [across, up] = [to[0] - x, to[1] - y];
  const share = Math.min(0.3, size / Math.hypot(across, up));
  /** @type {(along: number, aside: number) => Point} */
  const at = (along, aside) => [x + along * across - aside * up, y + along * up + aside * across];
  return [at(0.67 - share, 0.4 * share), at(0.67, 0), at(0.67 - share, -0.4 * share)];
}

/**
 * @param {Painter} painter
 * @param {Agent[]} agents
 * @param {Looks} looks
 * @param {number} radius
 */
function drawAgents(painter, agents, { colorOf }, radius) {
  const areSpecks = radius <= 2 && agents.length > MANY_AGENTS;
  for (const agent of agents) painter[areSpecks ? "speck" : "disc"](agent.at, radius, colorOf(agent));
  if (radius < 4 || painter.camera.isGlobe) return;
  const { context } = painter;
  context.beginPath();
  for (const { at, heading, speed } of agents) {
    const pixel = painter.project(at);
    if (!pixel || Number.isNaN(speed) || !painter.isNear(pixel, radius)) continue;
    context.moveTo(pixel[0], pixel[1]);
    context.lineTo(pixel[0] + radius * Math.cos(heading), pixel[1] - radius * Math.sin(heading));
  }
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 1.2 }).stroke();
}

/**
 * On the globe it holds for the middle.
 * @param {Painter} painter
 * @param {Setting} setting
 */
function drawScaleBar({ context, camera, size, labels }, setting) {
  const pixelsAUnit = camera.scale() / (setting.radius ?? 1);
  const power = 10 ** Math.floor(Math.log10(140 / pixelsAUnit));
  const length = power * ([5, 2].find((factor) => factor * power * pixelsAUnit <= 140) ?? 1);
  const [left, top, width] = [12, size[1] - 24, length * pixelsAUnit];
  const text = withUnit(length, unitsOf(setting).length || "in the model's units");
  context.font = "12px sans-serif";
  const whole = width + context.measureText(text).width + 14;
  Object.assign(context, { fillStyle: "#fff" }).fillRect(left - 4, top, whole, 16);
  Object.assign(context, { fillStyle: COLORS.ink, textAlign: "left" }).fillRect(left, top + 6, width, 4);
  context.fillText(text, left + width + 6, top + 12);
  labels.push({ left: left - 4, top, width: whole });
}

/**
 * @param {Painter} painter
 * @param {Moment} moment
 * @param {Looks} looks
 */
function drawStage(painter, moment, looks) {
  const [{ camera, context }, { agents, views, time }, { setting, chosen, overlay }] = [painter, moment, looks];
  const view = chosen && views.get(chosen.id);
  const legible = Math.max(1.2, Math.min(setting.noun ? 7 : 4, 80 / Math.sqrt(agents.length)) * Math.sqrt(camera.zoom));
  const radius = setting.body && !camera.isGlobe ? Math.max(2, setting.body * camera.scale()) : legible;
  context.save();
  drawGround(painter, looks);
  overlay?.drawBelow?.(painter);
  if (view) painter.chains([view.sight], { closed: true, fill: COLORS.sight });
  if (looks.showsCells) painter.chains([...views.values()].map(({ cell }) => cell), { closed: true, stroke: COLORS.cell });
  if (looks.showsNetwork) drawNetwork(painter, moment);
  if (view) {
    painter.chains([view.cell], { closed: true, fill: COLORS.ownCell, stroke: COLORS.ink });
    painter.chains(view.ends.map((end) => [chosen.at, end]), { stroke: COLORS.ink, width: 1.5 });
  }
  painter.chains(looks.walls, { closed: true, stroke: COLORS.ink, width: 1.5 });
  for (const mark of setting.marks) {
    const isOpenDoor = mark.open?.some(([from, to]) => from <= time && time <= (to ?? Infinity));
    drawMark(painter, mark, isOpenDoor ? 1 : 4);
  }
  drawAgents(painter, agents, looks, radius);
  if (chosen) {
    painter.chains(moment.way ?? [], { stroke: COLORS.way, width: 2.5, dash: [7, 4] });
    painter.disc(chosen.at, radius + 3, COLORS.ink, 2);
  }
  context.restore();

  // Texts come last, so that nobody covers them.
  drawScaleBar(painter, setting);
  for (const { name, at } of setting.captions) painter.label(at, `level ${name}`, COLORS.ink);
  overlay?.drawAbove?.(painter);
  setting.marks.forEach((mark) => drawName(painter, mark));
}

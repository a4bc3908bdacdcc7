// The state of the replay, and the controls that change it.
/* global header, element, motionAt, geometryAt, Camera, drawStage, Chart, shortNumber, freshContext */

const RATES = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128];
const stage = element("stage", HTMLCanvasElement);
const play = element("play", HTMLButtonElement);
const scrub = element("scrub", HTMLInputElement);
const speed = element("speed", HTMLSelectElement);
const color = element("color", HTMLSelectElement);
const network = element("network", HTMLInputElement);
const cells = element("cells", HTMLInputElement);
const camera = new Camera(stage);
const times = header.frames.map(({ time }) => time);
const lastFrame = times.length - 1;
const withGeometry = header.frames.flatMap(({ geometry }, frame) => (geometry === null ? [] : [frame]));
const state = { time: times[0], isPlaying: false, chosenId: /** @type {?number} */ (null) };
const charts = header.charts
  .filter(({ points }) => points.some(([, value]) => value !== null))
  .map((series) => new Chart(element("charts", HTMLElement), series, seek));
const topDensity = highDensity();

/** A density that few cells exceed, from a sample of the frames. */
function highDensity() {
  const sample = withGeometry.filter((_, index) => index % Math.ceil(withGeometry.length / 8) === 0);
  const densities = sample.flatMap((frame) => [...geometryAt(frame).values()].map(({ area }) => 1 / area));
  return densities.sort((a, b) => a - b)[Math.floor(0.98 * densities.length)] || 1;
}

function needsGeometry() {
  return withGeometry.length > 0 && (network.checked || cells.checked || state.chosenId !== null);
}

/** The frame for the present time, and the last up to there that has geometry. */
function currentFrames() {
  const frame = Math.max(0, times.findLastIndex((time) => time <= state.time));
  const detailed = withGeometry.findLast((other) => other <= frame) ?? withGeometry[0] ?? -1;
  return [needsGeometry() ? detailed : frame, detailed];
}

/** @param {number} id */
function nameOf(id) {
  return header.names[id] ?? String(id);
}

/**
 * @param {Map<number, View>} views
 * @returns {(agent: Agent) => string}
 */
function coloring(views) {
  const onScale = (/** @type {number} */ share) => header.scale[Math.round(Math.min(1, share) * 63)] ?? "#8c959f";
  if (color.value === "speed") return (agent) => onScale(agent.speed / header.topSpeed);
  if (color.value === "density") return (agent) => onScale(1 / (views.get(agent.id)?.area ?? NaN) / topDensity);
  return (agent) => header.groups[agent.group].color;
}

function drawLegend() {
  const row = (/** @type {(Node | string)[]} */ ...parts) => {
    const made = document.createElement("div");
    made.append(...parts);
    return made;
  };
  const entry = (/** @type {string} */ background, /** @type {string} */ name) => {
    const swatch = document.createElement("i");
    swatch.style.background = background;
    return row(swatch, name);
  };
  const rows = header.groups.slice(0, 24).map((group) => entry(group.color, header.groups.length > 1 ? (group.name ?? "") : "agents"));
  const kinds = header.kinds.map((kind) => entry(kind.color, kind.name === "door" ? "door, thick while shut" : kind.name));
  const scale = row(row("0"), row(color.value), row(shortNumber(color.value === "speed" ? header.topSpeed : topDensity)));
  scale.className = "scale";
  scale.style.backgroundImage = `linear-gradient(to right, ${header.scale.join()})`;
  element("legend", HTMLElement).replaceChildren(...(color.value === "group" ? rows : [scale]), ...kinds);
}

/** @param {Scene} scene */
function describeChosen({ agents, views, chosen }) {
  if (state.chosenId === null) return "Click an agent to see what it sees.";
  if (!chosen) return `Agent ${nameOf(state.chosenId)} is not inside now.`;
  const view = views.get(chosen.id);
  const lines = [`Agent ${nameOf(chosen.id)}, group ${header.groups[chosen.group].name || "0"}`, `Speed ${shortNumber(chosen.speed)}`];
  if (view) {
    lines.push(`Cell area ${shortNumber(view.area)}, density ${shortNumber(1 / view.area)}`);
    lines.push(`Neighbours ${view.neighbors.map((other) => nameOf(agents[other].id)).join(", ") || "none"}`);
  }
  return lines.join("\n");
}

function draw() {
  const [frame, detailed] = currentFrames();
  const agents = motionAt(frame);
  const views = geometryAt(needsGeometry() || color.value === "density" ? detailed : -1);
  const chosen = agents.find(({ id }) => id === state.chosenId) ?? null;
  const scene = { time: times[frame], agents, views, chosen, colorOf: coloring(views), showsNetwork: network.checked, showsCells: cells.checked };
  drawStage(freshContext(stage), camera, scene);
  charts.forEach((chart) => chart.draw(times[frame]));
  scrub.value = String(frame);
  play.textContent = state.isPlaying ? "Pause" : "Play";
  element("clock", HTMLElement).textContent = `time ${times[frame].toFixed(2)}, ${agents.length} agents`;
  element("agent", HTMLElement).textContent = describeChosen(scene);
}

/** @param {number} time */
function seek(time) {
  state.time = Math.max(times[0], Math.min(times[lastFrame], time));
  draw();
}

/** @param {number} count */
function stepFrames(count) {
  const frames = needsGeometry() ? withGeometry : times.map((_, frame) => frame);
  const place = frames.indexOf(currentFrames()[0]) + count;
  state.isPlaying = false;
  state.time = times[frames[Math.max(0, Math.min(frames.length - 1, place))]];
}

let animation = 0;

function togglePlay() {
  state.isPlaying = !state.isPlaying;
  if (state.isPlaying && state.time >= times[lastFrame]) state.time = times[0];
  let before = performance.now();
  const tick = () => {
    if (!state.isPlaying) return;
    const now = performance.now();
    const time = state.time + ((now - before) / 1000) * Number(speed.value);
    [before, state.isPlaying] = [now, time < times[lastFrame]];
    seek(time);
    animation = requestAnimationFrame(tick);
  };
  cancelAnimationFrame(animation);
  animation = requestAnimationFrame(tick);
}

/** @param {Point} pixel */
function chooseAt([x, y]) {
  const project = camera.projection();
  let nearest = Math.max(14, camera.isGlobe ? 0 : header.body * camera.scale());
  const agents = motionAt(currentFrames()[0]);
  state.chosenId = null;
  for (const { id, at } of agents) {
    const [left, top] = project(at) ?? [Infinity, Infinity];
    const distance = Math.hypot(left - x, top - y);
    if (distance < nearest) [nearest, state.chosenId] = [distance, id];
  }
}

/** @param {number} step */
function chooseNext(step) {
  const agents = motionAt(currentFrames()[0]);
  const place = agents.findIndex(({ id }) => id === state.chosenId);
  state.chosenId = agents.at(place < 0 ? 0 : (place + step) % agents.length)?.id ?? null;
}

/** @param {number} step */
function changeSpeed(step) {
  speed.selectedIndex = Math.max(0, Math.min(RATES.length - 1, speed.selectedIndex + step));
}

/** @type {Record<string, () => void>} */
const KEYS = {
  " ": togglePlay,
  arrowleft: () => stepFrames(-1),
  arrowright: () => stepFrames(1),
  home: () => stepFrames(-Infinity),
  end: () => stepFrames(Infinity),
  "[": () => changeSpeed(-1),
  "]": () => changeSpeed(1),
  "+": () => camera.zoomBy(1.3),
  "=": () => camera.zoomBy(1.3),
  "-": () => camera.zoomBy(1 / 1.3),
  0: () => camera.fit(),
  w: () => camera.pan(0, 60),
  a: () => camera.pan(60, 0),
  s: () => camera.pan(0, -60),
  d: () => camera.pan(-60, 0),
  c: () => {
    color.selectedIndex = (color.selectedIndex + 1) % color.length;
    drawLegend();
  },
  n: () => network.click(),
  v: () => cells.click(),
  j: () => chooseNext(1),
  k: () => chooseNext(-1),
  escape: () => (state.chosenId = null),
};

function listen() {
  const thenDraw = (/** @type {() => void} */ action) => () => {
    action();
    draw();
  };
  play.onclick = thenDraw(togglePlay);
  element("fit", HTMLButtonElement).onclick = thenDraw(() => camera.fit());
  color.onchange = thenDraw(drawLegend);
  network.onchange = cells.onchange = window.onresize = draw;
  scrub.oninput = () => seek(times[scrub.valueAsNumber]);
  window.onkeydown = (event) => {
    const action = KEYS[event.key.toLowerCase()];
    // Ctrl with Alt is how some keyboards type brackets.
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return;
    event.preventDefault();
    thenDraw(action)();
  };
  let travelled = 0;
  stage.onpointerdown = (event) => {
    travelled = 0;
    stage.setPointerCapture(event.pointerId);
  };
  stage.onpointermove = (event) => {
    if (!event.buttons) return;
    travelled += Math.hypot(event.movementX, event.movementY);
    thenDraw(() => camera.pan(event.movementX, event.movementY))();
  };
  stage.onpointerup = (event) => {
    if (travelled < 5) thenDraw(() => chooseAt([event.offsetX, event.offsetY]))();
  };
  stage.onwheel = (event) => {
    event.preventDefault();
    camera.zoomBy(0.998 ** event.deltaY, [event.offsetX - stage.clientWidth / 2, event.offsetY - stage.clientHeight / 2]);
    draw();
  };
}

function explainThinning() {
  const notes = [];
  if (times.length < header.recordedFrames) notes.push(`It has ${times.length} of the ${header.recordedFrames} frames.`);
  if (header.lacksPeople) notes.push("It shows a sample of the agents.");
  if (withGeometry.length < times.length) notes.push(`${withGeometry.length} frames have the network, cells and densities.`);
  const notice = element("notice", HTMLElement);
  notice.hidden = notes.length === 0;
  notice.textContent = `This replay is thinned to stay under 25 MB. ${notes.join(" ")}`;
}

speed.append(...RATES.map((rate) => new Option(`${rate}×`, String(rate))));
// At first, the slowest from real time on that takes at most a minute.
speed.value = String(RATES.find((rate) => rate >= 1 && times[lastFrame] - times[0] <= 60 * rate) ?? RATES.at(-1));
scrub.max = String(lastFrame);
explainThinning();
listen();
drawLegend();
draw();

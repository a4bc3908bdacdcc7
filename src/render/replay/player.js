// The state of the replay, and the controls that change it.
/* global header, element, loadFilm, motionAt, geometryAt, Viewer, ChartList */

const RATES = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128];
const play = element("play", HTMLButtonElement);
const scrub = element("scrub", HTMLInputElement);
const speed = element("speed", HTMLSelectElement);
const { times } = header;
const lastFrame = times.length - 1;
const state = { time: times[0], isPlaying: false, isLoaded: false, withGeometry: /** @type {number[]} */ ([]), topDensity: 0 };
const viewer = new Viewer(header.setting, draw);
const charts = new ChartList(element("charts", HTMLElement), seek);

/** A density that few cells exceed, from the first frames of some reels. */
function highDensity() {
  const firsts = state.withGeometry.filter((_, index) => index % header.framesAReel === 0);
  const sample = firsts.filter((_, index) => index % Math.ceil(firsts.length / 8) === 0);
  const densities = sample.flatMap((frame) => [...geometryAt(frame).values()].map(({ area }) => 1 / area));
  return densities.sort((a, b) => a - b)[Math.floor(0.98 * densities.length)] || 1;
}

function needsGeometry() {
  return state.withGeometry.length > 0 && (viewer.network.checked || viewer.cells.checked || viewer.chosenId !== null);
}

/** The frame for the present time, and the last up to there that has geometry. */
function currentFrames() {
  const frame = Math.max(0, times.findLastIndex((time) => time <= state.time));
  const detailed = state.withGeometry.findLast((other) => other <= frame) ?? -1;
  return [needsGeometry() ? detailed : frame, detailed];
}

function draw() {
  if (!state.isLoaded) return;
  const [frame, detailed] = currentFrames();
  const isByDensity = viewer.color.value === "density";
  if (isByDensity) state.topDensity ||= highDensity();
  const views = detailed >= 0 && (needsGeometry() || isByDensity) ? geometryAt(detailed) : new Map();
  viewer.draw({ time: times[frame], agents: motionAt(frame), views, topSpeed: header.topSpeed, topDensity: state.topDensity });
  charts.draw(times[frame]);
  scrub.value = String(frame);
  play.textContent = state.isPlaying ? "Pause" : "Play";
}

/** @param {number} time */
function seek(time) {
  state.time = Math.max(times[0], Math.min(times[lastFrame], time));
  draw();
}

/** @param {number} count */
function stepFrames(count) {
  const frames = needsGeometry() ? state.withGeometry : times.map((_, frame) => frame);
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
  draw();
}

/** @param {number} step */
function changeSpeed(step) {
  speed.selectedIndex = Math.max(0, Math.min(RATES.length - 1, speed.selectedIndex + step));
}

function explainThinning() {
  const detailed = state.withGeometry.length;
  const notes = [];
  if (times.length < header.recordedFrames) notes.push(`It has ${times.length} of the ${header.recordedFrames} frames.`);
  if (header.lacksPeople) notes.push("It shows a sample of the agents.");
  if (detailed < times.length) notes.push(`${detailed} frames have the network, cells and densities.`);
  const notice = element("notice", HTMLElement);
  notice.hidden = notes.length === 0;
  notice.textContent = `This replay is thinned to stay small. ${notes.join(" ")}`;
}

async function start() {
  state.withGeometry = await loadFilm();
  state.isLoaded = true;
  viewer.nameOf = (id) => header.names[id] ?? String(id);
  viewer.takeKeys({
    " ": togglePlay,
    arrowleft: () => stepFrames(-1),
    arrowright: () => stepFrames(1),
    home: () => stepFrames(-Infinity),
    end: () => stepFrames(Infinity),
    "[": () => changeSpeed(-1),
    "]": () => changeSpeed(1),
  });
  play.onclick = togglePlay;
  scrub.oninput = () => seek(times[scrub.valueAsNumber]);
  scrub.max = String(lastFrame);
  speed.append(...RATES.map((rate) => new Option(`${rate}×`, String(rate))));
  // At first, the slowest from real time on that takes at most a minute.
  speed.value = String(RATES.find((rate) => rate >= 1 && times[lastFrame] - times[0] <= 60 * rate) ?? RATES.at(-1));
  charts.show(header.charts, [times[0], times[lastFrame]]);
  explainThinning();
  draw();
}

start().catch((error) => {
  Object.assign(element("notice", HTMLElement), { hidden: false, textContent: `This browser cannot show the replay: ${error}` });
  throw error;
});

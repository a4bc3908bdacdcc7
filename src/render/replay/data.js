// Reads what pack.rs wrote. The library has decided who sees what; this only puts it on the map.
/* global element, gridPoints, unpackReels, Reel */
/* exported header, loadFilm, motionAt, geometryAt */

/**
 * @typedef {object} Header
 * @property {Setting} setting
 * @property {ChartData[]} charts
 * @property {number[]} corners Of the walls, on the grid.
 * @property {number} speedStep
 * @property {number} areaSteps
 * @property {number} topSpeed
 * @property {string[]} names
 * @property {number} recordedFrames
 * @property {boolean} lacksPeople
 * @property {number[]} times
 * @property {number} framesAReel
 * @property {number} geometryStride
 *
 * @typedef {Agent & { place: number[] }} Dot With its place on the grid.
 */

/** @type {Header} */
const header = JSON.parse(element("header", HTMLScriptElement).text);
const corners = gridPoints(header.setting, header.corners);
/** @type {Record<"motion" | "geometry", Uint8Array[]>} */
const film = { motion: [], geometry: [] };

/** Gives the frames that have geometry. */
async function loadFilm() {
  film.motion = await unpackReels(element("motion", HTMLScriptElement).text);
  film.geometry = await unpackReels(element("geometry", HTMLScriptElement).text);
  return film.geometry.length ? [...header.times.keys()].filter((frame) => frame % header.geometryStride === 0) : [];
}

/**
 * A reel is read from its start, so this keeps the frames of the last one, as far as they were read.
 * @template T
 * @param {"motion" | "geometry"} kind
 * @param {(reel: Reel, frame: number) => T} read
 * @returns {(frame: number) => T}
 */
function framesOf(kind, read) {
  const stride = kind === "motion" ? 1 : header.geometryStride;
  /** @type {?{ number: number, reel: Reel, frames: T[] }} */
  let open = null;
  return (frame) => {
    const number = Math.floor(frame / stride / header.framesAReel);
    const first = number * header.framesAReel;
    if (open?.number !== number) open = { number, reel: new Reel(film[kind][number]), frames: [] };
    while (first + open.frames.length <= frame / stride) open.frames.push(read(open.reel, (first + open.frames.length) * stride));
    return open.frames[frame / stride - first];
  };
}

/** @type {(frame: number) => Dot[]} */
const motionAt = framesOf("motion", (reel) => {
  let id = 0;
  return Array.from({ length: reel.count() }, () => {
    const past = reel.pastOf((id += reel.listed()));
    const [group, speed, heading] = [0, 1, 2].map((which) => reel.number(past, which));
    const place = reel.points(past, [0, 0]);
    const [at] = gridPoints(header.setting, place);
    return { id, group, speed: ((speed || NaN) - 1) * header.speedStep, heading: (heading * Math.PI) / 128, at, place };
  });
});

/** Each agent's view, by its id. */
const geometryAt = framesOf("geometry", (reel, frame) => {
  /** @type {Map<number, View>} */
  const views = new Map();
  if (!reel.count()) return views;
  const dots = new Map(motionAt(frame).map((dot) => [dot.id, dot]));
  for (const { id, at, place } of dots.values()) {
    const past = reel.pastOf(id);
    const area = Math.exp(reel.number(past, 0) / header.areaSteps);
    const [links, stretches, cell] = [reel.list(past, 0), reel.list(past, 1), reel.points(past, place)];
    const neighbors = links.filter((_, at) => at % 3 === 0);
    const ends = neighbors.flatMap((other, at) => dots.get(other)?.place.map((steps, axis) => steps + links[3 * at + 1 + axis]) ?? []);
    views.set(id, {
      area,
      neighbors,
      ends: gridPoints(header.setting, ends),
      cell: gridPoints(header.setting, cell),
      get sight() {
        return sightOf(at, stretches);
      },
    });
  }
  return views;
});

/**
 * The corners of what is seen, from the stretches of wall in view.
 * @param {Point} eye
 * @param {number[]} list
 */
function sightOf(eye, list) {
  const shift = list.slice(0, 2).map((steps) => steps * header.setting.step);
  /** @type {(corner: number) => Point} */
  const onMap = (corner) => [corners[corner][0] + shift[0], corners[corner][1] + shift[1]];
  /** @type {Point[]} */
  const ring = [];
  for (let at = 2; at < list.length; at += 4) {
    const [from, to] = [onMap(list[at]), onMap(list[at + 1])];
    ring.push(list[at + 2] < 0 ? from : whereRayMeets(eye, onMap(list[at + 2]), from, to));
    ring.push(list[at + 3] < 0 ? to : whereRayMeets(eye, onMap(list[at + 3]), from, to));
  }
  return ring;
}

/**
 * @param {Point} eye
 * @param {Point} through
 * @param {Point} from
 * @param {Point} to
 * @returns {Point}
 */
function whereRayMeets([x, y], through, from, to) {
  const [before, after] = [from, to].map((end) => (through[0] - x) * (end[1] - y) - (through[1] - y) * (end[0] - x));
  const share = Math.max(0, Math.min(1, before / (before - after) || 0));
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

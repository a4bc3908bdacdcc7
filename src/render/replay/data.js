// Reads what pack.rs wrote. All geometry is in the page; none is computed here.
/* exported motionAt, geometryAt, walls, element */
"use strict";

/**
 * @typedef {[number, number]} Point
 * @typedef {{ id: number, group: number, speed: number, heading: number, at: Point }} Agent
 * @typedef {{ area: number, neighbors: number[], ends: Point[], cell: Point[], sight: Point[] }} View
 * @typedef {{ name: ?string, color: string, rings: Point[][], lines: Point[][], points: Point[], open?: ?[number, ?number][] }} Mark
 * @typedef {object} Header
 * @property {"walled" | "plane" | "torus" | "sphere"} space
 * @property {[number, number, number, number]} view
 * @property {number} lengthUnit
 * @property {number} speedUnit
 * @property {number} topSpeed
 * @property {number} body
 * @property {{ name: ?string, color: string }[]} groups
 * @property {string[]} scale
 * @property {Mark[]} marks
 * @property {{ name: string, at: Point }[]} captions
 * @property {{ name: string, color: string }[]} kinds
 * @property {string[]} names
 * @property {number} recordedFrames
 * @property {boolean} lacksPeople
 * @property {{ time: number, motion: number, geometry: ?number }[]} frames
 * @property {{ name: string, points: [number, ?number][] }[]} charts
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no #${id}`);
  return found;
}

/** @type {Header} */
const header = JSON.parse(element("header", HTMLScriptElement).text);
const packed = atob(element("frames", HTMLScriptElement).text);
/** @type {Point} */
const gridOrigin = [header.view[0], header.view[1]];

class Reader {
  /** @param {number} offset */
  constructor(offset) {
    this.offset = offset;
  }

  byte() {
    return packed.charCodeAt(this.offset++);
  }

  whole() {
    // Ids have up to 53 bits, and shifts only 32.
    for (let sum = 0, weight = 1; ; weight *= 128) {
      const byte = this.byte();
      sum += (byte % 128) * weight;
      if (!(byte >= 128)) return sum;
    }
  }

  float() {
    return new DataView(Uint8Array.from({ length: 4 }, () => this.byte()).buffer).getFloat32(0, true);
  }

  /**
   * @param {Point} from
   * @returns {Point}
   */
  point([x, y]) {
    const step = () => {
      const zigzag = this.whole();
      return (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2) * header.lengthUnit;
    };
    return [x + step(), y + step()];
  }

  /**
   * @template T
   * @param {() => T} item
   */
  list(item) {
    return Array.from({ length: this.whole() }, item);
  }

  /** @param {Point} last */
  ring(last) {
    return this.list(() => (last = this.point(last)));
  }
}

/**
 * Remembers the last answer, since a frame is drawn many times over.
 * @template T
 * @param {(frame: number) => T} read
 * @returns {(frame: number) => T}
 */
function remembered(read) {
  /** @type {?[number, T]} */
  let last = null;
  return (frame) => {
    if (last?.[0] !== frame) last = [frame, read(frame)];
    return last[1];
  };
}

const wallReader = new Reader(0);
const walls = wallReader.list(() => wallReader.ring(gridOrigin));

/**
 * @param {number} frame
 * @returns {Agent[]}
 */
function readMotion(frame) {
  const reader = new Reader(header.frames[frame].motion);
  let id = 0;
  return reader.list(() => ({
    id: (id += reader.whole()),
    group: reader.whole(),
    speed: ((reader.whole() || NaN) - 1) * header.speedUnit,
    heading: (reader.whole() * Math.PI) / 128,
    at: reader.point(gridOrigin),
  }));
}

const motionAt = remembered(readMotion);

/** Each agent's view by its id, in the order of the frame. */
const geometryAt = remembered((frame) => {
  const offset = header.frames[frame]?.geometry ?? null;
  /** @type {Map<number, View>} */
  const views = new Map();
  if (offset === null) return views;
  const reader = new Reader(offset);
  for (const { id, at } of readMotion(frame)) {
    const [area, neighbors] = [reader.float(), reader.list(() => reader.whole())];
    views.set(id, { area, neighbors, ends: reader.ring(at), cell: reader.ring(at), sight: reader.ring(at) });
  }
  return views;
});

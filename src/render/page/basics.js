// The data that page/mod.rs writes, and small helpers.
/* exported element, make, swatch, shortNumber, withUnit, unitsOf, freshContext, gridPoints */
"use strict";

/**
 * @typedef {[number, number]} Point
 * @typedef {{ id: number, group: number, speed: number, heading: number, at: Point }} Agent
 * @typedef {{ area: number, neighbors: number[], ends: Point[], cell: Point[], sight: Point[] }} View Neighbours are ids.
 * @typedef {{ kind: string, name: ?string, color: string, rings: Point[][], lines: Point[][], points: Point[], open?: ?[number, ?number][] }} Mark
 *
 * @typedef {object} Setting All that stays put.
 * @property {"walled" | "plane" | "torus" | "sphere"} space
 * @property {?number} radius Of the sphere.
 * @property {[number, number, number, number]} view
 * @property {number} step Of the grid over the view.
 * @property {number} body
 * @property {"point"} [noun] If they are neither people nor agents.
 * @property {{ name: ?string, color: string }[]} groups
 * @property {string[]} scale
 * @property {number[][]} outlines On the grid.
 * @property {Mark[]} marks
 * @property {{ name: string, at: Point }[]} captions
 *
 * @typedef {object} Moment
 * @property {number} time
 * @property {Agent[]} agents
 * @property {Map<number, View>} views By id, for those whose geometry is known.
 * @property {number} topSpeed The ends of the colour scales.
 * @property {number} topDensity
 * @property {Point[][]} [way] That of the chosen agent.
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

/**
 * A new element. Strings among its children are text, whatever they hold.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {"dot" | "line" | "area"} form
 * @param {string} color
 */
function swatch(form, color) {
  const made = make("i", { className: `swatch ${form}` });
  made.style.background = color;
  return made;
}

/** @param {?number} value */
function shortNumber(value) {
  if (value === null || !Number.isFinite(value)) return "–";
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));
}

/**
 * @param {?number} value
 * @param {string} unit
 */
function withUnit(value, unit) {
  return `${shortNumber(value)} ${unit}`.trim();
}

/**
 * Only a model with bodies is known to be in metres and seconds.
 * @param {Setting} setting
 */
function unitsOf({ body, noun }) {
  const [one, many] = noun ? ["Point", "points"] : ["Agent", "agents"];
  return body > 0
    ? { one: "Person", many: "people", length: "m", time: "s", speed: "m/s", area: "m²", density: "people/m²" }
    : { one, many, length: "", time: "", speed: "", area: "", density: "" };
}

/**
 * Clears a canvas, and makes it draw in CSS pixels at the screen's resolution.
 * @param {HTMLCanvasElement} canvas
 */
function freshContext(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw");
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/**
 * @param {Setting} setting
 * @param {number[]} flat Steps of the grid, as x, y, x, y and so on.
 */
function gridPoints({ view, step }, flat) {
  /** @type {Point[]} */
  const points = [];
  for (let at = 0; at < flat.length; at += 2) points.push([view[0] + flat[at] * step, view[1] + flat[at + 1] * step]);
  return points;
}

// Says what each thing on the stage is.
/* global COLORS, make, swatch, unitsOf, withUnit */
/* exported legendEntries, legendNodes */

/** @typedef {["dot" | "line" | "area", string, string]} Entry Its form, colour and meaning. */

const MOST_GROUPS = 24;
const HEADING = `linear-gradient(#fff, #fff) right / 50% 2px no-repeat ${COLORS.muted}`;

/**
 * @param {Moment} moment
 * @param {Looks} looks
 * @param {boolean} isByGroup
 * @returns {Entry[]}
 */
function legendEntries({ views, way }, { setting, chosen, showsNetwork, showsCells }, isByGroup) {
  const { groups, marks, space } = setting;
  /** @type {Entry[]} */
  const entries = [];
  if (isByGroup && groups.length > MOST_GROUPS) entries.push(["dot", groups[0].color, `${groups.length} ${setting.noun ? "coteries" : "groups"}, a colour each`]);
  for (const { name, color } of isByGroup && groups.length <= MOST_GROUPS ? groups : []) {
    entries.push(["dot", color, (groups.length > 1 && name) || unitsOf(setting).many]);
  }
  if (space !== "sphere" && !setting.noun) entries.push(["dot", HEADING, "heading, shown when zoomed in"]);
  if (space === "walled") entries.push(["line", COLORS.ink, "wall"], ["area", COLORS.solid, "no floor"]);
  for (const { kind, color, rings, lines } of new Map(marks.map((mark) => [mark.kind, mark])).values()) {
    const meaning = kind === "door" ? "door, thick while shut" : kind;
    entries.push(rings.length ? ["area", `${color}55`, meaning] : [lines.length ? "line" : "dot", color, meaning]);
  }
  if (showsNetwork) entries.push(["line", COLORS.muted, "neighbours of each other"], ["line", COLORS.oneWay, "neighbour one way only"]);
  if (showsCells) entries.push(["line", COLORS.cell, "cells"]);
  const view = chosen && views.get(chosen.id);
  if (view?.sight.length) entries.push(["area", COLORS.sight, "what it sees"]);
  if (view) entries.push(["area", COLORS.ownCell, "its cell"], ["line", COLORS.ink, "to its neighbours"]);
  if (chosen && way?.length) entries.push(["line", COLORS.way, "its way"]);
  return entries;
}

/**
 * @param {Entry[]} entries
 * @param {Setting} setting
 * @param {?["speed" | "density", number]} scale What the colours stand for, and the highest value.
 */
function legendNodes(entries, setting, scale) {
  const nodes = entries.map(([form, color, meaning]) => make("span", {}, swatch(form, color), meaning));
  if (!scale) return nodes;
  const texts = ["0", scale[0], withUnit(scale[1], unitsOf(setting)[scale[0]])];
  const bar = make("span", { className: "scale" }, ...texts.map((text) => make("span", {}, text)));
  bar.style.backgroundImage = `linear-gradient(to right, ${setting.scale.join()})`;
  return [bar, ...nodes];
}

// Asks ddn, and reads its answers.
/* global element, gridPoints */
/* exported ask, latestOnly, unpack, say */

/**
 * @typedef {{ thing?: number, group?: number, level?: number } | "run" | "drawing"} Owner
 * @typedef {{ owner: Owner, label: string, form: string | { choice: string[] }, value: string }} Field
 * @typedef {{ key: string, label: string, value: number, range: [number, number] }} Slider
 *
 * @typedef {object} Scene What a scenario comes to.
 * @property {Setting} setting
 * @property {Mark[]} things
 * @property {Field[]} fields
 * @property {Slider[]} sliders
 * @property {{ name: string, entities: number, use: string }[]} layers
 * @property {string[]} levels
 * @property {number[][]} backdrop On the grid.
 * @property {string[]} remarks
 * @property {?{ message: string, at: ?Point, things: number[] }} fault
 *
 * @typedef {object} State
 * @property {number} revision
 * @property {?string} file
 * @property {?string} regime
 * @property {{ name: string, about: string }[]} regimes
 * @property {number} body
 * @property {boolean} isSaved
 * @property {[boolean, boolean]} history Whether there is anything to undo, and to redo.
 * @property {?Scene} scene Null if it is as before.
 *
 * @typedef {object} Packed A moment, on the grid.
 * @property {number[]} agents
 * @property {[number, ?number, number[], number[], number[], number[]][]} views
 * @property {?number[][]} [way]
 */

/** Requests go one at a time, so that they are answered in order. */
let lastAnswer = Promise.resolve();

/**
 * @param {() => (string | object)} request Made when its turn comes, from the state as it then is.
 * @returns {Promise<any>}
 */
function ask(request) {
  const answer = lastAnswer.then(async () => {
    const sent = fetch(`/ask${location.search}`, { method: "POST", body: JSON.stringify(request()) });
    const response = await sent.catch(() => Promise.reject(new Error("ddn has ended. Start it again, and use its new address")));
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  });
  lastAnswer = answer.catch(() => {});
  return answer;
}

/**
 * While one call is under way, only the last of those that come meanwhile is kept.
 * @template {unknown[]} Arguments
 * @param {(...given: Arguments) => Promise<unknown>} work
 * @returns {(...given: Arguments) => Promise<void>}
 */
function latestOnly(work) {
  /** @type {?Arguments} */
  let waiting = null;
  /** @type {?Promise<void>} */
  let busy = null;
  const drain = async () => {
    while (waiting) {
      const given = waiting;
      waiting = null;
      await work(...given).catch((error) => say("refusal", error.message));
    }
    busy = null;
  };
  return (...given) => {
    waiting = given;
    return (busy ??= drain());
  };
}

/**
 * @param {"refusal" | "fault" | "guide"} id
 * @param {?string} text
 */
function say(id, text) {
  Object.assign(element(id, HTMLElement), { textContent: text, hidden: !text });
}

/**
 * @param {Setting} setting
 * @param {Packed} packed
 */
function unpack(setting, packed) {
  /** @type {Agent[]} */
  const agents = [];
  const [{ view, step }, flat] = [setting, packed.agents];
  for (let at = 0; at < flat.length; at += 6) {
    agents.push({
      id: flat[at],
      group: flat[at + 1],
      speed: flat[at + 2] ?? NaN,
      heading: flat[at + 3],
      at: [view[0] + flat[at + 4] * step, view[1] + flat[at + 5] * step],
    });
  }
  /** @type {Map<number, View>} */
  const views = new Map();
  for (const [id, area, neighbors, ...chains] of packed.views) {
    const [ends, cell, sight] = chains.map((chain) => gridPoints(setting, chain));
    views.set(id, { area: area ?? Infinity, neighbors, ends, cell, sight });
  }
  return { agents, views, way: packed.way?.map((piece) => gridPoints(setting, piece)) };
}

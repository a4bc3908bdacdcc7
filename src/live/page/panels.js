// The forms beside the plan, made from a scene.
/* global element, make, shortNumber, latestOnly */
/* exported showScene, showPicked, showRegimes */

/** @typedef {(edit: () => (object | string)) => Promise<void>} Send */

const USES = { walls: "walls", doors: "doors", left_out: "left out", marks: "exits or starts" };

/**
 * @param {string[][]} options Each one's text and value.
 * @param {string} chosen
 * @param {HTMLSelectElement} select
 */
function selectOf(options, chosen, select = document.createElement("select")) {
  select.replaceChildren(...options.map(([text, value]) => new Option(text, value, false, value === chosen)));
  return select;
}

/**
 * @param {Field} field
 * @param {number} index
 * @param {Send} send
 */
function inputFor({ form, value, label }, index, send) {
  const choices = typeof form === "string" ? null : [...new Set([...form.choice, value])];
  const input = choices ? selectOf(choices.map((choice) => [choice || "default", choice]), value) : make("input", { value });
  input.ariaLabel = label;
  input.onchange = () => send(() => ({ set: { field: index, text: input.value } }));
  return input;
}

/**
 * @param {Scene} scene
 * @param {Owner} owner
 * @param {Send} send
 */
function fieldsOf({ fields }, owner, send) {
  const isOwn = (/** @type {Field} */ field) => JSON.stringify(field.owner) === JSON.stringify(owner);
  return fields.flatMap((field, index) => (isOwn(field) ? [{ ...field, input: inputFor(field, index, send) }] : []));
}

/** @param {{ label: string, input: Node }} field */
function labelled({ label, input }) {
  return make("label", { className: "field" }, label, input);
}

/**
 * Keeps the user's choice where it can.
 * @param {string} id
 * @param {string[][]} options
 */
function offer(id, options) {
  const select = element(id, HTMLSelectElement);
  selectOf(options, select.value, select);
}

/**
 * @param {Scene} scene
 * @param {Send} send
 */
function showGroups(scene, send) {
  const numbers = new Set(scene.fields.flatMap(({ owner }) => (typeof owner === "string" ? [] : (owner.group ?? []))));
  const groups = [...numbers].map((group) => fieldsOf(scene, { group }, send));
  const rows = groups.map((fields, group) => {
    const remove = make("button", { type: "button", title: "Delete this group", disabled: groups.length < 2 }, "×");
    remove.onclick = () => send(() => ({ delete_group: { group } }));
    fields.forEach(({ input, label }) => input.setAttribute("placeholder", label));
    return make("div", { className: "group" }, ...fields.map(({ input }) => input), remove);
  });
  element("groups", HTMLElement).replaceChildren(...rows, ...fieldsOf(scene, "run", send).map(labelled));
  const named = groups.map(([name], group) => [name.value || `group ${group}`, String(group)]);
  offer("group", [["everybody", ""], ...named]);
}

/**
 * @param {Scene} scene
 * @param {Send} send
 */
function showFloor(scene, send) {
  const heights = scene.levels.flatMap((name, level) => fieldsOf(scene, { level }, send).map((it) => ({ ...it, label: `Height of level ${name}` })));
  element("levels", HTMLElement).replaceChildren(...heights.map(labelled));
  offer("level", scene.levels.map((name, level) => [`level ${name}`, String(level)]).reverse());
  const selects = scene.layers.map(({ name, use }) => {
    const options = Object.entries(USES).filter(([value]) => value !== "marks" || use === "marks");
    const select = Object.assign(selectOf(options.map(([value, text]) => [text, value]), use), { ariaLabel: name });
    select.onchange = () => send(() => ({ layers: { uses: selects.map(({ value }) => value) } }));
    return select;
  });
  const rows = scene.layers.map(({ name, entities }, at) => ({ label: `${name} (${entities})`, input: selects[at] }));
  rows.sort((a, b) => a.label.localeCompare(b.label));
  const heading = rows.length ? [make("h2", {}, "The drawing's layers")] : [];
  element("layers", HTMLElement).replaceChildren(...heading, ...[...fieldsOf(scene, "drawing", send), ...rows].map(labelled));
  element("floor", HTMLElement).hidden = scene.setting.space !== "walled" && !rows.length;
}

/**
 * @param {Slider} slider
 * @param {Send} send
 */
function sliderFor({ key, label, value, range }, send) {
  const output = make("output", {}, shortNumber(value));
  const input = make("input", { type: "range", name: key, min: String(range[0]), max: String(range[1]), step: "any", value: String(value) });
  const slide = latestOnly((/** @type {number} */ value) => send(() => ({ slide: { key, value } })));
  input.oninput = () => {
    output.textContent = shortNumber(input.valueAsNumber);
    slide(Number(output.textContent));
  };
  return make("label", { className: "slider" }, make("span", {}, label, output), input);
}

/**
 * @param {Scene} scene
 * @param {Send} send
 */
function showScene(scene, send) {
  showGroups(scene, send);
  showFloor(scene, send);
  element("sliders", HTMLElement).replaceChildren(...scene.sliders.map((slider) => sliderFor(slider, send)));
  const remarks = element("remarks", HTMLElement);
  const lines = scene.remarks.map((remark) => make("p", { className: "remark" }, remark));
  remarks.replaceChildren(make("summary", {}, `Guesses and warnings: ${lines.length}`), ...lines);
  remarks.hidden = !lines.length;
}

/**
 * @param {Editor} editor
 * @param {Send} send
 */
function showPicked(editor, send) {
  const { scene, chosen, tool } = editor;
  for (const button of element("tools", HTMLElement).querySelectorAll("button")) button.ariaPressed = String(button.name === tool);
  element("for-group", HTMLElement).hidden = !["exit", "start", "waypoint", "queue", "waiting"].includes(tool);
  element("for-level", HTMLElement).hidden = tool !== "stair";
  const parent = element("picked", HTMLElement);
  if (!scene || chosen === null) {
    return parent.replaceChildren(make("p", { className: "hint" }, tool === "pick" ? "Click a thing to pick it. Then drag it, or one of its corners." : ""));
  }
  const remove = make("button", { type: "button", onclick: () => editor.delete() }, "Delete");
  const fields = fieldsOf(scene, { thing: chosen }, send).map(labelled);
  parent.replaceChildren(make("h2", {}, scene.things[chosen].kind), ...fields, make("div", { className: "buttons" }, remove));
}

/**
 * @param {State} state
 * @param {(regime: ?string) => void} show
 */
function showRegimes({ regimes, regime, file }, show) {
  const button = (/** @type {?string} */ name, /** @type {string} */ text, title = "") =>
    make("button", { type: "button", name: name ?? "own", title, ariaPressed: String(name === regime), onclick: () => show(name) }, text);
  const parts = file ? [make("div", { className: "buttons" }, button(null, `Back to ${file}`))] : [];
  for (const space of new Set(regimes.map(({ name }) => name.split("/")[0]))) {
    const own = regimes.filter(({ name }) => name.startsWith(`${space}/`));
    const buttons = own.map(({ name, about }) => button(name, name.split("/")[1].replaceAll("-", " "), about));
    parts.push(make("h2", {}, space), make("div", { className: "buttons" }, ...buttons));
  }
  element("regimes", HTMLElement).replaceChildren(...parts);
  element("about", HTMLElement).textContent = regimes.find(({ name }) => name === regime)?.about ?? "";
}

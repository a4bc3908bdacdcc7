// Holds the page together.
/* global element, make, ask, say, Viewer, Runner, Editor, Explorer, TOOLS, showScene, showPicked, showRegimes */

const TABS = ["Draw", "Model", "Regimes", "Points"];

class App {
  /** @param {State & { scene: Scene }} state */
  constructor(state) {
    /** @type {State} */
    this.state = state;
    this.scene = state.scene;
    this.tab = "";
    /** @type {Send} */
    this.send = (edit) => this.request(() => ({ edit: { revision: this.state.revision, edit: edit() } }));
    this.viewer = new Viewer(state.scene.setting, () => this.update());
    this.runner = new Runner(this.viewer, () => this.state.revision, (error) => this.recover(error));
    this.explorer = new Explorer(this.viewer);
    const chosen = (/** @type {string} */ id) => (element(id, HTMLSelectElement).value === "" ? null : Number(element(id, HTMLSelectElement).value));
    const choices = () => ({ group: chosen("group"), level: chosen("level") });
    /** @type {Editor} */
    this.editor = new Editor(this.viewer, this.send, choices, () => showPicked(this.editor, this.send));
    /** Whether the network and the cells were shown before the points were. */
    this.wasShown = [false, false];
  }

  update() {
    if (this.tab === "Points") this.explorer.update();
    else this.runner.update();
  }

  /** @param {() => (object | string)} request Its answer is a state. */
  async request(request) {
    say("refusal", null);
    await ask(request).then((state) => this.take(state), (error) => this.recover(error));
  }

  /**
   * After a refusal, the forms must show what the scenario has.
   * @param {Error} error
   */
  async recover(error) {
    say("refusal", error.message);
    await ask(() => "look").then((state) => this.take(state), () => {});
  }

  /** @param {State} state */
  async take(state) {
    const isOther = state.regime !== this.state.regime;
    this.state = state;
    const name = state.regime ?? state.file ?? "";
    document.title = `ddn: ${name}`;
    element("file", HTMLElement).textContent = name;
    element("saved", HTMLElement).textContent = state.regime ? "an example" : state.isSaved ? "saved" : "not saved";
    const able = { save: !state.regime && !state.isSaved, undo: state.history[0], redo: state.history[1], reload: !state.regime };
    for (const [id, isAble] of Object.entries(able)) element(id, HTMLButtonElement).disabled = !isAble;
    showRegimes(state, (regime) => this.request(() => ({ show: { regime } })));
    if (!state.scene) {
      this.scene.setting.body = state.body;
      return this.update();
    }
    this.scene = state.scene;
    this.editor.use(state.scene);
    if (isOther) this.viewer.chosenId = null;
    showScene(state.scene, this.send);
    showPicked(this.editor, this.send);
    await this.enter();
    if (isOther) this.runner.suitSpeed();
    if (isOther && state.regime) this.runner.toggle();
  }

  /** Shows the scene, as the present tab does. */
  async enter() {
    const isOfPoints = this.tab === "Points";
    say("fault", isOfPoints ? null : (this.scene.fault?.message ?? null));
    this.viewer.hand = isOfPoints ? this.explorer : this.editor;
    if (isOfPoints) return this.explorer.scatter();
    this.viewer.use(this.scene.setting);
    await this.runner.reset();
  }

  /** @param {string} tab */
  async open(tab) {
    const [{ network, cells }, isOfPoints] = [this.viewer, tab === "Points"];
    const changesStage = isOfPoints !== (this.tab === "Points");
    [this.tab, this.editor.isActive] = [tab, tab === "Draw"];
    this.editor.take("pick");
    for (const name of TABS) element(`tab-${name}`, HTMLElement).hidden = name !== tab;
    for (const button of element("tabs", HTMLElement).querySelectorAll("button")) button.ariaPressed = String(button.name === tab);
    element("transport", HTMLElement).hidden = element("over-time", HTMLElement).hidden = isOfPoints;
    if (isOfPoints) say("guide", "Drag a point. Click one to see what it sees, and Delete to remove it. Click the floor to add one.");
    if (!changesStage) return this.update();
    if (isOfPoints) this.wasShown = [network.checked, cells.checked];
    [network.checked, cells.checked] = isOfPoints ? [true, true] : this.wasShown;
    this.viewer.chosenId = null;
    this.runner.pause();
    await this.enter();
  }

  async download() {
    const address = URL.createObjectURL(new Blob([await ask(() => "text")], { type: "application/toml" }));
    make("a", { href: address, download: this.state.regime ? `${this.state.regime.replace("/", "-")}.toml` : (this.state.file ?? "") }).click();
    URL.revokeObjectURL(address);
  }

  listen() {
    const { editor, runner } = this;
    const simply = (/** @type {string} */ request) => () => editor.inTurn(() => this.request(() => request));
    const ifRunning = (/** @type {() => unknown} */ action) => () => void (this.tab === "Points" || action());
    const button = (/** @type {string} */ name, /** @type {string} */ text, /** @type {() => unknown} */ onclick) =>
      make("button", { type: "button", name, onclick }, text);
    element("tabs", HTMLElement).append(...TABS.map((tab) => button(tab, tab, () => this.open(tab))));
    element("tools", HTMLElement).append(...Object.entries(TOOLS).map(([tool, { label }]) => button(tool, label, () => editor.inTurn(() => editor.take(tool)))));
    /** @type {Record<string, () => unknown>} */
    const actions = {
      ...Object.fromEntries(["save", "undo", "redo", "reload", "restart"].map((request) => [request, simply(request)])),
      download: () => this.download().catch((error) => say("refusal", error.message)),
      play: () => runner.toggle(),
      step: () => runner.step(),
      scatter: () => this.explorer.scatter(),
      "add-level": () => this.send(() => "add_level"),
      "find-exits": () => this.send(() => "find_exits"),
    };
    for (const [id, action] of Object.entries(actions)) element(id, HTMLButtonElement).onclick = action;
    element("count", HTMLInputElement).onchange = actions.scatter;
    element("refusal", HTMLElement).onclick = () => say("refusal", null);
    const remove = () => (this.tab === "Points" ? this.explorer : editor).delete();
    this.viewer.takeKeys({
      " ": ifRunning(actions.play),
      arrowright: ifRunning(actions.step),
      home: ifRunning(actions.restart),
      enter: () => editor.inTurn(() => editor.finish()),
      delete: remove,
      backspace: remove,
      escape: () => {
        this.viewer.chosenId = editor.chosen = null;
        if (this.tab === "Draw") editor.take("pick");
      },
      "ctrl+s": () => {
        // A field that is being typed in counts too.
        if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
        actions.save();
      },
      "ctrl+z": actions.undo,
      "ctrl+y": actions.redo,
      "ctrl+shift+z": actions.redo,
    });
  }
}

/** @type {?App} Once it has started. */
let app = null;

async function start() {
  const state = await ask(() => "look");
  const starting = new App(state);
  starting.listen();
  await starting.open(state.regime ? "Regimes" : "Draw");
  await starting.take(state);
  starting.runner.suitSpeed();
  app = starting;
  return app;
}

start().catch((error) => say("refusal", error.message));

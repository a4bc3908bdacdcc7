// Drawing, picking and dragging things on the plan.
/* global ask, latestOnly, say, gridPoints, drawMark, drawName, COLORS */
/* exported Editor, TOOLS */

/** @typedef {{ label: string, guide: string, points?: number, isRegion?: boolean }} Tool It ends by itself after so many points. */

const REGION_GUIDE = "Click the corners, or two opposite ones, and press Enter or double-click.";
/** @type {Record<string, Tool>} */
const TOOLS = {
  pick: { label: "Pick", guide: "" },
  exit: { label: "Exit", points: 2, guide: "Click the two ends of the exit, usually on a wall." },
  start: { label: "Start region", isRegion: true, guide: `People start here. ${REGION_GUIDE}` },
  wall: { label: "Wall", guide: "Click along the wall, and press Enter or double-click." },
  door: { label: "Door", points: 2, guide: "Click the two sides of an opening." },
  stair: { label: "Stair", points: 3, guide: "Click the two ends of the first step, and then how far the stair runs." },
  line: { label: "Counting line", points: 2, guide: "Click its two ends. Those who cross it are counted." },
  waypoint: { label: "Waypoint", points: 1, guide: "Click a place that people visit before they leave." },
  queue: { label: "Queue", guide: "Click the counter, then along the queue, and press Enter or double-click." },
  waiting: { label: "Waiting area", isRegion: true, guide: `People wait here before they go on. ${REGION_GUIDE}` },
  zone: { label: "Slow zone", isRegion: true, guide: REGION_GUIDE },
  area: { label: "Measured area", isRegion: true, guide: REGION_GUIDE },
};
/** In pixels. */
const [SNAP_REACH, PICK_REACH] = [10, 7];
const [FAULT, PICKED, BACKDROP] = ["#cf222e", "#0072b2", "#b6bec8"];

/**
 * @param {Mark} mark
 * @param {(point: Point) => Point} map
 * @returns {Mark}
 */
function mapped(mark, map) {
  const chains = (/** @type {Point[][]} */ all) => all.map((chain) => chain.map(map));
  return { ...mark, rings: chains(mark.rings), lines: chains(mark.lines), points: mark.points.map(map) };
}

/** @param {Mark} mark */
function cornersOf({ rings, lines, points }) {
  return [...rings.flat(), ...lines.flat(), ...points];
}

class Editor {
  /**
   * @param {Viewer} viewer
   * @param {(edit: () => object) => Promise<void>} send
   * @param {() => { group: ?number, level: ?number }} choices What a new thing is for.
   * @param {() => void} picked
   */
  constructor(viewer, send, choices, picked) {
    this.viewer = viewer;
    this.send = send;
    this.choices = choices;
    this.picked = picked;
    /** @type {?Scene} */
    this.scene = null;
    /** @type {Point[][]} */
    this.backdrop = [];
    this.isActive = true;
    this.tool = "pick";
    /** @type {Point[]} */
    this.drawn = [];
    /** @type {?{ at: Point, to: ?string }} */
    this.cursor = null;
    /** @type {?number} */
    this.chosen = null;
    /** @type {?{ thing: number, from: Point, to: Point, is_corner: boolean }} */
    this.held = null;
    /** Clicks wait for the library to snap them, and keys must not overtake them. */
    this.turn = Promise.resolve();
    this.track = latestOnly(async (/** @type {Point} */ pixel, /** @type {boolean} */ isFree) => {
      this.cursor = await this.snap(pixel, isFree);
      if (this.held?.is_corner) this.held.to = this.cursor.at;
      viewer.changed();
    });
    this.tracking = Promise.resolve();
  }

  /** @param {Scene} scene */
  use(scene) {
    if (scene.things.length !== this.scene?.things.length) this.chosen = null;
    [this.scene, this.held] = [scene, null];
    this.backdrop = scene.backdrop.map((chain) => gridPoints(scene.setting, chain));
  }

  /** @param {string} tool */
  take(tool) {
    [this.tool, this.drawn, this.cursor] = [tool, [], null];
    if (tool !== "pick") this.chosen = null;
    say("guide", TOOLS[tool].guide);
    this.viewer.canvas.style.cursor = tool === "pick" ? "" : "crosshair";
    this.picked();
  }

  /** @param {() => unknown} work */
  inTurn(work) {
    this.turn = this.turn.then(work).then(this.viewer.changed, (error) => say("refusal", error.message));
  }

  /**
   * @param {Point} pixel
   * @param {boolean} isFree
   * @returns {Promise<{ at: Point, to: ?string }>}
   */
  snap(pixel, isFree) {
    const { camera } = this.viewer;
    const snap = { at: camera.pointAt(pixel), reach: (isFree ? 0.01 : SNAP_REACH) / camera.scale(), moved: this.held?.thing ?? null };
    return ask(() => ({ snap }));
  }

  /**
   * Lines and points come before regions, and the later before the earlier.
   * @param {Point} pixel
   */
  thingAt(pixel) {
    const [context, project] = [this.viewer.canvas.getContext("2d"), this.viewer.camera.projection()];
    if (!context || !this.scene) return null;
    const paths = this.scene.things.map(({ rings, lines, points }) => {
      const [stroke, fill] = [new Path2D(), new Path2D()];
      const trace = (/** @type {Path2D} */ path, /** @type {Point[]} */ chain) =>
        chain.forEach((point, at) => path[at ? "lineTo" : "moveTo"](...(project(point) ?? pixel)));
      for (const chain of [...lines, ...rings.map((ring) => [...ring, ring[0]]), ...points.map((at) => [at, at])]) trace(stroke, chain);
      rings.forEach((ring) => trace(fill, ring));
      return { stroke, fill, isRegion: rings.length > 0 };
    });
    context.save();
    context.resetTransform();
    Object.assign(context, { lineWidth: 2 * PICK_REACH, lineCap: "round" });
    const isOn = (/** @type {Path2D} */ stroke) => context.isPointInStroke(stroke, ...pixel);
    const isAt = (/** @type {Point} */ point) => this.isNear(point, pixel);
    const places = [
      paths.findLastIndex(({ stroke, isRegion }, at) => (!isRegion && isOn(stroke)) || this.scene?.things[at].points.some(isAt)),
      paths.findLastIndex(({ stroke }) => isOn(stroke)),
      this.viewer.agentAt(pixel) === null ? paths.findLastIndex(({ fill }) => context.isPointInPath(fill, ...pixel, "evenodd")) : -1,
    ];
    context.restore();
    return places.find((place) => place >= 0) ?? null;
  }

  /**
   * @param {Point} point
   * @param {Point} pixel
   */
  isNear(point, [x, y]) {
    const [left, top] = this.viewer.camera.projection()(point) ?? [Infinity, Infinity];
    return Math.hypot(left - x, top - y) <= PICK_REACH;
  }

  canEdit() {
    return this.isActive && !this.viewer.camera.isGlobe;
  }

  /**
   * Only what is picked already can be dragged, so that panning moves nothing by mistake.
   * @param {Point} pixel
   */
  press(pixel) {
    const mark = this.scene?.things[this.chosen ?? -1];
    if (!this.canEdit() || this.tool !== "pick" || !mark || this.chosen === null) return false;
    const corner = cornersOf(mark).find((point) => this.isNear(point, pixel));
    if (!corner && this.thingAt(pixel) !== this.chosen) return false;
    const from = corner ?? this.viewer.camera.pointAt(pixel);
    this.held = { thing: this.chosen, from, to: from, is_corner: !!corner };
    return true;
  }

  /**
   * @param {Point} pixel
   * @param {PointerEvent} event
   */
  drag(pixel, { altKey }) {
    if (this.held?.is_corner) this.tracking = this.track(pixel, altKey);
    else if (this.held) this.held.to = this.viewer.camera.pointAt(pixel);
  }

  drop() {
    this.inTurn(async () => {
      await this.tracking;
      const move = this.held;
      if (move && move.from !== move.to) await this.send(() => ({ move }));
      this.held = this.cursor = null;
    });
  }

  /**
   * @param {Point} pixel
   * @param {PointerEvent} event
   */
  hover(pixel, { altKey }) {
    if (this.canEdit() && this.tool !== "pick") this.track(pixel, altKey);
  }

  /**
   * @param {Point} pixel
   * @param {PointerEvent} event
   */
  click(pixel, { altKey }) {
    if (!this.canEdit()) return false;
    if (this.tool === "pick") {
      this.chosen = this.thingAt(pixel);
      this.picked();
      return this.chosen !== null;
    }
    this.inTurn(async () => {
      if (this.tool === "pick") return;
      const [{ at }, last] = [await this.snap(pixel, altKey), this.drawn.at(-1)];
      // The second click of a double-click, or one on a region's first corner, ends the drawing.
      const closes = TOOLS[this.tool].isRegion && this.drawn.length > 2 && this.isNear(this.drawn[0], pixel);
      if ((last && this.isNear(last, pixel)) || closes) return this.finish();
      this.drawn.push(at);
      if (this.drawn.length === TOOLS[this.tool].points) return this.finish();
    });
    return true;
  }

  async finish() {
    const [kind, points] = [this.tool, this.drawn];
    if (kind === "pick" || points.length < (TOOLS[kind].points ?? 2)) return;
    const known = new Set(this.scene?.things.map((mark) => JSON.stringify(mark)));
    await this.send(() => ({ add: { kind, points, ...this.choices() } }));
    const added = this.scene?.things.findLastIndex((mark) => !known.has(JSON.stringify(mark))) ?? -1;
    this.chosen = added < 0 ? null : added;
    this.take("pick");
  }

  delete() {
    this.inTurn(async () => {
      const thing = this.chosen;
      if (this.drawn.length) this.drawn.pop();
      else if (thing !== null && this.canEdit()) await this.send(() => ({ delete: { thing } }));
    });
  }

  /** The things that the stage itself does not draw. */
  extras() {
    const drawn = new Set(this.scene?.setting.marks.map(({ kind }) => kind));
    const isDrawn = (/** @type {Mark} */ { kind }) => !this.scene?.fault && (drawn.has(kind) || kind === "wall" || kind === "barrier");
    return this.scene?.things.filter((mark) => !isDrawn(mark) && (this.isActive || this.scene?.fault)) ?? [];
  }

  /** @returns {Entry[]} */
  legend() {
    const kinds = new Map(this.extras().map((mark) => [mark.kind, mark]));
    for (const kind of ["wall", ...(this.scene?.setting.marks.map(({ kind }) => kind) ?? [])]) kinds.delete(kind);
    /** @type {Entry[]} */
    const entries = [...kinds.values()].map(({ kind, color, rings }) => (rings.length ? ["area", `${color}55`, kind] : ["line", color, kind]));
    if (this.isActive && this.backdrop.length) entries.push(["line", BACKDROP, "the drawing"]);
    if (this.scene?.fault) entries.push(["line", FAULT, "the fault"]);
    return entries;
  }

  /** @param {Painter} painter */
  drawBelow(painter) {
    if (this.isActive) painter.chains(this.backdrop, { stroke: BACKDROP });
    this.extras().forEach((mark) => drawMark(painter, mark, 4));
  }

  /** @param {Painter} painter */
  drawAbove(painter) {
    const { scene, held, cursor } = this;
    if (!scene) return;
    const at = scene.fault?.at;
    for (const thing of scene.fault?.things ?? []) drawMark(painter, { ...scene.things[thing], color: FAULT }, 6);
    if (at) [9, 17].forEach((radius) => painter.disc(at, radius, FAULT, 3));
    const labelled = new Set(scene.setting.marks.map(({ name }) => name));
    for (const mark of this.extras().filter(({ name }) => !labelled.has(name))) drawName(painter, mark);
    if (!this.canEdit()) return;
    const mark = scene.things[this.chosen ?? -1];
    if (mark) {
      /** @type {(point: Point) => Point} */
      const moved = (at) => (held && (!held.is_corner || at === held.from) ? [at[0] + held.to[0] - held.from[0], at[1] + held.to[1] - held.from[1]] : at);
      this.drawWithHandles(painter, mapped(mark, moved));
    }
    if (this.tool !== "pick") this.drawWithHandles(painter, this.sketch());
    if (cursor) painter.disc(cursor.at, cursor.to === "corner" ? 8 : 5, cursor.to ? PICKED : COLORS.muted, 2);
  }

  /**
   * @param {Painter} painter
   * @param {Mark} mark
   */
  drawWithHandles(painter, mark) {
    drawMark(painter, { ...mark, color: PICKED }, 2);
    for (const corner of cornersOf(mark)) {
      painter.disc(corner, 5, PICKED);
      painter.disc(corner, 3, "#fff");
    }
    const [from, to] = mark.lines[0]?.slice(-2) ?? [];
    const unit = this.viewer.setting.body > 0 ? " m" : "";
    if (to) painter.label(to, `${Math.hypot(to[0] - from[0], to[1] - from[1]).toFixed(2)}${unit}`, PICKED, Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]));
  }

  /** @returns {Mark} What is being drawn, up to the cursor. */
  sketch() {
    const chain = this.cursor && this.drawn.length ? [...this.drawn, this.cursor.at] : this.drawn;
    const blank = { kind: "", name: null, color: PICKED, rings: [], lines: [], points: [] };
    if (!TOOLS[this.tool].isRegion) return { ...blank, lines: [chain] };
    const [a, b] = chain;
    return { ...blank, rings: [chain.length === 2 ? [a, [b[0], a[1]], b, [a[0], b[1]]] : chain] };
  }
}

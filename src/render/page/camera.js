// From the space to the screen. The sphere is a globe, which panning turns.
/* exported Camera */

class Camera {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Setting} setting
   */
  constructor(canvas, { space, view }) {
    this.canvas = canvas;
    /** @type {Setting["view"]} */
    this.view = view;
    this.isGlobe = space === "sphere";
    this.zoom = 1;
    /** Whether the user has left it as it was fitted. */
    this.isFitted = true;
    /** @type {Point} */
    this.center = [0, 0];
    this.fit();
  }

  fit() {
    const [west, south, east, north] = this.view;
    this.center = [(west + east) / 2, this.isGlobe ? 20 : (south + north) / 2];
    [this.zoom, this.isFitted] = [1, true];
  }

  /**
   * Widens the view to hold these points too.
   * @param {Point[]} points
   */
  keepInView(points) {
    let [west, south, east, north] = this.view;
    for (const [x, y] of points) [west, south, east, north] = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
    if (!this.isFitted) return;
    this.view = [west, south, east, north];
    this.fit();
  }

  /** Pixels a unit of length; on the globe, its radius. */
  scale() {
    const [west, south, east, north] = this.isGlobe ? [-1, -1, 1, 1] : this.view;
    const { clientWidth, clientHeight } = this.canvas;
    return 0.92 * this.zoom * Math.min(clientWidth / (east - west), clientHeight / (north - south));
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.isFitted = false;
    const step = (this.isGlobe ? 180 / Math.PI : 1) / this.scale();
    const [x, y] = [this.center[0] - right * step, this.center[1] + down * step];
    this.center = [x, this.isGlobe ? Math.max(-90, Math.min(90, y)) : y];
  }

  /**
   * Keeps what is at this offset from the middle of the screen in its place.
   * @param {number} factor
   * @param {Point} offset
   */
  zoomBy(factor, [right, down] = [0, 0]) {
    if (!this.isGlobe) this.pan(-right, -down);
    this.zoom = Math.max(0.05, Math.min(2000, this.zoom * factor));
    if (!this.isGlobe) this.pan(right, down);
  }

  /**
   * What is at a pixel of a flat space.
   * @param {Point} pixel
   * @returns {Point}
   */
  pointAt([left, top]) {
    const [scale, { clientWidth, clientHeight }] = [this.scale(), this.canvas];
    return [this.center[0] + (left - clientWidth / 2) / scale, this.center[1] - (top - clientHeight / 2) / scale];
  }

  /**
   * The map to pixels as it is now. What is behind the globe is null.
   * @returns {(point: Point) => ?Point}
   */
  projection() {
    const [scale, [centerX, centerY]] = [this.scale(), this.center];
    const [middleX, middleY] = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2];
    if (!this.isGlobe) return ([x, y]) => [middleX + (x - centerX) * scale, middleY - (y - centerY) * scale];
    const { sin, cos } = Math;
    const degree = Math.PI / 180;
    const tilt = centerY * degree;
    return ([longitude, latitude]) => {
      const [turn, rise] = [(longitude - centerX) * degree, latitude * degree];
      const [ahead, up] = [cos(rise) * cos(turn), sin(rise)];
      if (ahead * cos(tilt) + up * sin(tilt) < 0) return null;
      return [middleX + scale * cos(rise) * sin(turn), middleY - scale * (up * cos(tilt) - ahead * sin(tilt))];
    };
  }
}

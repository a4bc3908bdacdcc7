// Reads what reel.rs wrote.
/* exported unpackReels, Reel */

/** @typedef {{ numbers: number[], lists: number[][], track: number[][] }} Past What an agent had in the frames before. */

const [COUNTS, CHANGES, CORNERS, LISTS] = [0, 1, 2, 3];

/**
 * @param {string} text A line of Base64 for each reel.
 * @returns {Promise<Uint8Array[]>}
 */
function unpackReels(text) {
  const unpack = async (/** @type {string} */ line) => {
    const packed = new Blob([Uint8Array.from(atob(line), (character) => character.charCodeAt(0))]);
    return new Uint8Array(await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
  };
  return Promise.all(text.split("\n").filter(Boolean).map(unpack));
}

class Reel {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    /** @type {Uint8Array} */
    this.bytes = bytes;
    /** How far each column is read. */
    this.offsets = [0];
    const lengths = [0, 1, 2].map(() => this.take(0));
    this.take(0);
    for (const length of lengths) this.offsets.push(this.offsets[this.offsets.length - 1] + length);
    /** @type {Map<number, Past>} */
    this.pasts = new Map();
  }

  /** @param {number} column */
  take(column) {
    // Ids have up to 53 bits, and shifts only 32. The lowest bit is the sign.
    /** @type {number} */
    const first = this.bytes[this.offsets[column]++];
    let size = (first % 128) >> 1;
    for (let byte = first, weight = 64; byte >= 128; weight *= 128) {
      byte = this.bytes[this.offsets[column]++];
      size += (byte % 128) * weight;
    }
    return first % 2 ? -size - 1 : size;
  }

  count() {
    return this.take(COUNTS);
  }

  listed() {
    return this.take(LISTS);
  }

  /** @param {number} id */
  pastOf(id) {
    const past = this.pasts.get(id) ?? { numbers: [0, 0, 0], lists: [[], []], track: [[], []] };
    this.pasts.set(id, past);
    return past;
  }

  /**
   * @param {Past} past
   * @param {number} which
   */
  number({ numbers }, which) {
    return (numbers[which] += this.take(CHANGES));
  }

  /**
   * @param {Past} past
   * @param {number} which
   */
  list({ lists }, which) {
    const front = this.count();
    if (front < 0) return lists[which];
    const [known, dropped] = [lists[which], this.count()];
    const middle = Array.from({ length: this.count() }, () => this.listed());
    return (lists[which] = known.slice(0, front).concat(middle, known.slice(front + dropped)));
  }

  /**
   * Steps of the grid, as x, y, x, y and so on.
   * @param {Past} past
   * @param {number[]} start
   */
  points(past, start) {
    const [head, [last, earlier]] = [this.count(), past.track];
    const [length, order] = [2 * Math.floor(head / 3), head % 3];
    /** @type {number[]} */
    const flat = [];
    for (let at = 0; at < length; at++) {
      const guess = order === 0 ? (at < 2 ? start[at] : flat[at - 2]) : order === 1 ? last[at] : 2 * last[at] - earlier[at];
      flat.push(guess + this.take(CORNERS));
    }
    past.track = [flat, last];
    return flat;
  }
}

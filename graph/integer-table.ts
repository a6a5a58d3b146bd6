/** The memo table of every traversal of the term DAG. A `Map` would box its keys and costs several times as much. */

export function mix(first: number, second: number, third: number): number {
  let hash = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca77) ^ Math.imul(third, 0x27d4eb2f);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return hash ^ (hash >>> 13);
}

/** A copy of `array` with room for at least `length` items; `array` itself if it has the room. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

const INITIAL_SLOTS = 256;

/** Maps triples of 32-bit integers to non-zero integers, by open addressing. Zero means "absent". */
export class IntegerTable {
  private cells: Int32Array = new Int32Array(INITIAL_SLOTS * 4);
  private mask = INITIAL_SLOTS - 1;
  private count = 0;

  get size(): number {
    return this.count;
  }

  get(first: number, second: number, third: number): number {
    return this.cells[this.find(first, second, third) + 3]!;
  }

  set(first: number, second: number, third: number, value: number): void {
    const at = this.find(first, second, third);
    const cells = this.cells;
    const added = cells[at + 3] === 0;
    cells[at] = first;
    cells[at + 1] = second;
    cells[at + 2] = third;
    cells[at + 3] = value;
    if (added && ++this.count * 2 > this.mask) this.grow();
  }

  /** Takes time in proportion to what was stored, so it may be called often. */
  clear(): void {
    if (this.count === 0) return;
    if (this.count * 32 > this.mask || this.mask < INITIAL_SLOTS) {
      this.cells.fill(0);
    } else {
      this.cells = new Int32Array(INITIAL_SLOTS * 4);
      this.mask = INITIAL_SLOTS - 1;
    }
    this.count = 0;
  }

  private find(first: number, second: number, third: number): number {
    const { cells, mask } = this;
    for (let slot = mix(first, second, third) & mask; ; slot = (slot + 1) & mask) {
      const at = slot << 2;
      if (cells[at + 3] === 0 || (cells[at] === first && cells[at + 1] === second && cells[at + 2] === third)) return at;
    }
  }

  private grow(): void {
    const old = this.cells;
    // While the table is small, rehashing costs more than empty slots do.
    const cells = new Int32Array(old.length * (this.mask < 1 << 14 ? 4 : 2));
    this.cells = cells;
    this.mask = (cells.length >> 2) - 1;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      const at = this.find(old[from]!, old[from + 1]!, old[from + 2]!);
      for (let field = 0; field < 4; field++) cells[at + field] = old[from + field]!;
    }
  }
}

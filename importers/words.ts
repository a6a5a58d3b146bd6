/** Numbers the distinct identifiers of a file straight from its bytes, so that a lexer makes no string for a repeated name. */
import { withRoom } from "../graph/integer-table.ts";

export const HASH_SEED = 0x811c9dc5 | 0;

/** One step of FNV-1a. A lexer hashes a word while it scans it. */
export function hashByte(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

export class Words {
  /** Each word's text, by its number. */
  readonly texts: string[] = [];
  /** Pairs of a hash and one more than a word's number. */
  private slots: Int32Array = new Int32Array(1 << 11);
  /** Word `n` is `pool[ends[n]]` up to `pool[ends[n + 1]]`. */
  private ends: Int32Array = new Int32Array(1 << 9);
  private pool: Buffer = Buffer.allocUnsafe(1 << 12);

  /** The number of the word `bytes[start..end]`, whose hash is given. A new word gets the number `texts.length`. */
  intern(bytes: Buffer, start: number, end: number, hash: number): number {
    const { slots, ends, pool } = this;
    const mask = slots.length - 2;
    const length = end - start;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 2) & mask) {
      const word = slots[slot + 1]! - 1;
      if (word < 0) return this.add(bytes, start, end, hash, slot);
      if (slots[slot] !== hash) continue;
      const from = ends[word]!;
      if (ends[word + 1]! - from !== length) continue;
      let same = 0;
      while (same < length && pool[from + same] === bytes[start + same]) same++;
      if (same === length) return word;
    }
  }

  internBytes(bytes: Buffer, start = 0, end = bytes.length): number {
    let hash = HASH_SEED;
    for (let index = start; index < end; index++) hash = hashByte(hash, bytes[index]!);
    return this.intern(bytes, start, end, hash);
  }

  private add(bytes: Buffer, start: number, end: number, hash: number, slot: number): number {
    const word = this.texts.push(bytes.toString("utf8", start, end)) - 1;
    const from = this.ends[word]!;
    if (from + end - start > this.pool.length) this.pool = Buffer.concat([this.pool], (from + end - start) * 2);
    for (let index = start; index < end; index++) this.pool[from + index - start] = bytes[index]!;
    this.ends = withRoom(this.ends, word + 2);
    this.ends[word + 1] = from + end - start;
    this.slots[slot] = hash;
    this.slots[slot + 1] = word + 1;
    if (word * 4 > this.slots.length) this.grow();
    return word;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const hash = old[from]!;
      let slot = (hash ^ (hash >>> 15)) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = hash;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}

/** Byte buffers in memory, for codecs and printers. Printing into bytes avoids building strings of a hundred megabytes. */

const CHUNK = 1 << 16;

/** Collects bytes. With a `drain`, it hands them over in chunks, which are the drain's to keep, and holds little itself. */
export class ByteWriter {
  private buffer: Buffer = Buffer.allocUnsafe(1 << 10);
  private length = 0;
  private readonly drain: ((chunk: Buffer) => void) | undefined;

  constructor(drain?: (chunk: Buffer) => void) {
    this.drain = drain;
  }

  byte(value: number): void {
    if (this.length === this.buffer.length) this.makeRoom(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: Uint8Array): void {
    const count = values.length;
    if (this.length + count > this.buffer.length) this.makeRoom(count);
    const { buffer, length } = this;
    // For names, which are short, a loop beats the call into the runtime.
    if (count > 24) buffer.set(values, length);
    else for (let index = 0; index < count; index++) buffer[length + index] = values[index]!;
    this.length = length + count;
  }

  text(value: string): void {
    if (this.length + value.length * 3 > this.buffer.length) this.makeRoom(value.length * 3);
    this.length += this.buffer.write(value, this.length);
  }

  /** A natural number below 2³¹, seven bits a byte. */
  natural(value: number): void {
    if (this.length + 5 > this.buffer.length) this.makeRoom(5);
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.buffer[this.length++] = (rest & 0x7f) | 0x80;
    this.buffer[this.length++] = rest;
  }

  /** Bytes behind their count. */
  block(values: Uint8Array): void {
    this.natural(values.length);
    this.bytes(values);
  }

  /** The bytes not yet drained. The writer must not be used afterwards. */
  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private makeRoom(count: number): void {
    const written = this.buffer.subarray(0, this.length);
    if (this.drain === undefined) {
      this.buffer = Buffer.allocUnsafe(Math.max(this.length + count, this.buffer.length * 2));
      this.buffer.set(written);
    } else {
      this.buffer = Buffer.allocUnsafe(Math.max(count, CHUNK));
      this.length = 0;
      this.drain(written);
    }
  }
}

/** Reads what a `ByteWriter` wrote. Reading past the end is a `RangeError`. */
export class ByteReader {
  private readonly buffer: Buffer;
  private position = 0;

  constructor(bytes: Uint8Array) {
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  natural(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      if (this.position >= this.buffer.length) throw new RangeError("the data end early");
      const byte = this.buffer[this.position++]!;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  block(): Buffer {
    const count = this.natural();
    if (count < 0 || this.position + count > this.buffer.length) throw new RangeError("the data end early");
    this.position += count;
    return this.buffer.subarray(this.position - count, this.position);
  }

  list<Item>(item: () => Item): Item[] {
    const count = this.natural();
    if (count < 0 || this.position + count > this.buffer.length) throw new RangeError("the data end early");
    // Sized at once: a list that grows by pushing takes room for 17 items, and most have fewer than 3.
    const items = new Array<Item>(count);
    for (let index = 0; index < count; index++) items[index] = item();
    return items;
  }
}

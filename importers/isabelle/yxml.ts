/**
 * YXML, and the values that Isabelle's `XML.Encode` writes in it. A value does not describe itself, so the reader asks for what it
 * expects next, and no tree is built. This is the hot loop of the importer.
 */
import { IntegerTable } from "../../graph/integer-table.ts";
import { InputError, MAXIMUM_DEPTH } from "../../graph/problem.ts";

const [X, Y, COLON, EQUALS, ZERO] = [5, 6, 0x3a, 0x3d, 0x30];
const ENTITY = Buffer.from("\x05\x06entity\x06");

export class Yxml {
  /** Those of the last variant, by their numbers. An absent one is empty. */
  readonly attributes = ["", "", "", ""];
  at = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private file = "";
  private depth = 0;
  /** Names recur millions of times, and each is decoded once. */
  private readonly numbers = new IntegerTable();
  private readonly texts: { readonly bytes: Buffer; readonly text: string }[] = [];

  start(file: string, bytes: Buffer): void {
    [this.file, this.bytes, this.at, this.depth] = [file, bytes, 0, 0];
  }

  fail(what: string): InputError {
    return new InputError(`${this.file}, byte ${this.at}: ${this.at >= this.bytes.length ? "the file ends early" : what}`);
  }

  /** Whether the element at hand has more in it; outside any, whether the file has. */
  more(): boolean {
    const { bytes, at } = this;
    return at < bytes.length && !(bytes[at] === X && bytes[at + 1] === Y && bytes[at + 2] === X);
  }

  /** Opens the element `:`, which holds one part of a pair, a list or an option. */
  open(): void {
    const { bytes, at } = this;
    if (bytes[at] !== X || bytes[at + 1] !== Y || bytes[at + 2] !== COLON || bytes[at + 3] !== X)
      throw this.fail("a part of a record is missing");
    this.at = at + 4;
    this.depth++;
  }

  close(): void {
    if (this.more() || this.at >= this.bytes.length) throw this.fail("a record has more parts than it should");
    this.at += 3;
    this.depth--;
  }

  part<Value>(read: () => Value): Value {
    this.open();
    const value = read();
    this.close();
    return value;
  }

  list<Value>(read: () => Value): Value[] {
    const values: Value[] = [];
    while (this.more()) values.push(this.part(read));
    return values;
  }

  /** Opens a variant, and gives its tag. */
  variant(): number {
    const { bytes, attributes } = this;
    if (bytes[this.at] !== X || bytes[this.at + 1] !== Y) throw this.fail("a variant is missing");
    if (++this.depth > 2 * MAXIMUM_DEPTH) throw this.fail(`a term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`);
    this.at += 2;
    const tag = this.natural();
    attributes.fill("");
    for (let index = 0; bytes[this.at] === Y; index++) {
      if (index >= attributes.length || bytes[this.at + 2] !== EQUALS)
        throw this.fail("a variant has an attribute that it should not");
      this.at += 3;
      attributes[index] = this.text();
    }
    if (bytes[this.at] !== X) throw this.fail("a variant is faulty");
    this.at++;
    return tag;
  }

  natural(): number {
    const { bytes } = this;
    const start = this.at;
    let value = 0;
    for (let digit = bytes[this.at]! - ZERO; digit >= 0 && digit <= 9; digit = bytes[++this.at]! - ZERO)
      value = value * 10 + digit;
    if (this.at === start) throw this.fail("a number is missing");
    return value;
  }

  text(): string {
    const { bytes } = this;
    const start = this.at;
    let [end, hash] = [start, 0];
    for (; end < bytes.length && bytes[end] !== X && bytes[end] !== Y; end++) hash = (Math.imul(hash, 31) + bytes[end]!) | 0;
    this.at = end;
    const known = this.texts[this.numbers.get(hash, end - start, 0) - 1];
    let same = known !== undefined;
    for (let index = start; same && index < end; index++) same = known!.bytes[index - start] === bytes[index];
    if (same) return known!.text;
    const text = bytes.toString("utf8", start, end);
    if (known === undefined)
      this.numbers.set(hash, end - start, 0, this.texts.push({ bytes: Buffer.from(bytes.subarray(start, end)), text }));
    return text;
  }

  /** Passes over the rest of the element at hand. */
  skip(): void {
    const { bytes } = this;
    for (let inner = 0; inner > 0 ? this.at < bytes.length : this.more(); ) {
      const isMarkup = bytes[this.at] === X;
      if (isMarkup) inner += bytes[this.at + 2] === X ? -1 : 1;
      const next = bytes.indexOf(X, this.at + 1);
      this.at = next < 0 ? bytes.length : next + Number(isMarkup);
    }
  }

  /** Opens the next element `entity` and gives its attributes, wherever the reader has stopped in the one before. */
  entity(): ReadonlyMap<string, string> | undefined {
    const start = this.bytes.indexOf(ENTITY, this.at);
    if (start < 0) return undefined;
    const end = this.bytes.indexOf(X, start + 1);
    [this.at, this.depth] = [end < 0 ? this.bytes.length : end + 1, 1];
    const pairs = this.bytes.toString("utf8", start + ENTITY.length, end < 0 ? undefined : end).split("\x06");
    return new Map(pairs.map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]));
  }

  /** Whether the entity that has just been opened has nothing in it, as in a theory that was built without `export_theory`. */
  isAtEmptyBody(): boolean {
    return !this.more() && !this.isDone();
  }

  /** Whether an entity starts here, or the file ends. */
  isBetweenEntities(): boolean {
    return this.at >= this.bytes.length || ENTITY.equals(this.bytes.subarray(this.at, this.at + ENTITY.length));
  }

  /** Whether only the end of the file follows. */
  isDone(): boolean {
    return this.at >= this.bytes.length;
  }
}

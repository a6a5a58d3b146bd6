/** A window on a stream of bytes, with lines and columns. Lexers extend it, and read `buffer` directly in their hot loops. */
import { InputError, type Place } from "../graph/problem.ts";
import type { ByteSource } from "./importer.ts";
import { Words } from "./words.ts";

/** The longest name, in bytes. */
export const MAXIMUM_NAME = 1 << 14;
/** The longest string or pragma, in bytes. */
export const MAXIMUM_TEXT = 1 << 20;

const WINDOW = 1 << 18;
const LOOKAHEAD = MAXIMUM_NAME + 16;
export const END_OF_INPUT = -1;

export class Scanner {
  readonly words = new Words();
  /** Where the current token starts. */
  line = 1;
  column = 1;
  /** Holds a zero at `end`, which stops every loop over a class of bytes. */
  protected readonly buffer: Buffer = Buffer.alloc(WINDOW + 4);
  protected position = 0;
  protected end = 0;
  /** Past this position a name may be cut off by the end of the window. */
  protected safeEnd = -1;
  protected currentLine = 1;
  /** The position of the line's start, moved on by one for each byte that continues a character. */
  protected lineStart = 0;
  private readonly source: ByteSource;

  constructor(source: ByteSource) {
    this.source = source;
  }

  get place(): Place {
    return { line: this.line, column: this.column };
  }

  /** Moves the window so that the longest name fits behind `position`. */
  protected refill(): void {
    const { buffer, position } = this;
    buffer.copyWithin(0, position, this.end);
    this.end -= position;
    this.lineStart -= position;
    this.position = 0;
    let count = 1;
    while (count > 0 && this.end < WINDOW) {
      count = this.source(buffer.subarray(0, WINDOW), this.end);
      this.end += count;
    }
    buffer.fill(0, this.end, this.end + 4);
    this.safeEnd = count === 0 ? WINDOW + 4 : this.end - LOOKAHEAD;
  }

  /** Skips blanks and marks the start of a token. Returns its first byte. */
  protected startToken(): number {
    const buffer = this.buffer;
    for (;;) {
      let position = this.position;
      let byte = buffer[position]!;
      while (byte <= 32) {
        if (byte === 10) {
          this.currentLine++;
          this.lineStart = position + 1;
        } else if (byte !== 32 && byte !== 9 && byte !== 13) break;
        byte = buffer[++position]!;
      }
      this.position = position;
      if (position <= this.safeEnd) {
        this.line = this.currentLine;
        this.column = position - this.lineStart + 1;
        return position < this.end ? byte : END_OF_INPUT;
      }
      this.refill();
    }
  }

  protected peek(): number {
    if (this.position > this.safeEnd) this.refill();
    return this.position < this.end ? this.buffer[this.position]! : END_OF_INPUT;
  }

  /** Takes one byte, whatever it is. */
  protected take(): number {
    const byte = this.peek();
    if (byte === END_OF_INPUT) return byte;
    this.position++;
    if (byte === 10) {
      this.currentLine++;
      this.lineStart = this.position;
    } else if ((byte & 0xc0) === 0x80) this.lineStart++;
    return byte;
  }

  /** Skips a comment that may nest, from just behind its opening pair of bytes. */
  protected skipComment(open: string, close: string): void {
    const [open0, open1, close0, close1] = [open.charCodeAt(0), open.charCodeAt(1), close.charCodeAt(0), close.charCodeAt(1)];
    for (let depth = 1; depth > 0; ) {
      const byte = this.take();
      if (byte === END_OF_INPUT) throw new InputError(`this comment is never closed; end it with "${close}"`, this.place);
      const change = byte === close0 && this.peek() === close1 ? -1 : byte === open0 && this.peek() === open1 ? 1 : 0;
      if (change !== 0) this.position++;
      depth += change;
    }
  }

  /** Moves past a name that ends at `end` and may hold any text, and checks that it is UTF-8. */
  protected passName(end: number): void {
    const start = this.position;
    let ascii = true;
    for (let index = start; index < end; index++) {
      if (this.buffer[index]! >= 0x80) ascii = false;
      if ((this.buffer[index]! & 0xc0) === 0x80) this.lineStart++;
    }
    this.position = end;
    if (end - start > MAXIMUM_NAME)
      throw new InputError(`this name is longer than the limit of ${MAXIMUM_NAME} bytes`, this.place);
    if (!ascii) this.decode(this.buffer.subarray(start, end));
  }

  protected opensQuote(position: number): boolean {
    return this.buffer[position] === 0x7b && this.buffer[position + 1] === 0x7c;
  }

  /** The end of a name in `{|` and `|}`, or some place past the longest name. */
  protected endOfQuote(start: number): number {
    const buffer = this.buffer;
    let end = start + 2;
    for (; buffer[end] !== 0x7c || buffer[end + 1] !== 0x7d; end++) {
      if (end - start > MAXIMUM_NAME) return end;
      if (end >= this.end || buffer[end] === 10) {
        this.position = start + 2;
        throw new InputError('this quoted name is not closed by "|}" on its line', this.place);
      }
    }
    return end + 2;
  }

  /** Reads from behind an opening byte up to one that `ends` the text. Line ends become line feeds. */
  protected readText(what: string, ends: (byte: number) => boolean): string {
    const bytes: number[] = [];
    this.position++;
    for (let byte = this.take(); !ends(byte); byte = this.take()) {
      if (byte === END_OF_INPUT) throw new InputError(`this ${what} is never closed`, this.place);
      if (bytes.length <= MAXIMUM_TEXT && (byte !== 13 || this.peek() !== 10)) bytes.push(byte);
    }
    if (bytes.length > MAXIMUM_TEXT)
      throw new InputError(`this ${what} is longer than the limit of ${MAXIMUM_TEXT} bytes`, this.place);
    return this.decode(Uint8Array.from(bytes));
  }

  private decode(bytes: Uint8Array): string {
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw new InputError("this text is not valid UTF-8; save the file as UTF-8", this.place);
    }
  }

  /** Takes the character at hand, which starts no token, and says so. */
  protected unexpectedCharacter(advice: string): InputError {
    const start = this.position++;
    while (this.position < start + 4 && (this.buffer[this.position]! & 0xc0) === 0x80) {
      this.position++;
      this.lineStart++;
    }
    const character = this.decode(this.buffer.subarray(start, this.position));
    const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    if (/[\p{C}\p{Z}]/u.test(character)) return new InputError(`unexpected invisible character ${code}; delete it`, this.place);
    return new InputError(`unexpected character "${character}" (${code})${advice}`, this.place);
  }
}

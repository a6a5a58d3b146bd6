/** The tokens of Dedukti. The longest match wins, and a keyword or sign beats an identifier of the same length. */
import { InputError } from "../../graph/problem.ts";
import type { ByteSource } from "../importer.ts";
import { END_OF_INPUT, MAXIMUM_NAME, Scanner } from "../scanner.ts";
import { HASH_SEED, hashByte } from "../words.ts";

/** Signs and keywords stand for themselves. `injective` is left to the parser: older libraries use it as a name. */
const RESERVED = ["->", "-->", "=>", "==", "Type", "def", "defac", "defacu", "thm", "private", "require", "assert"] as const;
const DIRECTIVES = [
  "#CHECKNOT",
  "#ASSERTNOT",
  "#NAME",
  "#REQUIRE",
  "#EVAL",
  "#INFER",
  "#CHECK",
  "#ASSERT",
  "#PRINT",
  "#GDT",
] as const;
const PUNCTUATION = ["(", ")", "[", "]", "{", "}", ",", "."] as const;

export type Token =
  | (typeof RESERVED | typeof DIRECTIVES | typeof PUNCTUATION)[number]
  | ":"
  | ":="
  | "name"
  | "qualified name"
  | "string"
  | "pragma"
  | "invalid text"
  | "end of file";

const [LETTER, MODULE_LETTER] = [1, 2];

function byteClasses(letters: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const character = String.fromCharCode(byte);
    return /\w/.test(character) ? LETTER | MODULE_LETTER : letters.test(character) ? LETTER : 0;
  });
}

const WIDE = byteClasses(/[!?'+*~&^@=$%/<|\\>-]/);
const NARROW = byteClasses(/[!?']/);
const SINGLE: readonly (Token | undefined)[] = Array.from({ length: 256 }, (_, byte) =>
  PUNCTUATION.find((sign) => sign.charCodeAt(0) === byte),
);

export class Lexer extends Scanner {
  token: Token = "invalid text";
  /** The number of the current name, qualified or not. */
  word = 0;
  /** Where the latest plain name stood. */
  wordLine = 0;
  wordColumn = 0;
  /** The content of the current string or pragma. */
  text = "";
  fault: InputError | undefined;
  private readonly classes: Uint8Array;

  constructor(source: ByteSource, narrowNames: boolean) {
    super(source);
    this.classes = narrowNames ? NARROW : WIDE;
    for (const reserved of RESERVED) this.words.internBytes(Buffer.from(reserved));
    this.next();
  }

  next(): void {
    const byte = this.startToken();
    if (byte !== END_OF_INPUT && this.classes[byte] !== 0) this.token = this.name();
    else if (byte === 0x29 || (byte === 0x28 && this.buffer[this.position + 1] !== 0x3b)) {
      this.position++;
      this.token = byte === 0x28 ? "(" : ")";
    } else this.token = this.guarded(byte);
  }

  /** Whether a blank or the end of the file follows the current token. */
  endsWord(): boolean {
    return this.peek() <= 32;
  }

  private name(): Token {
    const { buffer, classes } = this;
    const start = this.position;
    let position = start;
    let hash = HASH_SEED;
    let common = LETTER | MODULE_LETTER;
    let byte = buffer[position]!;
    for (let kind = classes[byte]!; kind !== 0; kind = classes[byte]!) {
      common &= kind;
      hash = hashByte(hash, byte);
      byte = buffer[++position]!;
    }
    let qualified = false;
    if (byte === 0x2e && (common & MODULE_LETTER) !== 0) {
      if (this.opensQuote(position + 1)) return this.guarded(buffer[start]!);
      if (classes[buffer[position + 1]!] !== 0) {
        qualified = true;
        do {
          hash = hashByte(hash, byte);
          byte = buffer[++position]!;
        } while (classes[byte] !== 0);
      }
    }
    if (position - start > MAXIMUM_NAME) return this.guarded(buffer[start]!);
    this.position = position;
    this.wordLine = this.line;
    this.wordColumn = qualified ? 0 : this.column;
    this.word = this.words.intern(buffer, start, position, hash);
    return qualified ? "qualified name" : this.word < RESERVED.length ? RESERVED[this.word]! : "name";
  }

  /** Everything off the hot path, where a fault may arise. */
  private guarded(first: number): Token {
    try {
      let byte = first;
      while (byte === 0x28 && this.buffer[this.position + 1] === 0x3b) {
        this.position += 2;
        this.skipComment("(;", ";)");
        byte = this.startToken();
        if (byte !== END_OF_INPUT && this.classes[byte] !== 0) return this.name();
      }
      return this.other(byte);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fault = error;
      return "invalid text";
    }
  }

  private other(byte: number): Token {
    if (byte === END_OF_INPUT) return "end of file";
    if (this.classes[byte] !== 0 || this.opensQuote(this.position)) return this.quotedName();
    const single = SINGLE[byte];
    if (single !== undefined) {
      this.position++;
      return single;
    }
    if (byte === 0x22) return this.string();
    if (byte === 0x23) return this.sign(DIRECTIVES) ?? this.pragma();
    const sign = this.sign([":=", ":", "-->", "->", "=>", "=="]);
    if (sign === undefined) throw this.unexpectedCharacter(byte === 0x3b ? "" : "; write a name that holds it as {|name|}");
    return sign;
  }

  private sign(candidates: readonly Token[]): Token | undefined {
    for (const candidate of candidates) {
      let same = 0;
      while (same < candidate.length && this.buffer[this.position + same] === candidate.charCodeAt(same)) same++;
      if (same === candidate.length) {
        this.position += same;
        return candidate;
      }
    }
    return undefined;
  }

  /** A name of which some part is quoted, or which is too long. */
  private quotedName(): Token {
    const start = this.position;
    let end = this.endOfPart(start);
    const qualified = this.buffer[end] === 0x2e && (this.classes[this.buffer[end + 1]!] !== 0 || this.opensQuote(end + 1));
    if (qualified) end = this.endOfPart(end + 1);
    this.passName(end);
    this.word = this.words.internBytes(this.buffer, start, end);
    return qualified ? "qualified name" : "name";
  }

  private endOfPart(start: number): number {
    if (this.opensQuote(start)) return this.endOfQuote(start);
    let end = start;
    while (this.classes[this.buffer[end]!] !== 0) end++;
    return end;
  }

  private string(): Token {
    let escaped = false;
    this.text = this.readText("string", (byte) => {
      const ends = byte === 0x22 && !escaped;
      escaped = byte === 0x5c && !escaped;
      return ends;
    });
    return "string";
  }

  private pragma(): Token {
    this.text = this.readText("pragma", (byte) => byte === 0x2e && this.endsWord());
    return "pragma";
  }
}

/** The tokens of Lambdapi. As in release 3.0.0, `{|b|}` is the name `b`. */
import { InputError } from "../../graph/problem.ts";
import type { ByteSource } from "../importer.ts";
import { END_OF_INPUT, MAXIMUM_NAME, Scanner } from "../scanner.ts";
import { type PlacedRemark, REMARK_START, remarkIn } from "./remarks.ts";

/** The reserved words that matter to the explicit subset, or to saying what lies outside it. */
const RESERVED = [
  ...["_", "≔", "→", "≡", "↪", "λ", "Π", "⊢", "TYPE", "let", "in", "symbol", "rule", "with", "require", "open", "as", "begin"],
  ...["constant", "injective", "opaque", "sequential", "private", "protected", "associative", "commutative", "left", "right"],
  ...["assert", "assertnot", "compute", "type", "flag", "on", "off"],
  ...["builtin", "verbose", "debug", "print", "prover", "prover_timeout"],
  ...["inductive", "notation", "unif_rule", "coerce_rule", "search", "end", "admitted", "abort"],
] as const satisfies readonly string[];
const PUNCTUATION = ["(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "`", "|"] as const;

export type Token =
  | (typeof RESERVED | typeof PUNCTUATION)[number]
  | "name"
  | "qualified name"
  | "pattern variable"
  | "numeral"
  | "string"
  | "invalid text"
  | "end of file";

/** The words that may stand before `symbol`. */
export const MODIFIERS: ReadonlySet<Token> = new Set([
  "constant",
  "injective",
  "opaque",
  "sequential",
  "private",
  "protected",
  "associative",
  "commutative",
  "left",
  "right",
]);

const ENDS_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= 32 || ',;(){}[]:.`"@$|/'.includes(String.fromCharCode(byte))),
);
const SINGLE = Array.from({ length: 256 }, (_, byte) => PUNCTUATION.find((sign) => sign.charCodeAt(0) === byte));
const DOT = 0x2e;
const SLASH = 0x2f;
const STAR = 0x2a;
const QUOTE = 0x22;
const DOLLAR = 0x24;
const AT = 0x40;
/** No byte above this one starts a numeral. */
const NINE = 0x39;

export class Lexer extends Scanner {
  token: Token = "invalid text";
  /** The number of the current name, pattern variable or string. A qualified name is one word. */
  word = 0;
  /** The current name has an `@` before it, which switches its notation off. */
  explicit = false;
  fault: InputError | undefined;
  /** The remarks that it has passed, until the reader takes them. */
  readonly remarks: PlacedRemark[] = [];

  constructor(source: ByteSource) {
    super(source);
    for (const reserved of RESERVED) this.words.internBytes(Buffer.from(reserved));
    this.next();
  }

  next(): void {
    try {
      this.token = this.scan();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fault = error;
      this.token = "invalid text";
    }
  }

  private scan(): Token {
    const { buffer } = this;
    let byte = this.startToken();
    for (; byte === SLASH && [SLASH, STAR].includes(buffer[this.position + 1]!); byte = this.startToken()) {
      this.position += 2;
      if (buffer[this.position - 1] === STAR) this.comment();
      else while (this.peek() !== 10 && this.peek() !== 13 && this.take() !== END_OF_INPUT);
    }
    if (byte === END_OF_INPUT) return "end of file";
    this.explicit = byte === AT;
    if (this.startsName(this.position)) return this.name(true);
    if (byte === QUOTE) return this.string();
    if ((byte === DOLLAR || byte === AT) && this.startsName(this.position + 1)) {
      this.position++;
      // With no implicit arguments, `@f` is `f`.
      const token = this.name(false);
      return byte === DOLLAR ? "pattern variable" : token;
    }
    const sign = SINGLE[byte];
    if (sign === undefined) throw this.unexpectedCharacter("");
    this.position++;
    return sign;
  }

  /** From just behind the two characters that open it. */
  private comment(): void {
    const { buffer, position, place } = this;
    if (buffer.toString("latin1", position, position + REMARK_START.length) === REMARK_START) {
      const text = buffer.toString("utf8", position, Math.min(this.end, position + MAXIMUM_NAME));
      const remark = remarkIn(text.slice(0, text.indexOf("*/")));
      if (remark !== undefined) this.remarks.push({ ...remark, place });
    }
    this.skipComment("/*", "*/");
  }

  private startsName(position: number): boolean {
    const byte = this.buffer[position]!;
    return ENDS_NAME[byte] === 0 || byte === SLASH || this.opensQuote(position);
  }

  /** Behind `@` or `$` a word is not `bare`, and is a name even if it is spelt like a keyword or a numeral. */
  private name(bare: boolean): Token {
    const { buffer } = this;
    const start = this.position;
    let end = this.endOfStep(start);
    const qualified = buffer[end] === DOT && this.startsName(end + 1);
    while (buffer[end] === DOT && this.startsName(end + 1)) end = this.endOfStep(end + 1);
    this.passName(end);
    const known = this.words.texts.length;
    const quoted = !qualified && this.opensQuote(start);
    this.word = quoted ? this.words.internBytes(buffer, start + 2, end - 2) : this.words.internBytes(buffer, start, end);
    if (this.words.texts.length > known && !quoted && /[\u00a0\ufeff\u200b]/.test(this.words.texts[this.word]!)) {
      throw new InputError("this name holds an invisible character, such as a no-break space; delete it", this.place);
    }
    if (quoted && end - start === 4) throw new InputError("a name cannot be empty", this.place);
    if (qualified) return "qualified name";
    if (quoted || !bare) return "name";
    if (buffer[start]! <= NINE && /^-?\d+$/.test(this.words.texts[this.word]!)) return "numeral";
    return RESERVED[this.word] ?? "name";
  }

  private endOfStep(start: number): number {
    if (this.opensQuote(start)) return this.endOfQuote(start);
    let end = start + 1;
    if (this.buffer[start] !== SLASH) while (ENDS_NAME[this.buffer[end]!] === 0) end++;
    return end;
  }

  private string(): Token {
    this.word = this.words.internBytes(Buffer.from(this.readText("string", (byte) => byte === QUOTE)));
    return "string";
  }
}

/** The tokens of Isabelle's outer syntax, in which both a ROOT file and the header of a theory are written. */
import { UsageError } from "../../options.ts";

export interface Token {
  /** A `word` is bare, so it may be a keyword. A `text` stood in quotes or in a cartouche. A `sign` is any other symbol. */
  readonly kind: "word" | "text" | "sign" | "end";
  readonly content: string;
  readonly line: number;
}

/** An error in a file that the user has written, which says where it is. */
export class PlacedError extends UsageError {
  override isPlaced = true;
  readonly file: string;
  readonly line: number;
  readonly reason: string;

  constructor(file: string, line: number, reason: string) {
    super(`${file}:${line}: error: ${reason}`);
    this.file = file;
    this.line = line;
    this.reason = reason;
  }
}

const SPACE = /\s+/y;
const WORD = /-?\d+\.\d+|[\p{L}\d_][\p{L}\d_']*(?:\.\p{L}[\p{L}\d_']*)*/uy;
const STRING = /"((?:[^"\\]|\\.)*)"/sy;
const SIGN = /\\<\^?\w+>|./suy;
/** These symbols make a comment of the cartouche that follows them. */
const COMMENT_MARK = /(?:\\<(?:comment|\^cancel|\^latex|\^marker)>|[―⌦✐])\s*(?=\\<open>|‹)/y;

/** A pair of brackets that nest. `either` finds the next one, and captures it if it opens. */
interface Brackets {
  readonly name: string;
  readonly opening: RegExp;
  readonly either: RegExp;
}
const COMMENT: Brackets = { name: "comment", opening: /\(\*/y, either: /(\(\*)|\*\)/g };
const CARTOUCHE: Brackets = { name: "cartouche", opening: /\\<open>|‹/y, either: /(\\<open>|‹)|\\<close>|›/g };
/** Releases before Isabelle2022 also write a text between these. They do not nest. */
const VERBATIM: Brackets = { name: "text", opening: /\{\*/y, either: /\*\}/g };

/** Reads the tokens of a file one at a time, so that what follows a theory's header is never looked at. */
export class Tokens {
  readonly file: string;
  private readonly source: string;
  private offset = 0;
  private line = 1;
  private ahead: Token | undefined;

  constructor(file: string, source: string) {
    this.file = file;
    this.source = source;
  }

  peek(): Token {
    this.ahead ??= this.scan();
    return this.ahead;
  }

  next(): Token {
    const token = this.peek();
    this.ahead = undefined;
    return token;
  }

  /** Takes the next token if it is this keyword or sign. */
  accept(content: string): boolean {
    const token = this.peek();
    if (token.kind === "text" || token.content !== content) return false;
    this.next();
    return true;
  }

  expect(content: string): void {
    if (!this.accept(content)) throw this.unexpected(`"${content}"`);
  }

  /** Whether the next token is a text, or a word that is none of the keywords. */
  atName(keywords: ReadonlySet<string>): boolean {
    const { kind, content } = this.peek();
    return kind === "text" || (kind === "word" && !keywords.has(content));
  }

  unexpected(wanted: string): PlacedError {
    const { kind, content, line } = this.peek();
    const found = kind === "end" ? "the end of the file" : JSON.stringify(content.slice(0, 40));
    const advice = kind === "sign" && /^[-/]$/.test(content) ? `; a name with ${found} in it needs quotes` : "";
    return new PlacedError(this.file, line, `expected ${wanted}, but found ${found}${advice}`);
  }

  private scan(): Token {
    this.skipComments();
    const { line } = this;
    if (this.offset === this.source.length) return { kind: "end", content: "", line };
    const enclosed = this.enclosed(CARTOUCHE) ?? this.enclosed(VERBATIM);
    if (enclosed !== undefined) return { kind: "text", content: enclosed, line };
    const quoted = this.take(STRING);
    if (quoted !== undefined) return { kind: "text", content: unescaped(quoted.slice(1, -1)), line };
    if (this.source[this.offset] === '"') throw new PlacedError(this.file, line, "the string that starts here does not end");
    const word = this.take(WORD);
    return word === undefined ? { kind: "sign", content: this.take(SIGN)!, line } : { kind: "word", content: word, line };
  }

  private skipComments(): void {
    for (;;) {
      this.take(SPACE);
      if (this.take(COMMENT_MARK) !== undefined) this.enclosed(CARTOUCHE);
      else if (this.enclosed(COMMENT) === undefined) return;
    }
  }

  /** What stands between the brackets, if they open here. */
  private enclosed({ name, opening, either }: Brackets): string | undefined {
    if (this.take(opening) === undefined) return undefined;
    either.lastIndex = this.offset;
    for (let depth = 1; ; ) {
      const bracket = either.exec(this.source);
      if (bracket === null) throw new PlacedError(this.file, this.line, `the ${name} that starts here does not end`);
      depth += bracket[1] === undefined ? -1 : 1;
      if (depth === 0) return this.advance(either.lastIndex).slice(0, -bracket[0].length);
    }
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.source) ? this.advance(pattern.lastIndex) : undefined;
  }

  private advance(end: number): string {
    const passed = this.source.slice(this.offset, end);
    this.offset = end;
    this.line += passed.split("\n").length - 1;
    return passed;
  }
}

function unescaped(body: string): string {
  return body.replace(/\\(["\\]|\d{3})/g, (_, code: string) => (code.length === 1 ? code : String.fromCharCode(Number(code))));
}

/** Any text as one token. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -\u{10ffff}]/gu, (code) => `\\${String(code.charCodeAt(0)).padStart(3, "0")}`)}"`;
}

/** The tokens of TPTP, one annotated formula or include at a time. */
import { isCompound, theoryStep } from "../../graph/names.ts";
import { InputError, type Place } from "../../graph/problem.ts";
import { END_OF_INPUT, MAXIMUM_NAME, Scanner } from "../scanner.ts";

export interface Token extends Place {
  /** A quoted word is a word, without its quotes. A distinct object keeps them. */
  readonly kind: "word" | "variable" | "defined" | "number" | "object" | "sign" | "end";
  readonly text: string;
}

const SIGN = /^(<=>|<~>|-->|@@[+-]|=>|<=|<<|~[|&]|![=>!]|\?[?*]|@[+=-]|:=|==|[()[\]{},.:!?^@~&|=>*+<#/\\-])/;
const NUMBER = /^[+-]?\d+(\/\d+|(\.\d+)?([eE][+-]?\d+)?)/;
const isWordByte = (byte: number): boolean =>
  (byte >= 48 && byte <= 57) || ((byte | 32) >= 97 && (byte | 32) <= 122) || byte === 95;

export class Lexer extends Scanner {
  /** Up to the next full stop that follows a bracket. The last token stands for the end. `fault` is the first text that is no token. */
  statement(): { tokens: Token[]; fault: InputError | undefined } {
    const tokens: Token[] = [];
    let fault: InputError | undefined;
    for (;;) {
      try {
        const token = this.next();
        if (token.kind === "end") return { tokens: [...tokens, token], fault };
        tokens.push(token);
        if (token.kind === "sign" && token.text === "." && tokens.at(-2)?.text === ")")
          return { tokens: [...tokens, { ...token, kind: "end" }], fault };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fault ??= error;
      }
    }
  }

  private next(): Token {
    let byte = this.startToken();
    for (; byte === 37 || (byte === 47 && this.buffer[this.position + 1] === 42); byte = this.startToken()) this.skipRemark(byte);
    const { buffer, position, line, column } = this;
    const token = (kind: Token["kind"], text: string): Token => ({ kind, text, line, column });
    if (byte === END_OF_INPUT) return token("end", "");
    if (byte === 39) return token("word", this.quoted(byte).replace(/\\(.)/gs, "$1"));
    if (byte === 34) return token("object", `"${this.quoted(byte)}"`);
    const isDigit = (at: number): boolean => buffer[at]! >= 48 && buffer[at]! <= 57;
    const isNumber = isDigit(position) || ((byte === 43 || byte === 45) && isDigit(position + 1));
    if (isNumber || isWordByte(byte) || byte === 36) {
      let end = position + 1;
      while (isWordByte(buffer[end]!) || (isNumber ? "./+-".includes(String.fromCharCode(buffer[end]!)) : buffer[end] === 36))
        end++;
      const whole = buffer.toString("latin1", position, Math.min(end, position + MAXIMUM_NAME + 1));
      const text = isNumber ? NUMBER.exec(whole)![0] : whole;
      this.passName(position + text.length);
      return token(isNumber ? "number" : byte === 36 ? "defined" : byte <= 90 ? "variable" : "word", text);
    }
    const [sign] = SIGN.exec(buffer.toString("latin1", position, position + 3)) ?? [];
    if (sign === undefined) throw this.unexpectedCharacter("");
    this.position += sign.length;
    return token("sign", sign);
  }

  private skipRemark(first: number): void {
    this.position += first === 37 ? 1 : 2;
    for (
      let byte = this.take();
      first === 37 ? byte !== 10 && byte !== 13 : byte !== 42 || this.peek() !== 47;
      byte = this.take()
    ) {
      if (byte !== END_OF_INPUT) continue;
      if (first === 37) return;
      throw new InputError('this comment is never closed; end it with "*/"', this.place);
    }
    if (first !== 37) this.position++;
  }

  private quoted(quote: number): string {
    let [escaped, closed] = [false, false];
    const text = this.readText("quoted text", (byte) => {
      closed = byte === quote && !escaped;
      escaped = byte === 92 && !escaped;
      return closed || byte === 10;
    });
    if (!closed) throw new InputError("this quoted text is not closed on its line", this.place);
    if (quote === 39 && text === "") throw new InputError("a quoted name cannot be empty", this.place);
    if (isCompound(text) || text.includes(theoryStep("")))
      throw new InputError("this quoted text has one of Unicode's noncharacters", this.place);
    if (Buffer.byteLength(text) > MAXIMUM_NAME)
      throw new InputError(`this name is longer than the limit of ${MAXIMUM_NAME} bytes`, this.place);
    return text;
  }
}

/**
 * Splits a hand-written Lambdapi file into tokens. Unlike the importer's lexer it keeps where each token lies in the text, so that a
 * copy can be edited, and it refuses nothing: judging the file is left to Lambdapi.
 */
import { unquoted } from "../../../logics/lambda-pi/identifiers.ts";

export interface Token {
  /** As it is written. So a keyword differs from the name that `{|` and `|}` make of it. */
  readonly text: string;
  /** The offset of its first character. */
  readonly start: number;
  readonly line: number;
}

const REGULAR = String.raw`(?:[^ ,;\r\t\n(){}[\]:.\x60"@$|/]+|\/(?![/*]))`;
const STEP = String.raw`(?:\{\|[^]*?\|\}|${REGULAR})`;
const NAME = String.raw`${STEP}(?:\.${STEP})*`;
const BLANK = String.raw`[ \t\r\n]+|\/\/[^\r\n]*`;
const NEXT = new RegExp(String.raw`(${BLANK})|(\/\*)|"[^"]*"|[@$]?${NAME}|[^]`, "y");
const WHOLE_NAME = new RegExp(`^@?${NAME}$`);
const WHOLE_REGULAR = new RegExp(`^${REGULAR}$`);

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (let start = 0; start < text.length; ) {
    NEXT.lastIndex = start;
    const [matched, blank, comment] = NEXT.exec(text)!;
    const end = comment === undefined ? start + matched.length : endOfComment(text, start);
    if (blank === undefined && comment === undefined) tokens.push({ text: matched, start, line });
    for (; start < end; start++) if (text[start] === "\n") line++;
  }
  return tokens;
}

/** Comments nest. One that is never closed ends with the text. */
function endOfComment(text: string, start: number): number {
  const brackets = /\/\*|\*\//g;
  brackets.lastIndex = start;
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(brackets)) {
    depth += bracket === "/*" ? 1 : -1;
    if (depth === 0) return index + 2;
  }
  return text.length;
}

/** The steps of a name such as `@Root.{|a b|}.c`, without their quotes. A text that is no name has none. */
export function stepsOf(text: string): string[] {
  if (!WHOLE_NAME.test(text)) return [];
  return [...text.replace(/^@/, "").matchAll(new RegExp(STEP, "g"))].map(([step]) => unquoted(step));
}

/** The inverse of `stepsOf`. In a path, even a keyword needs no quotes. */
export function spellPath(steps: readonly string[]): string {
  return steps.map((step) => (WHOLE_REGULAR.test(step) ? step : `{|${step}|}`)).join(".");
}

/** The text from the first token to the last, comments included, with each token replaced by what `replace` gives for it. */
export function edited(text: string, tokens: readonly Token[], replace: (token: Token) => string): string {
  let result = "";
  let end = tokens[0]?.start ?? 0;
  for (const token of tokens) {
    result += text.slice(end, token.start) + replace(token);
    end = token.start + token.text.length;
  }
  return result;
}

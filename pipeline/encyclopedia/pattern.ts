/** Term patterns. One is written as `show` prints, with `_` for any subterm and `?x` for one that is the same wherever it stands. */
import { CLOSE, END, LABEL, LINK, OPEN } from "../../logics/display.ts";
import { UsageError } from "../options.ts";

/** What a keyboard has for each sign. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(["→", "⟶", "⇒", "⟹", "==>", "-->", "=>"].map((arrow) => [arrow, "->"])),
  ...{
    "∧": "/\\",
    "∨": "\\/",
    "¬": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "<>",
    "⇔": "<->",
    "⟷": "<->",
    "∀": " forall ",
    "∃": " exists ",
    "⊢": "|-",
    λ: " fun ",
  },
};
const SIGNS = new RegExp(Object.keys(SPELLINGS).join("|"), "g");
const TOKEN = /\??[\p{L}\p{N}_']+(?:\.[\p{L}_][\p{L}\p{N}_']*)*|\S/gu;
const LABELS = new RegExp(`${LINK}\\d+${LABEL}|${END}`, "g");
const MOST_HOLES = 16;

const tokensOf = (text: string): string[] => text.replace(SIGNS, (sign) => SPELLINGS[sign]!).match(TOKEN) ?? [];
const isHole = (token: string): boolean => token === "_" || /^\?./.test(token);
const isWord = (token: string | undefined): boolean => /^\??[\p{L}\p{N}_']/u.test(token ?? "");

/** A function that tells whether a statement, as marked text, has a subterm of that form. */
export function compilePattern(text: string): (marked: string) => boolean {
  const pattern = tokensOf(text);
  if (pattern.length === 0 || pattern.length > 500 || pattern.filter(isHole).length > MOST_HOLES)
    throw new UsageError(`a pattern has from 1 to 500 words and signs, of which at most ${MOST_HOLES} are holes`);
  const words = pattern.filter((token) => isWord(token) && !isHole(token) && !["forall", "exists", "fun"].includes(token));
  return (marked) => words.every((word) => marked.includes(word)) && occursIn(pattern, tokenised(marked));
}

/** A statement as words and signs. */
interface Statement {
  readonly tokens: readonly string[];
  /** Where the subterms end that start at a token. */
  endsAt(start: number): number[];
}

function tokenised(marked: string): Statement {
  const tokens: string[] = [];
  const open: number[] = [];
  const ends = new Map<number, number[]>();
  for (const token of tokensOf(marked.replace(LABELS, " "))) {
    if (token === OPEN) open.push(tokens.length);
    else if (token !== CLOSE) tokens.push(token);
    else if (open.length > 0) {
      const start = open.pop()!;
      ends.set(start, [...(ends.get(start) ?? []), tokens.length]);
    }
  }
  return { tokens, endsAt: (start) => [...new Set([...(isWord(tokens[start]) ? [start + 1] : []), ...(ends.get(start) ?? [])])] };
}

function occursIn(pattern: readonly string[], { tokens, endsAt }: Statement): boolean {
  /** The text of a subterm, without the parentheses around it. */
  const bare = (start: number, end: number): string =>
    tokens[start] === "(" && endsAt(start + 1).includes(end - 1) ? bare(start + 1, end - 1) : tokens.slice(start, end).join(" ");
  /** Whether the pattern from `next` on matches the tokens from `at` on, up to the end of a subterm that begins at `start`. */
  const fits = (next: number, at: number, start: number, bound: ReadonlyMap<string, string>): boolean => {
    const wanted = pattern[next];
    if (wanted === undefined) return endsAt(start).includes(at) || pattern.length === 1;
    if (!isHole(wanted))
      return (tokens[at] === wanted || tokens[at]?.endsWith(`.${wanted}`) === true) && fits(next + 1, at + 1, start, bound);
    return endsAt(at).some((end) => {
      if (wanted === "_") return fits(next + 1, end, start, bound);
      const text = bare(at, end);
      return (bound.get(wanted) ?? text) === text && fits(next + 1, end, start, new Map(bound).set(wanted, text));
    });
  };
  return tokens.some((_, start) => fits(0, start, start, new Map()));
}

/** The S-expressions of dune's files, and its language of ordered sets. */

import { faultAt, quoted } from "./project.ts";

/** An atom or a string. */
export interface Atom {
  readonly text: string;
  readonly line: number;
}

export interface List {
  readonly items: readonly Expression[];
  readonly line: number;
}

export type Expression = Atom | List;

/** Lists may nest this deep, so that all who read them can recurse. */
const MOST_NESTED = 200;

const BLANK = /(?:[ \t\r\n\f]+|;[^\n]*)/y;
const ATOM = /[^ \t\r\n\f()";]+/y;
/** A string that runs to the end of its line. Those on consecutive lines are one to dune, which no field that we read depends on. */
const LINE_STRING = /"\\[|>][^\n]*/y;
const ESCAPE = /\\(?:\r?\n[ \t]*|x[0-9a-fA-F]{2}|\d{3}|.)/gs;
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", b: "\b", t: "\t" };

function unescaped(written: string): string {
  const code = written.slice(1);
  if (/^\r?\n/.test(code)) return "";
  if (code.length < 3) return CONTROLS[code] ?? code;
  return String.fromCharCode(code.startsWith("x") ? Number.parseInt(code.slice(1), 16) : Number(code));
}

export function parseDune(file: string, text: string): Expression[] {
  const open: { readonly items: Expression[]; readonly line: number }[] = [{ items: [], line: 1 }];
  let line = 1;
  for (let at = 0; at < text.length; ) {
    const lexeme = lexemeAt(text, at);
    if (lexeme === undefined) throw faultAt(file, line, "the string that starts here has no closing quote");
    const { items } = open.at(-1)!;
    if (lexeme === "(") {
      if (open.length > MOST_NESTED) throw faultAt(file, line, `lists are nested more than ${MOST_NESTED} deep`);
      open.push({ items: [], line });
      items.push(open.at(-1)!);
    } else if (lexeme === ")") {
      if (open.length === 1) throw faultAt(file, line, "this parenthesis closes nothing");
      open.pop();
    } else if (/^"\\[|>]/.test(lexeme)) items.push({ text: lexeme.slice(3).trim(), line });
    else if (lexeme.startsWith('"')) items.push({ text: lexeme.slice(1, -1).replace(ESCAPE, unescaped), line });
    else if (!/^[ \t\r\n\f;]/.test(lexeme)) items.push({ text: lexeme, line });
    line += lexeme.split("\n").length - 1;
    at += lexeme.length;
  }
  if (open.length > 1) throw faultAt(file, open.at(-1)!.line, "the parenthesis that opens here is never closed");
  return open[0]!.items;
}

/** There is none if a string starts here and does not end. */
function lexemeAt(text: string, at: number): string | undefined {
  if (text[at] === "(" || text[at] === ")") return text[at];
  for (const pattern of [BLANK, ATOM, LINE_STRING]) {
    pattern.lastIndex = at;
    if (pattern.test(text)) return text.slice(at, pattern.lastIndex);
  }
  for (let end = at + 1; end < text.length; end += text[end] === "\\" ? 2 : 1)
    if (text[end] === '"') return text.slice(at, end + 1);
  return undefined;
}

export const isAtom = (expression: Expression): expression is Atom => "text" in expression;

/** The first word of a list: the kind of a stanza, or the name of a field. */
export function headOf(expression: Expression): string | undefined {
  const first = isAtom(expression) ? undefined : expression.items[0];
  return first !== undefined && isAtom(first) ? first.text : undefined;
}

/** What follows the name in a stanza's field, if it has the field. */
export function fieldOf({ items }: List, name: string): Expression[] | undefined {
  return items.find((item): item is List => headOf(item) === name)?.items.slice(1);
}

/** All atoms, at any depth. */
export function atomsIn(expressions: readonly Expression[]): Atom[] {
  return expressions.flatMap((each) => (isAtom(each) ? [each] : atomsIn(each.items)));
}

export const unevaluated = (file: string, { text, line }: Atom): Error =>
  faultAt(file, line, `only dune can evaluate ${quoted(text)}; trace the theory with -R and its folder in _build`);

/** How the elements of a set are told. */
export interface Membership {
  readonly isStandard: boolean;
  readonly isNamedBy: (word: string) => boolean;
}

/** Whether a set has an element. A list is the union of its items, less all that follows a backslash. */
export function setHas(file: string, set: readonly Expression[], element: Membership): boolean {
  const has = (item: Expression): boolean => {
    if (!isAtom(item)) return setHas(file, item.items, element);
    if (item.text === ":standard") return element.isStandard;
    if (item.text.startsWith(":") || item.text.includes("%{")) throw unevaluated(file, item);
    return element.isNamedBy(item.text);
  };
  const parts: Expression[][] = [[]];
  for (const item of set) {
    if (isAtom(item) && item.text === "\\") parts.push([]);
    else parts.at(-1)!.push(item);
  }
  return parts.reduceRight((isTakenOut, part) => part.some(has) && !isTakenOut, false);
}

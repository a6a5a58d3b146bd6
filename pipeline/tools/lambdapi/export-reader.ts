/**
 * Reads what `lambdapi export -o dk` prints for a marked copy. That is not always Dedukti which `dk` or our importer would take: it
 * has modifiers in an order of its own, and quotes that mean nothing. Its terms are bracketed throughout, and are kept as words.
 */
import { unquoted } from "../../../logics/lambda-pi/identifiers.ts";
import { MARKER } from "./copies.ts";
import { FileFault } from "./modules.ts";

export interface ExportedSymbol {
  readonly name: string;
  /** The export has none for an AC symbol. */
  readonly type: readonly string[] | undefined;
  readonly body: readonly string[] | undefined;
}

export interface ExportedRule {
  readonly variables: readonly string[];
  readonly left: readonly string[];
  readonly right: readonly string[];
}

/** What one command of the source has added to the module. */
export interface Exported {
  readonly symbols: ExportedSymbol[];
  readonly rules: ExportedRule[];
}

/** A string literal may hold anything but a double quote. */
const IDENTIFIER = String.raw`\{\|"[^"]*"\|\}|\{\|[^]*?\|\}|[\w!?']+`;
const WORD = new RegExp(String.raw`(?:${IDENTIFIER})(?:\.(?:${IDENTIFIER}))?|-->|->|=>|:=|\S`, "g");
const QUALIFIED = new RegExp(String.raw`^(${IDENTIFIER})(?:\.(${IDENTIFIER}))?$`);
const MODIFIERS = ["def", "defac", "injective", "private", "thm"];

export function unreadable(what: string): FileFault {
  return new FileFault(`Lambdapi's export of it is not as in release 3.0.0: ${what}`);
}

/** The module that a word names, as the export spells it, and the symbol. */
export function partsOf(word: string): { readonly module: string | undefined; readonly name: string } {
  const [, first, second] = QUALIFIED.exec(word) ?? [];
  if (first === undefined) throw unreadable(`it has "${word}" in the place of a name`);
  return second === undefined
    ? { module: undefined, name: unquoted(first) }
    : { module: unquoted(first), name: unquoted(second) };
}

/** One entry for each marker. What the file's own queries print stands before the first. */
export function readExport(text: string): Exported[] {
  const start = text.lastIndexOf(`{|${MARKER}0|} : Type.`);
  const commands: Exported[] = [];
  let words: string[] = [];
  for (const [word] of start < 0 ? [] : text.slice(start).matchAll(WORD)) {
    if (word !== ".") {
      words.push(word);
      continue;
    }
    if (words[0] === `{|${MARKER}${commands.length}|}`) commands.push({ symbols: [], rules: [] });
    else if (words[0] === "[") commands.at(-1)!.rules.push(ruleOf(words));
    else commands.at(-1)!.symbols.push(symbolOf(words));
    words = [];
  }
  if (words.length > 0) throw unreadable("it ends within a declaration");
  return commands;
}

/** [x0,x1] head pattern* --> term */
function ruleOf(words: readonly string[]): ExportedRule {
  const close = words.indexOf("]");
  const arrow = words.indexOf("-->");
  if (close < 0 || arrow < close) throw unreadable("a rule lacks its variables or its arrow");
  const variables = words.slice(1, close).filter((word) => word !== ",");
  return { variables, left: words.slice(close + 1, arrow), right: words.slice(arrow + 1) };
}

/** modifier* name : term (:= term)?, or modifier* name [term] */
function symbolOf(words: readonly string[]): ExportedSymbol {
  const at = words.findIndex((word) => !MODIFIERS.includes(word));
  const { name } = partsOf(words[at] ?? "");
  if (words[at + 1] === "[") return { name, type: undefined, body: undefined };
  if (words[at + 1] !== ":") throw unreadable(`${name} has no type`);
  let end = at + 2;
  for (let depth = 0; end < words.length && (depth > 0 || words[end] !== ":="); end++)
    depth += Number(words[end] === "(") - Number(words[end] === ")");
  return { name, type: words.slice(at + 2, end), body: end < words.length ? words.slice(end + 1) : undefined };
}

/**
 * The outline of a hand-written Lambdapi file: its commands, and what each of them declares. It is worked out without Lambdapi, and
 * all that Lambdapi exports is counted against it.
 */
import { stepsOf, type Token, tokensOf } from "./tokens.ts";

export interface Command {
  /** The word behind the modifiers, such as `symbol`, `rule` or `require`. It is `opaque` for the command `opaque c;`. */
  readonly keyword: string;
  readonly modifiers: readonly string[];
  /** All of them, from the first modifier to the semicolon. */
  readonly tokens: readonly Token[];
  /** Those behind the keyword. */
  readonly operands: readonly Token[];
  readonly line: number;
  /** The symbols that it adds to the module, each after those that its type may mention. */
  readonly declares: readonly string[];
  /** The rewrite rules that it adds, each by its tokens. Those that Lambdapi generates for an inductive type have one token. */
  readonly rules: readonly (readonly Token[])[];
}

const MODIFIERS = new Set("private protected constant injective opaque sequential left right associative commutative".split(" "));
const OPENING = new Set(["(", "[", "{", "begin"]);
const CLOSING = new Set([")", "]", "}", "end", "admitted", "abort"]);

export const nameOf = ({ text }: Token): string => stepsOf(text).at(-1) ?? text;

export function commandsOf(text: string): Command[] {
  return splitAfter(tokensOf(text), ";").map(commandFrom);
}

/** Cuts behind each `separator` that stands outside all brackets and proof scripts. */
function splitAfter(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    parts.at(-1)!.push(token);
    if (OPENING.has(token.text)) depth++;
    if (CLOSING.has(token.text)) depth = Math.max(0, depth - 1);
    if (token.text === separator && depth === 0) parts.push([]);
  }
  return parts.filter((part) => part.length > 0);
}

function commandFrom(tokens: readonly Token[]): Command {
  const firstWord = tokens.findIndex(({ text }) => !MODIFIERS.has(text));
  const modifiers = tokens.slice(0, Math.max(0, firstWord)).map(({ text }) => text);
  // Parameters may stand before `inductive`.
  const inductive = tokens.findIndex(({ text }) => text === "inductive");
  const isOpaqueCommand = modifiers[0] === "opaque" && tokens[firstWord]?.text !== "symbol";
  const at = inductive >= 0 ? inductive : isOpaqueCommand ? 0 : modifiers.length;
  const keyword = tokens[at]!.text;
  const operands = tokens.slice(at + 1);
  const command = { keyword, modifiers, tokens, operands, line: tokens[0]!.line, declares: [], rules: [] };
  if (keyword === "inductive") return { ...command, ...inductiveParts(operands) };
  if (keyword === "rule") return { ...command, rules: splitAfter(operands, "with") };
  if (keyword === "symbol" && !isAborted(command)) return { ...command, declares: operands.slice(0, 1).map(nameOf) };
  return command;
}

export const isAborted = ({ tokens }: Pick<Command, "tokens">): boolean => tokens.at(-2)?.text === "abort";

/** `T : A ≔ c : B | d : C with U : …` declares its types, its constructors, and for each type an induction principle. */
function inductiveParts(operands: readonly Token[]): Pick<Command, "declares" | "rules"> {
  const blocks = splitAfter(operands, "with");
  const types = blocks.map((block) => nameOf(block[0]!));
  const constructors = blocks.flatMap((block) => {
    // The `≔` of a `let` is followed by a term, and not by a constructor.
    let openLets = 0;
    return block.filter(({ text }, index) => {
      openLets += Number(text === "let") - Number(text === "in");
      const previous = block[index - 1]?.text;
      return openLets === 0 && (previous === "≔" || previous === "|") && !["|", ";", "with"].includes(text);
    });
  });
  return {
    declares: [...types, ...constructors.map(nameOf), ...types.map((type) => `ind_${type}`)],
    rules: constructors.map((token) => [token]),
  };
}

/** The tokens that name modules, in a `require` or an `open`. */
export function modulesNamedBy({ keyword, operands }: Command): Token[] {
  return keyword === "require" || keyword === "open" ? operands.filter(({ text }) => stepsOf(text).length > 1) : [];
}

/** The names of the parameters of `symbol c x (y z : A) [_ : B] : …`, with an empty one for `_`. */
export function parametersOf({ keyword, operands }: Command): string[] {
  const names: string[] = [];
  let depth = 0;
  let isInType = false;
  for (const token of keyword === "symbol" ? operands.slice(1) : []) {
    if (depth === 0 && (token.text === ":" || token.text === "≔")) break;
    if (OPENING.has(token.text)) depth++;
    else if (CLOSING.has(token.text)) depth--;
    else if (token.text === ":") isInType = true;
    else if (!isInType) names.push(token.text === "_" ? "" : nameOf(token));
    if (depth === 0) isInType = false;
  }
  return names;
}

/** Each place where the flag for η is set, in a proof script too. */
export function etaSettings(commands: readonly Command[]): { readonly isOn: boolean; readonly line: number }[] {
  return commands.flatMap(({ tokens }) =>
    tokens.flatMap(({ text, line }, index) =>
      text === "flag" && tokens[index + 1]?.text === '"eta_equality"' ? [{ isOn: tokens[index + 2]?.text === "on", line }] : [],
    ),
  );
}

/** `builtin "String" ≔ T;` says which type string literals have. */
export const namesStringType = ({ keyword, operands }: Command): boolean =>
  keyword === "builtin" && operands[0]?.text === '"String"';

/** The string literals in the terms of a command, with their quotes. */
export function stringsIn({ keyword, operands }: Command): string[] {
  if (!["symbol", "rule", "inductive", "coerce_rule", "unif_rule"].includes(keyword)) return [];
  const isSetting = (index: number): boolean => ["flag", "prover", "why3", "search"].includes(operands[index - 1]?.text ?? "");
  return operands.filter(({ text }, index) => text.startsWith('"') && !isSetting(index)).map(({ text }) => text);
}

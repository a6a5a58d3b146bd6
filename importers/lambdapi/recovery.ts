/** Skips the rest of a command that is refused, and notes on the way whatever later commands may depend on. */
import type { Place } from "../../graph/problem.ts";
import { MODIFIERS, type Token } from "./lexer.ts";
import type { TermParser } from "./term-parser.ts";

/** A name that a refused command declares. */
export interface Declared {
  readonly name: string;
  readonly place: Place;
}

export interface Skipped {
  /** If the command declares inductive types: those, their constructors, and the induction principles that Lambdapi generates. */
  readonly declared: readonly Declared[];
  /** A proof script sets the flag for η. */
  readonly setsEta: boolean;
}

/** Outside a proof script these occur only at the start of a command, or just behind its modifiers. */
const COMMANDS: ReadonlySet<Token> = new Set([
  "symbol",
  "rule",
  "require",
  "open",
  "notation",
  "unif_rule",
  "coerce_rule",
  "flag",
  "inductive",
]);
const ENDS_PROOF: ReadonlySet<Token> = new Set(["end", "admitted", "abort"]);
/** Past one of these, a name in a rule may be a bound variable, or is not in the left side. */
const ENDS_TRIGGERS: ReadonlySet<Token> = new Set(["λ", "Π", "let", "`", "↪"]);

/**
 * Skips to the next command, or to the next rule of a group. A semicolon in a proof script or between square brackets ends neither.
 * `start` is where the refused command starts. If it is a rule, `parser.firstSymbol` becomes a symbol of its left side, if one is found.
 */
export function skipCommand(parser: TermParser, start: Place, unit: "rule" | "inductive" | "other"): Skipped {
  const { lexer } = parser;
  const declared: Declared[] = [];
  let setsEta = false;
  let seeksSymbol = unit === "rule" && parser.seeksFirstSymbol;
  let inProof = parser.isInProof;
  let brackets = parser.openBrackets;
  let isInductive = false;
  let openLets = 0;
  let previous: Token | undefined;
  for (; lexer.token !== "end of file"; previous = lexer.token, lexer.next()) {
    const { token, line, column } = lexer;
    const moved = line !== start.line || column !== start.column;
    const opensInductive: boolean = unit === "inductive" && token === "inductive" && !isInductive;
    isInductive ||= opensInductive;
    if (moved && !opensInductive && startsCommand(token, previous, column, inProof)) return { declared, setsEta };
    if (moved && token === "with" && unit === "rule") return { declared, setsEta };
    if (token === ";" && !inProof && brackets === 0) break;
    if (token === "begin" || ENDS_PROOF.has(token)) inProof = token === "begin";
    if (token === "[") brackets++;
    if (token === "]") brackets = Math.max(0, brackets - 1);
    if (token === "string" && previous === "flag") setsEta ||= parser.textOf(lexer.word) === "eta_equality";
    if (token === "let") openLets++;
    if (token === "in") openLets--;
    // The `≔` of a `let` is followed by a term, and not by a constructor.
    if (token === "name" && isInductive && openLets === 0) declared.push(...namesDeclared(parser, previous));
    if (ENDS_TRIGGERS.has(token)) seeksSymbol = false;
    if (seeksSymbol && (token === "name" || token === "qualified name")) seeksSymbol = !parser.takeAsFirstSymbol();
  }
  if (lexer.token === ";") lexer.next();
  return { declared, setsEta };
}

/** A command starts here, although the one before it has not ended. */
function startsCommand(token: Token, previous: Token | undefined, column: number, inProof: boolean): boolean {
  if (inProof) return column === 1 && token !== "flag" && token !== "left" && (COMMANDS.has(token) || MODIFIERS.has(token));
  if (token === "left" || token === "right") return column === 1;
  return previous !== "print" && (COMMANDS.has(token) || MODIFIERS.has(token));
}

/** What the name at hand declares in `inductive T : A ≔ c : B | d : C with U : …`, given the token before it. */
function namesDeclared(parser: TermParser, previous: Token | undefined): Declared[] {
  const { word, place } = parser.lexer;
  const name = parser.textOf(word);
  if (previous === "inductive" || previous === "with") return [name, `ind_${name}`].map((each) => ({ name: each, place }));
  return previous === "|" || previous === "≔" ? [{ name, place }] : [];
}

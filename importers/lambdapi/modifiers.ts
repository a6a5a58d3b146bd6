/** What the modifiers of a Lambdapi symbol mean, and which of them go together. */
import { InputError, type Place } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import type { LambdaPi, Trait } from "../../logics/lambda-pi/syntax.ts";
import type { Token } from "./lexer.ts";
import { unsupported } from "./refusals.ts";

/** A symbol may have at most one modifier of each group. */
const EXCLUSIVE: readonly (readonly Token[])[] = [
  ["constant", "injective", "commutative"],
  ["private", "protected"],
  ["sequential"],
];

/** `defined` says whether the symbol has a definiens. */
export function traitsOf(modifiers: readonly Token[], defined: boolean, place: Place): Trait[] {
  const has = (modifier: Token): boolean => modifiers.includes(modifier);
  for (const group of EXCLUSIVE) {
    const [first, second] = modifiers.filter((modifier) => group.includes(modifier));
    if (second !== undefined) throw new InputError(`a symbol cannot be both ${first} and ${second}`, place);
  }
  if (has("associative") !== has("commutative"))
    throw unsupported("symbols that are only associative or only commutative", "Declare both or neither", place);
  if (defined && (has("constant") || has("commutative") || has("sequential")))
    throw new InputError("a definition cannot be constant, commutative or sequential", place);
  if (!defined && has("opaque")) throw new InputError("only a definition can be opaque", place);
  const traits: [Trait, boolean][] = [
    ["private", has("private") || has("protected")],
    ["definable", !defined && !has("constant")],
    ["injective", !defined && has("injective")],
    ["ac", has("associative")],
  ];
  return traits.flatMap(([key, present]) => (present ? [key] : []));
}

/** Dedukti declares an AC symbol by the first domain of its type alone. That would change a type such as `Π a, T a → T a → T a`. */
export function isArrow(logic: LambdaPi, type: Term): boolean {
  return logic.isProduct(type) && logic.terms.looseRange(logic.terms.body(type)) === 0;
}

/**
 * The universes of a problem that comes from a type theory. DHOL has one kind of types, but Coq's `forall A : Set, …` speaks only of
 * small ones, and may be false of a larger type. A _level_ is the numeral of a sort: 1 is `Set`, and 2 is the least `Type`. The _bound_
 * of a type variable is the highest level of a type that may stand for it. A problem in TPTP has neither levels nor bounds.
 */
import { SYMBOL, type Term } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { type Dhol, factOf } from "./syntax.ts";

const LEVEL_OF_SET = 1;
/** `$o` stands for `Prop`, which is no `Set`. */
const LEVEL_OF_PROPOSITIONS = 2;

/** The bound of a declaration's type variable. The outermost has the position 0. */
export function boundOf({ terms }: Dhol, constant: Constant, position: number): number {
  return factOf(terms, constant, "bounds")?.[position] ?? Number.POSITIVE_INFINITY;
}

/** The level of a type without variables and indices, in which a function type is `list` of its two parts. */
export function levelOf(dhol: Dhol, shape: Term, declarationOf: (symbol: Term) => Constant | undefined): number {
  const { terms } = dhol;
  if (shape === dhol.bool) return LEVEL_OF_PROPOSITIONS;
  const head = terms.head(shape);
  const declaration = terms.shape(head) === SYMBOL ? declarationOf(head) : undefined;
  const universe = declaration && factOf(terms, declaration, "universe");
  const deciding = terms.arguments(shape).filter((_, position) => universe?.deciding.includes(position) ?? true);
  return Math.max(LEVEL_OF_SET, universe?.least ?? 0, ...deciding.map((part) => levelOf(dhol, part, declarationOf)));
}

/**
 * A target that keeps type variables lets each stand for any type that the problem's symbols can form. The result says whether a
 * declaration holds of all those types.
 */
export function holdsOfAllTypes(dhol: Dhol, problem: readonly Constant[]): (constant: Constant) => boolean {
  const { terms } = dhol;
  const highest = problem.reduce(
    (level, constant) => Math.max(level, factOf(terms, constant, "universe")?.least ?? 0),
    LEVEL_OF_PROPOSITIONS,
  );
  return (constant) => (factOf(terms, constant, "bounds") ?? []).every((bound) => bound >= highest);
}

/** Why a declaration fails the test of `holdsOfAllTypes`. */
export const ONLY_SMALL_TYPES = "it holds only of the types of one universe, and the problem has larger ones";

/** A declaration for a logic that has no universes. */
export function withoutUniverses(constant: Constant): Constant {
  return { ...constant, attributes: constant.attributes.filter(({ key }) => key !== "bounds" && key !== "universe") };
}

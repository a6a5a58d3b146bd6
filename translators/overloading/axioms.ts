/** Proves the axioms of Pure and of Isabelle/HOL from OpenTheory's standard library, and a definitional axiom from its definition. */
import { InputError } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import { attributeOf } from "../../graph/theory.ts";
import { unfoldingBase } from "../../logics/hol/base.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import { DEFINES, TYPEDEF } from "../../logics/pure/syntax.ts";
import type { Library } from "./library.ts";
import type { Opened } from "./reader.ts";
import { carvedType, proveTypedef } from "./typedefs.ts";

/**
 * The open form of an axiom, up to β and η; `undefined` if it is none that we know. Its name only chooses the proof to try. The kernel
 * refuses that proof, with an `InputError`, for an axiom that says something else.
 */
export function proveAxiom(library: Library, symbol: Term, { steps, conclusion: goal }: Opened): Theorem | undefined {
  const { kernel, logic, constants, source } = library;
  const { hol, terms } = kernel;
  const { unit, constant } = library.declarationOf(symbol);
  const premises = steps.flatMap((step) =>
    "premise" in step && step.premise !== logic.truth ? kernel.assume(step.premise) : [],
  );
  const premise = (at: number): Theorem => {
    if (at >= premises.length) throw new InputError("it lacks a premise");
    return premises[at]!;
  };
  const left = (): Term => hol.first(goal);
  const right = (): Term => terms.argument(goal);
  if (goal === logic.truth) return logic.lemma("truth");
  if (premises[0]?.conclusion === goal) return premises[0];

  const defined = attributeOf(constant, DEFINES);
  const typedef = attributeOf(constant, TYPEDEF);
  if (defined !== undefined) {
    const head = terms.head(constants.imageOf(defined).term);
    const name = terms.symbolName(head).name;
    const conversion = constants.definitions.has(head)
      ? library.unfoldingOnly(head)
      : library.unfolding(
          head === logic.symbol(name)
            ? unfoldingBase(logic, { [name]: name === "and" ? "and_impredicative" : `${name}_def` })
            : () => undefined,
        );
    const equation = conversion.equate(left(), right());
    return equation === null ? kernel.refl(left()) : equation;
  }
  if (typedef !== undefined) {
    const type = carvedType(library, unit.uri, source.symbolName(source.head(typedef)).name);
    const nonEmpty = steps.findLast((step) => "premise" in step);
    return type && nonEmpty && proveTypedef(library, type, nonEmpty.premise, goal);
  }

  const sets = carvedType(library, unit.uri, "set|type");
  const withMember = (theorem: Theorem): Theorem =>
    library.unfoldingOnly(constants.imageOf(source.symbol(unit.uri, "member|const")).term).convert(theorem, goal);
  switch (library.keyOf(symbol).replace(/\|axiom$/, "")) {
    case "Pure.reflexive":
    case "HOL.refl":
      return kernel.refl(left());
    case "Pure.symmetric":
      return kernel.sym(premise(0));
    case "Pure.transitive":
      return kernel.trans(premise(0), premise(1));
    case "Pure.combination":
      return kernel.appThm(premise(0), premise(1));
    case "Pure.equal_intr":
      return kernel.deductAntisym(logic.modusPonens(premise(1)), logic.modusPonens(premise(0)));
    case "Pure.equal_elim":
      return kernel.eqMp(premise(0), premise(1));
    case "Pure.abstract_rule":
    case "HOL.ext": {
      const variable = kernel.variables.fresh("x", logic.rangeOf(premise(0).conclusion), premise(0).conclusion);
      return kernel.absThm(variable, logic.specialise(premise(0), variable));
    }
    case "HOL.subst":
      return kernel.eqMp(kernel.appThm(kernel.refl(terms.operator(goal)), premise(0)), premise(1));
    case "HOL.mp":
      return logic.modusPonens(premise(0), premise(1));
    case "HOL.True_or_False":
      return logic.specialise(logic.lemma("cases"), hol.first(left()));
    case "HOL.the_eq_trivial":
      return logic.specialise(logic.lemma("choice_unique"), right());
    case "Hilbert_Choice.someI":
      return logic.modusPonens(
        logic.specialise(logic.lemma("choice"), terms.operator(goal), terms.argument(premise(0).conclusion)),
        premise(0),
      );
    case "Set.mem_Collect_eq":
      return (
        sets &&
        withMember(
          kernel.appThm(sets.repAbs(terms.operator(right()), logic.lemma("truth")), kernel.refl(terms.argument(right()))),
        )
      );
    case "Set.Collect_mem_eq":
      return sets && withMember(sets.absRep(right()));
    case "Nat.Suc_Rep_inject":
      return kernel.eqMp(logic.specialise(logic.lemma("suc_injective"), left(), right()), premise(0));
    case "Nat.Suc_Rep_not_Zero_Rep":
      return logic.specialise(logic.lemma("suc_not_zero"), terms.argument(hol.first(right())));
    default:
      return undefined;
  }
}

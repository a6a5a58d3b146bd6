/**
 * Which constants of a λΠ theory are axioms. The calculus has no propositions of its own, so that is a guess: a type is taken for
 * a proposition if it, or its normal form, ends in a family that is not one of data.
 */

import { InputError } from "../../graph/problem.ts";
import type { Term, Terms } from "../../graph/terms.ts";
import { BINDING, NONE, SYMBOL } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import type { Standing } from "../logic.ts";
import { Kernel } from "./kernel/kernel.ts";
import { DEFAULT_KERNEL_OPTIONS } from "./kernel/options.ts";
import { Rejection } from "./kernel/rejection.ts";
import { LAMBDA_PI_ETA } from "./syntax.ts";

/** Families whose elements are data, and not proofs, by the names that encodings give them. */
const DATA = /^(els?|elt|elem|elements?|eta|etap|tm|term|univ|u|τ|ι|set|type|sort)$/i;

/** The steps that reducing one type may take. The rules have not been checked, and need not terminate. */
const REDUCTION_BUDGET = 100_000;

export const isJudgement = (family: string): boolean => !DATA.test(family.replace(/.*\P{L}(?=\p{L})/u, ""));

export function standingsInLambdaPi(theory: Theory, find: Finder): Standing[] {
  const { terms } = theory;
  const reducesToProposition = propositionTest(theory, find);
  return theory.declarations.flatMap((constant, declaration): Standing[] => {
    if (constant.kind !== "constant") return [];
    if (constant.opaque) return [{ declaration, role: "theorem" }];
    const isProposition = endsInJudgement(terms, constant.type);
    if (constant.definiens !== NONE) return isProposition ? [{ declaration, role: "theorem" }] : [];
    const isAxiom = isProposition || reducesToProposition(constant.type);
    return [isAxiom ? { declaration, assumes: "axiom" } : { declaration, role: "notion" }];
  });
}

function endsInJudgement(terms: Terms, type: Term): boolean {
  let end = type;
  while (end !== NONE && terms.shape(end) === BINDING) end = terms.body(end);
  if (end === NONE || terms.head(end) === end || terms.shape(terms.head(end)) !== SYMBOL) return false;
  // Encodings of type theories write a proposition as `Term prop A`.
  const [sort, code] = terms.arguments(end);
  const isInProp = code !== undefined && terms.shape(sort!) === SYMBOL && /^prop$/i.test(terms.symbolName(sort!).name);
  return isInProp || isJudgement(terms.symbolName(terms.head(end)).name);
}

/** A type that cannot be reduced, or not within the budget, may be anything, and so counts as a proposition. */
function propositionTest(theory: Theory, find: Finder): (type: Term) => boolean {
  const options = { ...DEFAULT_KERNEL_OPTIONS, eta: theory.meta === LAMBDA_PI_ETA, budget: REDUCTION_BUDGET };
  let kernel: Kernel | undefined;
  return (type) => {
    kernel ??= new Kernel(theory, (uri) => find(uri)!, options, "ignore");
    const { logic, reducer } = kernel;
    try {
      // A rule that follows the constant may be what makes its type a proposition.
      kernel.seek(theory.declarations.length);
      let end = reducer.weakHeadNormalForm(kernel.copy(type));
      for (; logic.isProduct(end); end = reducer.weakHeadNormalForm(logic.terms.body(end))) reducer.spend();
      return endsInJudgement(logic.terms, end);
    } catch (error) {
      if (error instanceof Rejection || error instanceof InputError) return true;
      throw error;
    }
  };
}

/** Leaves out of proofs the domains that `dk` has no need of: it reads an abstraction's domain off the type that it expects. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { APPLICATION, NONE, type Term } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import { hasTrait, LambdaPi } from "../../logics/lambda-pi/syntax.ts";

export function withoutKnownDomains(theory: Theory): Theory {
  const { terms } = theory;
  const [logic, known] = [new LambdaPi(terms), new IntegerTable()];
  const lean = (term: Term, isExpected: boolean): Term => {
    const isAbstraction = logic.isAbstraction(term);
    if (!isAbstraction && terms.shape(term) !== APPLICATION) return term;
    const mode = Number(isAbstraction && isExpected);
    if (known.get(term, mode, 0) === 0) {
      const result = isAbstraction
        ? terms.binding(
            terms.labelOf(term),
            isExpected ? NONE : lean(terms.domain(term), false),
            lean(terms.body(term), isExpected),
          )
        : terms.application(lean(terms.operator(term), false), lean(terms.argument(term), true));
      known.set(term, mode, 0, result);
    }
    return known.get(term, mode, 0) as Term;
  };
  const declarations = theory.declarations.map((each) =>
    each.kind === "constant" && (each.opaque || hasTrait(each, "auxiliary"))
      ? { ...each, definiens: lean(each.definiens, each.type !== NONE) }
      : each,
  );
  return { ...theory, declarations };
}

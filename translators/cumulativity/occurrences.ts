/** Where a variable occurs within a term of Coq's. That decides whether a `let` may forget its value. */
import { Occurrences } from "../../graph/occurrences.ts";
import { BINDING, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Cic, CicTerm } from "../../logics/cic/syntax.ts";

/** The questions whose answers are remembered, besides that of plain occurrence. */
const IN_TYPE = 1;
const IN_RECURSION = 2;

export class SourceOccurrences extends Occurrences {
  private readonly cic: Cic;

  constructor(cic: Cic) {
    super(cic.terms);
    this.cic = cic;
  }

  /** In an annotation, a product or a motive. */
  occursInType(term: Term, index: number): boolean {
    const { terms, cic } = this;
    if (!this.occurs(term, index) || terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, IN_TYPE, () => {
      if (terms.shape(term) === BINDING)
        return (
          terms.binder(term) === cic.forall ||
          this.occurs(terms.domain(term), index) ||
          this.occursInType(terms.body(term), index + 1)
        );
      const view = this.construct(term);
      if (view !== undefined && "type" in view && this.occurs(view.type, index)) return true;
      if (view !== undefined && "motive" in view && this.occurs(view.motive, index)) return true;
      return this.occursInType(terms.operator(term), index) || this.occursInType(terms.argument(term), index);
    });
  }

  /** In a fixpoint or a cofixpoint, or in the value of a `let` whose own variable occurs in one. */
  occursInRecursion(term: Term, index: number): boolean {
    const { terms } = this;
    if (!this.occurs(term, index) || terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, IN_RECURSION, () => {
      if (terms.shape(term) === BINDING)
        return this.occursInRecursion(terms.domain(term), index) || this.occursInRecursion(terms.body(term), index + 1);
      const view = this.construct(term);
      if (view?.kind === "fix" || view?.kind === "cofix") return true;
      if (view?.kind === "let" && this.occurs(view.value, index) && this.occursInRecursion(view.body, 0)) return true;
      return this.occursInRecursion(terms.operator(term), index) || this.occursInRecursion(terms.argument(term), index);
    });
  }

  /** The construct that an application stands for, if it has just the parts of one. */
  private construct(term: Term): CicTerm | undefined {
    const { terms, cic } = this;
    return cic.arity(terms.head(term)) === terms.arguments(term).length ? cic.view(term) : undefined;
  }
}

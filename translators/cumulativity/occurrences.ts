/** Whether a variable occurs in a type within a term of Coq's. */
import { Occurrences } from "../../graph/occurrences.ts";
import { BINDING, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Cic } from "../../logics/cic/syntax.ts";

export class TypeOccurrences extends Occurrences {
  /** In an annotation, a product or a motive of a term of Coq's. */
  occursInType(term: Term, index: number, cic: Cic): boolean {
    const { terms } = this;
    if (!this.occurs(term, index) || terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, 1, () => {
      if (terms.shape(term) === BINDING)
        return (
          terms.binder(term) === cic.forall ||
          this.occurs(terms.domain(term), index) ||
          this.occursInType(terms.body(term), index + 1, cic)
        );
      const view = cic.arity(terms.head(term)) === terms.arguments(term).length ? cic.view(term) : undefined;
      if (view !== undefined && "type" in view && this.occurs(view.type, index)) return true;
      if (view !== undefined && "motive" in view && this.occurs(view.motive, index)) return true;
      return this.occursInType(terms.operator(term), index, cic) || this.occursInType(terms.argument(term), index, cic);
    });
  }
}

/** Where a variable occurs in a term, with each answer remembered. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { APPLICATION, BINDING, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Cic } from "../../logics/cic/syntax.ts";

export class Occurrences {
  private readonly terms: Terms;
  private readonly known = new IntegerTable();

  constructor(terms: Terms) {
    this.terms = terms;
  }

  occurs(term: Term, index: number): boolean {
    const { terms } = this;
    if (terms.looseRange(term) <= index + 1) return terms.looseRange(term) === index + 1;
    if (terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, 0, () =>
      terms.shape(term) === APPLICATION
        ? this.occurs(terms.operator(term), index) || this.occurs(terms.argument(term), index)
        : this.occurs(terms.domain(term), index) || this.occurs(terms.body(term), index + 1),
    );
  }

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

  private remembered(term: Term, index: number, question: number, answer: () => boolean): boolean {
    if (this.known.get(term, index, question) === 0) this.known.set(term, index, question, answer() ? 2 : 1);
    return this.known.get(term, index, question) === 2;
  }
}

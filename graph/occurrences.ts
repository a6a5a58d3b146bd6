/** Whether a variable occurs in a term, with each answer remembered. */
import { IntegerTable } from "./integer-table.ts";
import { APPLICATION, type Term, type Terms, VARIABLE } from "./terms.ts";

export class Occurrences {
  protected readonly terms: Terms;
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

  protected remembered(term: Term, index: number, question: number, answer: () => boolean): boolean {
    if (this.known.get(term, index, question) === 0) this.known.set(term, index, question, answer() ? 2 : 1);
    return this.known.get(term, index, question) === 2;
  }
}

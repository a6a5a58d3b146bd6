/** The sizes of terms as a target has them, which is as trees. */
import { withRoom } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, type Term, type Terms } from "../../../graph/terms.ts";

/** The largest count that fits the tables. Counts saturate here. */
export const MOST = 2 ** 30;

export class TreeSizes {
  private readonly terms: Terms;
  private sizes: Int32Array = new Int32Array(0);

  constructor(terms: Terms) {
    this.terms = terms;
  }

  /** The number of its nodes. */
  of(term: Term): number {
    const { terms } = this;
    const shape = terms.shape(term);
    if (shape !== APPLICATION && shape !== BINDING) return 1;
    this.sizes = withRoom(this.sizes, terms.size);
    if (this.sizes[term] === 0) {
      const parts =
        shape === APPLICATION
          ? this.of(terms.operator(term)) + this.of(terms.argument(term))
          : this.of(terms.domain(term)) + this.of(terms.body(term));
      this.sizes[term] = Math.min(MOST, 1 + parts);
    }
    return this.sizes[term]!;
  }
}

/** Substitution on the term DAG. Subterms without the variables in question are returned as they are, unvisited. */
import { IntegerTable } from "./integer-table.ts";
import { APPLICATION, type Term, type Terms, VARIABLE } from "./terms.ts";

/** Most substitutions touch a handful of nodes, where a memo costs more than it saves. It starts after this many. */
const UNMEMOISED_VISITS = 48;

export class Substitution {
  private readonly terms: Terms;
  private readonly shifted = new IntegerTable();
  private readonly instances = new IntegerTable();
  private values: ArrayLike<number> = [];
  private last = 0;
  private count = 0;
  private visits = 0;

  constructor(terms: Terms) {
    this.terms = terms;
  }

  /** Adds `amount` to the index of every loose variable from `cutoff` on. */
  shift(term: Term, amount: number, cutoff = 0): Term {
    const terms = this.terms;
    if (amount === 0 || terms.looseRange(term) <= cutoff) return term;
    const shape = terms.shape(term);
    if (shape === VARIABLE) return terms.variable(terms.variableIndex(term) + amount);
    let result = this.shifted.get(term, amount, cutoff) as Term;
    if (result !== 0) return result;
    result =
      shape === APPLICATION
        ? terms.application(this.shift(terms.operator(term), amount, cutoff), this.shift(terms.argument(term), amount, cutoff))
        : terms.binding(
            terms.labelOf(term),
            this.shift(terms.domain(term), amount, cutoff),
            this.shift(terms.body(term), amount, cutoff + 1),
          );
    this.shifted.set(term, amount, cutoff, result);
    return result;
  }

  /**
   * Removes the binders above `body`, putting `values[from]` for the outermost variable and `values[to - 1]` for the innermost.
   * The values are given as a range so that callers can keep arguments on one stack.
   */
  instantiate(body: Term, values: ArrayLike<number>, from = 0, to = values.length): Term {
    if (from === to || this.terms.looseRange(body) === 0) return body;
    this.values = values;
    this.last = to - 1;
    this.count = to - from;
    if (this.visits > UNMEMOISED_VISITS) this.instances.clear();
    this.visits = 0;
    return this.replace(body, 0);
  }

  private replace(term: Term, depth: number): Term {
    const terms = this.terms;
    if (terms.looseRange(term) <= depth) return term;
    const shape = terms.shape(term);
    if (shape === VARIABLE) {
      const index = terms.variableIndex(term) - depth;
      if (index >= this.count) return terms.variable(index + depth - this.count);
      const value = this.values[this.last - index] as Term;
      return depth === 0 ? value : this.shift(value, depth, 0);
    }
    const memoised = ++this.visits > UNMEMOISED_VISITS;
    let result = memoised ? (this.instances.get(term, depth, 0) as Term) : (0 as Term);
    if (result !== 0) return result;
    result =
      shape === APPLICATION
        ? terms.application(this.replace(terms.operator(term), depth), this.replace(terms.argument(term), depth))
        : terms.binding(terms.labelOf(term), this.replace(terms.domain(term), depth), this.replace(terms.body(term), depth + 1));
    if (memoised) this.instances.set(term, depth, 0, result);
    return result;
  }
}

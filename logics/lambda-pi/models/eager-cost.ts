/**
 * Estimates what a conversion costs `dk` and Lambdapi. Unless two terms are equal as trees, both checkers unfold every definition at
 * their heads before they look at the arguments, and neither remembers a result. A difference that our kernel settles in one step can
 * take them years, if it lies under a tower of definitions. The estimate follows them on the DAG, and counts as they would on trees.
 * What it does not find hopeless is rehearsed step by step.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, type Term, type Terms } from "../../../graph/terms.ts";
import type { Reducer } from "../kernel/reduction.ts";
import { rehearse } from "./rehearsal.ts";
import { MOST, TreeSizes } from "./tree-sizes.ts";

/** A rehearsal that may be longer than this is begun only if the estimate leaves it a chance. */
const SHORT_REHEARSAL = 2_000_000;
/** The steps of our own kernel that one estimate may take. */
const ESTIMATE_STEPS = 1_000_000;

/** What `costs` holds of a pair of terms: the estimates for converting them and for finding that they differ; and the rehearsed steps. */
const ESTIMATE = 0;
const DIFFERENCE = 1;
const REHEARSED = 2;
/** The limit that the longest rehearsal of a pair has passed. */
const PASSED = 3;
/** In place of the steps: the target does not find the terms convertible. */
const REFUSED = -1;

export class EagerCost {
  readonly sizes: TreeSizes;
  /** The steps that further rehearsals may take in all. Once they are used up, a cost that is not known yet is infinite. */
  allowance = Number.POSITIVE_INFINITY;
  private readonly reducer: Reducer;
  private readonly terms: Terms;
  private readonly byName: boolean;
  private readonly costs = new IntegerTable();

  /** With `byName`, steps are counted as `dk` takes them, and otherwise as Lambdapi does. */
  constructor(reducer: Reducer, byName: boolean) {
    this.reducer = reducer;
    this.terms = reducer.terms;
    this.byName = byName;
    this.sizes = new TreeSizes(reducer.terms);
  }

  /** The steps that the target takes to find two terms convertible. They are infinite if it does not, or not below `most` steps. */
  of(left: Term, right: Term, most: number): number {
    if (left === right) return 0;
    const limit = Math.min(most, MOST);
    if (this.costs.get(left, right, REHEARSED) === 0 && this.costs.get(left, right, PASSED) < limit && this.allowance > 0)
      this.measure(left, right, limit);
    const steps = this.costs.get(left, right, REHEARSED);
    return steps > 0 && steps < limit ? steps : Number.POSITIVE_INFINITY;
  }

  /** Whether a rehearsal has shown that the target does not find two terms convertible, however long it is given. */
  isRefused(left: Term, right: Term): boolean {
    return this.costs.get(left, right, REHEARSED) === REFUSED;
  }

  private measure(left: Term, right: Term, limit: number): void {
    const { reducer } = this;
    const estimate = limit > SHORT_REHEARSAL ? (reducer.within(ESTIMATE_STEPS, () => this.cost(left, right)) ?? 0) : 0;
    const { steps, holds } =
      estimate >= limit ? { steps: 0, holds: undefined } : rehearse(reducer, this.sizes, left, right, limit, this.byName);
    this.allowance -= steps;
    if (holds === undefined) this.costs.set(left, right, PASSED, limit);
    else this.costs.set(left, right, REHEARSED, holds ? Math.min(MOST, steps) : REFUSED);
  }

  /** The steps that it takes to find two terms convertible. */
  private cost(first: Term, second: Term): number {
    if (first === second) return this.sizes.of(first);
    let cost = this.costs.get(first, second, ESTIMATE);
    if (cost === 0) {
      this.reducer.spend();
      const left = this.reducer.weakHeadNormalForm(first);
      const right = this.reducer.weakHeadNormalForm(second);
      cost = Math.min(MOST, this.difference(first, second) + this.costOfParts(left, right));
      this.costs.set(first, second, ESTIMATE, cost);
    }
    return cost;
  }

  private costOfParts(left: Term, right: Term): number {
    const { terms, reducer } = this;
    const sum = (first: number, second: () => number): number => (first >= MOST ? first : first + second());
    if (left === right) return this.sizes.of(left);
    if (terms.shape(left) === BINDING && terms.shape(right) === BINDING) {
      const domains =
        terms.domain(left) === NONE || terms.domain(right) === NONE ? 0 : this.cost(terms.domain(left), terms.domain(right));
      return sum(domains, () => this.cost(terms.body(left), terms.body(right)));
    }
    if (terms.shape(left) === BINDING || terms.shape(right) === BINDING) {
      const abstraction = terms.shape(left) === BINDING ? left : right;
      const other = abstraction === left ? right : left;
      return this.cost(terms.body(abstraction), terms.application(reducer.substitution.shift(other, 1), terms.variable(0)));
    }
    if (terms.shape(left) !== APPLICATION || terms.shape(right) !== APPLICATION) return 1;
    return sum(this.costOfParts(terms.operator(left), terms.operator(right)), () =>
      this.cost(terms.argument(left), terms.argument(right)),
    );
  }

  /** The steps that it takes to find that two terms are not equal as trees. */
  private difference(left: Term, right: Term): number {
    const { terms } = this;
    const shape = terms.shape(left);
    if (shape !== terms.shape(right) || (shape !== APPLICATION && shape !== BINDING)) return 1;
    let cost = this.costs.get(left, right, DIFFERENCE);
    if (cost === 0) {
      const [leftFirst, leftSecond] = this.parts(left);
      const [rightFirst, rightSecond] = this.parts(right);
      const rest =
        leftFirst === rightFirst
          ? this.sizes.of(leftFirst) + this.difference(leftSecond, rightSecond)
          : this.difference(leftFirst, rightFirst);
      cost = Math.min(MOST, 1 + rest);
      this.costs.set(left, right, DIFFERENCE, cost);
    }
    return cost;
  }

  private parts(term: Term): [Term, Term] {
    const { terms } = this;
    return terms.shape(term) === APPLICATION
      ? [terms.operator(term), terms.argument(term)]
      : [terms.domain(term), terms.body(term)];
  }
}

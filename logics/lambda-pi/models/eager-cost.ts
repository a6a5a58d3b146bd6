/**
 * Estimates what a conversion costs `dk` and Lambdapi. Unless two terms are equal as trees, both checkers unfold every definition at
 * their heads before they look at the arguments, and neither remembers a result. A difference that our kernel settles in one step can
 * take them years, if it lies under a tower of definitions. The estimate follows them on the DAG, and counts as they would on trees.
 * What it does not find hopeless is rehearsed step by step.
 */
import { IntegerTable, withRoom } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, type Term, type Terms } from "../../../graph/terms.ts";
import type { Meter } from "../kernel/meter.ts";
import type { Reducer } from "../kernel/reduction.ts";
import { Rejection } from "../kernel/rejection.ts";
import { rehearse } from "./rehearsal.ts";

/** The largest count that fits the tables. */
const MOST = 2 ** 30;

/** How much a declaration may cost the checker of a target. */
export interface TargetLimit {
  /** If given, the steps that the conversions of one declaration may take `dk` or Lambdapi, as far as we can tell. */
  readonly targetBudget?: number;
  /** Whether those steps are counted as `dk` takes them, and not as Lambdapi does. */
  readonly byName?: boolean;
}

/** What a kernel needs in order to enforce the limit; `undefined` if there is no limit. */
export function meterFor({ targetBudget, byName = false }: TargetLimit): ((reducer: Reducer) => Meter) | undefined {
  return targetBudget === undefined ? undefined : (reducer) => new EagerCost(reducer, targetBudget, byName);
}

/** What `costs` holds of a pair of terms: the estimate for converting them, for finding that they differ, and what is charged. */
const ESTIMATE = 0;
const DIFFERENCE = 1;
const CHARGED = 2;

class EagerCost implements Meter {
  private readonly reducer: Reducer;
  private readonly terms: Terms;
  private readonly limit: number;
  private readonly byName: boolean;
  /** Counts saturate here, and the search ends. */
  private readonly most: number;
  private readonly costs = new IntegerTable();
  private sizes: Int32Array = new Int32Array(0);
  private readonly judgements = new IntegerTable();
  /** The costliest conversion of the declaration at hand; or of the last one before it, if this one has only repeated judgements. */
  private costliest = { cost: 0, left: NONE, right: NONE };
  total = 0;

  constructor(reducer: Reducer, limit: number, byName: boolean) {
    this.reducer = reducer;
    this.terms = reducer.terms;
    this.limit = limit;
    this.byName = byName;
    this.most = Math.min(MOST, limit + 1);
  }

  begin(): void {
    this.total = 0;
    this.costliest.cost = 0;
  }

  /** Adds the cost of a conversion that holds. It throws once the declaration at hand is past the limit. */
  charge(left: Term, right: Term): void {
    let cost = this.costs.get(left, right, CHARGED);
    if (cost === 0) {
      cost = this.cost(left, right);
      if (cost < this.most) cost = Math.max(cost, rehearse(this.reducer, left, right, this.most, this.byName));
      this.costs.set(left, right, CHARGED, cost);
    }
    if (cost >= this.costliest.cost) this.costliest = { cost, left, right };
    this.add(cost);
  }

  /** Our kernel makes a judgement once, and the targets each time. `since` is what `total` was when it was begun. */
  note(term: Term, context: number, expected: Term, since: number): void {
    if (this.total > since) this.judgements.set(term, context, expected, Math.min(this.most, this.total - since));
  }

  repeat(term: Term, context: number, expected: Term): void {
    this.add(this.judgements.get(term, context, expected));
  }

  private add(cost: number): void {
    this.total += cost;
    if (this.total > this.limit) throw new Rejection({ kind: "costly", left: this.costliest.left, right: this.costliest.right });
  }

  /** The steps that it takes to find two terms convertible. */
  private cost(first: Term, second: Term): number {
    if (first === second) return this.size(first);
    let cost = this.costs.get(first, second, ESTIMATE);
    if (cost === 0) {
      this.reducer.spend();
      const left = this.reducer.weakHeadNormalForm(first);
      const right = this.reducer.weakHeadNormalForm(second);
      cost = Math.min(this.most, this.difference(first, second) + this.costOfParts(left, right));
      this.costs.set(first, second, ESTIMATE, cost);
    }
    return cost;
  }

  private costOfParts(left: Term, right: Term): number {
    const { terms, reducer } = this;
    const sum = (first: number, second: () => number): number => (first >= this.most ? first : first + second());
    if (left === right) return this.size(left);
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
          ? this.size(leftFirst) + this.difference(leftSecond, rightSecond)
          : this.difference(leftFirst, rightFirst);
      cost = Math.min(this.most, 1 + rest);
      this.costs.set(left, right, DIFFERENCE, cost);
    }
    return cost;
  }

  /** The size of a term as a tree. */
  private size(term: Term): number {
    const shape = this.terms.shape(term);
    if (shape !== APPLICATION && shape !== BINDING) return 1;
    this.sizes = withRoom(this.sizes, this.terms.size);
    if (this.sizes[term] === 0) {
      const [first, second] = this.parts(term);
      const size = Math.min(this.most, 1 + this.size(first) + this.size(second));
      this.sizes[term] = size;
    }
    return this.sizes[term]!;
  }

  private parts(term: Term): [Term, Term] {
    const { terms } = this;
    return terms.shape(term) === APPLICATION
      ? [terms.operator(term), terms.argument(term)]
      : [terms.domain(term), terms.body(term)];
  }
}

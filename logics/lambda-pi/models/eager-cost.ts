/**
 * What a conversion costs `dk` and Lambdapi. Unless two terms are equal as trees, both checkers unfold every definition at their heads
 * before they look at the arguments, and neither remembers a result. A difference that our kernel settles in one step can take them
 * years, if it lies under a tower of definitions. So each conversion is rehearsed, up to a limit, and the outcome is remembered.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import type { Term } from "../../../graph/terms.ts";
import type { Reducer } from "../kernel/reduction.ts";
import { rehearse } from "./rehearsal.ts";
import { MOST, TreeSizes } from "./tree-sizes.ts";

/** What `costs` holds of a pair of terms: the steps of a rehearsal that has ended, and the limit that the longest one has passed. */
const STEPS = 0;
const PASSED = 1;
/** In place of the steps: the target does not find the terms convertible. */
const REFUSED = -1;

export class EagerCost {
  readonly sizes: TreeSizes;
  /** The steps that further rehearsals may take in all. Once they are used up, a cost that is not known yet is infinite. */
  allowance = Number.POSITIVE_INFINITY;
  private readonly reducer: Reducer;
  private readonly byName: boolean;
  private readonly costs = new IntegerTable();

  /** With `byName`, steps are counted as `dk` takes them, and otherwise as Lambdapi does. */
  constructor(reducer: Reducer, byName: boolean) {
    this.reducer = reducer;
    this.byName = byName;
    this.sizes = new TreeSizes(reducer.terms);
  }

  /** The steps that the target takes to find two terms convertible. They are infinite if it does not, or not below `most` steps. */
  of(left: Term, right: Term, most: number): number {
    if (left === right) return 0;
    const { costs } = this;
    const limit = Math.min(most, MOST);
    if (costs.get(left, right, STEPS) === 0 && costs.get(left, right, PASSED) < limit && this.allowance > 0)
      this.measure(left, right, limit);
    const steps = costs.get(left, right, STEPS);
    return steps > 0 && steps < limit ? steps : Number.POSITIVE_INFINITY;
  }

  /** Whether a rehearsal has shown that the target does not find two terms convertible, however long it is given. */
  isRefused(left: Term, right: Term): boolean {
    return this.costs.get(left, right, STEPS) === REFUSED;
  }

  private measure(left: Term, right: Term, limit: number): void {
    const { steps, holds } = rehearse(this.reducer, this.sizes, left, right, limit, this.byName);
    this.allowance -= steps;
    if (holds === undefined) this.costs.set(left, right, PASSED, limit);
    else this.costs.set(left, right, STEPS, holds ? Math.min(MOST, steps) : REFUSED);
  }
}

/** Counts the steps that a declaration's conversions take the target. */
import { NONE, type Term } from "../../../graph/terms.ts";
import type { EagerCost } from "../models/eager-cost.ts";
import { type Context, EMPTY } from "./contexts.ts";

/** All that is tried for one declaration may be rehearsed for so many times its limit. */
const PATIENCE = 3;

/** The conversion at which the target would pass the limit, or give up. */
export class Obstacle extends Error {
  readonly found: Term;
  readonly expected: Term;
  readonly context: Context;

  constructor(found: Term, expected: Term, context: Context) {
    super("a conversion is in the way");
    this.found = found;
    this.expected = expected;
    this.context = context;
  }
}

export class Meter {
  /** The steps that the declaration at hand may take, and those that are left of them. */
  limit = 0;
  left = 0;
  private readonly costs: EagerCost;
  private costliest = { cost: 0, found: NONE, expected: NONE, context: EMPTY };

  constructor(costs: EagerCost) {
    this.costs = costs;
  }

  /** Starts on a declaration. */
  begin(limit: number): void {
    this.limit = limit;
    this.left = limit;
    this.costs.allowance = PATIENCE * limit;
    this.costliest.cost = 0;
  }

  /** The result of `work`, if that costs less than `limit`. Otherwise nothing is paid. */
  attempt<Result>(limit: number, work: () => Result): Result | undefined {
    const before = this.left;
    this.left = limit;
    try {
      const result = work();
      this.left += before - limit;
      return result;
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      this.left = before;
      return undefined;
    }
  }

  /** Pays for a conversion that the target makes by itself. */
  compare(found: Term, expected: Term, context: Context): number {
    const cost = this.costs.of(found, expected, this.left);
    if (!Number.isFinite(cost)) throw new Obstacle(found, expected, context);
    if (cost >= this.costliest.cost) this.costliest = { cost, found, expected, context };
    this.pay(cost);
    return cost;
  }

  pay(cost: number): void {
    this.left -= cost;
    if (this.left <= 0) throw new Obstacle(this.costliest.found, this.costliest.expected, this.costliest.context);
  }
}

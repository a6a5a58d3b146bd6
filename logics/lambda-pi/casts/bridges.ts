/**
 * A *cast* is an identity function, `λf… x… (h : A). (λy : B. y) h`, that is closed and declared by itself. `A` and `B` are two
 * convertible types with variables `f…` in place of some defined symbols. The target compares them once, and cannot unfold those
 * variables. Applied to the symbols, the cast has just the types that are wanted, which the target sees at a glance.
 *
 * A *bridge* is a sequence of casts from one type to another. Its stations are the reducts that our kernel goes through.
 */
import type { Term } from "../../../graph/terms.ts";
import { Alignment, type Frozen, type Way } from "./alignment.ts";
import type { Context } from "./contexts.ts";
import type { Workbench } from "./workbench.ts";

export interface Cast {
  /** The closed function. */
  readonly definition: Term;
  /** What it is applied to before the term that it casts. */
  readonly operands: readonly Term[];
  readonly from: Term;
  readonly to: Term;
}

/** How often the two types may be unfolded below their skeleton. */
const MOST_LAYERS = 16;
/** A station is passed by if the target gets from the one before it to a later one in fewer steps. */
const SHORT_SPAN = 50_000;
const MOST_PASSED = 3;

export class Bridges {
  private readonly bench: Workbench;
  private readonly alignment: Alignment;

  constructor(bench: Workbench) {
    this.bench = bench;
    this.alignment = new Alignment(bench);
  }

  /** The casts of a bridge. The target has to compare what lies before, between and behind them. Nothing is known of the cost. */
  between(found: Term, expected: Term, context: Context, way: Way): Cast[] {
    const stations = this.stations(found, expected, context, way);
    const casts: Cast[] = [];
    let reached = found;
    for (let at = 0; at + 1 < stations.length; ) {
      const from = stations[at]!;
      const [next, frozen] = this.span(stations, at, context, way);
      const to = stations[next]!;
      at = next;
      if (frozen.pair[0] === from && reached === from) continue;
      casts.push({ ...this.castOf(frozen, context), from, to });
      reached = to;
    }
    return casts;
  }

  /** The reducts of `found`, and then those of `expected` in reverse. */
  private stations(found: Term, expected: Term, context: Context, way: Way): Term[] {
    const lefts = [found];
    const rights = [expected];
    for (let layer = 0; layer < MOST_LAYERS; layer++) {
      const [left, right] = this.alignment.unfolded([lefts.at(-1)!, rights.at(-1)!], context, way);
      if (left === lefts.at(-1) && right === rights.at(-1)) break;
      lefts.push(left);
      rights.push(right);
    }
    return [...new Set([...lefts, ...rights.reverse()])];
  }

  /** The station to go to from the one at `at`, and the two as a cast would have them. */
  private span(stations: readonly Term[], at: number, context: Context, way: Way): [next: number, frozen: Frozen] {
    for (let next = Math.min(stations.length - 1, at + 1 + MOST_PASSED); ; next--) {
      const frozen = this.alignment.frozen([stations[at]!, stations[next]!], context, way);
      if (next === at + 1 || Number.isFinite(this.bench.costs.of(...frozen.pair, SHORT_SPAN))) return [next, frozen];
    }
  }

  private castOf({ pair: [from, to], everywhere }: Frozen, context: Context): Pick<Cast, "definition" | "operands"> {
    const { closed, variables } = this.bench.contexts.close(this.bench.identity(from, to), context);
    const { definition, originals } = this.alignment.standIns.abstract(closed, everywhere);
    return { definition, operands: [...originals, ...variables] };
  }
}

/** Takes a term from the type that it has to the one that is expected, in the first way that costs the target little enough. */
import { NONE, type Term } from "../../../graph/terms.ts";
import { WAYS, type Way } from "./alignment.ts";
import { Bridges, type Cast } from "./bridges.ts";
import { type Context, EMPTY } from "./contexts.ts";
import type { Meter } from "./meter.ts";
import { splitting } from "./splitting.ts";
import { IN_CAST, IN_PROOF, IN_TYPE, type Place, type Typed, WORTH_A_CAST } from "./typed.ts";
import type { Workbench } from "./workbench.ts";

/** Each time that nothing is cheap enough, the bound grows by this factor. */
const WIDENING = 10;
/** The part of a declaration's limit that casts may cost. */
const SHARE_OF_CASTS = 1 / 4;
/** How many splits may lie within each other. */
const DEEPEST_SPLIT = 2;

/** Elaborates a term. Without an expected type, it infers one. */
export type Elaborate = (term: Term, expected: Term, context: Context, place: Place) => Typed;

export class Crossing {
  private readonly bench: Workbench;
  private readonly meter: Meter;
  private readonly typed: Elaborate;
  private readonly bridges: Bridges;
  /** How many splits the work at hand lies within. */
  private splits = 0;

  constructor(bench: Workbench, meter: Meter, elaborate: Elaborate) {
    this.bench = bench;
    this.meter = meter;
    this.typed = elaborate;
    this.bridges = new Bridges(bench);
  }

  /** The term as it is; or through a split, over a bridge, or η-expanded so that the two halves of a product are apart. */
  converted(typed: Typed, expected: Term, context: Context, place: Place): Typed {
    const { meter } = this;
    if (typed.type === expected) return typed;
    const bridges = new Map<Way, Cast[]>();
    const over = (way: Way, limit: number): Typed | undefined => {
      if (!bridges.has(way)) bridges.set(way, this.bridges.between(typed.type, expected, context, way));
      return this.over(bridges.get(way)!, typed, expected, context, limit);
    };
    const most = Math.min(meter.left, SHARE_OF_CASTS * meter.limit);
    for (let bound = WORTH_A_CAST[place]!, limit = 0; place !== IN_CAST && limit < most; bound *= WIDENING) {
      limit = Math.min(bound, most);
      if (Number.isFinite(this.bench.costs.of(typed.type, expected, limit))) break;
      const cast =
        this.split(typed, expected, context, place, limit) ??
        WAYS.reduce<Typed | undefined>((found, way) => found ?? over(way, limit), undefined) ??
        this.expanded(typed, expected, context, place, limit);
      if (cast !== undefined) return cast;
    }
    return { term: typed.term, type: expected, cost: typed.cost + meter.compare(typed.type, expected, context) };
  }

  private over(bridge: readonly Cast[], typed: Typed, expected: Term, context: Context, limit: number): Typed | undefined {
    const { terms, auxiliaries } = this.bench;
    if (bridge.length === 0 || !bridge.every(({ definition }) => this.bench.isWritable(definition))) return undefined;
    return this.meter.attempt(limit, () => {
      let { term, type, cost } = typed;
      for (const { definition, operands, from, to } of bridge) {
        auxiliaries.add(definition);
        cost +=
          this.meter.compare(type, from, context) + this.typed(terms.apply(definition, operands), NONE, context, IN_CAST).cost;
        term = terms.apply(definition, [...operands, term]);
        type = to;
      }
      return { term, type: expected, cost: cost + this.meter.compare(type, expected, context) };
    });
  }

  /** Within a split, and before and behind it, there may be further casts. */
  private split(typed: Typed, expected: Term, context: Context, place: Place, limit: number): Typed | undefined {
    const { terms, reducer, auxiliaries } = this.bench;
    const split = this.splits < DEEPEST_SPLIT ? splitting(this.bench, typed.type, expected, context) : undefined;
    if (split === undefined || !this.bench.isWritable(split.definition)) return undefined;
    this.splits++;
    const result = this.meter.attempt(limit, () => {
      const { term: definition } = this.typed(split.definition, NONE, EMPTY, IN_PROOF);
      auxiliaries.add(definition);
      const applied = this.typed(terms.apply(definition, split.operands), NONE, context, IN_TYPE);
      const operand = this.converted(typed, terms.domain(applied.type), context, place);
      const type = reducer.substitution.instantiate(terms.body(applied.type), [operand.term]);
      return this.converted(
        { term: terms.application(applied.term, operand.term), type, cost: applied.cost + operand.cost },
        expected,
        context,
        place,
      );
    });
    this.splits--;
    return result;
  }

  private expanded(typed: Typed, expected: Term, context: Context, place: Place, limit: number): Typed | undefined {
    const { terms, logic, reducer, contexts } = this.bench;
    const found = reducer.weakHeadNormalForm(typed.type);
    const product = reducer.weakHeadNormalForm(expected);
    if (!logic.isProduct(found) || !logic.isProduct(product) || !this.bench.isWritable(terms.domain(product))) return undefined;
    const lifted = (term: Term): Term => reducer.substitution.shift(term, 1);
    return this.meter.attempt(limit, () => {
      const domain = this.typed(terms.domain(product), NONE, context, IN_TYPE);
      const comparing = this.meter.compare(domain.term, terms.domain(product), context);
      const inner = contexts.extend(context, terms.boundName(product), domain.term);
      const operand = this.typed(
        terms.variable(0),
        lifted(terms.domain(found)),
        inner,
        this.bench.isDependent(found) ? IN_TYPE : place,
      );
      const applied = {
        term: terms.application(lifted(typed.term), operand.term),
        type: reducer.substitution.instantiate(terms.body(lifted(found)), [operand.term]),
        cost: typed.cost + operand.cost,
      };
      const body = this.converted(applied, terms.body(product), inner, place);
      return {
        term: logic.abstraction(inner.name, domain.term, body.term),
        type: expected,
        cost: domain.cost + comparing + body.cost,
      };
    });
  }
}

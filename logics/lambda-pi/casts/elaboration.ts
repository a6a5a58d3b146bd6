/**
 * Types a term as `dk` and Lambdapi do, and counts what its conversions cost them. Where one is costly, or where they would not find
 * it at all, casts are put in. The term has passed our kernel, so nothing but conversions is looked at.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import { WAYS, type Way } from "./alignment.ts";
import { Bridges, type Cast } from "./bridges.ts";
import { type Context, EMPTY } from "./contexts.ts";
import { splitting } from "./splitting.ts";
import type { Workbench } from "./workbench.ts";

/**
 * Where a term stands. A cast changes the term that it is put in, so where later types may hold that term, there should be few. A
 * cast's own types must stay as they are.
 */
export const IN_PROOF = 0;
export const IN_TYPE = 1;
const IN_CAST = 2;
export type Place = typeof IN_PROOF | typeof IN_TYPE | typeof IN_CAST;

/** By place, the steps from which a conversion is worth a cast. Each time that neither will do, the bound grows by `WIDENING`. */
const WORTH_A_CAST = [300_000, 5_000_000, Number.POSITIVE_INFINITY];
const WIDENING = 8;
const MOST_SPLITS = 12;
/** All that is tried for one declaration may be rehearsed for so many times its limit. */
const PATIENCE = 4;
/** What a node of a cast costs the target to read and to type, in steps of conversion. */
const STEPS_PER_NODE = 20;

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

interface Typed {
  readonly term: Term;
  readonly type: Term;
  /** Of all the conversions in it, each counted as often as it occurs. */
  readonly cost: number;
}

export class Elaboration {
  private readonly bench: Workbench;
  private readonly bridges: Bridges;
  /** The auxiliaries that the target has been found to accept. It checks each of them once. Each has a position in `results`. */
  private readonly accepted = new Map<Term, number>();
  private readonly results: Typed[] = [];
  /** (term, context and place, expected type or `NONE`) gives one more than a position in `results`. */
  private readonly known = new IntegerTable();
  /** The steps that the declaration at hand may still take. */
  private left = 0;
  /** How many splits the work at hand lies within. */
  private splits = 0;
  private costliest = { cost: 0, found: NONE, expected: NONE, context: EMPTY };

  constructor(bench: Workbench) {
    this.bench = bench;
    this.bridges = new Bridges(bench);
  }

  /** In the order in which they have been met. */
  get auxiliaries(): Term[] {
    return [...this.accepted.keys()];
  }

  /** Starts on a declaration. */
  begin(limit: number): void {
    this.left = limit;
    this.bench.costs.allowance = PATIENCE * limit;
    this.costliest.cost = 0;
  }

  /** A closed term with its casts. Without `expected`, its type is inferred. It throws an `Obstacle` if no casts will do. */
  closed(term: Term, expected: Term, place: Place): Term {
    return this.typed(term, expected, EMPTY, place).term;
  }

  private typed(term: Term, expected: Term, outer: Context, place: Place): Typed {
    const { terms, logic, reducer, contexts, kernel, auxiliaries } = this.bench;
    const shape = terms.shape(term);
    const isAuxiliary = shape === BINDING && auxiliaries.has(term);
    if (expected !== NONE && (isAuxiliary || !logic.isAbstraction(term)))
      return this.converted(this.typed(term, NONE, outer, place), expected, outer, place);
    if (shape === VARIABLE) return { term, type: contexts.typeOf(outer, terms.variableIndex(term)), cost: 0 };
    if (shape === SYMBOL) return { term, type: kernel.typing.typeOfSymbol(term), cost: 0 };
    if (isAuxiliary) return this.auxiliary(term);
    const context = terms.looseRange(term) === 0 && terms.looseRange(expected) === 0 ? EMPTY : outer;
    const key = context.id * WORTH_A_CAST.length + place;
    const position = this.known.get(term, key, expected);
    if (position > 0) {
      this.pay(this.results[position - 1]!.cost);
      return this.results[position - 1]!;
    }
    reducer.spend();
    const result =
      shape === APPLICATION
        ? this.application(term, context, place)
        : expected === NONE
          ? this.binding(term, context, place)
          : this.abstraction(term, expected, context, place);
    this.known.set(term, key, expected, this.results.push(result));
    return result;
  }

  /** As in the kernel, the arguments are substituted as late as possible. */
  private application(whole: Term, context: Context, place: Place): Typed {
    const { terms, logic, reducer } = this.bench;
    const { substitution } = reducer;
    const operands = terms.arguments(whole);
    let { term, type, cost } = this.typed(terms.head(whole), NONE, context, place);
    let pending = 0;
    for (let at = 0; at < operands.length; at++) {
      let product = logic.isProduct(type) ? type : reducer.weakHeadNormalForm(type);
      if (!logic.isProduct(product)) {
        product = this.productOf(substitution.instantiate(type, operands, pending, at), context);
        pending = at;
      }
      const expected = substitution.instantiate(terms.domain(product), operands, pending, at);
      const own = place === IN_PROOF && this.bench.isDependent(product) ? IN_TYPE : place;
      const operand = this.typed(operands[at]!, expected, context, own);
      operands[at] = operand.term;
      term = terms.application(term, operand.term);
      cost += operand.cost;
      type = terms.body(product);
    }
    return { term, type: substitution.instantiate(type, operands, pending, operands.length), cost };
  }

  private binding(term: Term, context: Context, place: Place): Typed {
    const { terms, logic, contexts } = this.bench;
    const name = terms.boundName(term);
    const domain = this.type(terms.domain(term), context, place);
    const inner = contexts.extend(context, name, domain.term);
    const body = logic.isProduct(term)
      ? this.type(terms.body(term), inner, place)
      : this.typed(terms.body(term), NONE, inner, place);
    return {
      term: terms.binding(terms.labelOf(term), domain.term, body.term),
      type: logic.isProduct(term) ? body.type : logic.product(name || "x", domain.term, body.type),
      cost: domain.cost + body.cost,
    };
  }

  /** If the abstraction's own domain is costly to compare with the one that is expected, that one takes its place. */
  private abstraction(term: Term, expected: Term, context: Context, place: Place): Typed {
    const { terms, contexts, costs } = this.bench;
    const product = this.productOf(expected, context);
    const wanted = terms.domain(product);
    const given = terms.domain(term);
    const isReplaced =
      given !== NONE &&
      place !== IN_CAST &&
      this.bench.isWritable(wanted) &&
      !Number.isFinite(costs.of(given, wanted, WORTH_A_CAST[place]!));
    const domain = given === NONE ? { term: NONE, cost: 0 } : this.type(isReplaced ? wanted : given, context, place);
    const comparing = given === NONE ? 0 : this.compare(domain.term, wanted, context);
    const inner = contexts.extend(context, terms.boundName(term), domain.term || wanted);
    const body = this.typed(terms.body(term), terms.body(product), inner, place);
    return {
      term: terms.binding(terms.labelOf(term), domain.term, body.term),
      type: expected,
      cost: domain.cost + comparing + body.cost,
    };
  }

  private type(term: Term, context: Context, place: Place): Typed {
    return this.typed(term, NONE, context, place === IN_CAST ? place : IN_TYPE);
  }

  private productOf(type: Term, context: Context): Term {
    const product = this.bench.reducer.weakHeadNormalForm(type);
    if (!this.bench.logic.isProduct(product)) throw new Obstacle(type, NONE, context);
    return product;
  }

  /** A term at the type that is expected: as it is, over a bridge, or η-expanded so that the two halves of a product are apart. */
  private converted(typed: Typed, expected: Term, context: Context, place: Place): Typed {
    const { costs } = this.bench;
    if (typed.type === expected) return typed;
    const bridges = new Map<Way, Cast[]>();
    const over = (way: Way, limit: number): Typed | undefined => {
      if (!bridges.has(way)) bridges.set(way, this.bridges.between(typed.type, expected, context, way));
      return this.over(bridges.get(way)!, typed, expected, context, limit);
    };
    for (let bound = WORTH_A_CAST[place]!; ; bound *= WIDENING) {
      const limit = Math.min(bound, this.left);
      if (Number.isFinite(costs.of(typed.type, expected, limit)))
        return { term: typed.term, type: expected, cost: typed.cost + this.compare(typed.type, expected, context) };
      if (place === IN_CAST) break;
      const bridged = WAYS.reduce<Typed | undefined>((found, way) => found ?? over(way, limit), undefined);
      const cast =
        bridged ?? this.split(typed, expected, context, place, limit) ?? this.expanded(typed, expected, context, place, limit);
      if (cast !== undefined) return cast;
      if (limit === this.left) break;
    }
    throw new Obstacle(typed.type, expected, context);
  }

  private over(bridge: readonly Cast[], typed: Typed, expected: Term, context: Context, limit: number): Typed | undefined {
    const { terms, auxiliaries } = this.bench;
    if (bridge.length === 0 || !bridge.every(({ definition }) => this.bench.isWritable(definition))) return undefined;
    return this.attempt(limit, () => {
      let { term, type, cost } = typed;
      for (const { definition, operands, from, to } of bridge) {
        auxiliaries.add(definition);
        cost += this.compare(type, from, context) + this.typed(terms.apply(definition, operands), NONE, context, IN_CAST).cost;
        term = terms.apply(definition, [...operands, term]);
        type = to;
      }
      return { term, type: expected, cost: cost + this.compare(type, expected, context) };
    });
  }

  /** Within a split, and before and behind it, there may be further casts. */
  private split(typed: Typed, expected: Term, context: Context, place: Place, limit: number): Typed | undefined {
    const { terms, reducer, auxiliaries } = this.bench;
    const split = this.splits < MOST_SPLITS ? splitting(this.bench, typed.type, expected, context) : undefined;
    if (split === undefined || !this.bench.isWritable(split.definition)) return undefined;
    this.splits++;
    const result = this.attempt(limit, () => {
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

  /** An auxiliary is paid for where it is first met. */
  private auxiliary(term: Term): Typed {
    const position = this.accepted.get(term);
    if (position !== undefined) return this.results[position]!;
    this.pay(STEPS_PER_NODE * this.bench.costs.sizes.of(term));
    const result = { ...this.binding(term, EMPTY, IN_CAST), cost: 0 };
    this.accepted.set(term, this.results.push(result) - 1);
    return result;
  }

  private expanded(typed: Typed, expected: Term, context: Context, place: Place, limit: number): Typed | undefined {
    const { terms, logic, reducer, contexts } = this.bench;
    const found = reducer.weakHeadNormalForm(typed.type);
    const product = reducer.weakHeadNormalForm(expected);
    if (!logic.isProduct(found) || !logic.isProduct(product) || !this.bench.isWritable(terms.domain(product))) return undefined;
    const lifted = (term: Term): Term => reducer.substitution.shift(term, 1);
    return this.attempt(limit, () => {
      const domain = this.type(terms.domain(product), context, place);
      const comparing = this.compare(domain.term, terms.domain(product), context);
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

  /** The result of `work`, if that costs less than `limit`. Otherwise nothing is paid. */
  private attempt(limit: number, work: () => Typed): Typed | undefined {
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
  private compare(found: Term, expected: Term, context: Context): number {
    const cost = this.bench.costs.of(found, expected, this.left);
    if (!Number.isFinite(cost)) throw new Obstacle(found, expected, context);
    if (cost >= this.costliest.cost) this.costliest = { cost, found, expected, context };
    this.pay(cost);
    return cost;
  }

  private pay(cost: number): void {
    this.left -= cost;
    if (this.left <= 0) throw new Obstacle(this.costliest.found, this.costliest.expected, this.costliest.context);
  }
}

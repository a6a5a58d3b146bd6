/**
 * Types a term as `dk` and Lambdapi do, and counts what its conversions cost them. Where one is costly, or where they would not find
 * it at all, casts are put in. The term has passed our kernel, so nothing but conversions is looked at.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import { type Context, EMPTY } from "./contexts.ts";
import { Crossing } from "./crossing.ts";
import { Meter, Obstacle } from "./meter.ts";
import { IN_CAST, IN_PROOF, IN_TYPE, type Place, type Typed, WORTH_A_CAST } from "./typed.ts";
import type { Workbench } from "./workbench.ts";

/** What a node of a cast costs the target to read and to type, in steps of conversion. */
const STEPS_PER_NODE = 20;

export class Elaboration {
  readonly meter: Meter;
  private readonly bench: Workbench;
  private readonly crossing: Crossing;
  /** The auxiliaries that the target has been found to accept, in the order in which they have been met. It checks each once. */
  private readonly accepted = new Map<Term, Typed>();
  private readonly results: Typed[] = [];
  /** (term, context and place, expected type or `NONE`) gives one more than a position in `results`. */
  private readonly known = new IntegerTable();

  constructor(bench: Workbench) {
    this.bench = bench;
    this.meter = new Meter(bench.costs);
    this.crossing = new Crossing(bench, this.meter, (...operands) => this.typed(...operands));
  }

  get auxiliaries(): Term[] {
    return [...this.accepted.keys()];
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
      return this.crossing.converted(this.typed(term, NONE, outer, place), expected, outer, place);
    if (shape === VARIABLE) return { term, type: contexts.typeOf(outer, terms.variableIndex(term)), cost: 0 };
    if (shape === SYMBOL) return { term, type: kernel.typing.typeOfSymbol(term), cost: 0 };
    if (isAuxiliary) return this.auxiliary(term);
    const context = shape === BINDING || terms.looseRange(term) === 0 ? contexts.seenFrom(outer, term, expected) : outer;
    const key = context.id * WORTH_A_CAST.length + place;
    const position = this.known.get(term, key, expected);
    if (position > 0) {
      this.meter.pay(this.results[position - 1]!.cost);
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
    const comparing = given === NONE ? 0 : this.meter.compare(domain.term, wanted, context);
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

  /** An auxiliary is paid for where it is first met. */
  private auxiliary(term: Term): Typed {
    if (!this.accepted.has(term)) {
      this.meter.pay(STEPS_PER_NODE * this.bench.costs.sizes.of(term));
      this.accepted.set(term, { ...this.binding(term, EMPTY, IN_CAST), cost: 0 });
    }
    return this.accepted.get(term)!;
  }
}

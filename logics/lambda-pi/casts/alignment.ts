/**
 * Lays two convertible terms side by side, as our kernel compares them. Their *skeleton* is the part from the root down in which they
 * have the same heads and convertible arguments. It ends where the target can compare the rest cheaply.
 *
 * A part is *bound* if the type of another may depend on it, and otherwise *free*. A stand-in in a free part leaves the whole well
 * typed. In a bound part it may not, so there are several ways to treat those, and the caller tries one after another.
 */
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import type { Context } from "./contexts.ts";
import { Packages } from "./packages.ts";
import { StandIns } from "./stand-ins.ts";
import { areParallel, type Pair, toSameHead } from "./unfolding.ts";
import type { Workbench } from "./workbench.ts";

/** A way to treat the bound parts. One that neither opens nor hides ends the skeleton at each of them. */
export interface Way {
  /** The packages there are opened, and their contents are taken for free. */
  readonly opens: boolean;
  /** The definitions there that give no value get a stand-in, wherever they occur. */
  readonly hides: boolean;
}

export const WAYS: readonly Way[] = [
  { opens: false, hides: false },
  { opens: true, hides: false },
  { opens: true, hides: true },
  { opens: false, hides: true },
];

/** Two terms with stand-ins, and the symbols that must have theirs in the context too. */
export interface Frozen {
  readonly pair: Pair;
  readonly everywhere: ReadonlySet<Term>;
}

/** Two parts that the target compares in fewer steps are left as they are. */
const CHEAP = 4_000;

/** What a walk along the skeleton does. */
interface Visitor {
  readonly way: Way;
  /** What has been made of each pair of parts, by the two, their context and whether they are bound. */
  readonly made: Map<string, Pair>;
  /** Gives what takes the place of a defined head. */
  head(head: Term, term: Term, isBound: boolean): Term;
  /** Gives what takes the place of two parts below the skeleton. */
  difference(left: Term, right: Term): Pair;
  /** The same for two applications of one definition in a bound part, if the skeleton is to end there. */
  definition(left: Term, right: Term): Pair | undefined;
}

export class Alignment {
  readonly standIns: StandIns;
  private readonly bench: Workbench;
  private readonly packages: Packages;

  constructor(bench: Workbench) {
    this.bench = bench;
    this.standIns = new StandIns(bench);
    this.packages = new Packages(bench);
  }

  /** Reduces the parts that differ below the skeleton, until they have the same head. That makes the skeleton longer. */
  unfolded([left, right]: Pair, context: Context, way: Way): Pair {
    return this.walk(left, right, context, false, {
      way,
      made: new Map(),
      head: (head) => head,
      difference: (...pair) => toSameHead(this.bench, ...pair),
      definition: (first, second) => {
        const opened = way.opens ? this.packages.opened(first) : NONE;
        return opened === NONE ? undefined : [opened, this.packages.opened(second)];
      },
    });
  }

  /** Puts stand-ins for the defined heads of the skeleton. The target cannot unfold those, and so goes straight to their arguments. */
  frozen([left, right]: Pair, context: Context, way: Way): Frozen {
    const everywhere = new Set<Term>();
    const pair = this.walk(left, right, context, false, {
      way,
      made: new Map(),
      head: (head, term, isBound) => {
        if (isBound && way.hides && this.isStuckDefinition(term)) everywhere.add(head);
        return isBound ? head : this.standIns.of(head);
      },
      difference: (...differing) => differing,
      definition: () => undefined,
    });
    const hide = this.standIns.throughout(everywhere);
    return { pair: [hide(pair[0]), hide(pair[1])], everywhere };
  }

  private walk(left: Term, right: Term, outer: Context, isBound: boolean, visitor: Visitor): Pair {
    if (left === right) return [left, right];
    const context = this.bench.contexts.seenFrom(outer, left, right);
    const key = `${left} ${right} ${context.id} ${isBound}`;
    if (!visitor.made.has(key)) visitor.made.set(key, this.visit(left, right, context, isBound, visitor));
    return visitor.made.get(key)!;
  }

  private visit(left: Term, right: Term, context: Context, isBound: boolean, visitor: Visitor): Pair {
    const { bench } = this;
    const { terms, logic, costs, contexts, reducer } = bench;
    const { opens, hides } = visitor.way;
    reducer.spend();
    if ((isBound && !opens && !hides) || Number.isFinite(costs.of(left, right, CHEAP))) return [left, right];
    if (terms.shape(left) === BINDING && terms.shape(right) === BINDING) {
      const isArrow = logic.isProduct(left) && !bench.isDependent(left) && !bench.isDependent(right);
      const domains = this.walk(terms.domain(left), terms.domain(right), context, isBound || !isArrow, visitor);
      const inner = contexts.extend(context, terms.boundName(left), terms.domain(left));
      const bodies = this.walk(terms.body(left), terms.body(right), inner, isBound, visitor);
      return [
        terms.binding(terms.labelOf(left), domains[0], bodies[0]),
        terms.binding(terms.labelOf(right), domains[1], bodies[1]),
      ];
    }
    if (!areParallel(bench, left, right)) return visitor.difference(left, right);
    return (isBound ? visitor.definition(left, right) : undefined) ?? this.walkArguments(left, right, context, isBound, visitor);
  }

  private walkArguments(left: Term, right: Term, context: Context, isBound: boolean, visitor: Visitor): Pair {
    const { bench } = this;
    const { terms, contexts, reducer } = bench;
    const head = terms.head(left);
    const isVariable = terms.shape(head) === VARIABLE;
    const contents = this.packages.contentsOf(head);
    const others = terms.arguments(right);
    const operands = terms.arguments(left);
    const type = isVariable ? contexts.typeOf(context, terms.variableIndex(head)) : bench.typeOfHead(head);
    const isFreeAt = isBound ? (at: number) => visitor.way.opens && contents.has(at) : this.independenceOf(type, operands);
    const pairs = operands.map(
      (operand, at): Pair =>
        operand === others[at] ? [operand, operand] : this.walk(operand, others[at]!, context, !isFreeAt(at), visitor),
    );
    const isDefined = !isVariable && (terms.shape(head) !== SYMBOL || reducer.signature.entry(head).definable);
    const visited = isDefined ? visitor.head(head, left, isBound) : head;
    const side = (index: 0 | 1): Term =>
      terms.apply(
        visited,
        pairs.map((pair) => pair[index]),
      );
    return [side(0), side(1)];
  }

  /**
   * Tells, of ever later positions, whether the rest of a function's type does without the argument there. The arguments are large,
   * so they are substituted only where the type as it stands gives no answer.
   */
  private independenceOf(functionType: Term, operands: readonly Term[]): (position: number) => boolean {
    const { bench } = this;
    const { terms, logic, reducer } = bench;
    let type = functionType;
    let at = 0;
    let pending = 0;
    const instantiated = (): Term => reducer.substitution.instantiate(type, operands, pending, at);
    return (position) => {
      for (; ; at++) {
        type = reducer.weakHeadNormalForm(type);
        if (!logic.isProduct(type)) {
          type = reducer.weakHeadNormalForm(instantiated());
          pending = at;
        }
        if (!logic.isProduct(type)) return false;
        if (at === position) return !bench.isDependent(type) || !bench.isDependent(instantiated());
        type = terms.body(type);
      }
    };
  }

  /** Whether the head of a term is a definition that gives no value here. A type can learn little by unfolding that. */
  private isStuckDefinition(term: Term): boolean {
    const { terms, reducer } = this.bench;
    const head = terms.head(term);
    if (terms.shape(head) !== SYMBOL || !reducer.signature.entry(head).transparent) return false;
    const end = terms.head(this.bench.weakHead(term));
    return terms.shape(end) === SYMBOL ? !reducer.signature.entry(end).injective : terms.shape(end) === VARIABLE;
  }
}

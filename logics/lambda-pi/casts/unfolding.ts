/** Reduces two convertible terms as our kernel does, but only as far as reducts can be written. */
import { BINDING, NONE, SYMBOL, type Term } from "../../../graph/terms.ts";
import { rewrite } from "../../../graph/traversal.ts";
import { RIGID } from "../kernel/conversion.ts";
import { asPairLike } from "../kernel/pairing.ts";
import type { Workbench } from "./workbench.ts";

export type Pair = readonly [left: Term, right: Term];

/** The steps of head reduction in which two terms must come to the same head. */
const MOST_STEPS = 200;

/** Whether two terms apply one head to convertible arguments. An abstraction is such a head only if it is a known closed one. */
export function areParallel(bench: Workbench, left: Term, right: Term): boolean {
  const { terms } = bench;
  const head = terms.head(left);
  if (head !== terms.head(right) || (terms.shape(head) === BINDING && !bench.auxiliaries.has(head))) return false;
  const operands = terms.arguments(left);
  const others = terms.arguments(right);
  return operands.length === others.length && operands.every((each, at) => bench.seemConvertible(each, others[at]!));
}

/** The first reducts that are parallel, or that η makes so. If there are none that can be written, the terms stay as they are. */
export function toSameHead(bench: Workbench, first: Term, second: Term): Pair {
  const { terms } = bench;
  const left = new Descent(bench, first);
  const right = new Descent(bench, second);
  for (let steps = 0; steps < MOST_STEPS && (left.rank !== RIGID || right.rank !== RIGID); steps++) {
    const hasMoved = (left.rank >= right.rank ? left : right).step();
    if (hasMoved && left.written && right.written && areParallel(bench, left.written, right.written))
      return [left.written, right.written];
  }
  if (left.rank !== RIGID || right.rank !== RIGID || !left.written || !right.written) return [first, second];
  if (terms.head(left.written) === terms.head(right.written)) return [left.written, right.written];
  return [expandedLike(bench, right.written, left.written), expandedLike(bench, left.written, right.written)];
}

/** The η-expansion of `term`, if `model` is an abstraction or a record and `term` is not. */
function expandedLike({ terms, logic, reducer }: Workbench, model: Term, term: Term): Term {
  if (terms.shape(term) === BINDING) return term;
  if (!logic.isAbstraction(model)) return asPairLike(reducer, model, term) || term;
  const body = terms.application(reducer.substitution.shift(term, 1), terms.variable(0));
  return logic.abstraction(terms.boundName(model) || "x", terms.domain(model), body);
}

/**
 * A term under head reduction. A rule may bring in a private symbol, as the one that unfolds a fixpoint does. Where its right side
 * shows up again in a later reduct, as in a recursive call, the redex is put back for it.
 */
class Descent {
  /** The current reduct in a form that can be written, or `NONE`. */
  written: Term;
  rank: number;
  private readonly bench: Workbench;
  private current: Term;
  /** For each symbol, the first reduct that has had it as its head. That is the shortest way to write a later one. */
  private readonly firstRedexes = new Map<Term, Term>();
  private readonly folds: (readonly [reduct: Term, redex: Term])[] = [];

  constructor(bench: Workbench, term: Term) {
    this.bench = bench;
    this.current = term;
    this.written = bench.isWritable(term) ? term : NONE;
    this.rank = bench.reducer.rank(term);
  }

  /** It says whether there was a step to take. */
  step(): boolean {
    const { reducer } = this.bench;
    reducer.spend();
    const next = reducer.step(this.current);
    this.rank = next === NONE ? RIGID : reducer.rank(next);
    if (next === NONE) return false;
    const written = this.folded(next);
    if (this.written !== NONE) this.noteRedex(next, written === NONE);
    this.current = next;
    this.written = written;
    return true;
  }

  private noteRedex(next: Term, hasBecomePrivate: boolean): void {
    const { terms } = this.bench;
    const head = terms.head(this.written);
    if (terms.shape(head) !== SYMBOL) return;
    if (!this.firstRedexes.has(head)) this.firstRedexes.set(head, this.written);
    if (!hasBecomePrivate) return;
    let redex = this.firstRedexes.get(head)!;
    let reduct = next;
    while (terms.head(redex) !== redex && terms.head(reduct) !== reduct && terms.argument(redex) === terms.argument(reduct)) {
      redex = terms.operator(redex);
      reduct = terms.operator(reduct);
    }
    this.folds.push([reduct, redex]);
    this.firstRedexes.clear();
  }

  private folded(term: Term): Term {
    const { terms, reducer } = this.bench;
    const { substitution } = reducer;
    const result = rewrite(terms, term, (part, depth) => {
      if (part === NONE || this.bench.isWritable(part)) return part;
      const fold = this.folds.find(
        ([reduct]) => terms.shape(reduct) === terms.shape(part) && substitution.shift(reduct, depth) === part,
      );
      return fold && substitution.shift(fold[1], depth);
    });
    return this.bench.isWritable(result) ? result : NONE;
  }
}

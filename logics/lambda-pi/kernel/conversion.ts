/** Conversion, with lazy unfolding: the later-declared head is reduced first, and the terms are compared again after every step. */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms } from "../../../graph/terms.ts";
import { without } from "./ac-matching.ts";
import type { KernelOptions } from "./options.ts";
import { asPairLike } from "./pairing.ts";
import type { Reducer } from "./reduction.ts";

/** The steps that may go into comparing the arguments of a reducible head, before the head is reduced instead. */
const SHORTCUT_STEPS = 50_000;
/** The rank of a term whose head cannot be reduced. */
export const RIGID = -1;
const CONVERTIBLE = 1;

export class Conversion {
  private readonly reducer: Reducer;
  private readonly terms: Terms;
  private readonly eta: boolean;
  private readonly pairing: boolean;
  /** `CONVERTIBLE`, or two more than the epoch in which the pair was not. */
  private readonly verdicts = new IntegerTable();
  private takingShortcut = false;

  constructor(reducer: Reducer, { eta, pairing = false }: KernelOptions) {
    this.reducer = reducer;
    this.terms = reducer.terms;
    this.eta = eta;
    this.pairing = pairing;
  }

  convertible(left: Term, right: Term): boolean {
    if (left === right) return true;
    const low = left < right ? left : right;
    const high = left < right ? right : left;
    const refuted = this.reducer.signature.epoch + 2;
    const known = this.verdicts.get(low, high, 0);
    if (known === CONVERTIBLE || known === refuted) return known === CONVERTIBLE;
    const verdict = this.compare(left, right);
    this.verdicts.set(low, high, 0, verdict ? CONVERTIBLE : refuted);
    return verdict;
  }

  private compare(first: Term, second: Term): boolean {
    const { reducer, terms } = this;
    let left = first;
    let right = second;
    let leftRank = reducer.rank(left);
    let rightRank = reducer.rank(right);
    while (leftRank !== RIGID || rightRank !== RIGID) {
      reducer.spend();
      const tie = leftRank === rightRank;
      if (tie && terms.head(left) === terms.head(right) && this.shortcut(left, right)) return true;
      const leftFirst = leftRank > rightRank;
      if (tie || leftFirst) {
        const next = reducer.reduct(left);
        leftRank = next === left ? RIGID : reducer.rank(next);
        left = next;
        if (left === right) return true;
      }
      if (!leftFirst) {
        const next = reducer.reduct(right);
        rightRank = next === right ? RIGID : reducer.rank(next);
        right = next;
        if (left === right) return true;
      }
    }
    reducer.spend();
    return this.compareNormal(left, right);
  }

  /**
   * Applications of one head to convertible arguments are convertible. The converse fails, and the arguments may be far costlier
   * than the whole, or have no normal form. So the attempt has a budget of its own.
   */
  private shortcut(left: Term, right: Term): boolean {
    if (this.takingShortcut) return this.compareArguments(left, right);
    this.takingShortcut = true;
    try {
      return this.reducer.within(SHORTCUT_STEPS, () => this.compareArguments(left, right)) ?? false;
    } finally {
      this.takingShortcut = false;
    }
  }

  private compareNormal(left: Term, right: Term): boolean {
    const { reducer, terms } = this;
    const { logic } = reducer;
    if (terms.shape(left) === BINDING && terms.shape(right) === BINDING) {
      if (terms.binder(left) !== terms.binder(right)) return false;
      // The domains of abstractions are not compared: they are equal if the types are.
      if (logic.isProduct(left) && !this.convertible(terms.domain(left), terms.domain(right))) return false;
      return this.convertible(terms.body(left), terms.body(right));
    }
    if (logic.isAbstraction(left)) return this.eta && this.convertible(terms.body(left), this.expanded(right));
    if (logic.isAbstraction(right)) return this.eta && this.convertible(this.expanded(left), terms.body(right));
    const head = terms.head(left);
    if (head !== terms.head(right)) return this.pairing && (this.compareFields(left, right) || this.compareFields(right, left));
    if (terms.shape(head) === SYMBOL && reducer.isAc(head) && terms.arguments(left).length === 2)
      return this.compareSums(head, left, right);
    return this.compareArguments(left, right);
  }

  /** Compares the arguments of two terms with one head, from left to right. */
  private compareArguments(left: Term, right: Term): boolean {
    const { terms } = this;
    if (left === right) return true;
    return (
      terms.shape(left) === APPLICATION &&
      terms.shape(right) === APPLICATION &&
      this.compareArguments(terms.operator(left), terms.operator(right)) &&
      this.convertible(terms.argument(left), terms.argument(right))
    );
  }

  private compareFields(record: Term, other: Term): boolean {
    const expanded = asPairLike(this.reducer, record, other);
    return expanded !== NONE && this.compareArguments(record, expanded);
  }

  private compareSums(operator: Term, left: Term, right: Term): boolean {
    const { reducer } = this;
    let unmatched: Term[] | undefined = reducer.operands(operator, right);
    for (const operand of reducer.operands(operator, left)) unmatched = unmatched && without(reducer, unmatched, operand);
    return unmatched?.length === 0;
  }

  /** The body of a term's η-expansion. */
  private expanded(term: Term): Term {
    return this.terms.application(this.reducer.substitution.shift(term, 1), this.terms.variable(0));
  }
}

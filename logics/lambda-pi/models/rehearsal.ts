/**
 * Goes through a conversion as a target does, and counts the steps. Lambdapi evaluates by need, and overwrites an argument with its value
 * once a rule has examined it. So the trees that it compares afterwards can be far larger than those that our kernel has seen.
 * `dk` evaluates by name: each use of a variable has its own copy of the argument.
 */
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../../graph/terms.ts";
import type { CompiledRule, Pattern } from "../kernel/patterns.ts";
import type { Reducer } from "../kernel/reduction.ts";
import type { TreeSizes } from "./tree-sizes.ts";

/** A term with values for its variables. A free variable has `NONE` as its term. */
interface Cell {
  term: Term;
  scope: Scope;
}
type Scope = { readonly cell: Cell; readonly outer: Scope } | undefined;

/** A weak head normal form, with its arguments from the last to the first. */
interface Value {
  readonly head: Cell;
  readonly stack: readonly Cell[];
}

/** The state of trying a symbol's rules: the arguments that have been evaluated, and what stands at each occurrence of a variable. */
interface Match {
  readonly examined: Cell[];
  readonly values: Value[];
  readonly found: Cell[];
}

const EXHAUSTED = new Error("the rehearsal is past its limit");
const freshVariable = (): Cell => ({ term: NONE, scope: undefined });

export interface Rehearsal {
  readonly steps: number;
  /** Whether the target finds the terms convertible. It is `undefined` if that takes more than the limit. */
  readonly holds: boolean | undefined;
}

export function rehearse(reducer: Reducer, sizes: TreeSizes, left: Term, right: Term, limit: number, byName: boolean): Rehearsal {
  const machine = new Machine(reducer, sizes, limit, byName);
  try {
    const holds = machine.convert({ term: left, scope: undefined }, { term: right, scope: undefined });
    return { steps: machine.steps, holds };
  } catch (error) {
    if (error !== EXHAUSTED) throw error;
    return { steps: limit, holds: undefined };
  }
}

class Machine {
  steps = 0;
  private readonly reducer: Reducer;
  private readonly terms: Terms;
  private readonly sizes: TreeSizes;
  private readonly limit: number;
  private readonly byName: boolean;
  /** No rule has been tried whose patterns this machine cannot match: one that binds, or one with a sum. */
  private isExact = true;
  /** The cells of the variables that are free in the terms under comparison, by their indices. */
  private readonly loose: Cell[] = [];
  /** A variable applied to others, by their number. */
  private readonly spines: Term[] = [];

  constructor(reducer: Reducer, sizes: TreeSizes, limit: number, byName: boolean) {
    this.reducer = reducer;
    this.terms = reducer.terms;
    this.sizes = sizes;
    this.limit = limit;
    this.byName = byName;
  }

  /** Once it is no longer exact, it takes the terms to be convertible, and goes on with the rest. */
  convert(first: Cell, second: Cell): boolean {
    const { terms } = this;
    if (this.alike(first.term, first.scope, second.term, second.scope)) return true;
    const left = this.evaluate(first);
    const right = this.evaluate(second);
    if (terms.shape(left.head.term) === BINDING || terms.shape(right.head.term) === BINDING)
      return this.convertBindings(left, right);
    const isSameHead = left.head.term === NONE ? left.head === right.head : left.head.term === right.head.term;
    if (!isSameHead || left.stack.length !== right.stack.length) return !this.isExact;
    for (let at = 0; at < left.stack.length; at++) if (!this.convert(left.stack[at]!, right.stack[at]!)) return false;
    return true;
  }

  /** One of the two may be no binding, and is then η-expanded. */
  private convertBindings(left: Value, right: Value): boolean {
    const { terms, logic } = this.reducer;
    const isProduct = logic.isProduct(left.head.term);
    if (isProduct !== logic.isProduct(right.head.term)) return !this.isExact;
    const domainOf = ({ head }: Value): Term => (terms.shape(head.term) === BINDING ? terms.domain(head.term) : NONE);
    // dk does not compare the domains of abstractions.
    const hasDomains = domainOf(left) !== NONE && domainOf(right) !== NONE && (isProduct || !this.byName);
    if (hasDomains && !this.convert(this.cellOf(domainOf(left), left.head.scope), this.cellOf(domainOf(right), right.head.scope)))
      return false;
    const variable = freshVariable();
    const opened = ({ head, stack }: Value): Cell =>
      terms.shape(head.term) === BINDING
        ? { term: terms.body(head.term), scope: { cell: variable, outer: head.scope } }
        : this.cellOfValue({ head, stack: [variable, ...stack] });
    return this.convert(opened(left), opened(right));
  }

  /** Whether two terms are equal as trees, once their variables have their values. */
  private alike(left: Term, leftScope: Scope, right: Term, rightScope: Scope): boolean {
    const { terms } = this;
    if (++this.steps > this.limit) throw EXHAUSTED;
    if (left === right && (terms.looseRange(left) === 0 || (leftScope === undefined && rightScope === undefined))) {
      this.steps += this.sizes.of(left);
      return true;
    }
    const shape = terms.shape(left);
    const otherShape = terms.shape(right);
    if (shape === VARIABLE || otherShape === VARIABLE) {
      const first = this.cellOf(left, leftScope);
      const second = this.cellOf(right, rightScope);
      if (first.term === NONE && second.term === NONE) return first === second;
      if (first.term === NONE || second.term === NONE) {
        const free = first.term === NONE ? first : second;
        const bound = first.term === NONE ? second : first;
        return (
          terms.shape(bound.term) === VARIABLE &&
          this.alike(terms.variable(0), { cell: free, outer: undefined }, bound.term, bound.scope)
        );
      }
      return this.alike(first.term, first.scope, second.term, second.scope);
    }
    if (shape !== otherShape || (shape !== APPLICATION && shape !== BINDING)) return left === right;
    if (shape === APPLICATION)
      return (
        this.alike(terms.operator(left), leftScope, terms.operator(right), rightScope) &&
        this.alike(terms.argument(left), leftScope, terms.argument(right), rightScope)
      );
    const cell = freshVariable();
    return (
      this.alike(terms.domain(left), leftScope, terms.domain(right), rightScope) &&
      this.alike(terms.body(left), { cell, outer: leftScope }, terms.body(right), { cell, outer: rightScope })
    );
  }

  private evaluate(cell: Cell): Value {
    const { terms } = this;
    const stack: Cell[] = [];
    let head = cell;
    let { term, scope } = cell;
    for (;;) {
      if (++this.steps > this.limit) throw EXHAUSTED;
      const shape = terms.shape(term);
      if (term === NONE) return { head, stack };
      if (shape === APPLICATION) {
        stack.push(this.cellOf(terms.argument(term), scope));
        term = terms.operator(term);
      } else if (shape === VARIABLE) {
        head = this.cellOf(term, scope);
        ({ term, scope } = head);
      } else if (shape === BINDING && stack.length > 0) {
        scope = { cell: stack.pop()!, outer: scope };
        term = terms.body(term);
      } else {
        const next = shape === SYMBOL ? this.unfold(term, stack) : undefined;
        if (next === undefined) return { head: { term, scope }, stack };
        ({ term, scope } = next);
      }
    }
  }

  /** What a symbol's definition or one of its rules gives. A rule takes its arguments off the stack. */
  private unfold(symbol: Term, stack: Cell[]): Cell | undefined {
    const entry = this.reducer.signature.entry(symbol);
    this.isExact &&= !entry.ac;
    if (entry.transparent) return { term: entry.definiens, scope: undefined };
    return entry.definable ? this.rewrite(this.reducer.rulesOf(entry), stack) : undefined;
  }

  /** As in a decision tree, no argument is examined twice, and repeated variables are compared last. */
  private rewrite(rules: readonly CompiledRule[], stack: Cell[]): Cell | undefined {
    const match: Match = { examined: [], values: [], found: [] };
    for (const rule of rules) {
      if (rule.arity > stack.length || !this.hasShape(rule.patterns, stack, match)) continue;
      const slots = this.slotsOf(rule, match.found);
      if (slots === undefined) continue;
      for (let taken = 0; taken < rule.arity; taken++) stack.pop();
      let scope: Scope;
      for (let slot = 0; slot < rule.variables; slot++) scope = { cell: slots[slot]!, outer: scope };
      return { term: rule.right, scope };
    }
    return undefined;
  }

  private hasShape(patterns: readonly Pattern[], cells: readonly Cell[], match: Match): boolean {
    for (let at = 0; at < patterns.length; at++) {
      const pattern = patterns[at]!;
      const cell = cells[cells.length - 1 - at]!;
      if (pattern.kind === "variable") match.found[pattern.occurrence] = cell;
      else if (pattern.kind === "rigid") {
        const { head, stack } = this.examine(cell, match);
        if (head.term !== pattern.head || stack.length !== pattern.parts.length || !this.hasShape(pattern.parts, stack, match))
          return false;
      } else {
        this.isExact = false;
        if (pattern.kind === "ac" || pattern.parts[0]!.kind !== "variable") return false;
        match.found[pattern.parts[0]!.occurrence] = cell;
      }
    }
    return true;
  }

  /** Evaluates an argument, and overwrites it with its value. */
  private examine(cell: Cell, { examined, values }: Match): Value {
    const known = examined.indexOf(cell);
    if (known >= 0) return values[known]!;
    const value = this.evaluate(cell);
    if (cell.term !== NONE) {
      const { term, scope } = this.cellOfValue(value);
      cell.term = term;
      cell.scope = scope;
    }
    examined.push(cell);
    values.push(value);
    return value;
  }

  /** The values of a rule's variables, unless two occurrences of one differ. */
  private slotsOf({ occurrences }: CompiledRule, found: readonly Cell[]): Cell[] | undefined {
    const slots: Cell[] = [];
    for (let at = 0; at < occurrences.length; at++) {
      const { slot, repeated } = occurrences[at]!;
      if (!repeated) slots[slot] = found[at]!;
      else if (!this.convert(slots[slot]!, found[at]!)) return undefined;
    }
    return slots;
  }

  private cellOf(term: Term, scope: Scope): Cell {
    if (this.terms.shape(term) !== VARIABLE) return { term, scope };
    let index = this.terms.variableIndex(term);
    let rest = scope;
    for (; index > 0 && rest !== undefined; index--) rest = rest.outer;
    if (rest === undefined) this.loose[index] ??= freshVariable();
    const cell = rest?.cell ?? this.loose[index]!;
    return this.byName && cell.term !== NONE ? { term: cell.term, scope: cell.scope } : cell;
  }

  /** The head applied to variables, which stand for the arguments. */
  private cellOfValue({ head, stack }: Value): Cell {
    const { terms } = this;
    const count = stack.length;
    let scope: Scope = { cell: head, outer: undefined };
    for (let at = count - 1; at >= 0; at--) scope = { cell: stack[at]!, outer: scope };
    this.spines[count] ??= stack.reduceRight(
      (spine, _, at) => terms.application(spine, terms.variable(at)),
      terms.variable(count),
    );
    return { term: this.spines[count], scope };
  }
}

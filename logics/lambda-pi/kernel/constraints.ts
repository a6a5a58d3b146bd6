/**
 * The equations that must hold for the left side of a rule to be well typed, and what follows from them. The rule's variables are
 * fresh symbols here, so that their values are closed.
 */
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../../graph/terms.ts";
import { looseVariables, rewrite, type SymbolFinder } from "../../../graph/traversal.ts";
import { solve } from "./matching.ts";
import type { Reducer } from "./reduction.ts";
import type { Strategy } from "./strategy.ts";

/** Two terms under `depth` abstractions of the left side. */
export interface Equation {
  readonly depth: number;
  readonly left: Term;
  readonly right: Term;
}

type Outcome = "solved" | "unsolved" | "unsatisfiable" | readonly Equation[];

export class Constraints {
  /** An equation that no instance satisfies: the rule can never fire on a well-typed term. */
  unsatisfiable: Equation | undefined;
  private unsolved: readonly Equation[] = [];
  private readonly solution = new Map<Term, { readonly arity: number; value: Term }>();
  private readonly reducer: Reducer;
  private readonly terms: Terms;
  private readonly unknowns: readonly Term[];
  private readonly finder: SymbolFinder;
  private readonly eta: boolean;
  private readonly strategy: Strategy;
  /** How many more times a solution is put into a term that it has made reduce; negative for no bound. */
  private readonly fuel: number;

  constructor(reducer: Reducer, finder: SymbolFinder, unknowns: readonly Term[]) {
    const { options } = reducer;
    this.reducer = reducer;
    this.terms = reducer.terms;
    this.finder = finder;
    this.unknowns = unknowns;
    this.eta = options.eta;
    this.fuel = options.srCheck;
    this.strategy = reducer.strategy;
  }

  /** Solves what can be solved, starting from the last equation. */
  assume(equations: readonly Equation[]): void {
    let pending = [...equations];
    for (let fuel = this.fuel; ; fuel--) {
      const unsolved: Equation[] = [];
      let progress = false;
      for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
        const reduced = (side: Term): Term => this.settle(side, (term) => this.reducer.weakHeadNormalForm(term));
        const equation = { depth: next.depth, left: reduced(next.left), right: reduced(next.right) };
        if (equation.left === equation.right) continue;
        const outcome = this.simplify(equation);
        if (outcome === "unsolved") unsolved.push(equation);
        else progress = true;
        if (outcome === "unsatisfiable") this.unsatisfiable = equation;
        else if (typeof outcome !== "string") pending.push(...outcome.toReversed());
      }
      pending = unsolved;
      if (!progress || fuel === 0) break;
      this.makeIdempotent();
    }
    const normal = (term: Term): Term => this.reducer.normalForm(term);
    this.unsolved = pending.map(({ depth, left, right }) => ({ depth, left: normal(left), right: normal(right) }));
  }

  /** Whether two types, under `depth` binders of the right side, are equal in every instance that satisfies the equations. */
  entail(first: Term, second: Term, depth: number): boolean {
    if (this.solution.size === 0 && this.unsolved.length === 0) return false;
    const normal = (side: Term): Term => this.settle(side, (term) => this.reducer.normalForm(term));
    const left = normal(first);
    const right = normal(second);
    if (this.reducer.convertible(left, right)) return true;
    const mentionsUnknown = (equation: Equation): boolean =>
      this.finder.symbolsOf([equation.left, equation.right]).some((symbol) => this.unknowns.includes(symbol));
    const usesAll = depth === 0 || this.strategy.usesEquationsUnderBinders;
    const usable = usesAll ? this.unsolved : this.unsolved.filter((equation) => !mentionsUnknown(equation));
    return usable.length > 0 && this.congruent(usable, left, right, 0);
  }

  /** Puts the solution into a term, once. */
  substitute(root: Term): Term {
    const { terms, solution } = this;
    if (solution.size === 0) return root;
    return rewrite(terms, root, (term) => {
      const solved = solution.get(terms.head(term));
      const operands = solved === undefined ? [] : terms.arguments(term);
      if (solved === undefined || operands.length < solved.arity) return undefined;
      return terms.apply(
        solved.value,
        operands.map((operand) => this.substitute(operand)),
      );
    });
  }

  private settle(root: Term, reduce: (term: Term) => Term): Term {
    let term = root;
    for (let fuel = this.fuel; ; fuel--) {
      this.reducer.spend();
      const instance = this.substitute(term);
      if (instance === term || fuel === 0) return reduce(instance);
      term = reduce(instance);
    }
  }

  private makeIdempotent(): void {
    for (let changed = true; changed; ) {
      changed = false;
      for (const solved of this.solution.values()) {
        this.reducer.spend();
        const value = this.substitute(solved.value);
        changed ||= value !== solved.value;
        solved.value = value;
      }
    }
  }

  /** Syntactic equality up to some equations. One that lies under abstractions holds for all values of their variables. */
  private congruent(equations: readonly Equation[], left: Term, right: Term, depth: number): boolean {
    const { terms, reducer } = this;
    reducer.spend();
    if (left === right) return true;
    const stated = (equation: Equation): boolean => {
      const here = [left, right].map((side) => reducer.substitution.shift(side, equation.depth));
      const [first, second] = [equation.left, equation.right].map((side) => reducer.substitution.shift(side, depth));
      return (here[0] === first && here[1] === second) || (here[0] === second && here[1] === first);
    };
    if (equations.some(stated)) return true;
    if (terms.shape(left) !== terms.shape(right)) return false;
    const alike = (part: (term: Term) => Term, binders = 0): boolean =>
      this.congruent(equations, part(left), part(right), depth + binders);
    if (terms.shape(left) === APPLICATION) {
      const head = terms.head(left);
      if (!this.strategy.usesEquationsUnderAnyHead && (this.isDefined(head) || this.unknowns.includes(head))) return false;
      return alike((term) => terms.operator(term)) && alike((term) => terms.argument(term));
    }
    return (
      terms.shape(left) === BINDING &&
      terms.binder(left) === terms.binder(right) &&
      (reducer.logic.isAbstraction(left) || alike((term) => terms.domain(term))) &&
      alike((term) => terms.body(term), 1)
    );
  }

  /** One step on an equation between different weak head normal forms. */
  private simplify({ depth, left, right }: Equation): Outcome {
    const { terms, reducer } = this;
    const { logic } = reducer;
    const sides = [
      [left, right],
      [right, left],
    ] as const;
    if (sides.some(([side]) => side === logic.type || side === logic.kind)) return "unsatisfiable";
    if (terms.shape(left) === BINDING && terms.shape(right) === BINDING && terms.binder(left) === terms.binder(right)) {
      const bodies = { depth: depth + 1, left: terms.body(left), right: terms.body(right) };
      return logic.isProduct(left) ? [{ depth, left: terms.domain(left), right: terms.domain(right) }, bodies] : [bodies];
    }
    for (const [side, other] of sides) {
      if (!this.eta || !logic.isAbstraction(side)) continue;
      return [
        {
          depth: depth + 1,
          left: terms.body(side),
          right: terms.application(reducer.substitution.shift(other, 1), terms.variable(0)),
        },
      ];
    }
    if (!this.strategy.solvesWithDefinableConstants) {
      for (const [side, other] of sides) if (this.isDefined(side)) return this.leave(side, other, depth);
    }
    // Of two variables, the later is expressed by the earlier, so that the context stays well ordered.
    const bare = this.unknowns.findLast((unknown) => unknown === left || unknown === right);
    if (bare !== undefined) return this.solveFor(bare, bare === left ? right : left, depth);
    for (const [side, other] of sides) if (this.unknowns.includes(terms.head(side))) return this.solveFor(side, other, depth);
    for (const [side, other] of sides) if (this.isDefined(terms.head(side))) return this.leave(side, other, depth);
    const operands = terms.arguments(left);
    const others = terms.arguments(right);
    if (terms.head(left) !== terms.head(right) || operands.length !== others.length) return "unsatisfiable";
    return operands.map((operand, index) => ({ depth, left: operand, right: others[index]! }));
  }

  private isDefined(head: Term): boolean {
    return this.terms.shape(head) === SYMBOL && !this.reducer.signature.entry(head).injective;
  }

  /** `side` may reduce to anything, but never to a term with a bound variable that it does not have. */
  private leave(side: Term, other: Term, depth: number): Outcome {
    const available = looseVariables(this.terms, side);
    return this.surelyHas(other, 0, (index) => index < depth && !available.has(index), NONE) ? "unsatisfiable" : "unsolved";
  }

  /** `side` is a variable, applied or not. */
  private solveFor(side: Term, other: Term, depth: number): Outcome {
    const { terms, reducer } = this;
    const unknown = terms.head(side);
    const operands = terms.arguments(side);
    if (this.leave(side, other, depth) === "unsatisfiable") return "unsatisfiable";
    if (side === unknown && this.surelyHas(other, 0, () => false, unknown)) return "unsatisfiable";
    if (operands.some((operand) => terms.shape(operand) !== VARIABLE) || new Set(operands).size < operands.length)
      return "unsolved";
    let value = solve(reducer, { depth, parameters: operands.map((operand) => terms.variableIndex(operand)) }, other);
    if (value === NONE) return "unsolved";
    const circular = (): boolean => this.finder.symbolsOf([value]).includes(unknown);
    if (circular()) value = reducer.normalForm(value);
    if (circular()) return side === unknown ? "unsatisfiable" : "unsolved";
    if ((this.solution.get(unknown)?.arity ?? Number.POSITIVE_INFINITY) <= operands.length) return "unsolved";
    this.solution.set(unknown, { arity: operands.length, value });
    return "solved";
  }

  /** Whether a loose variable that passes `test`, or the symbol `unknown`, stays in every reduct of every instance of the term. */
  private surelyHas(term: Term, depth: number, test: (index: number) => boolean, unknown: Term): boolean {
    const { terms } = this;
    if (term === NONE) return false;
    this.reducer.spend();
    if (terms.shape(term) === BINDING) {
      return (
        this.surelyHas(terms.domain(term), depth, test, unknown) || this.surelyHas(terms.body(term), depth + 1, test, unknown)
      );
    }
    const head = terms.head(term);
    if (head === unknown) return true;
    if (terms.shape(head) === VARIABLE && terms.variableIndex(head) >= depth && test(terms.variableIndex(head) - depth))
      return true;
    if (terms.shape(head) === BINDING || this.unknowns.includes(head) || this.isDefined(head)) return false;
    return terms.arguments(term).some((operand) => this.surelyHas(operand, depth, test, unknown));
  }
}

/**
 * Proves that two terms are equal up to β, η and the unfolding of definitions. It is lazy: it stops where the sides agree, tries the
 * arguments of equal heads before it unfolds them, and remembers every answer.
 */
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import type { Kernel, Theorem } from "./kernel.ts";
import type { Hol } from "./syntax.ts";

/** `null` stands for reflexivity, which needs no step. */
export type Equation = Theorem | null;

export interface Unfolding {
  /** Of two constants, that of the higher rank unfolds first. */
  readonly rank: number;
  /** ⊢ c = t */
  theorem(): Theorem;
}

export interface Equalities {
  definitionOf?(symbol: Term): Unfolding | undefined;
  /** ⊢ (λx. f x) = f */
  eta?(f: Term): Theorem;
  /** It throws once the work is past its budget. */
  spend?(): void;
}

const RIGID = -1;

export class Conversion {
  private readonly kernel: Kernel;
  private readonly terms: Terms;
  private readonly hol: Hol;
  private readonly equalities: Equalities;
  private readonly equations = new Map<Term, Map<Term, Equation | undefined>>();
  private readonly steps = new Map<Term, Theorem>();
  private readonly schemes = new Map<string, { readonly theorem: Theorem; readonly parameters: Term[] }>();

  constructor(kernel: Kernel, equalities: Equalities) {
    this.kernel = kernel;
    this.terms = kernel.terms;
    this.hol = kernel.hol;
    this.equalities = equalities;
  }

  /** Γ ⊢ p gives Γ ⊢ goal. */
  convert(theorem: Theorem, goal: Term): Theorem {
    return this.rewrite(this.bridge(theorem.conclusion, goal), theorem);
  }

  bridge(left: Term, right: Term): Equation {
    const equation = this.equate(left, right);
    if (equation === undefined) throw new InputError("a proof proves the wrong proposition");
    return equation;
  }

  rewrite(equation: Equation, theorem: Theorem): Theorem {
    return equation === null ? theorem : this.kernel.eqMp(equation, theorem);
  }

  chain(first: Equation, second: Equation): Equation {
    return first === null ? second : second === null ? first : this.kernel.trans(first, second);
  }

  /** Reduces at the head until `done` holds or nothing reduces. */
  reduce(term: Term, done: (term: Term) => boolean): { readonly equation: Equation; readonly term: Term } {
    let [equation, current]: [Equation, Term] = [null, term];
    while (!done(current) && this.rank(current) !== RIGID) {
      const step = this.step(current);
      [equation, current] = [this.chain(equation, step), this.terms.argument(step.conclusion)];
    }
    return { equation, term: current };
  }

  /** `undefined` if the terms are not equal. */
  equate(left: Term, right: Term): Equation | undefined {
    if (left === right) return null;
    if (!this.equations.has(left)) this.equations.set(left, new Map());
    const known = this.equations.get(left)!;
    if (!known.has(right)) {
      this.equalities.spend?.();
      const converse = this.equations.get(right)?.get(left);
      known.set(right, converse ? this.kernel.sym(converse) : this.compare(left, right));
    }
    return known.get(right);
  }

  private compare(left: Term, right: Term): Equation | undefined {
    const { kernel, terms, hol } = this;
    const [leftRank, rightRank] = [this.rank(left), this.rank(right)];
    if (leftRank === rightRank && leftRank !== Number.POSITIVE_INFINITY && hol.isApplication(left) && hol.isApplication(right)) {
      const congruence = terms.head(left) === terms.head(right) ? this.congruence(left, right) : undefined;
      if (congruence !== undefined || leftRank === RIGID) return congruence;
    }
    if (leftRank !== RIGID || rightRank !== RIGID) {
      const step = this.step(leftRank >= rightRank ? left : right);
      const reduct = terms.argument(step.conclusion);
      const rest = leftRank >= rightRank ? this.equate(reduct, right) : this.equate(left, reduct);
      return rest === undefined ? undefined : leftRank >= rightRank ? this.chain(step, rest) : this.chain(rest, kernel.sym(step));
    }
    const abstraction = [left, right].find((side) => terms.shape(side) === BINDING);
    const { eta } = this.equalities;
    if (abstraction === undefined || (eta === undefined && terms.shape(left) !== terms.shape(right))) return undefined;
    if (kernel.typing.typeOf(left) !== kernel.typing.typeOf(right)) return undefined;
    const variable = kernel.variables.fresh(terms.boundName(abstraction), terms.domain(abstraction), left, right);
    const body = (side: Term): Term =>
      terms.shape(side) === BINDING ? kernel.variables.open(side, variable) : terms.application(side, variable);
    const inner = this.equate(body(left), body(right));
    if (inner === undefined) return undefined;
    const middle = inner && kernel.absThm(variable, inner);
    if (terms.shape(left) !== BINDING) return this.chain(kernel.sym(eta!(left)), middle);
    return terms.shape(right) === BINDING ? middle : this.chain(middle, eta!(right));
  }

  private congruence(left: Term, right: Term): Equation | undefined {
    const { kernel, terms, hol } = this;
    if (left === right) return null;
    if (!hol.isApplication(left) || !hol.isApplication(right)) return undefined;
    const operator = this.congruence(terms.operator(left), terms.operator(right));
    const argument = operator === undefined ? undefined : this.equate(terms.argument(left), terms.argument(right));
    if (operator === undefined || argument === undefined) return undefined;
    return kernel.appThm(operator ?? kernel.refl(terms.operator(left)), argument ?? kernel.refl(terms.argument(left)));
  }

  private rank(term: Term): number {
    const head = this.terms.head(term);
    const shape = this.terms.shape(head);
    if (shape === BINDING) return head === term ? RIGID : Number.POSITIVE_INFINITY;
    return shape === SYMBOL ? (this.equalities.definitionOf?.(head)?.rank ?? RIGID) : RIGID;
  }

  /** ⊢ term = a reduct. It takes as many arguments as the head has abstractions, by one substitution into a theorem that is proved once. */
  private step(term: Term): Theorem {
    if (this.steps.has(term)) return this.steps.get(term)!;
    const { kernel, terms, hol } = this;
    this.equalities.spend?.();
    const [head = NONE, ...operands] = hol.spine(term);
    const definition = terms.shape(head) === BINDING ? undefined : this.equalities.definitionOf!(terms.head(head))!.theorem();
    let count = 0;
    for (
      let body = definition ? terms.argument(definition.conclusion) : head;
      count < operands.length && terms.shape(body) === BINDING;
      count++
    )
      body = terms.body(body);
    let theorem: Theorem;
    if (definition === undefined && count === 1) theorem = kernel.betaConv(terms.application(head, operands[0]!));
    else {
      const general = definition ? hol.first(definition.conclusion) : head;
      const scheme = this.schemeFor(general, count, definition ?? null);
      const types = definition ? kernel.variables.match(terms.argument(general), terms.argument(head))! : [];
      const instance = kernel.variables.substituter(types);
      theorem = kernel.subst(
        [...types, ...scheme.parameters.map((parameter, at) => [instance(parameter), operands[at]!] as const)],
        scheme.theorem,
      );
    }
    for (const operand of operands.slice(count)) theorem = kernel.appThm(theorem, kernel.refl(operand));
    this.steps.set(term, theorem);
    return theorem;
  }

  /** ⊢ head x₁ … xₙ = body */
  private schemeFor(head: Term, count: number, definition: Equation): { readonly theorem: Theorem; readonly parameters: Term[] } {
    const { kernel, terms } = this;
    const key = `${head} ${count}`;
    if (!this.schemes.has(key)) {
      const parameters: Term[] = [];
      let [equation, rest] = [definition, definition ? terms.argument(definition.conclusion) : head];
      while (parameters.length < count) {
        // Two that differ in type alone might become one under a substitution.
        let name = terms.boundName(rest);
        while (parameters.some((each) => this.hol.nameOf(each).startsWith(name))) name += "'";
        const parameter = kernel.variables.fresh(name, terms.domain(rest), head, ...parameters);
        const beta = kernel.betaConv(terms.application(rest, parameter));
        [equation, rest] = [
          this.chain(equation && kernel.appThm(equation, kernel.refl(parameter)), beta),
          terms.argument(beta.conclusion),
        ];
        parameters.push(parameter);
      }
      this.schemes.set(key, { theorem: equation!, parameters });
    }
    return this.schemes.get(key)!;
  }
}

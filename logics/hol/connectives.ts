/**
 * The connectives of OpenTheory's standard library, and their rules of natural deduction. Each rule is an instance of a lemma in
 * base.ts.
 */
import { InputError } from "../../graph/problem.ts";
import { BINDING, type Term, type Terms } from "../../graph/terms.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Kernel, Theorem } from "./kernel.ts";
import type { Hol } from "./syntax.ts";

export const BASE: ModuleUri = "proofmill://preludes?base";

export class Connectives {
  readonly kernel: Kernel;
  readonly hol: Hol;
  readonly terms: Terms;
  readonly truth: Term;
  /** The variables that the lemmas are stated with. */
  readonly A: Term;
  readonly B: Term;
  readonly p: Term;
  readonly q: Term;
  private readonly implies: Term;
  private readonly all: Term;
  private readonly lemmas = new Map<string, Theorem>();

  constructor(kernel: Kernel) {
    const { hol } = kernel;
    [this.kernel, this.hol, this.terms] = [kernel, hol, kernel.terms];
    [this.A, this.B] = [hol.typeVariable("A"), hol.typeVariable("B")];
    [this.p, this.q] = [hol.variable("p", hol.bool), hol.variable("q", hol.bool)];
    [this.truth, this.implies, this.all] = [
      hol.constant(this.symbol("true"), hol.bool),
      this.symbol("implies"),
      this.symbol("all"),
    ];
  }

  symbol(name: string): Term {
    return this.terms.symbol(BASE, name);
  }

  lemma(name: string): Theorem {
    if (!this.lemmas.has(name)) this.lemmas.set(name, this.kernel.cite(this.symbol(name)));
    return this.lemmas.get(name)!;
  }

  equal(left: Term, right: Term): Term {
    return this.hol.equation(this.kernel.typing.typeOf(left), left, right);
  }

  binary(name: "and" | "or" | "implies", left: Term, right: Term): Term {
    const { bool } = this.hol;
    return this.terms.apply(this.hol.constant(this.symbol(name), this.hol.fun(bool, bool, bool)), [left, right]);
  }

  /** `a ⟹ b ⟹ …` */
  imp(...parts: Term[]): Term {
    return parts.reduceRight((rest, premise) => this.binary("implies", premise, rest));
  }

  /** A quantifier over `type`, applied to a predicate. */
  quantified(name: "all" | "exists", type: Term, predicate: Term): Term {
    const { hol } = this;
    return this.terms.application(hol.constant(this.symbol(name), hol.fun(hol.fun(type, hol.bool), hol.bool)), predicate);
  }

  forall(variables: readonly Term[], body: Term): Term {
    return variables.reduceRight(
      (inner, variable) => this.quantified("all", this.terms.argument(variable), this.lambda([variable], inner)),
      body,
    );
  }

  lambda(variables: readonly Term[], body: Term): Term {
    return variables.reduceRight((inner, variable) => this.kernel.variables.abstract(variable, inner), body);
  }

  choice(predicate: Term): Term {
    const type = this.kernel.typing.typeOf(predicate);
    return this.terms.application(this.hol.constant(this.hol.select, this.hol.fun(type, this.hol.first(type))), predicate);
  }

  /** Some element of a type. */
  anyOf(type: Term): Term {
    return this.choice(this.hol.binding("x", type, this.truth));
  }

  isImplication(term: Term): boolean {
    return this.hol.isBinary(term, this.implies);
  }

  isUniversal(term: Term): boolean {
    return this.terms.head(term) === this.all && this.hol.isApplication(term);
  }

  /** The type that a universal ranges over. */
  rangeOf(universal: Term): Term {
    return this.hol.first(this.hol.first(this.hol.first(universal)));
  }

  /** What a universal says of a value. */
  instanceOf(universal: Term, value: Term): Term {
    const predicate = this.terms.argument(universal);
    return this.terms.shape(predicate) === BINDING
      ? this.kernel.variables.open(predicate, value)
      : this.terms.application(predicate, value);
  }

  /** Γ ⊢ p and Δ ⊢ q give Γ ∪ Δ ⊢ p ∧ q. */
  conjoin(first: Theorem, second: Theorem): Theorem {
    return this.kernel.proveHyp(
      first,
      this.kernel.proveHyp(second, this.about("and_intro", first.conclusion, second.conclusion)),
    );
  }

  /** Γ ⊢ q gives Γ − p ⊢ p ⟹ q. */
  discharge(premise: Term, theorem: Theorem): Theorem {
    const { kernel } = this;
    const lemma = (name: string): Theorem => this.about(name, premise, theorem.conclusion);
    const both = theorem.conclusion === premise ? lemma("and_intro") : kernel.proveHyp(theorem, lemma("and_intro"));
    return kernel.eqMp(lemma("implies_intro"), kernel.deductAntisym(both, lemma("and_left")));
  }

  /** Γ ⊢ p ⟹ q and Δ ⊢ p give Γ ∪ Δ ⊢ q. Without the second, p becomes a hypothesis. */
  modusPonens(implication: Theorem, premise?: Theorem): Theorem {
    const { kernel } = this;
    const { conclusion } = implication;
    if (!this.isImplication(conclusion)) throw new InputError("a proof that is of no implication is given a proof");
    const open = kernel.proveHyp(
      implication,
      this.about("implies_elim", this.hol.first(conclusion), this.terms.argument(conclusion)),
    );
    return premise === undefined ? open : kernel.proveHyp(premise, open);
  }

  /** Γ ⊢ p gives Γ ⊢ ∀x. p, if x is not free in Γ. */
  generalise(variable: Term, theorem: Theorem): Theorem {
    const { kernel, terms, hol } = this;
    const equation = kernel.absThm(variable, kernel.deductAntisym(theorem, this.lemma("truth")));
    const type = terms.argument(variable);
    const lemma = kernel.subst(
      [
        [this.A, type],
        [hol.variable("P", hol.fun(type, hol.bool)), hol.first(equation.conclusion)],
      ],
      this.lemma("all_intro"),
    );
    return kernel.eqMp(lemma, equation);
  }

  /** Γ ⊢ ∀x. p gives Γ ⊢ p[t/x], for each value in turn. */
  specialise(universal: Theorem, ...values: Term[]): Theorem {
    const { kernel, terms, hol } = this;
    return values.reduce((theorem, value) => {
      if (!this.isUniversal(theorem.conclusion)) throw new InputError("a proof that is of no universal is given a term");
      const [type, predicate] = [this.rangeOf(theorem.conclusion), terms.argument(theorem.conclusion)];
      const pairs = [
        [this.A, type],
        [hol.variable("P", hol.fun(type, hol.bool)), predicate],
        [hol.variable("x", type), value],
      ] as const;
      const applied = kernel.proveHyp(theorem, kernel.subst(pairs, this.lemma("all_elim")));
      return terms.shape(predicate) === BINDING ? kernel.eqMp(kernel.betaConv(applied.conclusion), applied) : applied;
    }, universal);
  }

  /** ⊢ (λx. f x) = f */
  eta(f: Term): Theorem {
    const type = this.kernel.typing.typeOf(f);
    return this.kernel.subst(
      [
        [this.A, this.hol.first(type)],
        [this.B, this.terms.argument(type)],
        [this.hol.variable("t", type), f],
      ],
      this.lemma("eta"),
    );
  }

  /** A lemma, with values for `p` and `q`. */
  about(name: string, p: Term, q: Term): Theorem {
    return this.kernel.subst(
      [
        [this.p, p],
        [this.q, q],
      ],
      this.lemma(name),
    );
  }
}

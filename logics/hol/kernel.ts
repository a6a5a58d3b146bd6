/** The kernel of higher-order logic, with the primitive rules of OpenTheory's articles. Only it can make a theorem. */
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, type Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant } from "../../graph/theory.ts";
import { ABSTRACTS, Hol, type Pairs, REPRESENTS, type RuleName, type Sequent, WITNESS } from "./syntax.ts";
import { type Signature, Typing } from "./typing.ts";
import { Variables } from "./variables.ts";

declare const sealed: unique symbol;

/** Its hypotheses are in ascending order. */
export interface Theorem extends Sequent {
  readonly proof: Term;
  readonly [sealed]: true;
}

function union(left: readonly Term[], right: readonly Term[]): readonly Term[] {
  if (left.length === 0 || left === right) return right;
  return right.length === 0 ? left : ascending([...left, ...right]);
}

export const ascending = (terms: readonly Term[]): readonly Term[] =>
  terms.length < 2 ? terms : [...new Set(terms)].sort((left, right) => left - right);
const without = (terms: readonly Term[], term: Term): readonly Term[] =>
  terms.includes(term) ? terms.filter((each) => each !== term) : terms;

export class Kernel {
  /** It ignores names, so that to be equal is to be α-equal. */
  readonly terms = new Terms("ignore");
  readonly hol = new Hol(this.terms);
  readonly variables = new Variables(this.hol);
  readonly typing: Typing;
  private readonly signature: Signature;

  /** What `signature` gives is trusted. `checkDeclaration` tells whether it may be. */
  constructor(signature: Signature) {
    this.signature = signature;
    this.typing = new Typing(this.hol, this.variables, signature);
  }

  /** ⊢ t = t */
  refl(term: Term): Theorem {
    return this.theorem([], this.equate(term, term), "refl", term);
  }

  /** p ⊢ p */
  assume(proposition: Term): Theorem {
    this.require(this.typing.typeOf(proposition) === this.hol.bool, "assume", "its term is no proposition");
    return this.theorem([proposition], proposition, "assume", proposition);
  }

  /** ⊢ (λv. t) u = t[u/v] */
  betaConv(redex: Term): Theorem {
    const { terms, hol } = this;
    this.require(hol.isApplication(redex) && terms.shape(terms.operator(redex)) === BINDING, "betaConv", "its term is no redex");
    return this.theorem(
      [],
      this.equate(redex, this.variables.open(terms.operator(redex), terms.argument(redex))),
      "betaConv",
      redex,
    );
  }

  /** Γ ⊢ t = u gives Γ ⊢ (λv. t) = (λv. u), if v is not free in Γ. */
  absThm(variable: Term, { hypotheses, conclusion, proof }: Theorem): Theorem {
    const { hol, variables } = this;
    const [type, left, right] = this.sides(conclusion, "absThm");
    this.require(
      hol.isVariable(variable) && !hypotheses.some((each) => variables.isFree(variable, each)),
      "absThm",
      "its variable is free in a hypothesis",
    );
    const equation = hol.equation(
      hol.fun(this.typing.typeOf(variable), type),
      variables.abstract(variable, left),
      variables.abstract(variable, right),
    );
    return this.theorem(hypotheses, equation, "absThm", variable, proof);
  }

  /** Γ ⊢ f = g and Δ ⊢ x = y give Γ ∪ Δ ⊢ f x = g y. */
  appThm(first: Theorem, second: Theorem): Theorem {
    const { terms, hol } = this;
    const [[type, f, g], [domain, x, y]] = [this.sides(first.conclusion, "appThm"), this.sides(second.conclusion, "appThm")];
    this.require(
      terms.head(type) === hol.arrow && hol.first(type) === domain,
      "appThm",
      "the function and its argument do not fit in type",
    );
    return this.joint(
      first,
      second,
      hol.equation(terms.argument(type), terms.application(f, x), terms.application(g, y)),
      "appThm",
    );
  }

  /** Γ ⊢ p = q and Δ ⊢ p give Γ ∪ Δ ⊢ q. */
  eqMp(first: Theorem, second: Theorem): Theorem {
    const [, left, right] = this.sides(first.conclusion, "eqMp");
    this.require(left === second.conclusion, "eqMp", "the second theorem is not the left side of the first");
    return this.joint(first, second, right, "eqMp");
  }

  /** Γ ⊢ p and Δ ⊢ q give (Γ − q) ∪ (Δ − p) ⊢ p = q. */
  deductAntisym(first: Theorem, second: Theorem): Theorem {
    const hypotheses = union(without(first.hypotheses, second.conclusion), without(second.hypotheses, first.conclusion));
    return this.theorem(
      hypotheses,
      this.hol.equation(this.hol.bool, first.conclusion, second.conclusion),
      "deductAntisym",
      first.proof,
      second.proof,
    );
  }

  /** Γ ⊢ p gives Γσ ⊢ pσ. */
  subst(pairs: Pairs, theorem: Theorem): Theorem {
    const { hol, typing } = this;
    const changes = pairs.filter(([variable, value]) => variable !== value);
    if (changes.length === 0) return theorem;
    for (const [variable, value] of changes) {
      if (hol.isTypeVariable(variable)) typing.checkType(value);
      else
        this.require(
          hol.isVariable(variable) && typing.typeOf(variable) === typing.typeOf(value),
          "subst",
          "a variable and its value differ in type",
        );
    }
    const key = hol.pairs(changes);
    const image = this.variables.substituter(changes, key);
    return this.theorem(ascending(theorem.hypotheses.map(image)), image(theorem.conclusion), "subst", key, theorem.proof);
  }

  /** Γ ⊢ t = u gives Γ ⊢ u = t. */
  sym({ hypotheses, conclusion, proof }: Theorem): Theorem {
    const [type, left, right] = this.sides(conclusion, "sym");
    return this.theorem(hypotheses, this.hol.equation(type, right, left), "sym", proof);
  }

  /** Γ ⊢ s = t and Δ ⊢ t = u give Γ ∪ Δ ⊢ s = u. */
  trans(first: Theorem, second: Theorem): Theorem {
    const [[type, left, middle], [, again, right]] = [
      this.sides(first.conclusion, "trans"),
      this.sides(second.conclusion, "trans"),
    ];
    this.require(middle === again, "trans", "the two equations do not meet");
    return this.joint(first, second, this.hol.equation(type, left, right), "trans");
  }

  /** Γ ⊢ p and Δ ⊢ q give Γ ∪ (Δ − p) ⊢ q. */
  proveHyp(first: Theorem, second: Theorem): Theorem {
    const hypotheses = union(first.hypotheses, without(second.hypotheses, first.conclusion));
    return this.theorem(hypotheses, second.conclusion, "proveHyp", first.proof, second.proof);
  }

  /** A theorem or an assumption that is declared. */
  cite(symbol: Term): Theorem {
    const declared = this.signature(symbol);
    this.require(this.hol.kindOf(declared) === "theorem", "a citation", "it is of no theorem");
    const { hypotheses, conclusion } = this.hol.sequentOf(declared.type);
    return { hypotheses: ascending(hypotheses), conclusion, proof: symbol } as Theorem;
  }

  /** ⊢ c = t */
  definition(symbol: Term): Theorem {
    const declared = this.signature(symbol);
    const { type, definiens } = declared;
    this.require(this.hol.kindOf(declared) === "constant" && definiens !== NONE, "definition", "its constant is not defined");
    return this.theorem([], this.hol.equation(type, this.hol.constant(symbol, type), definiens), "definition", symbol);
  }

  /** ⊢ (λa. abs (rep a)) = (λa. a) and ⊢ (λr. rep (abs r) = r) = (λr. P r) */
  typeDefinition(abs: Term, rep: Term): [absRep: Theorem, repAbs: Theorem] {
    const { terms, hol, variables } = this;
    const operator = attributeOf(this.signature(abs), ABSTRACTS);
    this.require(
      operator !== undefined && operator === attributeOf(this.signature(rep), REPRESENTS),
      "defineTypeOp",
      "the morphisms are not those of one type",
    );
    const { predicate, old, defined } = this.carving(operator!, this.signature(operator!));
    const [up, down] = [hol.constant(abs, hol.fun(old, defined)), hol.constant(rep, hol.fun(defined, old))];
    const [a, r] = [hol.variable("a", defined), hol.variable("r", old)];
    const apply = (first: Term, second: Term, value: Term): Term => terms.application(first, terms.application(second, value));
    const equation = (variable: Term, left: Term, right: Term): Term =>
      this.equate(variables.abstract(variable, left), variables.abstract(variable, right));
    return [
      this.theorem([], equation(a, apply(up, down, a), a), "absRep", abs, rep),
      this.theorem(
        [],
        equation(r, hol.equation(old, apply(down, up, r), r), terms.application(predicate, r)),
        "repAbs",
        abs,
        rep,
      ),
    ];
  }

  /** A statement must be well typed, and a definition conservative. The proof of a theorem is not looked at. */
  checkDeclaration(symbol: Term, declared: Constant): void {
    const { hol, typing, variables } = this;
    const { type, definiens } = declared;
    const kind = hol.kindOf(declared);
    if (kind === "type" && attributeOf(declared, WITNESS) !== undefined) this.carving(symbol, declared);
    if (kind === "theorem") for (const part of this.terms.arguments(type)) this.assume(part);
    if (kind !== "constant") return;
    typing.checkType(type);
    if (definiens === NONE) return;
    this.require(typing.typeOf(definiens) === type, "defineConst", "its term is not of its type");
    const free = variables.of(definiens);
    this.require(free.variables.length === 0, "defineConst", "its term has a free variable");
    this.require(
      free.types.length === variables.of(type).types.length,
      "defineConst",
      "its term has a type variable that its type has not",
    );
  }

  /** A type is carved out of an old one by a closed predicate with a witness. Its parameters are the predicate's type variables. */
  private carving(symbol: Term, declared: Constant): { predicate: Term; old: Term; defined: Term } {
    const { terms, hol } = this;
    const witness = attributeOf(declared, WITNESS);
    this.require(witness !== undefined, "defineTypeOp", "its type is not defined");
    const { hypotheses, conclusion } = this.cite(witness!);
    this.require(hypotheses.length === 0 && hol.isApplication(conclusion), "defineTypeOp", "its theorem is not ⊢ P t");
    const [predicate, parameters] = [terms.operator(conclusion), terms.arguments(declared.type)];
    const { types, variables } = this.variables.of(predicate);
    this.require(variables.length === 0, "defineTypeOp", "its predicate has a free variable");
    const agree = parameters.length === types.length && types.every((type) => parameters.includes(type));
    this.require(agree, "defineTypeOp", "its type variables are not those of its predicate");
    return { predicate, old: this.typing.typeOf(terms.argument(conclusion)), defined: terms.apply(symbol, parameters) };
  }

  private equate(left: Term, right: Term): Term {
    return this.hol.equation(this.typing.typeOf(left), left, right);
  }

  private sides(equation: Term, rule: RuleName): [type: Term, left: Term, right: Term] {
    const { hol } = this;
    this.require(hol.isBinary(equation, hol.equals), rule, "a theorem is no equation");
    return [hol.equated(equation), hol.first(equation), this.terms.argument(equation)];
  }

  private require(condition: boolean, rule: string, fault: string): void {
    if (!condition) throw new InputError(`${rule} fails: ${fault}`);
  }

  private joint(first: Theorem, second: Theorem, conclusion: Term, rule: RuleName): Theorem {
    return this.theorem(union(first.hypotheses, second.hypotheses), conclusion, rule, first.proof, second.proof);
  }

  private theorem(hypotheses: readonly Term[], conclusion: Term, rule: RuleName, first: Term, second = NONE): Theorem {
    const proof = this.terms.application(this.hol.rules[rule], first);
    return { hypotheses, conclusion, proof: second === NONE ? proof : this.terms.application(proof, second) } as Theorem;
  }
}

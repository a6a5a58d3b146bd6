/**
 * Higher-order logic over the five shapes. A free variable is its name applied to its type, and a constant its symbol applied to the
 * type of that occurrence. Bound variables are de Bruijn indices, so in an arena that ignores names α-equal terms are one integer.
 * A proof is a rule's symbol applied to the operands that the rule has in an article, or the symbol of a theorem.
 */
import { factTable } from "../../graph/facts.ts";
import { APPLICATION, LITERAL, NONE, SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";

export const HOL: ModuleUri = `${LOGICS}?HOL`;
/** An article whose external symbols and assumptions are not yet bound to others; and a package, which binds them. */
export const ARTICLE: ModuleUri = `${LOGICS}?Article`;
export const PACKAGE: ModuleUri = `${LOGICS}?Package`;

export const RULES = [
  ...["refl", "assume", "betaConv", "absThm", "appThm", "eqMp", "deductAntisym", "subst", "sym", "trans", "proveHyp"],
  // The theorems of a definition, by their constants.
  ...["definition", "absRep", "repAbs"],
] as const;
export type RuleName = (typeof RULES)[number];

/** The primitive types and constants have OpenTheory's names. */
export const PRIMITIVE_TYPES: Readonly<Record<string, number>> = { bool: 0, "->": 2, ind: 0 };
export const PRIMITIVE_CONSTANTS = ["=", "select"];
export const HOL_SYMBOLS = [
  ...Object.keys(PRIMITIVE_TYPES),
  ...PRIMITIVE_CONSTANTS,
  ..."type sequent lambda pairs text tyvar var".split(" "),
  ...RULES,
];

export interface Facts {
  /** Of a type operator or a constant: its name in OpenTheory, as an article writes it between the quotes. */
  readonly spelling: string;
  /** Of a defined type: those of its two morphisms. */
  readonly morphisms: readonly [abs: string, rep: string];
}
export const { fact, factOf } = factTable<Facts>(HOL);

/** The attribute of a defined type. Its value is the theorem `⊢ P t`. */
export const WITNESS = "witness";
/** The attributes of its morphisms. Their value is the type operator. */
export const [ABSTRACTS, REPRESENTS] = ["abstracts", "represents"];
/** Marks a theorem or an assumption that its package does not export. */
export const HIDDEN = "hidden";

/** Whether a declaration has a definiens or a proof at hand, or is a defined type or one of its morphisms. */
export function isDefined(declared: Constant): boolean {
  return declared.definiens !== NONE || [WITNESS, ABSTRACTS, REPRESENTS].some((key) => attributeOf(declared, key) !== undefined);
}

export interface Sequent {
  /** Without repeats. */
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
}

/** What goes for each type variable and each free variable. A variable has its type as it is after the types are substituted. */
export type Pairs = readonly (readonly [variable: Term, value: Term])[];

/** One step of an OpenTheory name, with its special characters escaped. */
export function escapeStep(text: string): string {
  return text.replace(/[\\".\n\t]/g, (character) => `\\${{ "\n": "n", "\t": "t" }[character] ?? character}`);
}

export function stepsOfSpelling(spelling: string): string[] {
  const steps = [""];
  for (const [piece] of spelling.matchAll(/\\.|\.|[^\\.]+/gs)) {
    if (piece === ".") steps.push("");
    else steps[steps.length - 1] += piece.startsWith("\\") ? ({ n: "\n", t: "\t" }[piece[1]!] ?? piece[1]!) : piece;
  }
  return steps;
}

export class Hol {
  readonly terms: Terms;
  readonly bool: Term;
  readonly arrow: Term;
  readonly equals: Term;
  readonly select: Term;
  /** Applied to its parameters, it is what a type operator is declared as. */
  readonly type: Term;
  readonly rules: Readonly<Record<RuleName, Term>>;
  private readonly ruleNames = new Map<Term, RuleName>();
  private readonly lambda: Term;
  private readonly sequentHead: Term;
  private readonly names: { readonly tyvar: Term; readonly var: Term };

  constructor(terms: Terms) {
    this.terms = terms;
    [this.bool, this.arrow, this.equals, this.select] = [this.own("bool"), this.own("->"), this.own("="), this.own("select")];
    [this.type, this.lambda, this.sequentHead] = [this.own("type"), this.own("lambda"), this.own("sequent")];
    this.names = { tyvar: this.own("tyvar"), var: this.own("var") };
    for (const name of RULES) this.ruleNames.set(this.own(name), name);
    this.rules = Object.fromEntries(RULES.map((name) => [name, this.own(name)])) as Record<RuleName, Term>;
  }

  own(name: string): Term {
    return this.terms.symbol(HOL, name);
  }

  typeVariable(name: string): Term {
    return this.terms.literal(this.names.tyvar, name);
  }

  isTypeVariable(type: Term): boolean {
    return this.terms.shape(type) === LITERAL;
  }

  /** `a → b → …` */
  fun(...types: Term[]): Term {
    return types.reduceRight((range, domain) => this.terms.application(this.terms.application(this.arrow, domain), range));
  }

  variable(name: string, type: Term): Term {
    return this.terms.application(this.terms.literal(this.names.var, name), type);
  }

  isVariable(term: Term): boolean {
    return this.terms.shape(term) === APPLICATION && this.terms.shape(this.terms.operator(term)) === LITERAL;
  }

  nameOf(variable: Term): string {
    return this.terms.literalValue(this.terms.head(variable));
  }

  constant(symbol: Term, type: Term): Term {
    return this.terms.application(symbol, type);
  }

  /** A free variable or a constant. `Terms.argument` gives its type. */
  isLeaf(term: Term): boolean {
    const shape = this.terms.shape(term) === APPLICATION && this.terms.shape(this.terms.operator(term));
    return shape === LITERAL || shape === SYMBOL;
  }

  isApplication(term: Term): boolean {
    return this.terms.shape(term) === APPLICATION && !this.isLeaf(term);
  }

  /** `[f, a, b]` of `f a b`. */
  spine(term: Term): Term[] {
    const parts: Term[] = [];
    let rest = term;
    for (; this.isApplication(rest); rest = this.terms.operator(rest)) parts.push(this.terms.argument(rest));
    parts.push(rest);
    return parts.reverse();
  }

  binding(name: string, type: Term, body: Term): Term {
    return this.terms.binding(this.terms.label(this.lambda, name || "x"), type, body);
  }

  equation(type: Term, left: Term, right: Term): Term {
    return this.terms.apply(this.constant(this.equals, this.fun(type, type, this.bool)), [left, right]);
  }

  /** Whether a term is the constant `symbol` with exactly two arguments. `first` and `Terms.argument` give them. */
  isBinary(term: Term, symbol: Term): boolean {
    const { terms } = this;
    return (
      terms.head(term) === symbol &&
      this.isApplication(term) &&
      this.isApplication(terms.operator(term)) &&
      this.isLeaf(terms.operator(terms.operator(term)))
    );
  }

  /** The left side of an equation; the domain of a function type. */
  first(binary: Term): Term {
    return this.terms.argument(this.terms.operator(binary));
  }

  /** The type of the sides of an equation. */
  equated(equation: Term): Term {
    return this.first(this.first(this.terms.operator(equation)));
  }

  /** The statement of a theorem or an assumption. */
  statement({ hypotheses, conclusion }: Sequent): Term {
    return this.terms.apply(this.sequentHead, [conclusion, ...hypotheses]);
  }

  sequentOf(statement: Term): Sequent {
    const [conclusion = NONE, ...hypotheses] = this.terms.arguments(statement);
    return { conclusion, hypotheses };
  }

  kindOf({ type }: Pick<Constant, "type">): "type" | "constant" | "theorem" {
    const head = this.terms.head(type);
    return head === this.type ? "type" : head === this.sequentHead ? "theorem" : "constant";
  }

  ruleOf(proof: Term): RuleName | undefined {
    return this.ruleNames.get(this.terms.head(proof));
  }

  pairs(pairs: Pairs): Term {
    return this.terms.apply(this.own("pairs"), pairs.flat());
  }

  pairsOf(term: Term): Pairs {
    const items = this.terms.arguments(term);
    return items.flatMap((item, index) => (index % 2 === 0 ? [[item, items[index + 1] ?? NONE] as const] : []));
  }
}

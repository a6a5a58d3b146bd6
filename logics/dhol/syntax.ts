/**
 * The terms of every TPTP dialect, which are those of DHOL ("The Dependently Typed Higher-Order Form for the TPTP World", section 3).
 * Types are terms, and all application is curried. A formula is a constant of the type `$istrue F`, as in "Representing Logics of
 * Theorem Provers". Checking turns each `= s t` into `@= A s t`.
 */
import { factTable } from "../../graph/facts.ts";
import { joinSteps } from "../../graph/names.ts";
import { BINDING, NONE, SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";

export const TPTP: ModuleUri = `${LOGICS}?TPTP`;

/** The meta-theories of files as they are read. Each can express those before it, but that TH0 has no polymorphism. */
export const DIALECTS = ["CNF", "FOF", "TF0", "TF1", "TH0", "TH1", "DHF"] as const;
export type Dialect = (typeof DIALECTS)[number];
export const dialectUri = (dialect: Dialect): ModuleUri => `${LOGICS}?${dialect}`;

/** A problem with its includes put in; one whose base types may be empty, as Coq's are; and one that is simply typed, and checked. */
export const PROBLEM: ModuleUri = `${LOGICS}?Problem`;
export const DHOL: ModuleUri = `${LOGICS}?DHOL`;
export const THF: ModuleUri = `${LOGICS}?THF`;

export const CONNECTIVES = ["&", "|", "=>", "<=", "<=>", "<~>", "~&", "~|"];
export const BINDERS = ["!", "?", "^", "!>", "@+", "@-"];
/** TH1's constants for the binders. */
export const BINDER_CONSTANTS: Readonly<Record<string, string>> = { "!!": "!", "??": "?", "@@+": "@+", "@@-": "@-" };
export const NUMBER_TYPES = ["$int", "$rat", "$real"];
export const BASE_TYPES = ["$o", "$i", ...NUMBER_TYPES];
/** Our extension: `A` refined by a predicate, `A` modulo a relation, and a type or a term under a precondition. */
export const [REFINEMENT, QUOTIENT, REQUIRES] = ["$$refinement", "$$quotient", "$$requires"];

const signatures = (names: string, arity: number, result: string): [string, readonly [number, string]][] =>
  names.split(" ").map((name) => [`$${name}`, [arity, result]]);
/** The number of arguments, which are of one type of numbers, and the result's type if it is another. */
export const ARITHMETIC: ReadonlyMap<string, readonly [arity: number, result: string]> = new Map([
  ...signatures("less lesseq greater greatereq", 2, "$o"),
  ...signatures("is_int is_rat", 1, "$o"),
  ...signatures("uminus floor ceiling truncate round", 1, ""),
  ...signatures("sum difference product quotient quotient_e quotient_t quotient_f remainder_e remainder_t remainder_f", 2, ""),
  ...NUMBER_TYPES.flatMap((type) => signatures(`to_${type.slice(1)}`, 1, type)),
]);

/** What a file may write with a dollar. */
export const DEFINED_WORDS = ["$tType", "$true", "$false", ...BASE_TYPES, ...ARITHMETIC.keys(), REFINEMENT, QUOTIENT, REQUIRES];
export const TPTP_SYMBOLS = [
  ...DEFINED_WORDS,
  ...CONNECTIVES,
  ...BINDERS,
  ...Object.keys(BINDER_CONSTANTS),
  ..."~ = @= $istrue list text role label conjecture implicit obligation premises later aside".split(" "),
];

export interface Facts {
  /** Of a formula. */
  readonly role: string;
  /** The name of the annotated formula, where that is not the constant's. */
  readonly label: string;
  /** For each type variable of a declaration from Coq, the outermost first, the level of its sort. See `universes.ts`. */
  readonly bounds: readonly number[];
  /** Of a type from Coq: its level is the highest of `least` and the levels of its arguments at the positions `deciding`. */
  readonly universe: { readonly least: number; readonly deciding: readonly number[] };
}
export const { fact, factOf } = factTable<Facts>(TPTP);

/** A role that is a mark too, so that outlines have it. */
export const CONJECTURE = "conjecture";
/** Marks a symbol that its file uses and does not declare. It has TPTP's default type, or none, and yields to any declaration. */
export const IMPLICIT = "implicit";
/**
 * Of an erased problem. An obligation has the list of the declarations that it may be proved from, and another with the axioms that come
 * later too. What only obligations need is marked as aside.
 */
export const [OBLIGATION, PREMISES, LATER, ASIDE] = ["obligation", "premises", "later", "aside"];
/** The directive after an include that selects some of its formulas. */
export const SELECTS = "selects";
/** The directive of a problem whose axioms may say less than its source does. A model of them shows nothing about the source. */
export const PARTIAL = "partial";
/** The directive that names a symbol whose declaration could not be read. No file may give that symbol a default type. */
export const REFUSES = "refuses";

/** Without types, one word may stand for symbols of several arities. The first keeps the word, and the others get this name. */
export const nameAtArity = (word: string, arity: number): string => joinSteps([word, `arity${arity}`]);

export class Dhol {
  readonly terms: Terms;
  readonly kind: Term;
  readonly bool: Term;
  readonly truth: Term;

  constructor(terms: Terms) {
    this.terms = terms;
    [this.kind, this.bool, this.truth] = [this.own("$tType"), this.own("$o"), this.own("$true")];
  }

  own(name: string): Term {
    return this.terms.symbol(TPTP, name);
  }

  form(name: string, ...operands: Term[]): Term {
    return this.terms.apply(this.own(name), operands);
  }

  /** The name of a term's binder, or that of its head if the head is the logic's own; otherwise empty. */
  formOf(term: Term): string {
    const { terms } = this;
    const head = terms.shape(term) === BINDING ? terms.binder(term) : terms.head(term);
    return terms.shape(head) === SYMBOL && terms.symbolName(head).module === TPTP ? terms.symbolName(head).name : "";
  }

  /** The binder of a binding; otherwise empty. */
  binderOf(term: Term): string {
    return this.terms.shape(term) === BINDING ? this.formOf(term) : "";
  }

  operands(term: Term): [Term, Term, Term] {
    return this.terms.arguments(term) as [Term, Term, Term];
  }

  bind(binder: string, name: string, domain: Term, body: Term): Term {
    return this.terms.binding(this.terms.label(this.own(binder), name), domain, body);
  }

  /** The same binder and name, with other parts. */
  rebind(binding: Term, domain: Term, body: Term): Term {
    return this.terms.binding(this.terms.labelOf(binding), domain, body);
  }

  /** `a > b > …`, of closed types. */
  arrow(...types: Term[]): Term {
    return types.reduceRight((range, domain) => this.bind("!>", "", domain, range));
  }

  /** This and `implies` leave out `$true`. */
  and(...parts: Term[]): Term {
    const proper = parts.filter((part) => part !== this.truth);
    return proper.length === 0 ? this.truth : proper.reduce((left, right) => this.form("&", left, right));
  }

  implies(premise: Term, conclusion: Term): Term {
    return premise === this.truth || conclusion === this.truth ? conclusion : this.form("=>", premise, conclusion);
  }

  /** What a constant states, or `NONE` if it is no formula. */
  formulaOf({ type }: Constant): Term {
    return type !== NONE && this.formOf(type) === "$istrue" ? this.terms.argument(type) : NONE;
  }

  roleOf(constant: Constant): string {
    return factOf(this.terms, constant, "role") ?? "type";
  }

  symbolDeclaration(name: string, type: Term, attributes: Constant["attributes"] = []): Constant {
    return { kind: "constant", name, type, definiens: NONE, opaque: false, attributes };
  }

  formulaDeclaration(name: string, role: string, formula: Term, attributes: Constant["attributes"] = []): Constant {
    return this.symbolDeclaration(name, this.form("$istrue", formula), [
      ...fact(this.terms, "role", role),
      ...(role === CONJECTURE ? [{ key: role, value: NONE }] : []),
      ...attributes,
    ]);
  }

  /** Whether a declared type ends in `$tType`, so that what has it is a type or a family of types. */
  isKind(type: Term): boolean {
    const form = this.formOf(type);
    return form === "!>"
      ? this.isKind(this.terms.body(type))
      : form === REQUIRES
        ? this.isKind(this.terms.argument(type))
        : type === this.kind;
  }

  /** How many type variables a declared type starts with. */
  typeParameters(type: Term): number {
    const { terms } = this;
    return this.binderOf(type) === "!>" && terms.domain(type) === this.kind ? 1 + this.typeParameters(terms.body(type)) : 0;
  }

  /** Whether a declared type is that of a family with a term among its arguments. */
  isIndexed(type: Term): boolean {
    const { terms } = this;
    if (this.binderOf(type) !== "!>") return false;
    return terms.domain(type) === this.kind ? this.isIndexed(terms.body(type)) : this.isKind(type);
  }
}

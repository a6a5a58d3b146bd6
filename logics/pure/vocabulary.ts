/**
 * The types and constants of Pure and of Isabelle/HOL whose meaning we rely on, as Isabelle declares and defines them. A name alone
 * proves nothing, since any library may have a theory `HOL` or `Set`. So each entry has the text that its declaration must have.
 */
import { APPLICATION, BINDING, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { moduleNameOf, type SymbolName } from "../../graph/uri.ts";
import { Pure } from "./syntax.ts";

export interface Word {
  /** What it is declared as, in the notation of `textOf`. */
  readonly type: string;
  /** The equation that defines it, in the notation of `textOf`. A word without one is primitive, and must stay undefined. */
  readonly definition?: string;
  /** The axioms of its theory that give a primitive its meaning. */
  readonly axioms?: readonly string[];
}

const PROP = "Pure.prop|type";
const BOOL = "HOL.bool|type";
const IND = "Nat.ind|type";

const apply = (...parts: string[]): string => `(${parts.join(" ")})`;
const bind = (domain: string, body: string): string => `[${domain}]${body}`;
const fun = (...types: string[]): string => types.reduceRight((range, domain) => apply("Pure.fun|type", domain, range));
const generic = (body: string): string => bind("type", body);
const setOf = (type: string): string => apply("Set.set|type", type);
const itself = (type: string): string => apply("Pure.itself|type", type);

const equivalent = (type: string, left: string, right: string): string => apply("Pure.eq|const", type, left, right);
const entails = (premise: string, conclusion: string): string => apply("Pure.imp|const", premise, conclusion);
const equal = (type: string, left: string, right: string): string => apply("HOL.eq|const", type, left, right);
const implies = (premise: string, conclusion: string): string => apply("HOL.implies|const", premise, conclusion);
const and = (left: string, right: string): string => apply("HOL.conj|const", left, right);
const all = (type: string, body: string): string => apply("HOL.All|const", type, bind(type, body));
const member = (type: string, element: string, set: string): string => apply("Set.member|const", type, element, set);

const QUANTIFIER = fun(fun("#0", BOOL), BOOL);
const CONNECTIVE = fun(BOOL, BOOL, BOOL);
const CHOICE = generic(fun(fun("#0", BOOL), "#0"));
const OF_SETS = ["mem_Collect_eq", "Collect_mem_eq"];
const OF_INFINITY = ["Suc_Rep_inject", "Suc_Rep_not_Zero_Rep"];

/** `c ≡ λP Q. ∀R. body` */
const connective = (key: string, body: string): string => equivalent(CONNECTIVE, key, bind(BOOL, bind(BOOL, all(BOOL, body))));
/** `c ≡ λP. body` */
const quantifier = (key: string, body: string): string => equivalent(QUANTIFIER, apply(key, "#0"), bind(fun("#0", BOOL), body));

export const VOCABULARY: ReadonlyMap<string, Word> = new Map<string, Word>([
  ["Pure.fun|type", { type: generic(generic("type")) }],
  [PROP, { type: "type" }],
  ["Pure.itself|type", { type: generic("type") }],
  ["Pure.dummy|type", { type: "type" }],
  ["Pure.proof|type", { type: "type" }],
  ["Pure.imp|const", { type: fun(PROP, PROP, PROP) }],
  ["Pure.all|const", { type: generic(fun(fun("#0", PROP), PROP)) }],
  ["Pure.eq|const", { type: generic(fun("#0", "#0", PROP)) }],
  ["Pure.type|const", { type: generic(itself("#0")) }],
  ["Pure.dummy_pattern|const", { type: generic("#0") }],
  // prop A ≡ A
  ["Pure.prop|const", { type: fun(PROP, PROP), definition: equivalent(PROP, apply("Pure.prop|const", "#0"), "#0") }],
  // A &&& B ≡ ⋀C. (A ⟹ B ⟹ C) ⟹ C
  [
    "Pure.conjunction|const",
    {
      type: fun(PROP, PROP, PROP),
      definition: equivalent(
        PROP,
        apply("Pure.conjunction|const", "#1", "#0"),
        apply("Pure.all|const", PROP, bind(PROP, entails(entails("#2", entails("#1", "#0")), "#0"))),
      ),
    },
  ],

  [BOOL, { type: "type", axioms: ["True_or_False"] }],
  ["HOL.type_class|const", { type: generic(fun(itself("#0"), PROP)), axioms: ["fun_arity"] }],
  ["HOL.Trueprop|const", { type: fun(BOOL, PROP), axioms: ["impI", "mp", "eq_reflection"] }],
  ["HOL.implies|const", { type: CONNECTIVE, axioms: ["impI", "mp"] }],
  ["HOL.eq|const", { type: generic(fun("#0", "#0", BOOL)), axioms: ["refl", "subst"] }],
  ["HOL.The|const", { type: CHOICE, axioms: ["the_eq_trivial"] }],
  ["HOL.undefined|const", { type: generic("#0") }],
  // True ≡ (λx. x) = (λx. x)
  [
    "HOL.True|const",
    { type: BOOL, definition: equivalent(BOOL, "HOL.True|const", equal(fun(BOOL, BOOL), bind(BOOL, "#0"), bind(BOOL, "#0"))) },
  ],
  // All ≡ λP. P = (λx. True)
  [
    "HOL.All|const",
    {
      type: generic(QUANTIFIER),
      definition: quantifier("HOL.All|const", equal(fun("#1", BOOL), "#0", bind("#1", "HOL.True|const"))),
    },
  ],
  // Ex ≡ λP. ∀Q. (∀x. P x ⟶ Q) ⟶ Q
  [
    "HOL.Ex|const",
    {
      type: generic(QUANTIFIER),
      definition: quantifier("HOL.Ex|const", all(BOOL, implies(all("#2", implies(apply("#2", "#0"), "#1")), "#0"))),
    },
  ],
  // False ≡ ∀P. P
  ["HOL.False|const", { type: BOOL, definition: equivalent(BOOL, "HOL.False|const", all(BOOL, "#0")) }],
  // Not ≡ λP. P ⟶ False
  [
    "HOL.Not|const",
    {
      type: fun(BOOL, BOOL),
      definition: equivalent(fun(BOOL, BOOL), "HOL.Not|const", bind(BOOL, implies("#0", "HOL.False|const"))),
    },
  ],
  // conj ≡ λP Q. ∀R. (P ⟶ Q ⟶ R) ⟶ R
  [
    "HOL.conj|const",
    { type: CONNECTIVE, definition: connective("HOL.conj|const", implies(implies("#2", implies("#1", "#0")), "#0")) },
  ],
  // disj ≡ λP Q. ∀R. (P ⟶ R) ⟶ (Q ⟶ R) ⟶ R
  [
    "HOL.disj|const",
    {
      type: CONNECTIVE,
      definition: connective("HOL.disj|const", implies(implies("#2", "#0"), implies(implies("#1", "#0"), "#0"))),
    },
  ],

  ["Set.set|type", { type: generic("type"), axioms: OF_SETS }],
  ["Set.Collect|const", { type: generic(fun(fun("#0", BOOL), setOf("#0"))), axioms: OF_SETS }],
  ["Set.member|const", { type: generic(fun("#0", setOf("#0"), BOOL)), axioms: OF_SETS }],
  // type_definition Rep Abs A ≡ (∀x. Rep x ∈ A) ∧ (∀x. Abs (Rep x) = x) ∧ (∀y. y ∈ A ⟶ Rep (Abs y) = y)
  [
    "Typedef.type_definition|const",
    {
      type: generic(generic(fun(fun("#1", "#0"), fun("#0", "#1"), setOf("#0"), BOOL))),
      definition: equivalent(
        BOOL,
        apply("Typedef.type_definition|const", "#4", "#3", "#2", "#1", "#0"),
        and(
          all("#4", member("#4", apply("#3", "#0"), "#1")),
          and(
            all("#4", equal("#5", apply("#2", apply("#3", "#0")), "#0")),
            all("#3", implies(member("#4", "#0", "#1"), equal("#4", apply("#3", apply("#2", "#0")), "#0"))),
          ),
        ),
      ),
    },
  ],
  [IND, { type: "type", axioms: OF_INFINITY }],
  ["Nat.Zero_Rep|const", { type: IND, axioms: OF_INFINITY }],
  ["Nat.Suc_Rep|const", { type: fun(IND, IND), axioms: OF_INFINITY }],
  ["Hilbert_Choice.Eps|const", { type: CHOICE, axioms: ["someI"] }],
]);

/** `Set.insert|const`, whatever the session that holds the theory `Set`. */
export function keyOf({ module, name }: SymbolName): string {
  return `${moduleNameOf(module)}.${name}`;
}

/** More subterms than any text of the vocabulary has. */
const LONGEST = 400;

/**
 * A term as `(f a b)`, `[domain]body` and `#index`, with each symbol as its key. A term that is longer than any of the vocabulary
 * is cut short.
 */
export function textOf(terms: Terms, root: Term): string {
  const pure = new Pure(terms);
  let room = LONGEST;
  const text = (term: Term): string => {
    if (--room < 0) return "…";
    switch (terms.shape(term)) {
      case APPLICATION:
        return apply(text(terms.head(term)), ...terms.arguments(term).map(text));
      case BINDING:
        return bind(text(terms.domain(term)), text(terms.body(term)));
      case SYMBOL:
        return term === pure.type ? "type" : keyOf(terms.symbolName(term));
      case VARIABLE:
        return `#${terms.variableIndex(term)}`;
      default:
        return "?";
    }
  };
  return text(root);
}

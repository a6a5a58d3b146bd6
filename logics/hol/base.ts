/**
 * What translations into HOL take from OpenTheory's package `base`, and the lemmas that they derive from it. Each assumption is α-equal to
 * a theorem of base-1.221, with its type variables named as there.
 */
import { NONE, type Term } from "../../graph/terms.ts";
import { type Constant, findConstant, GENERATED, mapTerms, type Theory } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import { BASE, Connectives } from "./connectives.ts";
import { Conversion, type Unfolding } from "./conversion.ts";
import { Development, marks, type Named } from "./development.ts";
import type { Kernel, Theorem } from "./kernel.ts";
import { HIDDEN, HOL } from "./syntax.ts";

/** The connectives that have a defining theorem `<name>_def`, each after those that it is defined by. */
const DEFINED = ["true", "all", "and", "implies", "exists", "or", "false", "not"];

/** Unfolds the connectives that are `wanted`, by the lemma with that name if it is not the defining theorem. */
export function unfoldingBase(
  logic: Connectives,
  wanted: Readonly<Record<string, string>> | readonly string[] = DEFINED,
): (symbol: Term) => Unfolding | undefined {
  const lemmas = Array.isArray(wanted) ? wanted.map((name) => [name, `${name}_def`] as const) : Object.entries(wanted);
  const table = new Map(
    lemmas.map(([name, lemma]) => [logic.symbol(name), { rank: DEFINED.indexOf(name), theorem: () => logic.lemma(lemma) }]),
  );
  return (symbol) => table.get(symbol);
}

let built: Theory | undefined;

export function baseTheory(): Theory {
  if (built === undefined) {
    const [development, declarations] = [new Development(), [] as Constant[]];
    development.onDeclared = (_, constant) => declarations.push(constant);
    const logic = new Connectives(development.kernel);
    assumeBase(development, logic);
    deriveRules(development, logic);
    built = { uri: BASE, meta: HOL, terms: development.kernel.terms, declarations };
  }
  return built;
}

/** A development that may use all of this module. */
export function overBase(): Development {
  let copy: ((term: Term) => Term) | undefined;
  return new Development((symbol: Term, { terms }: Kernel) => {
    const { module, name } = terms.symbolName(symbol);
    const constant = module === BASE ? findConstant(baseTheory(), name) : undefined;
    copy ??= copier(baseTheory().terms, terms);
    return constant && (mapTerms({ ...constant, definiens: NONE }, copy) as Constant);
  });
}

const named = (name: string, spelling?: string): Named => ({
  module: BASE,
  name,
  attributes: marks(GENERATED, HIDDEN),
  ...(spelling && { spelling }),
});

function assumeBase(development: Development, logic: Connectives): void {
  const { hol, terms, A, B, p, q, truth } = logic;
  const { bool } = hol;
  const constant = (name: string, spelling: string, ...types: Term[]): Term =>
    hol.constant(development.declare(named(name, spelling), hol.fun(...types)), hol.fun(...types));
  const assume = (name: string, conclusion: Term): unknown => development.state(named(name), { hypotheses: [], conclusion });
  const connective = (name: string, spelling: string, variables: readonly Term[], body: Term): Term => {
    const definiens = logic.lambda(variables, body);
    const term = constant(name, `Data.Bool.${spelling}`, development.kernel.typing.typeOf(definiens));
    assume(`${name}_def`, logic.equal(term, definiens));
    return term;
  };
  const [r, x, y, P] = [hol.variable("r", bool), hol.variable("x", A), hol.variable("y", A), hol.variable("p", hol.fun(A, bool))];
  const [f, t] = [hol.variable("f", hol.fun(bool, bool, bool)), hol.variable("t", hol.fun(A, B))];
  const holds = (value: Term): Term => terms.application(P, value);

  connective("true", "T", [], logic.equal(logic.lambda([p], p), logic.lambda([p], p)));
  connective("all", "!", [P], logic.equal(P, logic.lambda([x], truth)));
  connective(
    "and",
    "/\\\\",
    [p, q],
    logic.equal(logic.lambda([f], terms.apply(f, [p, q])), logic.lambda([f], terms.apply(f, [truth, truth]))),
  );
  connective("implies", "==>", [p, q], logic.equal(logic.binary("and", p, q), p));
  const exists = connective("exists", "?", [P], logic.forall([q], logic.imp(logic.forall([x], logic.imp(holds(x), q)), q)));
  connective("or", "\\\\/", [p, q], logic.forall([r], logic.imp(logic.imp(p, r), logic.imp(q, r), r)));
  const falsehood = connective("false", "F", [], logic.forall([p], p));
  const not = connective("not", "~", [p], logic.imp(p, falsehood));

  assume("truth", truth);
  assume("extensionality", logic.forall([t], logic.equal(logic.lambda([x], terms.application(t, x)), t)));
  assume("choice", logic.forall([P, x], logic.imp(holds(x), holds(logic.choice(P)))));
  assume("exists_choice", logic.equal(exists, logic.lambda([P], holds(logic.choice(P)))));
  assume("choice_unique", logic.forall([x], logic.equal(logic.choice(logic.lambda([y], logic.equal(y, x))), x)));
  assume("cases", logic.forall([p], logic.binary("or", logic.equal(p, truth), logic.equal(p, falsehood))));

  const natural = development.declareType(named("natural", "Number.Natural.natural"), []);
  const [zero, suc] = [constant("zero", "Number.Natural.zero", natural), constant("suc", "Number.Natural.suc", natural, natural)];
  const [m, n] = [hol.variable("m", natural), hol.variable("n", natural)];
  assume(
    "suc_injective",
    logic.forall([m, n], logic.equal(logic.equal(terms.application(suc, m), terms.application(suc, n)), logic.equal(m, n))),
  );
  assume("suc_not_zero", logic.forall([n], terms.application(not, logic.equal(terms.application(suc, n), zero))));
}

/** Each lemma uses only the rules whose lemmas come before it. */
function deriveRules(development: Development, logic: Connectives): void {
  const { kernel, hol, terms, A, B, p, q, truth } = logic;
  const state = (name: string, theorem: Theorem): unknown => development.state(named(name), theorem);
  const unfolding = (...names: string[]): Conversion =>
    new Conversion(kernel, { definitionOf: unfoldingBase(logic, names), eta: (f) => logic.eta(f) });
  const [isTrue, fromTrue] = [
    (theorem: Theorem): Theorem => kernel.deductAntisym(theorem, logic.lemma("truth")),
    (theorem: Theorem): Theorem => kernel.eqMp(kernel.sym(theorem), logic.lemma("truth")),
  ];
  const [P, x, f, r] = [
    hol.variable("P", hol.fun(A, hol.bool)),
    hol.variable("x", A),
    hol.variable("f", hol.fun(hol.bool, hol.bool, hol.bool)),
    hol.variable("r", hol.bool),
  ];

  const [universal, constantly] = [logic.quantified("all", A, P), logic.equal(P, logic.lambda([x], truth))];
  const all = unfolding("all");
  state("all_intro", all.bridge(constantly, universal)!);
  const atX = kernel.appThm(all.convert(kernel.assume(universal), constantly), kernel.refl(x));
  state("all_elim", fromTrue(all.convert(atX, logic.equal(terms.application(P, x), truth))));
  state("eta", logic.specialise(logic.lemma("extensionality"), hol.variable("t", hol.fun(A, B))));

  const [both, and] = [logic.binary("and", p, q), unfolding("and")];
  const paired = kernel.absThm(
    f,
    kernel.appThm(kernel.appThm(kernel.refl(f), isTrue(kernel.assume(p))), isTrue(kernel.assume(q))),
  );
  state("and_intro", and.convert(paired, both));
  for (const [name, part] of [
    ["and_left", p],
    ["and_right", q],
  ] as const) {
    const projected = kernel.appThm(and.convert(kernel.assume(both), paired.conclusion), kernel.refl(logic.lambda([p, q], part)));
    state(name, fromTrue(and.convert(projected, logic.equal(part, truth))));
  }

  const [implication, absorbs, implies] = [logic.imp(p, q), logic.equal(both, p), unfolding("implies")];
  state("implies_intro", implies.bridge(absorbs, implication)!);
  const joined = kernel.eqMp(kernel.sym(implies.convert(kernel.assume(implication), absorbs)), kernel.assume(p));
  state("implies_elim", kernel.proveHyp(joined, logic.lemma("and_right")));

  // Isabelle defines conjunction as (λp q. ∀r. (p ⟹ q ⟹ r) ⟹ r).
  const curried = logic.imp(p, q, r);
  const applied = logic.modusPonens(logic.modusPonens(kernel.assume(curried), logic.lemma("and_left")), logic.lemma("and_right"));
  const forth = logic.generalise(r, logic.discharge(curried, applied));
  const back = logic.modusPonens(
    logic.specialise(kernel.assume(forth.conclusion), both),
    logic.discharge(p, logic.discharge(q, logic.lemma("and_intro"))),
  );
  const equation = kernel.absThm(p, kernel.absThm(q, kernel.deductAntisym(back, forth)));
  state(
    "and_impredicative",
    unfolding().convert(equation, logic.equal(terms.operator(terms.operator(both)), terms.argument(equation.conclusion))),
  );
}

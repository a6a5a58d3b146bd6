/**
 * A `typedef` as a definition of HOL's. Its axiom has a premise, that the set is not empty. So the type is that of the `x` for which
 * `(∃y. y ∈ A) ⟹ x ∈ A`, which always has a witness.
 */
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, PART } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { unfoldingBase } from "../../logics/hol/base.ts";
import { marks } from "../../logics/hol/development.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import { HIDDEN } from "../../logics/hol/syntax.ts";
import { TYPEDEF } from "../../logics/pure/syntax.ts";
import type { Library } from "./library.ts";

export interface Carved {
  readonly type: Term;
  readonly abs: Term;
  readonly rep: Term;
  /** ⊢ abs (rep a) = a */
  absRep(a: Term): Theorem;
  /** Γ ⊢ P r, up to β, gives Γ ⊢ rep (abs r) = r. */
  repAbs(r: Term, holds: Theorem): Theorem;
  /** ⊢ P (rep a) */
  holds(a: Term): Theorem;
}

const carved = new WeakMap<Library, Map<string, Carved>>();

export function carvedType(library: Library, module: ModuleUri, name: string): Carved | undefined {
  return carved.get(library)?.get(`${module} ${name}`);
}

/** `names` are those of the type and its morphisms. The predicate is `λx. T`, or `λx. (∃) Q ⟹ Q x`, perhaps inside a redex. */
export function carve(
  library: Library,
  module: ModuleUri,
  names: readonly [string, string, string],
  parameters: readonly Term[],
  predicateOf: () => Term,
): Carved {
  const known = carvedType(library, module, names[0]);
  if (known !== undefined) return known;
  const { development, kernel, logic, conversion } = library;
  const { hol, terms, variables } = kernel;
  const given = predicateOf();
  // The predicate must mention every parameter.
  const absent = parameters.filter((each) => !variables.of(given).types.includes(each));
  const predicate = absent.reduce((inner, each) => terms.application(hol.binding("_", each, inner), logic.anyOf(each)), given);
  const nonEmpty = logic.isImplication(terms.body(given)) ? hol.first(terms.body(given)) : NONE;
  const element = nonEmpty === NONE ? logic.anyOf(terms.domain(given)) : logic.choice(terms.argument(nonEmpty));
  const proof = nonEmpty === NONE ? logic.lemma("truth") : logic.discharge(nonEmpty, kernel.assume(nonEmpty));
  const witness = library
    .unfolding(unfoldingBase(logic, { exists: "exists_choice" }))
    .convert(proof, terms.application(predicate, element));
  const cited = development.state({ module, name: `${names[0]}|witness`, attributes: marks(GENERATED, HIDDEN, PART) }, witness);
  const [own, up, down] = names.map((name) => library.named(module, name));
  const made = development.defineType(own!, parameters, cited, up!, down!);
  // These make the morphisms visible to other articles.
  const [absRep, repAbs] = kernel
    .typeDefinition(made.abs, made.rep)
    .map((theorem, at) =>
      development.state({ module, name: `${names[at + 1]}|definition`, attributes: marks(GENERATED, HIDDEN) }, theorem),
    );
  const [type, old] = [terms.apply(made.type, parameters), terms.domain(given)];
  const [abs, rep] = [hol.constant(made.abs, hol.fun(old, type)), hol.constant(made.rep, hol.fun(type, old))];
  const at = (equation: Theorem, value: Term, goal: Term): Theorem =>
    conversion.convert(kernel.appThm(equation, kernel.refl(value)), goal);
  const characterised = (r: Term): Theorem =>
    at(repAbs!, r, logic.equal(logic.equal(terms.application(rep, terms.application(abs, r)), r), variables.open(given, r)));
  const result: Carved = {
    type,
    abs,
    rep,
    absRep: (a) => at(absRep!, a, logic.equal(terms.application(abs, terms.application(rep, a)), a)),
    repAbs: (r, holds) => kernel.eqMp(kernel.sym(characterised(r)), conversion.convert(holds, variables.open(given, r))),
    holds: (a) => kernel.eqMp(characterised(terms.application(rep, a)), kernel.appThm(kernel.refl(rep), result.absRep(a))),
  };
  carved.set(library, (carved.get(library) ?? new Map<string, Carved>()).set(`${module} ${names[0]}`, result));
  return result;
}

/**
 * The image of a type that a `typedef` defines, or of one of its morphisms. `undefined` if its set has a dictionary: a type cannot
 * take one.
 */
export function typedefOf(library: Library, symbol: Term, types: readonly Term[]): Term | undefined {
  const { source, kernel, logic } = library;
  const { unit } = library.declarationOf(symbol);
  const parts = (each: Constant): Term[] => {
    const value = library.copy(attributeOf(each, TYPEDEF) ?? NONE, unit);
    return [source.head(value), ...source.arguments(value)];
  };
  const axiom = library.definitionsIn(unit, TYPEDEF).find((each) => parts(each).includes(symbol));
  if (axiom === undefined) return undefined;
  const [operator, rep, abs] = parts(axiom) as [Term, Term, Term];
  const names = [operator, abs, rep].map((each) => source.symbolName(each).name) as [string, string, string];
  const reader = library.readerFor(unit);
  if (symbol === operator) {
    const nonEmpty = reader.nonEmptiness(library.copy(axiom.type, unit), operator);
    if (library.constants.dictionariesOf(nonEmpty).length > 0) return undefined;
    const x = kernel.hol.variable("x", kernel.hol.first(kernel.typing.typeOf(kernel.terms.argument(nonEmpty))));
    return carve(library, unit.uri, names, types, () => logic.lambda([x], logic.imp(nonEmpty, logic.instanceOf(nonEmpty, x))))
      .type;
  }
  library.constants.imageOf(operator);
  const morphism = carvedType(library, unit.uri, names[0])?.[symbol === abs ? "abs" : "rep"];
  if (morphism === undefined) return undefined;
  const { scope, body } = reader.underTypes(library.declarationOf(symbol).constant.type);
  return kernel.hol.constant(kernel.terms.head(morphism), reader.type(body, scope));
}

/** `nonEmpty ⊢ type_definition Rep Abs A`, which is `(∀x. Rep x ∈ A) ∧ (∀x. Abs (Rep x) = x) ∧ (∀y. y ∈ A ⟶ Rep (Abs y) = y)`. */
export function proveTypedef(library: Library, type: Carved, nonEmpty: Term, goal: Term): Theorem {
  const { kernel, logic } = library;
  const { hol, terms } = kernel;
  const [, rep] = hol.spine(goal);
  const types = rep === undefined ? undefined : kernel.variables.match(terms.argument(rep), terms.argument(type.rep));
  if (types === undefined) throw new InputError("it is not of the form that a typedef has");
  const premise = kernel.variables.substituter(types)(nonEmpty);
  const [x, y] = [hol.variable("x", type.type), hol.variable("y", terms.argument(terms.argument(type.rep)))];
  const member = logic.instanceOf(premise, y);
  const first = logic.generalise(x, logic.modusPonens(type.holds(x)));
  const third = logic.generalise(y, logic.discharge(member, type.repAbs(y, logic.discharge(premise, kernel.assume(member)))));
  const all = logic.conjoin(first, logic.conjoin(logic.generalise(x, type.absRep(x)), third));
  return library.unfoldingOnly(goal).convert(
    kernel.subst(
      types.map(([from, to]) => [to, from]),
      all,
    ),
    goal,
  );
}

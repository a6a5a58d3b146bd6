import fc from "fast-check";
import { expect, test } from "vitest";
import { opentheory as exporter } from "../../exporters/opentheory/index.ts";
import { InputError } from "../../graph/problem.ts";
import { opentheory } from "../../importers/opentheory/index.ts";
import { baseTheory, overBase } from "../../logics/hol/base.ts";
import { Connectives } from "../../logics/hol/connectives.ts";
import { Conversion } from "../../logics/hol/conversion.ts";
import { Development } from "../../logics/hol/development.ts";
import { checkHol, Replay } from "../../logics/hol/replay.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { hol as stage } from "../../translators/hol/index.ts";
import { checkLast, exported, preludeNamed, sourceOf } from "../support/theories.ts";

const named = (name) => ({ module: "lib://test?m", name, spelling: name });

test.each([
  ["absThm", ({ kernel, x }) => kernel.absThm(x, kernel.assume(kernel.refl(x).conclusion))],
  ["appThm", ({ kernel, x, p }) => kernel.appThm(kernel.refl(kernel.typing.abstraction(x, x)), kernel.refl(p))],
  ["eqMp", ({ kernel, p, q }) => kernel.eqMp(kernel.refl(p), kernel.assume(q))],
  ["trans", ({ kernel, p, q }) => kernel.trans(kernel.refl(p), kernel.refl(q))],
  ["sym", ({ kernel, p }) => kernel.sym(kernel.assume(p))],
  ["assume", ({ kernel, x }) => kernel.assume(x)],
  ["betaConv", ({ kernel, p }) => kernel.betaConv(p)],
  ["subst", ({ kernel, x, p }) => kernel.subst([[p, x]], kernel.assume(p))],
  ["do not fit", ({ kernel, p }) => kernel.refl(kernel.terms.application(p, p))],
  ["free variable", ({ development, p }) => development.define(named("c"), p)],
  [
    "type variable that",
    ({ development, kernel, x }) => development.define(named("c"), kernel.refl(kernel.typing.abstraction(x, x)).conclusion),
  ],
  [
    "no instance",
    ({ development, kernel, x, hol }) =>
      kernel.refl(hol.constant(development.define(named("c"), kernel.typing.abstraction(x, x)), hol.bool)),
  ],
  ["its arity is 2", ({ kernel, hol }) => kernel.refl(hol.variable("f", kernel.terms.application(hol.arrow, hol.bool)))],
  [
    "not ⊢ P t",
    ({ development, kernel, p }) =>
      development.defineType(named("t"), [], development.state(named("w"), kernel.assume(p)), named("a"), named("r")),
  ],
  [
    "predicate has a free",
    ({ development, kernel, p }) =>
      development.defineType(named("t"), [], development.state(named("w"), kernel.refl(p)), named("a"), named("r")),
  ],
])("the kernel refuses with %s", (message, attempt) => {
  const development = new Development();
  const { kernel } = development;
  const { hol } = kernel;
  const [x, p, q] = [hol.variable("x", hol.typeVariable("A")), hol.variable("p", hol.bool), hol.variable("q", hol.bool)];
  expect(() => attempt({ development, kernel, hol, x, p, q })).toThrow(message);
});

test("substitution captures nothing, even where a type makes two variables alike", () => {
  const { kernel } = new Development();
  const { hol, typing } = kernel;
  const [a, general, special] = [hol.typeVariable("A"), hol.variable("x", hol.typeVariable("A")), hol.variable("x", hol.bool)];
  const { conclusion } = kernel.subst([[a, hol.bool]], kernel.refl(typing.abstraction(general, special)));
  expect(hol.first(conclusion)).toBe(typing.abstraction(hol.variable("y", hol.bool), special));
});

test("the lemmas over base pass the kernel again, and one with another's proof does not", () => {
  const theory = baseTheory();
  const check = (declarations) =>
    checkHol({ ...theory, declarations }, undefined, {}, () => true).findings.map(({ message }) => message);
  const [last, before] = [theory.declarations.at(-1), theory.declarations.at(-2)];
  expect([check(theory.declarations), check(theory.declarations.with(-1, { ...last, definiens: before.definiens }))]).toEqual([
    [],
    ["its proof has another conclusion"],
  ]);
});

/** A theory of whatever the kernel makes of rules that are tried at random. */
const theories = fc.infiniteStream(fc.noBias(fc.nat(1 << 20))).map((stream) => {
  const pick = (items) => items[stream.next().value % items.length];
  const [development, declarations] = [new Development(), []];
  development.onDeclared = (_, constant) => declarations.push(constant);
  const { kernel } = development;
  const { hol, typing } = kernel;
  const a = hol.typeVariable("A");
  const variables = [hol.bool, a, hol.fun(a, hol.bool), hol.fun(hol.bool, hol.bool)].flatMap((type) =>
    ["x", "y"].map((name) => hol.variable(name, type)),
  );
  const [terms, theorems] = [[...variables], [kernel.refl(variables[0])]];
  const [term, theorem] = [() => pick(terms), () => pick(theorems.slice(-12))];
  const checked = (made) => typing.typeOf(made) && terms.push(made);
  const moves = [
    () => checked(kernel.terms.application(term(), term())),
    () => checked(typing.abstraction(pick(variables), term())),
    () => checked(theorem().conclusion),
    ...["refl", "assume", "betaConv"].map((rule) => () => theorems.push(kernel[rule](term()))),
    ...["appThm", "eqMp", "deductAntisym", "trans", "proveHyp"].map(
      (rule) => () => theorems.push(kernel[rule](theorem(), theorem())),
    ),
    () => theorems.push(kernel.sym(theorem())),
    () => theorems.push(kernel.absThm(pick(variables), theorem())),
    () =>
      theorems.push(
        kernel.subst(
          [
            pick([
              [a, hol.bool],
              [pick(variables), term()],
            ]),
          ],
          theorem(),
        ),
      ),
    () => theorems.push(kernel.definition(development.define(named(`c${declarations.length}`), term()))),
    () => theorems.push(development.state({ module: "lib://test?m", name: `t${declarations.length}` }, theorem())),
  ];
  for (let count = 0; count < 250; count++) {
    try {
      pick(moves)();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { uri: "lib://test?m", meta: HOL, terms: kernel.terms, declarations };
});

test("random proofs become λΠ that checks, and an article that gives the same theorems", () => {
  const prelude = preludeNamed("hol");
  fc.assert(
    fc.property(theories, (theory) => {
      const { theory: image, findings } = stage.translate(theory, { find: () => {} });
      expect([...findings, ...checkLast({ last: image, lookup: () => prelude }).findings]).toEqual([]);
      const { files } = exported(exporter, { last: theory, lookup: () => theory });
      const [again] = opentheory.read(sourceOf(files["m.art"]), "m");
      const replay = new Replay(theory, () => {});
      const statements = (from) => {
        const copy = (term) => replay.copy(term, from);
        const sequents = from.declarations
          .filter(({ opaque }) => opaque)
          .map(({ type }) => replay.kernel.terms.arguments(copy(type)));
        return new Set(sequents.map(([conclusion, ...hypotheses]) => `${conclusion} ${hypotheses.sort()}`));
      };
      const blobs = encodeTheory(again.theory);
      const bound = decodeTheory(blobs.statements, blobs.proofs, (module) => (module === "?m" ? theory.uri : module));
      expect([again.findings, statements(bound)]).toEqual([[], statements(theory)]);
    }),
    { numRuns: 60 },
  );
});

test("conversion proves what holds by β, η and unfolding, and nothing else", () => {
  const development = overBase();
  const { kernel } = development;
  const logic = new Connectives(kernel);
  const { hol, terms, p, q } = logic;
  const f = hol.variable("f", hol.fun(hol.bool, hol.bool));
  const symbol = development.define(named("twice"), logic.lambda([f, p], terms.application(f, terms.application(f, p))));
  const twice = hol.first(kernel.definition(symbol).conclusion);
  const conversion = new Conversion(kernel, {
    definitionOf: (each) => (each === symbol ? { rank: 0, theorem: () => kernel.definition(symbol) } : undefined),
    eta: (each) => logic.eta(each),
  });
  const [left, right] = [
    terms.apply(twice, [logic.lambda([q], q), q]),
    terms.apply(twice, [logic.lambda([p], terms.application(f, p))]),
  ];
  expect(conversion.equate(left, q).conclusion).toBe(logic.equal(left, q));
  expect(conversion.equate(right, terms.application(twice, f)).conclusion).toBe(logic.equal(right, terms.application(twice, f)));
  expect([conversion.equate(left, p), conversion.equate(right, f)]).toEqual([undefined, undefined]);
});

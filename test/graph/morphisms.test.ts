import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeName, parseName } from "../../graph/names.ts";
import { pushout } from "../../graph/pushout.ts";
import { NONE, SYMBOL } from "../../graph/terms.ts";
import { modules } from "../../translators/modules/index.ts";
import {
  along,
  apply,
  compose,
  constant,
  graphOf,
  identity,
  include,
  morphismsAt,
  NS,
  objectionsTo,
  printed,
  structure,
  sym,
  TYPE,
  theory,
  translated,
} from "../support/omdoc.ts";
import { graphs, substituted } from "../support/random-graphs.ts";
import { checkLast, library, shown } from "../support/theories.ts";

const forAllGraphs = (law) => fc.assert(fc.property(graphs, law), { numRuns: 60 });
const symbolOf = ({ home, name }) => sym(`${home}?${name}`);
const longName = (name) => parseName(name.replace(/\[(\w+)\]/g, `[${NS}?$1]`));

/** The normal forms of some terms that stand in a theory which includes `seen`. */
function normalForms(elements, seen, terms) {
  const probe = theory(
    "Probe:Base",
    ...seen.map(({ name }) => include(name)),
    ...terms.map((term, index) => constant(`x${index}`, term)),
  );
  const morphisms = morphismsAt(graphOf(...elements, probe), "Probe");
  return terms.map((_, index) =>
    printed(morphisms.terms, morphisms.typeOf(morphisms.itemOf(morphisms.terms.symbol(`${NS}?Probe`, `x${index}`)))),
  );
}

const termsOver = ({ constants }) => constants.flatMap((each) => [symbolOf(each), each.type]);

describe("for random theory graphs", () => {
  test("a view acts as substitution does", () =>
    forAllGraphs(({ modules, v }) => {
      const images = normalForms(
        modules,
        [v.to],
        termsOver(v).map((term) => along(term, sym("v"))),
      );
      expect(images).toEqual(termsOver(v).map((term) => substituted(v.images, term)));
    }));

  test("the identity changes nothing, alone or on either side of a view", () =>
    forAllGraphs(({ modules, v }) => {
      const under = (morphism, home) =>
        normalForms(
          modules,
          [home],
          termsOver(v).map((term) => along(term, morphism)),
        );
      expect(under(identity(v.from.name), v.from)).toEqual(termsOver(v));
      expect(under(compose(identity(v.from.name), sym("v"), identity(v.to.name)), v.to)).toEqual(under(sym("v"), v.to));
    }));

  test("a composition applies its first part first", () =>
    forAllGraphs(({ modules, v, w }) => {
      const images = normalForms(
        modules,
        [w.to],
        termsOver(v).map((term) => along(term, compose(sym("v"), sym("w")))),
      );
      expect(images).toEqual(termsOver(v).map((term) => substituted(w.images, substituted(v.images, term))));
    }));

  test("views and their compositions preserve typing", () =>
    forAllGraphs(({ modules, v, w }) => {
      const carried = (name, to, morphism) =>
        theory(
          `${name}:Base`,
          include(to.name),
          ...v.constants.map((each, index) => constant(`x${index}`, along(each.type, morphism), along(symbolOf(each), morphism))),
        );
      expect(objectionsTo(...modules, carried("V", v.to, sym("v")), carried("W", w.to, compose(sym("v"), sym("w"))))).toEqual([]);
    }));

  test("a view is rejected once one of its images has another type", () =>
    forAllGraphs(({ modules }) => {
      const wrong = modules.at(-1).replace(/(?<=<definition><om:OMOBJ>).*(?=<\/om:OMOBJ>)/, sym("Base?f"));
      fc.pre(wrong !== modules.at(-1));
      expect(objectionsTo(...modules.slice(0, -1), wrong)).not.toEqual([]);
    }));

  test("looking a constant up agrees with flattening, and both with substitution", () =>
    forAllGraphs(({ modules: elements, theories }) => {
      const flat = translated(modules, graphOf(...elements));
      for (const { name: home, own } of theories) {
        const expected = Object.fromEntries(
          own.map(({ name, type, definiens = "" }) => [encodeName(longName(name)), [type, definiens]]),
        );
        const { terms, declarations } = flat.get(`${NS}?${home}`);
        const listed = declarations.filter(({ kind }) => kind === "constant");
        expect(
          Object.fromEntries(
            listed.map((each) => [encodeName(each.name), [printed(terms, each.type), printed(terms, each.definiens)]]),
          ),
        ).toEqual(expected);
        for (const [name, parts] of Object.entries(expected)) {
          const morphisms = morphismsAt(graphOf(...elements), home);
          const item = morphisms.itemOf(morphisms.terms.symbol(`${NS}?${home}`, parseName(name)));
          expect([morphisms.typeOf(item), morphisms.definiensOf(item)].map((term) => printed(morphisms.terms, term))).toEqual(
            parts,
          );
        }
      }
    }));
});

test("a constant of a theory with 2^200 of them is looked up without flattening", () => {
  const chain = Array.from({ length: 200 }, (_, level) =>
    theory(`T${level + 1}`, structure("a", `T${level}`), structure("b", `T${level}`)),
  );
  const base = theory("T0", constant("u", TYPE), constant("c", apply(sym("T0?u"))));
  const morphisms = morphismsAt(graphOf(base, ...chain), "T200");
  const path = "a/b/".repeat(100);
  const item = morphisms.itemOf(morphisms.terms.symbol(`${NS}?T200`, parseName(`${path}c`)));
  expect(printed(morphisms.terms, morphisms.typeOf(item))).toBe(apply(sym(`T200?${path}u`)));
});

test("a pushout copies what lies outside the morphism's domain, and is well typed", () => {
  const { last, lookup } = library({
    s: "A : Type. a : A.",
    u: "N : Type. z : N. n : N -> N.",
    t: "#REQUIRE u. P : s.A -> Type. h : P s.a. def k : P s.a := h.",
  });
  const { terms } = last;
  const target = (name) => terms.symbol("lib://test?u", name);
  const images = { A: target("N"), a: terms.application(target("n"), target("z")) };
  const image = (term) =>
    terms.shape(term) === SYMBOL && terms.symbolName(term).module === "lib://test?s" ? images[terms.symbolName(term).name] : NONE;
  const { theory: pushed, morphism } = pushout(last, image, "lib://test?pushed");
  expect(shown(pushed, pushed.declarations.at(-1).type)).toBe("P (u.n u.z)");
  expect(morphism(terms.symbol(last.uri, "h"))).toBe(terms.symbol("lib://test?pushed", "h"));
  expect(checkLast({ last: pushed, lookup }).findings).toEqual([]);
});

test("a name of any steps is read as it is written", () => {
  const step = fc.string({ unit: "grapheme", minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), (steps) => {
      const name = parseName([`[${NS}?T/N]`, ...steps.map((text) => encodeName(text))].join("/"));
      expect(name.split("\ufdd0").slice(1)).toEqual(steps);
      expect(parseName(encodeName(name))).toBe(name);
    }),
  );
});

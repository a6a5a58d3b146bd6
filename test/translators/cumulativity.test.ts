import fc from "fast-check";
import { expect, test } from "vitest";
import { Terms } from "../../graph/terms.ts";
import { copier } from "../../graph/traversal.ts";
import { coqTrace } from "../../importers/coq/trace.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import { cumulativity } from "../../translators/cumulativity/index.ts";
import { erase } from "../../translators/cumulativity/lifts.ts";
import { preludeUri } from "../../translators/stage.ts";
import { universes } from "../../translators/universes/index.ts";
import { app, arrow, forall, fun, libraries, sort, traceOf } from "../support/constructions.ts";
import { LIFT_EQUATIONS } from "../support/lift-equations.ts";
import { checkLast, errorsOf, preludeNamed, shown, sourceOf } from "../support/theories.ts";
import { outcomes, workspace } from "../support/workspace.ts";

function encoded(declarations, encoding) {
  const [{ theory }] = coqTrace.read(sourceOf(traceOf(declarations)), "f", {});
  const share = universes.global.combine(new Map([[theory.uri, universes.global.survey(theory)]])).get(theory.uri);
  const source = universes.translate(theory, { share }).theory;
  const { theory: image, findings } = cumulativity.translate(source, { find: () => {}, settings: { encoding, budget: 1e6 } });
  const library = { last: image, lookup: () => preludeNamed(encoding) };
  return { source, image, findings: [...findings, ...checkLast(library, { eta: encoding === "codes" }).findings] };
}

const constantsOf = ({ declarations }) => declarations.filter(({ kind }) => kind === "constant");

test("with lifts, a random well-typed term has an image that is well typed and erases to it", () => {
  const telescopes = new Set();
  fc.assert(
    fc.property(libraries, (declarations) => {
      const { source, image, findings } = encoded(declarations, "lifts");
      expect(findings).toEqual([]);
      const cic = new Cic(new Terms("ignore"));
      const parts = (theory, read) =>
        constantsOf(theory).flatMap(({ type, definiens }) => [type, definiens].filter(Boolean).map(read));
      const erased = parts(image, (term) => erase(image.terms, preludeUri("lifts"), cic, term));
      expect(erased).toEqual(parts(source, copier(source.terms, cic.terms)));
      for (const { definiens } of constantsOf(image))
        for (const [name] of definiens ? shown(image, definiens).matchAll(/empty|extend/g) : []) telescopes.add(name);
    }),
    { numRuns: 60 },
  );
  expect(telescopes.size).toBe(2);
});

test("with codes, a random well-typed term has an image that is well typed", () => {
  fc.assert(
    fc.property(libraries, (declarations) => {
      expect(encoded(declarations, "codes").findings).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test("the equations of the paper hold, and one that is off by a lift does not", () => {
  expect(errorsOf(LIFT_EQUATIONS)).toEqual([]);
  expect(errorsOf(`${LIFT_EQUATIONS} #ASSERT up s0 empty A0 == A1.`)).toHaveLength(1);
});

test.each(["codes", "lifts"])(
  "with %s, an ill-typed proof is written as an axiom, and an ill-typed statement not at all",
  (encoding) => {
    const falsehood = forall("P", sort(0), "P");
    const space = workspace({
      "P.F.trace.jsonl": traceOf([
        ["nat", sort(1)],
        ["zero", "nat"],
        ["good", arrow(falsehood, falsehood), fun("h", falsehood, "h"), "proof"],
        ["wrong", falsehood, fun("P", sort(0), "zero"), "proof"],
        ["after", falsehood, app("good", "wrong"), "proof"],
        ["circular", sort(2), sort(2)],
        ["predicative", sort(1), forall("A", sort(1), "A")],
        ["contravariant", arrow(sort(1), sort(2)), fun("A", sort(2), "A")],
        ["nonsense", app("nat", "zero")],
      ]),
    });
    const report = space.run("convert", ".", "--to", "dedukti", "--out", "out", "--encoding", encoding);
    expect(outcomes(report)).toEqual({
      wrong: "axiomatised",
      circular: "axiomatised",
      predicative: "axiomatised",
      contravariant: "axiomatised",
      nonsense: "failed",
    });
    expect(report.trust.join(" ")).toMatch(/termination .* positivity .* kernel for Coq has checked/);
    expect(report.trust.join(" ").includes("not proved consistent")).toBe(encoding === "codes");
    expect(space.read("out/dedukti/F.dk")).toMatch(/^wrong :[^=]*\.$/m);
    expect(outcomes(space.run("check", ".", "--encoding", encoding)).wrong).toBe("failed");
  },
);

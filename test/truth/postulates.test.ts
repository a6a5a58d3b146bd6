import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Census } from "../../exporters/census.ts";
import { dedukti } from "../../exporters/dedukti/index.ts";
import { lambdapi } from "../../exporters/lambdapi/index.ts";
import { omdoc } from "../../exporters/omdoc/index.ts";
import { NONE } from "../../graph/terms.ts";
import { asAxiom, GENERATED } from "../../graph/theory.ts";
import { postulateFindings } from "../../translators/postulates.ts";
import { TranslationBuilder } from "../../translators/translation-builder.ts";
import { exported, library } from "../support/theories.ts";

const SOURCE = `A : Type. a : A. def f : A -> A. [x] f x --> x.
def d : A := a. def untyped := d. thm {|t : x;|} : A := f a. injective g : A -> A. defac o [A].
def {|u/v : w|} := {|x/y|} : A => {|x/y|}. def {|v/w|} := {|x/y|} : A => {|x/y|}.`;
const source = () => library({ m: SOURCE });
const positionOf = (theory, name) => theory.declarations.findIndex((each) => each.name === name);

describe("a stage", () => {
  const stage = { name: "test", certificates: { known: "It is true." } };
  /** Copies the theory, and lets `change` add to it. */
  const findingsAfter = (change) => {
    const { last: theory } = source();
    const out = new TranslationBuilder(theory);
    for (const [position, declaration] of theory.declarations.entries()) out.add(declaration, position);
    const at = (name) => [theory.declarations[positionOf(theory, name)], positionOf(theory, name)];
    change(out, at, theory);
    return postulateFindings(theory, out.finish(theory.meta), stage);
  };
  const dropBody = (out, at, finding) => out.add({ ...asAxiom(at("d")[0]), name: "e" }, at("d")[1], finding);

  test.for([
    ["drops a body", (out, at) => dropBody(out, at)],
    ["drops a body with a mere warning", (out, at) => dropBody(out, at, { severity: "warning", message: "" })],
    ["drops a proof", (out, at) => out.add(asAxiom(at("t : x;")[0]), at("t : x;")[1])],
    [
      "adds an axiom beside one",
      (out, at) => out.add({ ...at("a")[0], attributes: [{ key: GENERATED, value: NONE }] }, at("a")[1]),
    ],
    [
      "adds a rule",
      (out, at, { declarations }) =>
        out.add(
          declarations.find(({ kind }) => kind === "rule"),
          at("a")[1],
        ),
    ],
    ["names a certificate that it does not declare", (out, at) => [dropBody(out, at), out.certify("toString")]],
  ])("that %s has a bug", ([, change]) => {
    expect(findingsAfter(change)).toMatchObject([
      { severity: "error", internal: true, message: expect.stringContaining("the stage test postulates") },
    ]);
  });

  test.for([
    ["keeps the source's postulates", () => {}],
    ["reports what it drops", (out, at) => dropBody(out, at, { severity: "error", message: "", statementHolds: true })],
    ["writes a certificate that it declares", (out, at) => [dropBody(out, at), out.certify("known")]],
  ])("that %s has none", ([, change]) => {
    expect(findingsAfter(change)).toEqual([]);
  });
});

describe.for([
  ["dedukti", dedukti],
  ["lambdapi", lambdapi],
  ["omdoc", omdoc],
])("the census of %s", ([, exporter]) => {
  /** Holds what the exporter writes of `written` against the source. */
  const excess = (written, size) => {
    const census = new Census(exporter.postulates);
    for (const [path, text] of Object.entries(exported(exporter, written).files)) {
      const bytes = Buffer.from(text);
      for (let at = 0; at < bytes.length; at += size) census.read(path, bytes.subarray(at, at + size));
    }
    return census.excess(source().last, { furtherRules: new Map() });
  };

  test("finds each body that is missing, and nothing else, however the bytes arrive", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 200 }), fc.constantFrom("d", "t : x;"), (size, name) => {
        expect(excess(source(), size)).toBeUndefined();
        const { last, lookup } = source();
        const declarations = last.declarations.map((each) => (each.name === name ? asAxiom(each) : each));
        expect(excess({ last: { ...last, declarations }, lookup }, size)).toMatch(/has \d+ declarations without a body/);
      }),
      { numRuns: 30 },
    );
  });
});

test("the census reads a line that is too long to keep", () => {
  const count = (text) => {
    const census = new Census(dedukti.postulates);
    for (const piece of text.match(/.{1,60000}/gs)) census.read("m.dk", Buffer.from(piece));
    return census.excess({ declarations: [] }, {});
  };
  const type = "A -> ".repeat(600_000);
  expect([count(`def d : ${type}A\n  := a.\n`), count(`d : ${type}A.\n`)]).toEqual([undefined, expect.stringContaining("has 1")]);
});

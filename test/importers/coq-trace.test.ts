import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../graph/problem.ts";
import { Terms } from "../../graph/terms.ts";
import { coqTrace } from "../../importers/coq/trace.ts";
import { standingsInCic } from "../../logics/cic/standings.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import { readGlob } from "../../pipeline/tools/coq/glob.ts";
import { encodeTheory } from "../../stores/codec.ts";
import { sourceOf } from "../support/theories.ts";

const name = (label) => ["name", ["P.F"], label];
const LINES = [
  { format: "proofmill coq trace", version: 1, library: "P.F" },
  { requires: [], constraints: [["Set", "<", "P.F.1"]] },
  { nodes: [name("A"), ["sort", "Set"], name("id"), ["forall", "x", 0, 0], ["rel", 1], ["fun", "x", 0, 4], name("again")] },
  { constant: 0, type: 1 },
  { constant: 2, type: 3, proof: 5 },
  { constant: 6, type: 3, body: 2 },
  { complete: true },
];
const textOf = (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join("");
const read = (text, chunk) => coqTrace.read(sourceOf(text, chunk), "f", {})[0];
const edited = (from, to) => read(textOf(LINES).replace(from, to));
const summary = ({ theory, findings }) => [
  theory.declarations
    .flatMap(({ kind, name, definiens }) => (kind === "constant" ? [name + (definiens ? "=" : "")] : []))
    .join(" "),
  ...findings.map(({ place, message }) => `${place.line}: ${message}`),
];

test("a trace is the same theory however its bytes arrive, and with CRLF", () => {
  expect(summary(read(textOf(LINES)))).toEqual(["A id= again="]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 80 }), (chunk) => {
      expect(encodeTheory(read(textOf(LINES).replaceAll("\n", "\r\n"), chunk).theory)).toEqual(
        encodeTheory(read(textOf(LINES)).theory),
      );
    }),
  );
});

test.each([
  ['["rel",1]', '["evar",1]', "A id again=", '3: node 4: no term has the tag "evar"'],
  ['["rel",1]', '["rel",2]', "A id again=", "5: a variable in its term is not bound"],
  ['"type":3,"proof"', '"type":30,"proof"', "A again=", "5: expected a number below 7 but found 30"],
  ['{"complete":true}\n', "", "A id= again=", "6: the trace ends early; write it again"],
  ['"proof":5}', '"pro', "A", expect.stringMatching(/^5: this line is not JSON/)],
])("with %s as %s, the fault has its line and the rest is kept", (from, to, ...expected) => {
  expect(summary(edited(from, to))).toEqual(expected);
});

test("another version, and another kind of file, are refused", () => {
  expect(() => edited('"version":1', '"version":3')).toThrow("has version 3");
  expect(() => read("{}\n")).toThrow("does not start as a trace does");
});

test("no change to a value of a trace does more than give findings", () => {
  const text = textOf(LINES);
  const values = [...text.matchAll(/"[^"]*"(?!:)|\d+(?=[,\]}])|\[[^[\]]*\]/g)];
  fc.assert(
    fc.property(fc.constantFrom(...values), fc.jsonValue({ maxDepth: 1 }), (found, value) => {
      try {
        expect(
          read(text.slice(0, found.index) + JSON.stringify(value) + text.slice(found.index + found[0].length)).theory.uri,
        ).toMatch(/^coq:/);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 400 },
  );
});

test("every construct is viewed as it was built, with or without arguments", () => {
  const cic = new Cic(new Terms());
  const part = fc.constantFrom(
    cic.terms.variable(0),
    cic.terms.symbol("coq:/P?F", "c"),
    cic.build({ kind: "sort", sort: "max(a, b+1)" }),
  );
  const [parts, two] = [fc.array(part, { maxLength: 3 }), fc.tuple(part, part)];
  const of = (kind, fields) => fc.record({ kind: fc.constantFrom(...kind.split(" ")), ...fields }).map((view) => ({ ...view }));
  const views = fc.oneof(
    of("product abstraction", { name: fc.constant("x"), domain: part, body: part }),
    of("let", { name: fc.constant("x"), value: part, type: part, body: part }),
    of("cast vmCast nativeCast", { term: part, type: part }),
    of("match invert", { family: part, motive: part, subject: part, branches: parts }),
    of("fix", {
      names: fc.constant(["f", "g"]),
      types: two,
      bodies: two,
      chosen: fc.nat(1),
      decreasing: fc.tuple(fc.nat(3), fc.nat(3)),
    }),
    of("project", { record: part, field: fc.integer({ min: -1, max: 3 }), subject: part }),
    of("array", { family: part, elements: parts, default: part, type: part }),
    of("int float", { value: fc.constant("7"), type: part }),
  );
  fc.assert(
    fc.property(views, two, (view, operands) => {
      const head = cic.build(view);
      expect([cic.view(head), cic.view(cic.terms.apply(head, operands))]).toEqual([
        view,
        { kind: "application", head, operands },
      ]);
    }),
  );
});

test("a .glob file gives the sections, and with the source each <:", () => {
  const source = "Module M (X : S) <: T X. Section A. Variable v : V. Definition d := v. End A.";
  const glob = [
    "mod 7:7 <> M",
    "R14:14 P.F <> S modtype",
    "R20:20 P.G <> T modtype",
    "R22:22 P.F M X mod",
    "sec 33:33 M A",
    "var 45:45 M.A v",
    "def 63:63 M d",
    "R75:75 P.F M.A <> sec",
    "def 90:90 M e",
  ];
  expect(readGlob(glob.join("\n"), Buffer.from(source))).toEqual({
    admitted: [],
    sections: [{ modules: ["M"], sections: [], name: "A", variables: ["v"], declarations: [["d", 1]] }],
    supertypes: [
      {
        module: ["M"],
        supertype: [
          ["P.G", "T"],
          ["P.F", "M", "X"],
        ],
      },
    ],
  });
});

test("a .glob file with its source tells which constants are admitted, and the trace believes that", () => {
  const source = "Module M. Lemma a : A. Admitted. Axiom b : A. Lemma c : A. Qed. End M. Theorem A : Set. Admitted .";
  const at = (label) => `${source.indexOf(` ${label} :`) + 1}:0`;
  const glob = [`prf ${at("a")} M a`, `ax ${at("b")} M b`, `prf ${at("c")} M c`, `thm ${at("A")} <> A`].join("\n");
  const outline = readGlob(glob, Buffer.from(source));
  expect([outline.admitted, readGlob(glob, undefined).admitted]).toEqual([[["M", "a"], ["A"]], []]);
  const { theory } = read(textOf([...LINES, outline]));
  const assumed = standingsInCic(theory, () => undefined).filter(({ assumes }) => assumes);
  expect(assumed.map(({ declaration, assumes }) => [theory.declarations[declaration].name, assumes])).toEqual([
    ["A", "admitted"],
  ]);
});

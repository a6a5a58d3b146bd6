import { mkdirSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../graph/problem.ts";
import { isabelle } from "../../importers/isabelle/index.ts";
import { declarationsOf, termOf } from "../support/coq.ts";
import { all, bound, layout, NO_PROOF, PROP, packDatabase, statement, theorem, toyLibrary } from "../support/isabelle.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const under = (folder, files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const [BASE, USE] = ["isabelle:/Toy?Base", "isabelle:/Toy?Use"];
const ALL = ["--to", "omdoc,dedukti,lambdapi"];

test("forwarding boxes collapse, references get their names back, and sorry taints what rests on it", () => {
  const space = workspace(under("in", toyLibrary()));
  const report = space.run("convert", "in/Toy.Use", "--to", "dedukti", "--out", "out", "--check");
  expect(report.problems).toMatchObject([
    { declaration: `${BASE}?origin_def|axiom`, severity: "warning", message: expect.stringContaining("it is no equation") },
    {
      declaration: `${USE}?skipped`,
      outcome: "axiomatised",
      assumption: "admitted",
      message: expect.stringContaining("uses sorry"),
    },
    { declaration: `${USE}?after`, restsOn: `${USE}?skipped` },
  ]);
  expect(space.read("out/dedukti/Base.dk").match(/^thm \w+/gm)).toEqual(["thm same", expect.stringMatching(/^thm box_/)]);
  expect(space.read("out/dedukti/Use.dk")).toMatch(/:= Base.same Base.origin Base.box_\w+\./);
  expect(space.run("check", "out/dedukti", "--eta").problems).toEqual([]);
});

test("the output depends neither on the layout, nor on the serials, nor on whether it lies in databases", async () => {
  const shifted = Object.entries(toyLibrary()).map(([path, text]) => [
    path.replace(/(?<=proofs\/\d+)$/, "5"),
    text.replace(path.endsWith("thms") ? /(?<=(10.0|serial)=\d+)\b/g : /(?<=10.0=\d+)\b/g, "5"),
  ]);
  const space = workspace({
    ...under("later", toyLibrary()),
    ...under("earlier", toyLibrary(layout(false))),
    ...under("other", Object.fromEntries(shifted)),
  });
  // The child session holds a box of its parent's theory.
  const isChild = (path) => path.startsWith("Toy.Use") || path === "Toy.Base/proofs/12";
  mkdirSync(space.path("log"));
  await packDatabase(space.path("later"), space.path("log/Parent.db"), (path) => !isChild(path));
  await packDatabase(space.path("later"), space.path("log/Child.db"), isChild);
  const outputs = ["later", "earlier", "other", "log/Child.db"].map((input) => {
    expect(outcomes(space.run("convert", input, ...ALL, "--out", "out"))).toEqual({ skipped: "axiomatised" });
    return space.snapshot("out");
  });
  expect(outputs).toEqual(outputs.map(() => outputs[0]));
});

test("locales and classes are theories, with includes and total views between them", async () => {
  const space = workspace(under("in", toyLibrary()));
  space.run("convert", "in", "--to", "omdoc", "--out", "out");
  const found = await declarationsOf(space.path("out/omdoc"));
  expect(termOf(found.get(`${BASE}/full|locale?1|axiom`))).toBe(
    "(Pure?all|const Base/full|locale?'a|type (lambda Base/full|locale?'a|type. (Base/full|locale?f|const #0)))",
  );
  expect(found.get(`${BASE}/high|class`).children.flatMap(({ from }) => from ?? [])).toContain(`${BASE}/low|class`);
  expect(found.get(`${BASE}?origin_def|axiom`).children[0].children.map(({ property }) => property)).toContain(
    "proofmill://logics?Pure?defines",
  );
  const views = [...found.values()].filter(({ tag }) => tag === "view");
  const images = ({ children }) =>
    children.filter(({ tag }) => tag === "constant").map((each) => `${each.name.split("]/")[1]} ${termOf(each, "definition")}`);
  expect(Object.fromEntries(views.map((view) => [view.name, images(view)]))).toEqual({
    "Base:Base.low⊆Base.late": ["member|axiom Pure?unrecorded"],
    "Base:Base.point::Base.high": ["'a|type Base?point|type", "member|axiom Pure?unrecorded", "member|axiom Pure?unrecorded"],
    "Use:Base.fuller<Base.full": [
      "'a|type Base/fuller|locale?'a|type",
      "'a::Base.low|axiom Pure?unrecorded",
      "f|const Base/fuller|locale?f|const",
      "1|axiom Pure?unrecorded",
    ],
    "Use:Base.full<Base.fuller": [
      "'a|type Base?point|type",
      "f|const Base?holds|const",
      "'a::Base.low|axiom Pure?unrecorded",
      "1|axiom Pure?unrecorded",
    ],
  });
});

test.each([
  [
    "a parent is missing",
    (space) => rmSync(space.path("in/Toy.Base"), { recursive: true }),
    /theory Toy.Base is missing: give .* -I/,
  ],
  [
    "the boxes are missing",
    (space) => rmSync(space.path("in/Toy.Use/proofs"), { recursive: true }),
    /proofs\/20 is missing; export/,
  ],
  [
    "there are no proofs",
    (space) => space.write("in/Toy.Use/theory/thms", theorem("Use.t", 30, statement(all("p", PROP, bound(0))), NO_PROOF)),
    /without proofs.*proofmill trace isabelle/,
  ],
  [
    "the bodies are empty",
    (space) => space.write("in/Toy.Use/theory/consts", "\x05\x06entity\x06name=Use.c\x05\x05\x06\x05"),
    /without export_theory/,
  ],
  [
    "the release is too early",
    (space) => {
      rmSync(space.path("in/Toy.Use/theory/thms"));
      space.write("in/Toy.Use/theory/facts", "");
    },
    /Isabelle2019/,
  ],
  [
    "a box is cut short",
    (space) => space.write("in/Toy.Use/proofs/20", space.read("in/Toy.Use/proofs/20").slice(0, -20)),
    /honest: proofs\/20, byte \d+: /,
  ],
])("if %s, the message says what to do", (_, damage, message) => {
  const space = workspace(under("in", toyLibrary()));
  damage(space);
  expect(space.run("check", "in").stderr).toMatch(message);
});

test("a file that is no database is refused by name", () => {
  const { status, stderr } = workspace({ "S.db": "text" }).run("import", "S.db", "--from", "isabelle");
  expect([status, stderr]).toEqual([1, expect.stringContaining("S.db:1:1: error: the file is not an SQLite database")]);
});

test("no damage to a file does more than give findings", async () => {
  const files = Object.entries(toyLibrary()).flatMap(([path, text]) =>
    path.startsWith("Toy.Base/") ? [[path.slice("Toy.Base/".length), text]] : [],
  );
  const edits = fc.tuple(
    fc.nat(files.length - 1),
    fc.noBias(fc.nat(1e6)),
    fc.nat(4),
    fc.constantFrom("", "\x05", "\x06", "7", ":", "\x05\x06\x05"),
  );
  await fc.assert(
    fc.asyncProperty(edits, async ([which, place, length, text]) => {
      const [name, old] = files[which];
      const at = place % old.length;
      const parts = new Map([...files, [name, old.slice(0, at) + text + old.slice(at + length)]]);
      const read = async (part) => (parts.has(part) ? Buffer.from(parts.get(part)) : undefined);
      const result = await isabelle.bundles
        .read({ names: [...parts.keys()], read }, [{ name: "Toy.Base", requires: ["Pure"], notes: [] }])
        .catch((error) => error);
      expect(result instanceof InputError || result.theory?.uri).toBeTruthy();
    }),
    { numRuns: 600 },
  );
});

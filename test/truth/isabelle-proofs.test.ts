import { expect, test } from "vitest";
import { moduleNameOf } from "../../graph/uri.ts";
import { pure } from "../../logics/pure/index.ts";
import * as isa from "../support/isabelle.ts";
import { ISABELLE_PLANTS, plantedExport } from "../support/planted-hol.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const { all, assume, axiom, axioms, bound, box, by, constant, list, NO_PROOF, PROP, statement, theorem, typeVariable } = isa;
const { box: boxOf, oracle } = isa.layout();
const FALSE = all("P", PROP, bound(0));
const SORRY = oracle("Pure.skip_proof");
const cite = (serial) => boxOf("Toy.T", serial);
const citeByName = (name) => `\x05\x0610\x060=0\x061=Toy.T\x062=${name}\x063=0\x05\x05\x06\x05`;
const both = (first, second) => by(assume(FALSE, first), second);
const boom = (proof) => ({ "Toy.T/theory/thms": theorem("T.boom", 30, statement(FALSE), proof) });
const exportOf = (files) => ({ ...isa.PURE_FILES, "Toy.T/theory/parents": "Pure\n", ...files });

/** The findings and the standings of an export's declarations, by their names. */
async function factsOf(files) {
  const imported = await isa.importExport(files);
  const find = (uri) => imported.get(uri)?.theory;
  const nameAt = (uri, position) => `${moduleNameOf(uri)}?${find(uri).declarations[position].name}`;
  const facts = { findings: {}, standings: {} };
  for (const [uri, { theory, findings }] of imported) {
    for (const { declaration, ...finding } of findings)
      if (finding.severity === "error") facts.findings[nameAt(uri, declaration)] = finding;
    for (const { declaration, relies, ...standing } of pure.standingsOf(theory, find))
      facts.standings[nameAt(uri, declaration)] = {
        ...standing,
        ...(relies && { relies: relies.map((each) => nameAt(...each)) }),
      };
  }
  return facts;
}

test.each([
  ["sorry", boom(SORRY), "admitted", /uses sorry/],
  ["an oracle", boom(oracle("T.solver")), "oracle", /the oracle T.solver/],
  ["an oracle with `part` in its name", boom(oracle("T.partial_eval")), "oracle", /the oracle T.partial_eval/],
  ["an oracle after a step that is not recorded", boom(both(NO_PROOF, oracle("T.solver"))), "oracle", /T.solver/],
  ["sorry after an oracle", boom(both(oracle("T.solver"), SORRY)), "admitted", /uses sorry/],
  ["a step that is not recorded", boom(both(NO_PROOF, NO_PROOF)), "unproved", /not recorded part/],
  ["a hypothesis", boom(`\x05\x066\x05${FALSE}\x05\x06\x05`), "unproved", /a hypothesis/],
  ["a missing box", boom(cite(29)), "unproved", /proofs\/29 is missing/],
  ["its own serial", boom(cite(30)), "unproved", /proofs\/30 is missing/],
  ["its own name", boom(citeByName("T.boom")), "unproved", /cycle/],
  ["a box that cites itself", { "Toy.T/proofs/30": box(FALSE, cite(30)), ...boom(cite(30)) }, "unproved", /cycle/],
  [
    "two boxes that cite each other",
    { "Toy.T/proofs/28": box(FALSE, cite(29)), "Toy.T/proofs/29": box(FALSE, cite(28)), ...boom(cite(29)) },
    "unproved",
    /cycle/,
  ],
])("a theorem that is proved by %s is an assumption of its kind, at import", async (_, files, assumes, message) => {
  const { findings, standings } = await factsOf(exportOf(files));
  expect(findings).toMatchObject({ "T?boom": { assumes, statementHolds: true, message: expect.stringMatching(message) } });
  expect(standings).toEqual({ "T?boom": { role: "theorem" } });
});

test("each theorem of a cycle is unproved, and one that only cites the cycle keeps its proof", async () => {
  const thms = [
    theorem("T.a", 29, statement(FALSE), citeByName("T.b")),
    theorem("T.b", 30, statement(FALSE), citeByName("T.a")),
    theorem("T.c", 31, statement(FALSE), citeByName("T.a")),
  ];
  const files = exportOf({ "Toy.T/theory/thms": thms.join("") });
  const { findings } = await factsOf(files);
  expect(
    Object.entries(findings)
      .map(([name, { assumes }]) => `${name} ${assumes}`)
      .sort(),
  ).toEqual(["T?a unproved", "T?b unproved"]);
  expect(outcomes(workspace(files).run("convert", "Toy.T", "--to", "dedukti", "--out", "out"))).toEqual({
    a: "axiomatised",
    b: "axiomatised",
  });
});

test("a theorem whose proof is not recorded is unproved, has no reason, and cites what it has used", async () => {
  const thms = theorem("T.boom", 30, statement(FALSE), NO_PROOF, [list("T.lemma", 2)]);
  expect(await factsOf(exportOf({ "Toy.T/theory/thms": thms }))).toEqual({
    findings: {},
    standings: { "T?boom": { role: "theorem", assumes: "unproved", cites: ["T.lemma(2)", "T.boom|axiom"] } },
  });
});

test("a proof with an oracle still relies on the axioms and the theorems that it cites", async () => {
  const { standings } = await factsOf(
    exportOf({
      "Toy.T/theory/axioms": axioms({ "T.given": statement(FALSE) }),
      "Toy.T/proofs/20": box(FALSE, SORRY),
      "Toy.T/theory/thms":
        theorem("T.skipped", 20, statement(FALSE), cite(20)) +
        theorem("T.boom", 30, statement(FALSE), both(both(oracle("T.solver"), cite(20)), axiom("T.given"))),
    }),
  );
  expect(standings["T?boom"].relies).toEqual(["T?skipped", "T?given|axiom"]);
});

test("the axioms of locales and classes are parameters, and a listed definition of another form is an axiom", async () => {
  const { standings } = await factsOf(isa.toyLibrary());
  const assumed = Object.entries(standings).filter(([, { assumes }]) => assumes !== undefined);
  expect(Object.fromEntries(assumed)).toEqual({
    "Base?start|axiom": { role: "theorem", assumes: "axiom" },
    "Base?origin_def|axiom": { role: "theorem", assumes: "axiom", reason: "it is listed as a definition, but it is no equation" },
  });
});

test("a theorem whose name ends like that of a constant is a theorem", async () => {
  const { standings } = await factsOf(exportOf({ "Toy.T/theory/thms": theorem("T.t|const", 30, statement(FALSE), NO_PROOF) }));
  expect(standings).toMatchObject({ "T?t|const|thm": { role: "theorem", assumes: "unproved" } });
});

test("a sort is never dropped from a statement, and a function is not taken for a universal statement", () => {
  const predicate = (name) => [`T.${name}_class`, isa.fun(isa.type("itself", isa.A), PROP), ["'a"]];
  const holds = (...sort) => constant("T.holds", typeVariable("'a", ...sort), typeVariable("'a", ...sort));
  const space = workspace(
    exportOf({
      "Toy.T/theory/consts": isa.constants(predicate("empty"), predicate("other"), ["T.holds", PROP, ["'a", "'b"]]),
      "Toy.T/theory/axioms": axioms({
        "T.sorted": statement(FALSE, {}, { "'a": list("T.empty") }),
        "T.listed": statement(holds("T.empty"), {}, { "'a": list("T.empty") }),
        "T.unlisted": statement(holds("T.empty"), {}, { "'a": "" }),
        "T.homonyms": list(
          list(list("'a", list("T.empty")), list("'a", list("T.other"))),
          "",
          constant("T.holds", typeVariable("'a", "T.empty"), typeVariable("'a", "T.other")),
        ),
        "T.abstraction": statement(isa.lambda("P", PROP, bound(0))),
      }),
      ...boom(axiom("T.sorted", PROP)),
    }),
  );
  expect(outcomes(space.run("check", "Toy.T"))).toEqual({
    boom: "failed",
    "unlisted|axiom": "failed",
    "abstraction|axiom": "failed",
  });
  space.run("convert", "Toy.T", "--to", "dedukti", "--out", "out");
  const text = space.read("out/dedukti/T.dk").replace(/\s+/g, " ");
  expect(text).toMatch(/homonyms : (\S+) : meta.Set -> (\S+) : meta.Set -> .*meta.Prf \(holds \1 \2\)/);
  expect(text).toMatch(/abstraction : meta.Prf /);
});

test("the generated export has exactly the assumptions that were planted in it", async () => {
  const plants = Object.keys(ISABELLE_PLANTS);
  const steps = [
    { cites: [] },
    ...plants.map((planted) => ({ cites: [0], planted })),
    { cites: [...plants.keys(), plants.length] },
  ];
  const { files, input, assumptions } = plantedExport(steps);
  const { findings, standings } = await factsOf(files);
  const found = Object.entries({ ...standings, ...findings }).filter(([name, { assumes }]) => assumes && !name.endsWith("|box"));
  const planted = plants.flatMap((plant, at) => (plant === "wrongProof" ? [] : [[assumptions[at + 1], ISABELLE_PLANTS[plant]]]));
  expect(Object.fromEntries(found.map(([name, { assumes }]) => [name, assumes]))).toEqual(Object.fromEntries(planted));
  expect(outcomes(workspace(files).run("check", input))).toMatchObject({
    t3: "axiomatised",
    t4: "axiomatised",
    t5: "failed",
    t6: "axiomatised",
    t7: "failed",
  });
});

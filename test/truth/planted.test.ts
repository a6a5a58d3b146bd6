import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { query, runConfig } from "../../dist/pipeline/api.js";
import {
  COQ_PLANTS,
  LAMBDA_PI_PLANTS,
  plantedDedukti,
  plantedLambdapi,
  plantedOmdoc,
  plantedTraces,
} from "../support/planted.ts";
import { ISABELLE_PLANTS, OPENTHEORY_PLANTS, plantedExport, plantedPackage } from "../support/planted-hol.ts";
import { workspace } from "../support/workspace.ts";

const SIZE = 15;
const RUNS = Number(process.env.PROOFMILL_PLANTED_RUNS ?? 4);

/** `barren` are the plants that leave a theorem without the proof in which it would cite others. */
const LOGICS = {
  Dedukti: { plants: LAMBDA_PI_PLANTS, make: plantedDedukti, barren: ["axiom"] },
  Lambdapi: { plants: LAMBDA_PI_PLANTS, make: plantedLambdapi, barren: ["axiom"] },
  "OMDoc over LF": { plants: LAMBDA_PI_PLANTS, make: plantedOmdoc, barren: ["axiom"] },
  Coq: { plants: COQ_PLANTS, make: plantedTraces, barren: ["axiom", "admitted", "lost", "sealed", "primitive"] },
  Isabelle: { plants: ISABELLE_PLANTS, make: plantedExport, barren: [] },
  OpenTheory: { plants: OPENTHEORY_PLANTS, make: plantedPackage, barren: ["wrongProof"] },
};

/** What each theorem cites, and twice a place for each plant: before an edit and after it. */
function libraries({ plants }) {
  const indices = Array.from({ length: SIZE }, (_, index) => index);
  const cites = fc.tuple(
    ...indices.map((index) =>
      fc.subarray(indices.slice(0, index), { minLength: index < 5 ? 0 : 2, maxLength: Math.min(index, 2) }),
    ),
  );
  const count = Object.keys(plants).length;
  const places = fc.shuffledSubarray(indices, { minLength: count, maxLength: count });
  return fc.noBias(fc.record({ cites, placings: fc.tuple(places, places) }));
}

/** For each theorem, the numbers of the planted theorems that it depends on, itself included. */
function plantsBehind(steps) {
  const behind = [];
  for (const [index, { cites, planted }] of steps.entries())
    behind.push([...new Set([...cites.flatMap((other) => behind[other]), ...(planted ? [index] : [])])]);
  return behind;
}

/** A declaration by the last two parts of its URI. */
const short = (uri) => decodeURIComponent(uri).split("?").slice(-2).join("?");

/** From the page of a theorem: the assumptions in its row, each as the anchor of its link and its kind. */
function listedOnSite(pages, theorem) {
  const [module, name] = theorem.split("?");
  const anchor = [...module.split("/").slice(1), name].join(".");
  const page = Object.keys(pages).find((file) => file.endsWith(`.${module.split("/")[0]}.html`));
  const article = pages[page].split("<article").find((text) => text.startsWith(` id="${anchor}"`));
  const row = /<dt>Axioms<\/dt><dd>(.*?)<\/dd>/.exec(article)?.[1] ?? "";
  return [...row.matchAll(/href="[^"]*?(\w+)\.html#([^"]*)">[^<]*<\/a>(?: \((\w+)\))?/g)].map(
    ([, home, other, kind = "axiom"]) => `${home}.${other}: ${kind}`,
  );
}

async function insistOnAgreement(space, { plants, make }, steps) {
  const { files, input, theorems, assumptions } = make(steps);
  rmSync(space.path("lib"), { recursive: true, force: true });
  for (const [name, text] of Object.entries(files)) space.write(`lib/${name}`, text);
  const own = { path: input === "." || input.endsWith(".thy") ? `lib/${input}` : "lib", axioms: [], options: { check: true } };
  space.write("proofmill.yaml", JSON.stringify({ targets: "dedukti", site: true, jobs: 1, packages: { lib: own } }));
  const report = await runConfig({ config: space.folder });
  const pages = space.snapshot("out/html/theory");
  const kinds = new Map(report.assumptions.map(({ declaration, kind }) => [declaration, kind]));
  const label = (index) => `${assumptions[index]}: ${plants[steps[index].planted]}`;
  const behind = plantsBehind(steps);

  for (const [index, theorem] of theorems.entries()) {
    const expected = behind[index].map(label).sort();
    const groups = report.dependants.filter(({ declarations }) => declarations.map(short).includes(theorem));
    const reported = groups.flatMap(({ restOn }) => restOn.map((uri) => `${short(uri)}: ${kinds.get(uri)}`));
    expect(reported.sort(), `the report on ${theorem}`).toEqual(expected);
    for (const target of [undefined, "dedukti"]) {
      const { results, known } = await query({ ask: "axioms", name: theorem, target }, { store: space.path(".proofmill") });
      const answered = results.map(({ uri, kind }) => `${short(uri)}: ${kind}`);
      expect([known, answered.sort()], `the query on ${theorem}, in ${target ?? "the source"}`).toEqual([true, expected]);
    }
    const others = behind[index].filter((other) => assumptions[other] !== theorem);
    const asAnchor = (other) => label(other).replace(/[?/]/g, ".").replace("|axiom", "");
    expect(listedOnSite(pages, theorem).sort(), `the site on ${theorem}`).toEqual(others.map(asAnchor).sort());
  }

  const violations = report.problems.filter(({ message }) => message.includes("is not among the allowed axioms"));
  const named = violations.map(({ declaration, assumption, message }) => {
    const [, users = 0] = /(\d+) rest on it/.exec(message) ?? [];
    return `${short(declaration)}: ${assumption}, ${users} users`;
  });
  const usersOf = (plant) => theorems.filter((theorem, index) => behind[index].includes(plant) && theorem !== assumptions[plant]);
  const plantedAt = [...steps.keys()].filter((index) => steps[index].planted);
  expect(named.sort(), "the policy").toEqual(plantedAt.map((index) => `${label(index)}, ${usersOf(index).length} users`).sort());
}

test.for(Object.keys(LOGICS))(
  "in %s the report, the query, the policy and the site name each assumption for exactly its dependants, cold and after an edit",
  { timeout: 60_000 * (RUNS + 2) },
  async (name) => {
    const logic = LOGICS[name];
    const property = fc.asyncProperty(libraries(logic), async ({ cites, placings }) => {
      const space = workspace();
      for (const places of placings) {
        const steps = cites.map((cited, index) => {
          const planted = Object.keys(logic.plants)[places.indexOf(index)];
          return { cites: logic.barren.includes(planted) ? [] : cited, planted };
        });
        await insistOnAgreement(space, logic, steps);
      }
    });
    await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
  },
);

test("in TPTP a conjecture is unproved, and rests on the axioms of its problem and of what that includes", async () => {
  const space = workspace({
    "lib/facts.ax": "fof(far, axiom, p).\n",
    "lib/one.p": "include('facts.ax').\nfof(near, hypothesis, q).\nfof(goal, conjecture, p & q).\n",
    "lib/two.p": "fof(unrelated, axiom, r).\n",
    "proofmill.yaml":
      "{ targets: tptp, site: true, packages: { lib: { path: lib, axioms: [near, unrelated], options: { check: true } } } }",
  });
  const { problems } = await runConfig({ config: space.folder });
  expect(problems.map(({ declaration, assumption }) => `${short(declaration)}: ${assumption}`)).toEqual([
    "facts.ax?far: axiom",
    "one?goal: unproved",
  ]);
  const { results } = await query({ ask: "axioms", name: "goal" }, { store: space.path(".proofmill") });
  expect(results.map(({ uri }) => short(uri))).toEqual(["facts.ax?far", "one?near", "one?goal"]);
  expect(space.read("out/html/theory/lib.one.html")).toMatch(/>goal<\/a> <span class="status doubt">unproved/);
});

import { chmodSync, cpSync, rmSync, statSync, utimesSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runConfig } from "../../dist/pipeline/api.js";
import { CONFIG, LEMMAS, LOGIC, night, started, USES } from "../support/night.ts";
import { MAIN, workspace } from "../support/workspace.ts";

const OTHER_PROOF = LEMMAS.replace("logic.first", "logic.second");

test("a second run builds nothing, and a changed proof only the units of its module", () => {
  const space = night();
  const cold = space.run("run");
  expect([cold.status, space.run("run").units.built, space.command("run", "--dry-run").stdout]).toEqual([
    0,
    0,
    "base: up to date\nuses: up to date\n",
  ]);

  const { atime, mtime } = statSync(space.path("base/lemmas.dk"));
  space.write("base/lemmas.dk", LEMMAS.replace("logic.first", "logic.second").replace(" :=", ":="));
  utimesSync(space.path("base/lemmas.dk"), atime, mtime);
  expect(space.command("run", "--dry-run").stdout).toMatch(
    /lemmas, as base\/lemmas.dk has changed\n {2}uses, only if more than opaque proofs/,
  );
  // In each package: a check, two exports, and the digests. The import and the digests are shared.
  const warm = space.run("run");
  expect([warm.units.built, warm.changes.map(({ kind, declaration }) => `${kind} ${declaration}`)]).toEqual([
    8,
    ["proof changed lib://base?lemmas?one", "proof changed lib://uses?lemmas?one"],
  ]);
});

test("after any edits, the output is that of a cold run", async () => {
  const versions = {
    "base/logic.dk": [LOGIC, `${LOGIC}r : Prop.\n`, LOGIC.replace("second : Prf p", "second : Prf q")],
    "base/lemmas.dk": [LEMMAS, OTHER_PROOF, LEMMAS.replaceAll("one", "uno"), `${LEMMAS}broken (`],
    "base/extra.dk": ["T : Type.", undefined],
    "uses/uses.dk": [USES, `${USES}def four := three.\n`],
    "proofmill.yaml": [CONFIG, CONFIG.replace(", dedukti", ""), CONFIG.replace(/ {2}uses:.*/s, "")],
  };
  const edits = fc.constantFrom(
    ...Object.entries(versions).flatMap(([file, texts]) => texts.map((text) => [file, text] as const)),
  );
  const warm = night();
  for (const round of fc.sample(fc.array(edits, { minLength: 1, maxLength: 3 }), { numRuns: 6, seed: 10 })) {
    for (const [file, text] of round) text === undefined ? rmSync(warm.path(file), { force: true }) : warm.write(file, text);
    const cold = workspace();
    for (const name of ["base", "uses", "proofmill.yaml"]) cpSync(warm.path(name), cold.path(name), { recursive: true });
    await Promise.all([warm, cold].map(({ folder }) => runConfig({ config: folder, jobs: 1 })));
    expect(warm.snapshot("out")).toEqual(cold.snapshot("out"));
  }
});

test("stale files of ours go, others stay, and lost ones come back", () => {
  const space = night({ "out/uses/dedukti/mine.txt": "mine" });
  space.run("run");
  rmSync(space.path("out/base/lambdapi/logic.lp"));
  space.write("proofmill.yaml", CONFIG.replace(/ {2}uses:.*/s, ""));
  expect([
    space.run("run").units.built,
    Object.keys(space.snapshot("out/uses")),
    space.read("out/base/lambdapi/logic.lp"),
  ]).toEqual([0, ["dedukti/mine.txt"], expect.stringContaining("Prop")]);
});

test("--frozen fails on a difference, and writes no output", () => {
  const space = night();
  expect(space.command("run", "--frozen").status).toBe(2);
  space.run("run");
  const before = space.snapshot("out");
  expect(space.run("run", "--frozen", "--store", "other").status).toBe(0);
  space.write("base/lemmas.dk", OTHER_PROOF);
  expect(space.run("run", "--frozen")).toMatchObject({
    status: 1,
    differences: expect.arrayContaining(["base: the input base/lemmas.dk differs", "uses: the output dedukti/lemmas.dk differs"]),
  });
  expect(space.snapshot("out")).toEqual(before);
});

test("only a failure that the baseline lacks fails the run, and each report says so", () => {
  const space = night({
    "proofmill.yaml": `${CONFIG}    baseline: known.txt\n`,
    "uses/uses.dk": `${USES}thm bad : logic.Prf logic.q := logic.first.\n`,
  });
  expect([space.run("run").status, space.run("run", "--update-baseline").status, space.run("run").status]).toEqual([1, 0, 0]);
  expect(space.read("known.txt")).toContain("axiomatised\tlib://uses?uses?bad\n");

  space.write("uses/uses.dk", `\n${space.read("uses/uses.dk")}{|<b>|} : missing.\n`);
  expect(space.run("run")).toMatchObject({ status: 1, packages: [{ regressions: 0 }, { regressions: 1, known: 1 }] });
  expect(space.read("reports/junit.xml")).toMatch(/tests="3" failures="1" errors="0" skipped="1".*&#60;b&#62;/s);
  expect(space.read("reports/report.md")).toMatch(/has failed.*Regressions \(1\).*\\<b\\>.*newly failing \(1\)/s);
});

test("an axiom that is not allowed fails the package that rests on it, and a package that cannot run costs only itself", () => {
  const space = night({ "proofmill.yaml": `${CONFIG}    axioms: [logic.st*]\n  gone: { path: nowhere }\n` });
  expect(space.run("run").problems.map(({ message, file, line }) => `${file}:${line}: ${message}`)).toEqual([
    "base/logic.dk:5: the axiom uses.logic.first is not among the allowed axioms; 1 rest on it, such as uses.uses.three",
    expect.stringContaining("proofmill.yaml:9: the package gone is not converted: nowhere"),
  ]);
  space.write("proofmill.yaml", `${CONFIG}    axioms: [step, first]\n`);
  expect(space.run("run").status).toBe(0);
});

test("a checker's error is traced to the declaration in the source, whatever another on the PATH has said before", async () => {
  const dk = `#!/bin/sh\nfor f; do :; done\nif [ $f = lemmas.dk ]; then echo "[ERROR CODE:704] [$f] [line:$(grep -n 'thm two' $f | cut -d: -f1) column:4] no"; exit 1; fi\ntouch "$f"o\n`;
  const space = night({
    "lenient/dk": '#!/bin/sh\nfor f; do :; done\ntouch "$f"o\n',
    "strict/dk": dk,
    "proofmill.yaml": "packages: { base: { path: base, targets: dedukti, checkers: dk } }",
  });
  const runWith = (folder) => {
    chmodSync(space.path(`${folder}/dk`), 0o755);
    return started(space.folder, ["run"], ["env", `PATH=${space.path(folder)}:${process.env.PATH}`, process.execPath, MAIN])
      .ended;
  };
  expect(await runWith("lenient")).toMatchObject({ status: 0 });
  expect(await runWith("strict")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/base\/lemmas.dk:2:1: error: \[dedukti\] two: dk rejects it: .*no/),
  });
  expect(JSON.parse(space.read("reports/report.json")).declarations).toMatchObject({ ok: 8, failed: 1 });
});

test("diff tells each kind of change, and what it affects", () => {
  const more =
    "def a : logic.Prop := logic.p.\ndef b := a.\ndef c := b.\ngone : logic.Prop -> logic.Prop.\nr : logic.Prop.\nthm t : logic.Prf logic.p := logic.first.\n";
  const space = night({ "base/more.dk": more, "proofmill.yaml": CONFIG.replace(/ {2}uses:.*/s, "") });
  space.run("run");
  cpSync(space.path("out"), space.path("yesterday"), { recursive: true });
  space.write("base/lemmas.dk", `\n\n${LEMMAS.replaceAll("one", "uno")}`);
  space.write(
    "base/more.dk",
    more
      .replace(":= logic.p", ":= logic.q")
      .replace(/gone.*/, "new : Type.")
      .replace("r : logic.Prop", "r : Type")
      .replace("logic.first", "logic.p"),
  );
  space.run("run");
  const lines = space.command("diff").stdout.replaceAll("lib://base?", "").split("\n");
  expect(lines).toEqual([
    "base: newly failing: more?t",
    "base: statement changed: more?r",
    "base: removed: more?gone",
    "base: renamed: lemmas?one -> lemmas?uno",
    "  affects lemmas?two",
    "base: proof changed: more?a",
    "  affects more?b",
    "  affects more?c",
    "base: proof changed: more?t",
    "base: added: more?new",
    "",
  ]);
  expect(JSON.parse(space.command("diff", "yesterday", "out", "--store", "none", "--json").stdout).changes).toHaveLength(7);
});

test("gc frees what the last run did not need, and keeps what it did", () => {
  const space = night({ "base/large.dk": Array.from({ length: 20_000 }, (_, index) => `c${index} : Type.\n`).join("") });
  const size = () => JSON.parse(space.command("store", "info", "--json").stdout).bytes;
  space.run("run");
  const before = size();
  rmSync(space.path("base/large.dk"));
  space.run("run");
  expect([space.command("store", "gc").status, size() < before / 2, space.command("store", "verify").status]).toEqual([
    0,
    true,
    0,
  ]);
  rmSync(space.path("out"), { recursive: true });
  expect(space.run("run")).toMatchObject({ status: 0, units: { built: 0 } });
});

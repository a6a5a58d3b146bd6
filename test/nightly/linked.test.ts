import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { query } from "../../dist/pipeline/api.js";
import { BASE, linkedNight, messages, theorem, totals, USES } from "../support/linked.ts";
import { LEMMAS } from "../support/night.ts";

const DIAMOND = {
  "one/util.dk": theorem("u", "lemmas.one"),
  "one/first.dk": theorem("a", "util.u"),
  "two/util.dk": theorem("v", "lemmas.one"),
  "two/second.dk": theorem("b", "util.v"),
  "top/top.dk": theorem("s", "first.a") + theorem("t", "second.b"),
};
const SIDES = { base: BASE, one: { path: "one", needs: "base" }, two: { path: "two", needs: "base" } };
const TOP = { path: "top", needs: ["one", "two"] };

const shown = async (space, name) =>
  (await query({ ask: "search", name }, { store: space.path(".proofmill") })).results.map(({ uri }) => uri);

test("a package has only its own modules, refers to the others, and a leaf changes no earlier file", async () => {
  const space = linkedNight(DIAMOND, { targets: ["lambdapi", "dedukti", "omdoc"] });
  await space.run(SIDES);
  const { "manifest.json": _, ...before } = space.snapshot("out");
  const report = await space.run({ top: TOP, ...SIDES });
  expect(space.snapshot("out")).toMatchObject(before);
  expect([totals(report), report.problems]).toEqual([{ base: 9, one: 2, two: 2, top: 2 }, []]);
  expect(report.packages.map(({ units }) => units.built > 0)).toEqual([false, false, false, true]);
  expect(["two/lambdapi", "two/dedukti", "top/dedukti"].map(space.modules)).toEqual([
    ["second", "util"],
    ["second", "two_util"],
    ["top"],
  ]);
  expect(space.read("out/top/lambdapi/top.lp")).toContain("require one.first as first;\nrequire two.second as second;\n");
  expect(space.read("out/top/omdoc/META-INF/MANIFEST.MF")).toContain("dependencies: MMT/urtheories,base,one,two\n");
  expect(report.assumptions.map((each) => `${each.package} ${each.declaration}`)).toContain("base lib://base?logic?first");
  expect(new Set(report.assumptions.map(({ declaration }) => declaration)).size).toBe(report.assumptions.length);

  space.write("base/lemmas.dk", LEMMAS.replace("logic.first", "logic.p"));
  const { forecast } = await space.run({ top: TOP, ...SIDES }, {}, { dryRun: true });
  expect([forecast.base, forecast.top]).toEqual([
    ["lemmas, as base/lemmas.dk has changed"],
    ["top, only if more than opaque proofs have changed in what they include"],
  ]);
  const frozen = await space.run({ top: TOP, ...SIDES }, {}, { frozen: true });
  expect(frozen.differences).toContain("base: the output dedukti/lemmas.dk differs");
  expect(space.snapshot("out")).toMatchObject(before);
});

test("a change is reported in its own package, with what it affects in the others; a policy holds for what lies below", async () => {
  const space = linkedNight({ "base/more.dk": "def r := logic.p.\n", "uses/user.dk": "def s := more.r.\n" });
  await space.run({ base: BASE, uses: USES });
  space.write("base/more.dk", "def r := logic.q.\n");
  const report = await space.run({ base: BASE, uses: { ...USES, axioms: "step" } });
  expect(report.changes).toEqual([
    { package: "base", kind: "proof changed", declaration: "lib://base?more?r", affects: ["lib://uses?user?s"] },
  ]);
  expect(messages(report)).toEqual([expect.stringMatching(/^uses: the axiom base.logic.first is not among the allowed/)]);
});

test("a module that no package names goes with the first that needs it, and packages may use each other unannounced", async () => {
  const space = linkedNight({
    "one/a.dk": theorem("a", "lemmas.one"),
    "one/c.dk": theorem("c", "b.b"),
    "two/b.dk": theorem("b", "a.a"),
  });
  const report = await space.run(
    { one: { path: "one" }, two: { path: "two" }, same: { path: "two" } },
    { options: { include: "base" } },
  );
  expect([totals(report), space.modules("one/dedukti")]).toEqual([{ one: 11, two: 1, same: 0 }, ["a", "c", "lemmas", "logic"]]);
  expect(messages(report)).toEqual([
    expect.stringContaining("one: one and two use modules of each other"),
    expect.stringContaining("two: two and one use modules of each other"),
    expect.stringContaining("same: same has no module"),
  ]);
});

test("only a difference that could change the needed package's output gives a package copies, which are not counted", async () => {
  const space = linkedNight(DIAMOND, { targets: ["lambdapi", "dedukti"] });
  const report = await space.run({
    base: BASE,
    uses: { ...USES, targets: "dedukti", axioms: "*", options: { from: "dedukti", check: false, sharing: false } },
    one: { ...SIDES.one, options: { check: true } },
    two: { ...SIDES.two, targets: ["dedukti", "omdoc"] },
  });
  expect(totals(report)).toEqual({ base: 9, uses: 1, one: 2, two: 2 });
  expect(["uses/dedukti", "one/dedukti", "two/dedukti"].map(space.modules)).toEqual([
    ["uses"],
    ["first", "lemmas", "logic", "util"],
    ["second", "util"],
  ]);
  expect(messages(report)).toEqual([
    "one: one has copies of its own of 2 modules of base, as it differs from base in the option check",
    "two: two has copies of its own of 2 modules of base, as base has not the target omdoc",
  ]);
  expect([existsSync(space.path("out/base/omdoc")), await shown(space, "step")]).toEqual([false, ["lib://base?logic?step"]]);
});

test("a package that converts the files of another in its own way counts them, and reports what it finds", async () => {
  const space = linkedNight({ "base/wrong.dk": theorem("wrong", "logic.p") });
  const report = await space.run({
    base: BASE,
    checked: { ...BASE, options: { check: true } },
    other: { ...BASE, targets: "omdoc" },
  });
  expect(totals(report)).toEqual({ base: 10, checked: 10, other: 10 });
  expect(report.problems.map(({ declaration }) => declaration)).toEqual(["lib://checked?wrong?wrong"]);
});

test("a package whose rules would change an earlier file is converted apart, with those that need it", async () => {
  const space = linkedNight(
    {
      "base/more.dk": "def f : logic.Prop -> logic.Prop.\ndef g : logic.Prop -> logic.Prop.\n[x] g x --> x.\n",
      "one/one.dk": "[] more.f logic.p --> logic.q.\n",
      "two/two.dk": "[] more.g logic.p --> logic.p.\ndef d := logic.p.\n",
      "top/top.dk": "def e := two.d.\n",
    },
    { targets: "lambdapi" },
  );
  await space.run({ base: BASE });
  const before = space.snapshot("out/base");
  const packages = { ...SIDES, top: { path: "top", needs: "two" } };
  const report = await space.run(packages);
  expect(space.snapshot("out/base")).toEqual(before);
  expect(["one", "two", "top"].map((name) => space.modules(`${name}/lambdapi`))).toEqual([
    ["one"],
    ["logic", "more", "two"],
    ["top"],
  ]);
  expect(messages(report)).toEqual([
    expect.stringMatching(/^two: two is converted apart .*, as Lambdapi takes its rules for g only if base/),
    "two: two has copies of its own of 2 modules of base, as it is converted apart",
    "top: top is converted apart from the packages before it, as it needs two, which is",
  ]);
  const phases = [];
  const again = await space.run(packages, {}, { onProgress: ({ phase }) => phases.push(phase) });
  expect([phases, again.problems]).toEqual([[], report.problems]);
});

test("a package that cannot run or be written costs only itself and those that need it", async () => {
  const space = linkedNight({ ...DIAMOND, "out/two": "a file in the way" });
  const report = await space.run({
    ...SIDES,
    gone: { path: "nowhere" },
    above: { path: "top", needs: "gone" },
    dead: { ...USES, targets: "tptp" },
    top: TOP,
  });
  expect(totals(report)).toEqual({ base: 9, one: 2, two: 0, gone: 0, above: 0, dead: 0, top: 0 });
  expect(messages(report)).toEqual([
    expect.stringMatching(/^two: .* the output cannot be written/),
    expect.stringMatching(/^gone: .*nowhere: no file/),
    "above: the package above is not converted: it needs gone, which is not",
    expect.stringMatching(/^dead: .* cannot be converted to tptp/),
    "top: the package top is not converted: it needs two, which is not",
  ]);
  const { forecast } = await space.run(
    { gone: { path: "nowhere" }, above: { path: "top", needs: "gone" } },
    {},
    { dryRun: true },
  );
  expect(forecast.above).toEqual(["nothing, as it cannot run: it needs gone"]);
});

test("switching linked on and off leaves no stale file, and queries show a declaration once while it is on", async () => {
  const space = linkedNight();
  const packages = { base: BASE, uses: USES };
  await space.run(packages, { linked: false });
  const released = space.snapshot("out");
  space.write("out/uses/dedukti/logic.dko", "what make has left of a copy");
  await space.run(packages);
  expect(Object.keys(space.snapshot("out/uses/dedukti"))).toEqual([".proofmill-files", "checks.mk", "names.tsv", "uses.dk"]);
  expect(await shown(space, "step")).toEqual(["lib://base?logic?step"]);
  await space.run(packages, { linked: false });
  expect(space.snapshot("out")).toEqual(released);
});

test("a user's Makefile is never replaced, and no package may take its name", async () => {
  const space = linkedNight({ "out/Makefile": "mine:\n" });
  await expect(space.run({ base: BASE })).rejects.toThrow("that is a file of yours");
  await expect(space.run({ Makefile: BASE })).rejects.toThrow("call the package something else");
  expect(space.snapshot("out")).toEqual({ Makefile: "mine:\n" });
});

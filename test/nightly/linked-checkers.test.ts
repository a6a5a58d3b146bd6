import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { query } from "../../dist/pipeline/api.js";
import { isOnPath } from "../../scripts/commands.ts";
import { BASE, linkedNight, messages, mockDk, theorem, USES } from "../support/linked.ts";
import { LEMMAS } from "../support/night.ts";

const PACKAGES = { base: BASE, uses: USES };
const tallies = ({ packages }) => packages.map(({ checkers }) => checkers.dk);

async function checkersOf(space, name) {
  const { results } = await query({ ask: "show", name }, { store: space.path(".proofmill") });
  return results[0].targets.dedukti.checkedBy;
}

test("a checker judges each module once, and again only when it or something below it has changed", async () => {
  const space = linkedNight({ "leaf/leaf.dk": theorem("a", "logic.first") }, { checkers: "dk" });
  const started = mockDk(space);
  await space.run(PACKAGES);
  expect(started()).toEqual(["--version", "lemmas", "logic", "uses"]);
  const [mirror] = readdirSync(space.path(".proofmill/checkers"));
  const inodeIn = (folder) => statSync(space.path(`${folder}/base/dedukti/logic.dk`)).ino;
  expect(inodeIn(`.proofmill/checkers/${mirror}`)).toBe(inodeIn("out"));
  expect(Object.keys(space.snapshot("out")).filter((file) => file.endsWith(".dko"))).toEqual([]);

  const withLeaf = { ...PACKAGES, leaf: { path: "leaf", needs: "base" } };
  rmSync(space.path("out"), { recursive: true });
  await space.run(withLeaf, { checkerSeconds: 100 });
  expect(started()).toEqual(["leaf"]);
  space.write("base/lemmas.dk", LEMMAS.replace("logic.first", "logic.second"));
  await space.run(withLeaf);
  expect(started()).toEqual(["lemmas", "uses"]);
});

test("a refusal or a timeout costs its module and those above it, and stands until the limit changes", async () => {
  const space = linkedNight(
    {
      "base/bad.dk": theorem("fine", "logic.first") + theorem("refused", "logic.first"),
      "base/long.dk": theorem("slow", "logic.first"),
      "uses/above.dk": theorem("a", "bad.fine"),
      "uses/higher.dk": theorem("b", "above.a"),
      "uses/waiting.dk": theorem("c", "long.slow"),
    },
    { checkers: "dk", checkerSeconds: 2 },
  );
  const started = mockDk(space);
  const report = await space.run(PACKAGES);
  expect(started()).toEqual(["--version", "bad", "lemmas", "logic", "long", "uses"]);
  expect(messages(report)).toEqual([
    expect.stringMatching(/^base: refused: dk rejects it: .* no; 2 modules that need it are not judged$/),
    "base: dk has not finished it in 2 s; checkerSeconds gives it more; 1 module that needs it is not judged",
  ]);
  expect(report.problems.map(({ file }) => file)).toEqual([
    expect.stringMatching(/base\/bad.dk$/),
    expect.stringMatching(/out\/base\/dedukti\/long.dk$/),
  ]);
  expect(tallies(report)).toEqual([
    { modules: 4, accepted: 2, refused: 1, timedOut: 1, unjudged: 0 },
    { modules: 4, accepted: 1, refused: 0, timedOut: 0, unjudged: 3 },
  ]);
  expect(space.read("reports/report.md")).toContain("dk accepts 1 of 4 (3 not judged)");
  expect([await checkersOf(space, "three"), await checkersOf(space, "higher.b")]).toEqual([["dk 9.9"], []]);

  const phases = [];
  const again = await space.run(PACKAGES, {}, { onProgress: ({ phase }) => phases.push(phase) });
  expect([phases, started(), again.units.built, again.problems]).toEqual([[], [], 0, report.problems]);
  space.write("base/long.dk", theorem("quick", "logic.first"));
  await space.run(PACKAGES);
  expect(started()).toEqual(["long", "waiting"]);
  await space.run(PACKAGES, { checkerSeconds: 3 });
  expect(started()).toEqual(["bad"]);
});

test("a checker that is killed is asked again the next night, and only about what it has not finished", async () => {
  const space = linkedNight({ doom: "", "base/lemmas.dk": LEMMAS + theorem("doomed", "one") }, { checkers: "dk" });
  const started = mockDk(space);
  expect(messages(await space.run(PACKAGES))).toEqual([expect.stringContaining("base: dk was stopped before its verdict")]);
  started();
  rmSync(space.path("doom"));
  expect([messages(await space.run(PACKAGES)), started()]).toEqual([[], ["lemmas", "uses"]]);
});

test.skipIf(!isOnPath("make"))("one make checks each module once, and fails if the tool does", async () => {
  const space = linkedNight();
  const started = mockDk(space);
  await space.run(PACKAGES, { out: "my $out" });
  const make = (...words) => spawnSync("make", ["-s", "-j", ...words], { cwd: space.path("my $out"), timeout: 60_000 }).status;
  expect([make("base/dedukti"), started(), make(), started()]).toEqual([0, ["lemmas", "logic"], 0, ["uses"]]);
  space.write("my $out/base/dedukti/lemmas.dk", "thm refused");
  expect([make(), started()]).toEqual([2, ["lemmas"]]);
});

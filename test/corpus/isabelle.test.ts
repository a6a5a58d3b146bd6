import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pure } from "../../logics/pure/index.ts";
import { CORPUS } from "../../scripts/corpus.ts";
import { importExport, packDatabase } from "../support/isabelle.ts";
import { contentOf } from "../support/omdoc.ts";
import { snapshotOf } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, scratchFolder, suite } from "./judges.ts";

function unpacked(scratch, ...archives) {
  const folder = mkdtempSync(join(scratch, "export-"));
  for (const archive of archives) execFileSync("tar", ["-xf", join(CORPUS, "isabelle", `${archive}.tar.xz`), "-C", folder]);
  return join(folder, readdirSync(folder)[0]);
}

const PATTERNS = {
  types: /^<constant name="[^"]*\|type"/,
  consts: /^<constant name="[^"]*\|const"/,
  axioms: /^<constant name="[^"]*\|axiom"/,
  thms: /^<constant name="(?![^"]*\|(type|const|axiom|box)")/,
  constdefs: /^<constant .*Pure\?defines"/,
  typedefs: /^<constant .*Pure\?typedef"/,
};

/** What one theory's OMDoc holds, under the names of the columns of COUNTS.tsv. */
function countsOf(text) {
  const lines = text.split("\n").map((line) => line.slice(0, 600));
  const nested = lines.findIndex((line, at) => at > 2 && /^<(theory|view) /.test(line));
  const [own, rest] = nested < 0 ? [lines, []] : [lines.slice(0, nested), lines.slice(nested)];
  const count = (among, pattern) => among.filter((line) => pattern.test(line)).length;
  return {
    ...Object.fromEntries(Object.entries(PATTERNS).map(([column, pattern]) => [column, count(own, pattern)])),
    classes: count(rest, /^<theory name="(?!\{)[^"]*\|class".*Pure\?source/),
    locales: count(rest, /^<theory name="[^"]*\|locale".*Pure\?source/),
    locale_dependencies: count(rest, /^<view name="[^"]*&#60;/),
    classrel:
      count(rest, /^<view name="[^"]*⊆/) +
      count(rest, /^<import from="[^"{]*\|class"/) -
      count(rest, /^<theory name="[^"]*\.[^"]*\|class"/),
    arities: count(rest, /^<view name="[^"]*::/),
    datatypes: text.match(/codatatype/g)?.length ?? 0,
  };
}

async function expectCounts(scratch, folder, archive) {
  const { status, out } = await proofmill(scratch, ".", ["convert", folder, "--to", "omdoc"]);
  const [columns, ...rows] = readFileSync(join(CORPUS, "isabelle/COUNTS.tsv"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  const files = snapshotOf(join(out, "omdoc"));
  for (const row of rows.filter(([name]) => name.startsWith(archive))) {
    const name = row[1].split(".").at(-1);
    const own = Object.entries(files).filter(
      ([path]) => path.includes("isabelle") && path.replaceAll("$", "").endsWith(`/${name}.omdoc.xz`),
    );
    const found = countsOf(
      Object.values(await contentOf(Object.fromEntries(own)))[0].replace(/^<constant name="_+s\d+".*\n/gm, ""),
    );
    expect([name, found]).toEqual([
      name,
      Object.fromEntries(Object.keys(found).map((column) => [column, Number(row[columns.indexOf(column)])])),
    ]);
  }
  expect(status).toBe(0);
}

suite("Isabelle's exports", [], () => {
  const scratch = scratchFolder();

  test("the small exports check, and exactly three theorems are tainted", async () => {
    expect((await proofmill(scratch, ".", ["check", unpacked(scratch, "small-standard-proofs")])).problems).toEqual([]);
    const { problems } = await proofmill(scratch, ".", ["check", unpacked(scratch, "small-proofs")]);
    expect(problems.map(({ declaration }) => declaration.split("?").at(-1)).sort()).toEqual([
      "skipped",
      "trusted",
      "uses_skipped",
    ]);
  });

  test("a database of the small exports gives the same output as their folder", async () => {
    const folder = unpacked(scratch, "small-proofs");
    await packDatabase(folder, `${folder}.db`);
    const outputs = [];
    for (const input of [folder, `${folder}.db`]) {
      const { out } = await proofmill(scratch, ".", ["convert", input, "--to", "omdoc,dedukti"]);
      outputs.push(["omdoc", "dedukti"].map((target) => snapshotOf(join(out, target))));
    }
    expect(outputs[1]).toEqual(outputs[0]);
  });

  test("all of Main becomes OMDoc, with its counts and well-formed views", () =>
    expectCounts(scratch, unpacked(scratch, "hol-statements"), "hol-statements"));

  test("every definition and typedef of Main is conservative, and 104 axioms remain", async () => {
    const files = Object.entries(snapshotOf(unpacked(scratch, "hol-statements")));
    const isSignature = ([path]) => /\/theory\/(parents|types|consts|axioms|constdefs|typedefs)$/.test(path);
    const imported = await importExport(Object.fromEntries(files.filter(isSignature)));
    const standings = [...imported.values()].flatMap(({ theory }) =>
      pure.standingsOf(theory, (uri) => imported.get(uri)?.theory),
    );
    expect(standings.filter(({ reason }) => reason !== undefined)).toEqual([]);
    expect([standings.length, standings.filter(({ assumes }) => assumes === "axiom").length]).toEqual([3416, 104]);
  });

  test("all of hol-proofs checks, and has its counts", async () => {
    const folder = unpacked(scratch, "hol-proofs-1", "hol-proofs-2");
    expect(await proofmill(scratch, ".", ["check", folder])).toMatchObject({ status: 0, problems: [] });
    await expectCounts(scratch, folder, "hol-proofs");
  });
});

suite("Isabelle's exports in λΠ", ["dk", "lambdapi"], () => {
  const scratch = scratchFolder();

  test.for([["small-proofs"], ["small-standard-proofs"], ["hol-proofs-1", "hol-proofs-2"]])(
    "both checkers accept %s",
    async (archives) => {
      const { out } = await proofmill(scratch, ".", ["convert", unpacked(scratch, ...archives), "--to", "dedukti,lambdapi"]);
      expect((await dkComplaint(join(out, "dedukti"))) + (await lambdapiComplaint(join(out, "lambdapi")))).toBe("");
    },
  );

  test("of corrupted proofs, none that dk rejects gets past our check", async () => {
    const folder = unpacked(scratch, "small-proofs");
    let corrupted = 0;
    for (const path of readdirSync(folder, { recursive: true }).filter((name) => /Logic\/proofs\/\d+$/.test(name))) {
      // The last two variables that differ change places. They lie in the proof, which ends the file.
      const parts = readFileSync(join(folder, path), "latin1").split(/(?<=[\cF]1[\cF]0=)(\w+)/);
      const other = parts.findLastIndex((name, at) => at % 2 === 1 && name !== parts.at(-2));
      if (other < 0) continue;
      [parts[other], parts[parts.length - 2]] = [parts.at(-2), parts[other]];
      writeFileSync(join(folder, path), parts.join(""), "latin1");
      corrupted++;
    }
    const { declarations, out } = await proofmill(scratch, ".", ["convert", folder, "--to", "dedukti", "--check"]);
    expect([corrupted > 100, declarations.axiomatised > 40]).toEqual([true, true]);
    expect(await dkComplaint(join(out, "dedukti"))).toBe("");
  });
});

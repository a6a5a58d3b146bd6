import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { opentheory } from "../../importers/opentheory/index.ts";
import { CORPUS, unpack } from "../../scripts/corpus.ts";
import { STTFA } from "../support/sttfa.ts";
import { sourceOf } from "../support/theories.ts";
import { lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

function unpacked(scratch) {
  for (const name of readdirSync(join(CORPUS, "opentheory"))) {
    const path = join(CORPUS, "opentheory", name);
    if (name.endsWith(".tar.xz")) execFileSync("tar", ["-xf", path, "-C", scratch]);
    else if (statSync(path).isDirectory()) cpSync(path, join(scratch, name), { recursive: true });
  }
  execFileSync("chmod", ["-R", "u+w", scratch]);
}

const sizeOf = (folder) => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

suite("OpenTheory's articles", [], () => {
  const scratch = scratchFolder();
  beforeAll(() => unpacked(scratch));
  const rows = (extension) =>
    readFileSync(join(CORPUS, "opentheory/MANIFEST.tsv"), "utf8")
      .split("\n")
      .map((line) => line.split("\t"))
      .filter(([file]) => file.endsWith(extension));

  test("our verdict and our counts are the tool's for every article", async () => {
    // A flat folder, so that each article is read alone.
    mkdirSync(join(scratch, "flat"));
    for (const [index, [file]] of rows(".art").entries()) cpSync(join(scratch, file), join(scratch, `flat/a${index}.art`));
    const { stdout, problems } = await proofmill(scratch, scratch, ["check", "flat"]);
    const found = rows(".art").map(([file], index) => {
      const severities = problems.filter((problem) => problem.file === `flat/a${index}.art`).map(({ severity }) => severity);
      const [, assumptions = "0", theorems = "0"] =
        new RegExp(`^a${index}: assumptions (\\d+), theorems (\\d+)$`, "m").exec(stdout) ?? [];
      return severities.includes("error") ? [file, "rejected", "-", "-"] : [file, "accepted", assumptions, theorems];
    });
    expect(found).toEqual(
      rows(".art").map(([file, , verdict, assumptions, theorems]) => [file, verdict.split("-")[0], assumptions, theorems]),
    );
  });

  test("our verdict is the tool's for every theory file", () => {
    const isRead = ([file]) => {
      try {
        return opentheory.read(sourceOf(readFileSync(join(scratch, file))), "p.thy", {}).length === 1;
      } catch {
        return false;
      }
    };
    expect(
      rows(".thy")
        .filter((row) => !isRead(row))
        .map(([file]) => file),
    ).toEqual(
      rows(".thy")
        .filter((row) => row[2] === "rejected")
        .map(([file]) => file),
    );
  });
});

suite("packages for the tool opentheory", ["opentheory", "lambdapi", "coqc"], () => {
  const scratch = scratchFolder();
  const tool = (...words) => run(scratch, ["opentheory", "-d", join(scratch, "repository"), ...words]);
  const installed = new Set();
  async function install(name) {
    const file = `library/${name}/${name}.thy`;
    for (const [, part] of readFileSync(join(scratch, file), "utf8").matchAll(/package: (\S+)-[\d.]+/g))
      if (!installed.has(part)) await install(part);
    installed.add(name);
    expect(await tool("install", file)).toMatchObject({ status: 0 });
  }
  beforeAll(async () => {
    unpacked(scratch);
    await tool("init");
    await install("base");
  });

  /** The numbers in the tool's listing, by what they count. */
  async function listing(input) {
    const report = await proofmill(scratch, scratch, ["convert", input, "--to", "opentheory"]);
    const folder = join(report.out, "opentheory");
    const { status, stdout, stderr } = await tool("info", "--theory", join(folder, "main.thy"));
    expect([status, stderr]).toEqual([0, ""]);
    const counts = [...stdout.matchAll(/^([\d,]+) ([a-z ]+?)s?:/gm)].map(([, count, what]) => [
      what,
      Number(count.replaceAll(",", "")),
    ]);
    return { ...report, folder, stdout, counts: Object.fromEntries(counts) };
  }
  async function coqComplaint(input) {
    const folder = join((await proofmill(scratch, scratch, ["convert", input, "--to", "coq"])).out, "coq");
    const { status, stderr } = await run(folder, ["sh", "-c", "coq_makefile -f _CoqProject -o Makefile && make -s -j2"]);
    return status === 0 ? "" : stderr;
  }

  test("the example of STT∀ is accepted by the tool and by Coq", async () => {
    for (const [name, text] of Object.entries(STTFA)) writeFileSync(join(scratch, name), text);
    expect([(await listing("fun.dk")).counts.theorem, await coqComplaint("fun.dk")]).toEqual([7, ""]);
  });

  test("Fermat's little theorem rests on the source's axioms alone, and Coq accepts it too", async () => {
    const input = unpack("sttfa-fermat", scratch);
    const { problems, counts, stdout, folder } = await listing(input);
    const sources = readdirSync(input)
      .filter((name) => name.endsWith(".dk"))
      .map((name) => readFileSync(join(input, name), "utf8"));
    const axioms = sources
      .join("\n")
      .split(/\.\s*\n/)
      .filter((text) => /^\s*(def\s+)?\w+\s*:\s*sttfa\.eps/.test(text) && !text.includes(":="));
    expect([problems, counts["unsatisfied assumption"] + counts.axiom, sizeOf(folder) < 8e6]).toEqual([[], axioms.length, true]);
    expect(stdout.replace(/\s+/g, " ")).toContain(
      "primes.prime p ==> connectives.Not (primes.divides p a) ==> cong.congruent (exp.exp a (nat.pred p)) (nat.S nat.O) p",
    );
    expect(await coqComplaint(input)).toBe("");
  });

  test("sttfa-opentheory is accepted", async () => {
    expect((await listing(unpack("sttfa-opentheory", scratch))).problems).toEqual([]);
  });

  test("base comes back with its theorems, and Lambdapi accepts it", async () => {
    const { counts, problems } = await listing("library/base/base.thy");
    expect(problems).toEqual([]);
    expect([counts.theorem, (counts.assumption ?? 0) + (counts["satisfied assumption"] ?? 0)]).toEqual([1340, 3]);
    const { out } = await proofmill(scratch, scratch, ["convert", "library/base/base.thy", "--to", "lambdapi"]);
    expect([sizeOf(join(out, "lambdapi")) < 120e6, await lambdapiComplaint(join(out, "lambdapi"))]).toEqual([true, ""]);
  });

  test("Isabelle/HOL depends on nothing outside base", async () => {
    for (const part of [1, 2]) execFileSync("tar", ["-xf", join(CORPUS, `isabelle/hol-proofs-${part}.tar.xz`), "-C", scratch]);
    const { problems, counts } = await listing("hol-proofs");
    expect([problems, counts["unsatisfied assumption"], counts.axiom]).toEqual([[], undefined, undefined]);
  });
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, manifest, unpack } from "../../scripts/corpus.ts";
import { proofmill, scratchFolder, suite } from "./judges.ts";

const scratch = scratchFolder();

suite("our verdict is the manifest's", [], () => {
  for (const set of [
    "dedukti-tests",
    "dedukti-examples",
    "kontroli-examples",
    "encodings",
    "agda-tests",
    "isabelle-pure",
    "sttfa-fermat",
  ]) {
    const folder = join(CORPUS, "dedukti", set);
    const rows = manifest(set).filter(({ verdict }) => verdict === "accept" || verdict === "reject");
    test.concurrent.each(rows)(`${set} $file`, async ({ file, verdict, flags }) => {
      const { status, stdout, stderr } = await proofmill(scratch, folder, ["check", file, ...flags, "--jobs", "1"]);
      expect(status, stderr).toBe(verdict === "accept" ? 0 : 1);
      const answers = join(folder, file.replace(/dk$/, "stdout"));
      if (verdict === "accept" && existsSync(answers)) expect(stdout).toBe(readFileSync(answers, "utf8"));
    });
  }

  test.each(["holide", "sttfa-opentheory", "matita-cic", "coqine-stdlib"])("all of %s", async (set) => {
    const [{ flags }] = manifest(set);
    expect(await proofmill(scratch, unpack(set, scratch), ["check", ".", ...flags])).toMatchObject({ status: 0, problems: [] });
  });

  test.each(["sttfa-fermat-export", "isabelle-pure-export"])("all of %s", async (set) => {
    expect(await proofmill(scratch, CORPUS, ["check", join("lambdapi", set)])).toMatchObject({ status: 0, problems: [] });
  });
});

suite("our verdict on the papers' encodings is the recorded one", [], () => {
  const rejected = ["cc-cumulativity/tcc.dk", "kuroda/hol-lib.dk", "kuroda/kuroda.dk", "kuroda/hol-lib_i.dk"];
  const folder = join(CORPUS, "encodings");
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".dk"));
  test.concurrent.each(files)("%s", async (file) => {
    const { status, stderr } = await proofmill(scratch, folder, ["check", file, "--jobs", "1"]);
    expect(status, stderr).toBe(rejected.includes(file) ? 1 : 0);
  });
});

import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, isComputation, manifest, unpack } from "../../scripts/corpus.ts";
import { EXAMPLE } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const scratch = scratchFolder();
const WHOLE = ["sttfa-fermat", "isabelle-pure", "sttfa-opentheory", "holide", "matita-cic", "agda-tests"];

async function convertSet(set, target) {
  const folder = unpack(set, join(scratch, target));
  const rows = manifest(set).filter(({ file, verdict }) => verdict === "accept" && !isComputation(file));
  const result = await proofmill(scratch, folder, ["convert", ...rows.map(({ file }) => file), ...rows[0].flags, "--to", target]);
  rmSync(folder, { recursive: true });
  return { ...result, folder: join(result.out, target) };
}

/** Each accepted file of the sets of small files, with its flags. */
function smallFiles(sets) {
  return sets.flatMap((set) =>
    manifest(set).flatMap((row) => (row.verdict === "accept" ? [{ ...row, set, cwd: join(CORPUS, "dedukti", set) }] : [])),
  );
}

suite("dk accepts our Dedukti", ["dk", "make"], () => {
  test.each([...WHOLE, "coqine-stdlib"])("for all of %s", async (set) => {
    const { status, folder } = await convertSet(set, "dedukti");
    expect([status, await dkComplaint(folder)]).toEqual([0, ""]);
    const bytes = readdirSync(folder).reduce(
      (sum, file) => sum + (file.endsWith(".dk") ? statSync(join(folder, file)).size : 0),
      0,
    );
    if (set === "coqine-stdlib") expect(bytes).toBeLessThan(135.5e6 / 4);
  });

  test.concurrent.each(smallFiles(["dedukti-tests", "encodings"]))("for $set $file", async ({ cwd, file, flags }) => {
    const { status, out } = await proofmill(scratch, cwd, ["convert", file, ...flags, "--to", "dedukti", "--jobs", "1"]);
    const typing = flags.filter((flag, at) => flag !== "--eta" && flag !== "-I" && flags[at - 1] !== "-I");
    expect([status, await dkComplaint(join(out, "dedukti"), typing)]).toEqual([0, ""]);
  });
});

suite("lambdapi accepts our Lambdapi", ["lambdapi"], () => {
  test("for the example", async () => {
    const { status, out } = await proofmill(scratch, EXAMPLE, ["convert", ".", "--to", "lambdapi"]);
    expect([status, await lambdapiComplaint(join(out, "lambdapi"))]).toEqual([0, ""]);
  });

  test.each(WHOLE)("for all of %s", async (set) => {
    const { status, folder } = await convertSet(set, "lambdapi");
    expect([status, await lambdapiComplaint(folder)]).toEqual([0, ""]);
  });

  test.each(["coqine-stdlib"])("for what it can express of %s", async (set) => {
    const { declarations, folder } = await convertSet(set, "lambdapi");
    console.log(set, declarations);
    expect(await lambdapiComplaint(folder)).toBe("");
    expect(declarations.ok / declarations.total).toBeGreaterThan(0.97);
  });

  const INCOMPLETE = ["OK/SR_sat_eq2.dk", "OK/acu/cc.dk"];
  test.concurrent.each(smallFiles(["dedukti-tests", "encodings"]))("for $set $file", async ({ cwd, file, flags }) => {
    const { status, stderr, out } = await proofmill(scratch, cwd, ["convert", file, ...flags, "--to", "lambdapi", "--jobs", "1"]);
    expect(status, stderr).toBe(INCOMPLETE.includes(file) ? 1 : 0);
    if (status === 1) expect(stderr).toMatch(/error: .*Lambdapi lacks/);
    // On what is left of this file, the confluence check of release 3.0.0 fails an assertion of its own.
    const tolerated = file === "OK/acu/cc.dk" ? /^$|lcr\.ml/ : /^$/;
    expect(await lambdapiComplaint(join(out, "lambdapi"))).toMatch(tolerated);
  });
});

suite("our OMDoc is well-formed XML", ["xz", "xmllint"], () => {
  test.each(["sttfa-fermat", "agda-tests"])("for all of %s", async (set) => {
    const { status, folder } = await convertSet(set, "omdoc");
    const script =
      'for f in content/*/*.xz; do xz -dc "$f" | xmllint --huge --noout - || exit 1; done; xmllint --noout narration/*';
    expect([status, await run(folder, ["sh", "-c", script])]).toMatchObject([0, { status: 0, stderr: "" }]);
  });
});

suite("our kernel accepts what we write", [], () => {
  test.each([
    ["sttfa-fermat", "lambdapi"],
    ["matita-cic", "lambdapi"],
    ["coqine-stdlib", "dedukti"],
  ])("for all of %s as %s", async (set, target) => {
    const { status, folder } = await convertSet(set, target);
    expect([status, await proofmill(scratch, folder, ["check", ".", ...manifest(set)[0].flags])]).toMatchObject([
      0,
      { status: 0 },
    ]);
  });
});

import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { NAMES, packageOf, REFUSALS } from "../support/lambdapi-cases.ts";
import { workspace } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const filesIn = (folder) =>
  readdirSync(join(CORPUS, "lambdapi/tests", folder))
    .filter((file) => file.endsWith(".lp"))
    .map((file) => `${folder}/${file}`);

suite("the Lambdapi reader before the judges", ["lambdapi", "dk", "make"], () => {
  const scratch = scratchFolder();

  test.each(Object.entries({ ...REFUSALS, ...NAMES }))("Lambdapi agrees: %s", async (name, given) => {
    const { folder } = workspace(packageOf({ [name]: given }));
    const { status, stderr } = await run(folder, ["lambdapi", "check", "-w", "c0/m.lp"], 60);
    expect(status, stderr).toBe(given.invalid ? 1 : 0);
  });

  test("what is written of the tests that Lambdapi accepts is accepted", async () => {
    const words = ["convert", ...filesIn("OK"), "--check", "--budget", "300000", "--to", "lambdapi,dedukti"];
    const { declarations, out } = await proofmill(scratch, join(CORPUS, "lambdapi/tests"), words);
    expect(declarations.ok).toBeGreaterThan(800);
    expect([await lambdapiComplaint(join(out, "lambdapi")), await dkComplaint(join(out, "dedukti"))]).toEqual(["", ""]);
  });

  test("no test that Lambdapi refuses passes", async () => {
    const { problems } = await proofmill(scratch, join(CORPUS, "lambdapi/tests"), ["check", ...filesIn("KO")]);
    const passing = filesIn("KO").filter(
      (path) => !problems.some(({ file, severity }) => file.endsWith(path) && severity === "error"),
    );
    // The corpus is of a later version than the tool, and a few of its tests are about what that version has come to refuse.
    const copy = join(scratch, "tests");
    cpSync(join(CORPUS, "lambdapi/tests"), copy, { recursive: true });
    for (const path of passing) expect((await run(copy, ["lambdapi", "check", path], 60)).status, path).toBe(0);
    expect(passing.length).toBeLessThan(4);
  });
});

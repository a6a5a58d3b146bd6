/** The prover on the PATH, if it is Coq 8.20 or a Rocq. `vitest -u` records its traces of our own files anew. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { proverOnPath, RECORDED, recorded, recordedFolder, tracedAnew } from "../support/releases.ts";
import { MAIN, outcomes } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const prover = proverOnPath();
const isLater = prover !== undefined && prover.release !== "8.16";
const NEEDS = "needs Coq 8.20 or a Rocq first on the PATH";

suite("the recorded traces of later releases", ["lambdapi", "dk"], () => {
  const scratch = scratchFolder();

  test.for(RECORDED.flatMap((release) => ["codes", "lifts"].map((encoding) => [release, encoding])))(
    "both checkers accept those of %s with %s",
    async ([release, encoding]) => {
      const words = ["convert", "traces", "--to", "lambdapi,dedukti", "--encoding", encoding];
      const { out } = await proofmill(scratch, recorded(release).folder, words);
      expect((await lambdapiComplaint(join(out, "lambdapi"))) + (await dkComplaint(join(out, "dedukti")))).toBe("");
    },
  );
});

suite("a later release of Coq", ["lambdapi"], () => {
  const scratch = scratchFolder();

  test("traces our own files as they are recorded", async ({ skip }) => {
    skip(!isLater, NEEDS);
    const space = tracedAnew(prover);
    expect(Object.keys(outcomes(space.run("check", "traces"))).sort()).toEqual(
      "by_partner computes escaping flipping grown in_argument swapped".split(" "),
    );
    for (const file of RECORDED.includes(prover.release) ? Object.keys(space.snapshot("traces")) : []) {
      // The digest and the last number of the version differ between installations.
      const text = space
        .read(`traces/${file}`)
        .replace(/"coq":"[^"]*"(.*)"digest":"\w+"/, `"coq":"${prover.release}"$1"digest":""`);
      await expect(text).toMatchFileSnapshot(join(recordedFolder(prover.release), file));
    }
  });

  test("has a standard library that our kernel takes whole, and Lambdapi accepts its core", async ({ skip }) => {
    skip(!isLater, NEEDS);
    const trace = (names, out) => run(scratch, [process.execPath, MAIN, "trace", "coq", ...names, "--out", out]);
    const root = prover.release === "8.20" ? "Coq" : "Stdlib";
    const core = prover.release === "8.20" ? "Coq.Init" : "Corelib";
    const hasAll = !(await trace([core, root], "all")).stderr.includes("no compiled library");
    await trace([core, ...(hasAll ? ["Arith", "Lists", "ZArith"].map((part) => `${root}.${part}`) : [])], "core");
    const { problems } = await proofmill(scratch, scratch, ["check", hasAll ? "all" : "core"]);
    expect(problems.filter(({ outcome }) => outcome !== undefined)).toEqual([]);
    if (hasAll) {
      const { declarations } = await proofmill(scratch, scratch, ["convert", "all", "--to", "lambdapi"]);
      expect(declarations.ok / declarations.total).toBeGreaterThanOrEqual(0.99);
    }
    const { out, declarations } = await proofmill(scratch, scratch, ["convert", "core", "--to", "lambdapi"]);
    expect(declarations.ok).toBeGreaterThan(2000);
    expect(await lambdapiComplaint(join(out, "lambdapi"))).toBe("");
  });
});

/** The kernel for Coq on the libraries that are installed with Coq. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { MAIN } from "../support/workspace.ts";
import { proofmill, run, scratchFolder, suite } from "./judges.ts";

suite("the kernel for Coq", ["coqc"], () => {
  const scratch = scratchFolder();

  test.for(["Coq.Arith", "Coq", "mathcomp", "stdpp", "Flocq", "Equations", "HoTT"])(
    "refuses nothing of %s.",
    async (library, { skip }) => {
      const traces = join(scratch, library);
      const { stderr } = await run(scratch, [process.execPath, MAIN, "trace", "coq", library, "--out", traces]);
      skip(stderr.includes("no compiled library"), `${library} is not installed`);
      const { problems, declarations } = await proofmill(scratch, scratch, ["check", traces]);
      expect(problems.filter(({ outcome }) => outcome === "failed" || outcome === "skipped")).toEqual([]);
      expect(declarations.ok).toBeGreaterThan(10_000);
    },
  );
});

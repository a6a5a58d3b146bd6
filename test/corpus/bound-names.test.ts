import fc from "fast-check";
import { expect, test } from "vitest";
import { dedukti } from "../../exporters/dedukti/index.ts";
import { lambdapi } from "../../exporters/lambdapi/index.ts";
import { clashingCase, lambdaPiTheory } from "../support/clashing-names.ts";
import { exported } from "../support/theories.ts";
import { workspace } from "../support/workspace.ts";
import { run, suite } from "./judges.ts";

suite("clashing names before the judges", ["lambdapi", "dk"], () => {
  test.each([
    ["dk", dedukti, "m.dk"],
    ["lambdapi", lambdapi, "m.lp"],
  ])("%s accepts them as we spell them", async (tool, exporter, file) => {
    const space = workspace({ "lambdapi.pkg": "package_name = p\nroot_path = p\n" });
    for (const given of fc.sample(clashingCase, { seed: 16, numRuns: 100 })) {
      const theory = lambdaPiTheory(given);
      const { text } = exported(exporter, { last: theory, lookup: () => theory });
      space.write(file, text);
      const { status, stderr } = await run(space.folder, [tool, "check", file], 60);
      expect(status, stderr + text).toBe(0);
    }
  });
});

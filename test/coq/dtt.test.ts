import { expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { coqSource, traced } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

test.skipIf(!isOnPath("coqc"))("lemmas in the simple fragment become problems, and others are reported with their clause", () => {
  const space = workspace();
  traced(space, { Simple: coqSource("Simple") });
  const all = space.run("convert", "traces", "--only", "Simple", "--to", "tptp", "--out", "out");
  expect([outcomes(all), all.stderr]).toEqual([{ large: "failed" }, expect.stringContaining("a variable for a family of types")]);
  expect(space.read("out/tptp/Simple.more_injective.p")).toMatch(/conjecture, .*\) => \(X = Y\)/);
  expect(all.problems.filter(({ message }) => message.includes("cast_goes")).at(-1).message).toMatch(
    /\] : \(\(Nat\/add @ M @ N\) = \(Nat\/add @ N @ M\)\)+$/,
  );

  const one = space.run("convert", "traces", "--only", "Simple.double_two", "--to", "tptp", "--out", "out");
  expect([one.status, Object.keys(space.snapshot("out/tptp")).filter((file) => file.endsWith(".p"))]).toEqual([
    0,
    ["Simple.double_two.p"],
  ]);
  expect(space.read("out/tptp/Simple.double_two.p")).toMatch(
    /simple_double_def, axiom.*simple_double_step, axiom.*simple_double_two, conjecture/s,
  );
});

/** Coq's primitives in the real Lambdapi and dk. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OPERATIONS } from "../../logics/cic/kernel/arithmetic.ts";
import { coqSource, traced } from "../support/coq.ts";
import { arrayAssertions, assertionsOf, HEADER } from "../support/primitive-cases.ts";
import { recorded } from "../support/releases.ts";
import { ROOT, workspace } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, scratchFolder, suite } from "./judges.ts";

suite("Coq's primitives in λΠ", ["lambdapi", "dk", "coqc"], () => {
  const scratch = scratchFolder();

  /** What proofmill, Lambdapi and dk have against the conversion of an input. */
  async function complaints(folder, input) {
    const { problems, out } = await proofmill(scratch, folder, ["convert", ...input, "--to", "lambdapi,dedukti"]);
    return [problems, await lambdapiComplaint(join(out, "lambdapi")), await dkComplaint(join(out, "dedukti"))];
  }

  test("both checkers compute what BigInt and doubles give, and refuse near misses", async () => {
    const counts = { edges: 361, random: 100 };
    const lines = [...[...OPERATIONS.keys()].flatMap((name) => assertionsOf(name, counts)), ...arrayAssertions(100)];
    writeFileSync(join(scratch, "cases.dk"), HEADER + lines.join("\n"));
    expect(await complaints(scratch, ["cases.dk", "-I", join(ROOT, "data/preludes"), "--eta", "--check"])).toEqual([[], "", ""]);
  });

  test("both checkers accept what Coq computes with integers, floats and arrays", async () => {
    const space = workspace();
    traced(space, { Primitives: coqSource("Primitives").replace(/^Lemma wrong.*$/gm, "") });
    expect(await complaints(space.folder, ["traces"])).toEqual([[], "", ""]);
  });

  test("both checkers accept what Rocq computes with strings", async () => {
    const input = ["traces/Mine.Strings.trace.jsonl", "-I", "traces"];
    expect(await complaints(recorded("9.2").folder, input)).toEqual([[], "", ""]);
  });
});

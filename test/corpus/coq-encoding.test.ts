import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { libraries, traceOf } from "../support/constructions.ts";
import { coqSource, traced } from "../support/coq.ts";
import { LIFT_EQUATIONS } from "../support/lift-equations.ts";
import { MAIN, workspace } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const BOTH = ["--to", "lambdapi,dedukti"];
const complaints = async (out) => (await lambdapiComplaint(join(out, "lambdapi"))) + (await dkComplaint(join(out, "dedukti")));

suite("the encodings of cumulativity", ["lambdapi", "dk", "coqc"], () => {
  const scratch = scratchFolder();

  test("the equations of the paper hold in both checkers", async () => {
    writeFileSync(join(scratch, "equations.dk"), LIFT_EQUATIONS);
    const { problems, out } = await proofmill(scratch, scratch, ["convert", "equations.dk", ...BOTH]);
    // Lambdapi does not move a lift under an abstraction that has no argument, so two of the assertions are for dk alone.
    expect([problems.map(({ target, severity }) => `${target} ${severity}`), await complaints(out)]).toEqual([
      ["lambdapi warning", "lambdapi warning"],
      "",
    ]);
  });

  test.for(["codes", "lifts"])("both checkers accept random terms with %s", async (encoding) => {
    mkdirSync(join(scratch, encoding));
    for (const [index, declarations] of fc.sample(libraries, { numRuns: 40, seed: 6 }).entries())
      writeFileSync(join(scratch, encoding, `P.F${index}.trace.jsonl`), traceOf(declarations, { file: `F${index}` }));
    const { problems, out } = await proofmill(scratch, scratch, ["convert", encoding, ...BOTH, "--encoding", encoding]);
    expect([problems, await complaints(out)]).toEqual([[], ""]);
  });

  test.for(["codes", "lifts"])("both checkers accept every construct of the kernel with %s", async (encoding) => {
    const space = workspace();
    traced(space, { Kernel: coqSource("Kernel"), Modules: coqSource("Modules") });
    const { out } = await proofmill(scratch, space.folder, ["convert", "traces", ...BOTH, "--encoding", encoding]);
    expect(await complaints(out)).toBe("");
  });

  test("both checkers accept small files with cumulative types, casts, SProp and typing flags", async () => {
    const space = workspace();
    traced(space, { Cumulative: coqSource("Cumulative"), Conversions: coqSource("Conversions") }, ["-noinit"]);
    traced(space, { Impredicative: coqSource("Impredicative") }, ["-noinit", "-impredicative-set"]);
    traced(space, { Flags: coqSource("Flags") }, ["-noinit", "-type-in-type"]);
    const { problems, out } = await proofmill(scratch, space.folder, ["convert", "traces", ...BOTH]);
    const lost = problems.filter(({ severity, assumption }) => severity === "error" && assumption !== "unchecked");
    expect([lost, await complaints(out)]).toEqual([[], ""]);
  });
});

suite("Coq's installed libraries in λΠ", ["lambdapi", "dk", "coqc"], () => {
  const scratch = scratchFolder();
  async function converted(names, target, skip) {
    const traces = join(scratch, names[0]);
    const { stderr } = await run(scratch, [process.execPath, MAIN, "trace", "coq", ...names, "--out", traces]);
    skip(stderr.includes("no compiled library"), `${names[0]} is not installed`);
    const { declarations, out } = await proofmill(scratch, scratch, ["convert", traces, "--to", target]);
    expect(declarations.ok / declarations.total).toBeGreaterThanOrEqual(0.98);
    return join(out, target);
  }

  test("dk accepts Init, Arith and Lists, and PeanoNat is small", async ({ skip }) => {
    const folder = await converted(["Coq.Init", "Coq.Arith", "Coq.Lists"], "dedukti", skip);
    expect(await dkComplaint(folder)).toBe("");
    expect(statSync(join(folder, "PeanoNat.dk")).size).toBeLessThan(12e6);
  });

  test.for(["Coq", "mathcomp.ssreflect", "stdpp"])("Lambdapi accepts all that is written of %s", async (library, { skip }) => {
    expect(await lambdapiComplaint(await converted([library], "lambdapi", skip))).toBe("");
  });
});

import { expect, test } from "vitest";
import { coqSource, traced, withCoq } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const DEDUKTI = ["--to", "dedukti", "--out", "out"];
const own = (report) => outcomes({ problems: report.problems.filter(({ declaration }) => declaration?.startsWith("coq:/Mine")) });

withCoq("from a .v file to λΠ", () => {
  test("every construct of the kernel has a code, and lifts say what is outside their fragment", () => {
    const space = workspace();
    traced(space, { Kernel: coqSource("Kernel") });
    expect(own(space.run("convert", "traces", ...DEDUKTI))).toEqual({});
    expect([...new Set(space.read("out/dedukti/Kernel.dk").match(/^box![^! ]+/gm))]).toEqual(["box!1", "box!2"]);

    const lifted = space.run("convert", "traces", ...DEDUKTI, "--encoding", "lifts");
    expect(own(lifted)).toMatchObject({ size: "axiomatised" });
    expect(own(lifted)).not.toHaveProperty("covariant");
    expect(lifted.problems.find(({ declaration }) => declaration.endsWith("?size")).message).toContain("which has no fix");
  });

  test("a proof of False by Type : Type is rejected", () => {
    const space = workspace();
    traced(space, { Paradox: coqSource("Paradox") }, ["-type-in-type"]);
    const report = space.run("check", "traces", "--encoding", "codes");
    expect(report.status).toBe(1);
    expect(own(report)).toMatchObject({ russell: "axiomatised", paradox: "failed" });
  });

  test("a term that is edited into a trace is rejected, and nothing else is", () => {
    const space = workspace();
    traced(space, { Edited: "Lemma one : 1 = 1. Proof. reflexivity. Qed. Lemma two : 2 = 2. Proof. reflexivity. Qed." });
    const file = "traces/Mine.Edited.trace.jsonl";
    const [one, two] = space.read(file).match(/"proof":\d+/g);
    space.write(file, space.read(file).replace(two, one));
    expect(own(space.run("convert", "traces", ...DEDUKTI, "--check"))).toEqual({ two: "axiomatised" });
  });

  test("a proof that takes more than the budget is written as an axiom", () => {
    const space = workspace();
    traced(space, { Slow: "Lemma slow : Nat.even (Nat.pow 2 14) = true. Proof. reflexivity. Qed. Definition user := slow." });
    const report = space.run("convert", "traces", ...DEDUKTI, "--only", "user", "--budget", "20000");
    expect(own(report)).toEqual({ slow: "axiomatised" });
    expect(report.problems[0].message).toContain("20000 steps");
  });
});

import { expect, test } from "vitest";
import { coqSource, editTrace, traced, withCoq, withoutFlags } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const DEDUKTI = ["--to", "dedukti", "--out", "out"];
const own = (report) => outcomes({ problems: report.problems.filter(({ declaration }) => declaration?.startsWith("coq:/Mine")) });

withCoq("from a .v file to λΠ", () => {
  test("every construct of the kernel has a code, and lifts say what is outside their fragment", () => {
    const space = workspace();
    traced(space, { Kernel: coqSource("Kernel") });
    expect(own(space.run("convert", "traces", ...DEDUKTI))).toEqual({});
    expect([...new Set(space.read("out/dedukti/Kernel.dk").match(/^box![^! ]+/gm))]).toEqual(["box!9", "box!1", "box!2"]);

    const lifted = space.run("convert", "traces", ...DEDUKTI, "--encoding", "lifts");
    expect(own(lifted)).toMatchObject({ size: "axiomatised" });
    expect(own(lifted)).not.toHaveProperty("covariant");
    expect(lifted.problems.find(({ declaration }) => declaration.endsWith("?size")).message).toContain("which has no fix");
  });

  test("cumulative types, constraints of copies, η for records, SProp and lets lose no proof", () => {
    const space = workspace();
    traced(space, { Cumulative: coqSource("Cumulative"), Conversions: coqSource("Conversions") }, ["-noinit"]);
    const report = space.run("convert", "traces", "--to", "dedukti,lambdapi", "--out", "out");
    expect(own(report)).toEqual({});
    expect(space.read("out/dedukti/Cumulative.dk")).toMatch(
      /^def small : codes\.T \(seq!9 \(codes\.lift codes\.s1 codes\.s9 bit!type\)\)$/m,
    );
    expect(space.read("out/dedukti/Makefile")).not.toMatch(/type_in_type|impredicative_set/);
  });

  test("a conversion that the encoding lacks is named, and the proof is not blamed", () => {
    const space = workspace();
    const source = `Inductive bit : Set := off | on.
      Inductive squash : SProp := hidden.
      Definition expanded (F : forall _ : (forall (_ : squash) (_ : bit), bit), Set) f (x : F f) : F (fun p b => f p b) := x.`;
    traced(space, { Lacking: source }, ["-noinit"]);
    const { problems } = space.run("convert", "traces", ...DEDUKTI);
    expect(problems.map(({ message }) => message.split("\n")[0])).toEqual([
      "expanded: written as an axiom, as it needs the irrelevance of a strict proof that only η makes an argument, which the target lacks",
    ]);
  });

  test("a library with a typing flag is whole, in a theory that says so, and is marked", () => {
    const space = workspace();
    traced(space, { Impredicative: coqSource("Impredicative") }, ["-noinit", "-impredicative-set"]);
    traced(space, { Flags: coqSource("Flags") }, ["-noinit", "-type-in-type"]);
    const report = space.run("convert", "traces", ...DEDUKTI);
    const errors = report.problems.filter(({ severity }) => severity === "error");
    expect(new Set(errors.map(({ declaration, assumption }) => `${declaration.split("?")[1]} ${assumption}`))).toEqual(
      new Set(["Flags unchecked"]),
    );
    expect(report.assumptions.filter(({ target }) => target !== undefined)).toEqual([]);
    expect(space.read("out/dedukti/Flags.dk")).toMatch(/^#REQUIRE type_in_type\.$[\s\S]*^def itself : .*\n {2}:= /m);
    expect(space.read("out/dedukti/Impredicative.dk")).toContain("#REQUIRE impredicative_set.");
    expect(space.read("out/dedukti/Impredicative.dk")).not.toContain("type_in_type");
  });

  test("a proof of False by Type : Type is marked, and is rejected if the trace hides the flag", () => {
    const space = workspace();
    traced(space, { Paradox: coqSource("Paradox") }, ["-type-in-type"]);
    const marked = space.run("check", "traces", "--encoding", "codes");
    expect(marked.status).toBe(1);
    expect(marked.assumptions).toContainEqual(
      expect.objectContaining({ declaration: "coq:/Mine?Paradox?paradox", kind: "unchecked" }),
    );
    editTrace(space, "Paradox", withoutFlags);
    expect(own(space.run("check", "traces", "--encoding", "codes"))).toMatchObject({
      paradox: expect.stringMatching(/failed|skipped/),
    });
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

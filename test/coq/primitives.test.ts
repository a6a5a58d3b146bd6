/** From Coq files that compute with primitives to λΠ. test/translators/primitive-rules.test.ts tests the arithmetic itself. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { coqSource, editTrace, traced, withCoq } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

withCoq("primitives in λΠ", () => {
  test("what Coq computes is proved, a wrong equation is refused, and only the preludes in use are written", () => {
    const space = workspace();
    traced(space, { Primitives: coqSource("Primitives") });
    let proof: unknown;
    editTrace(space, "Primitives", (line, label) => {
      if (label?.startsWith("right")) proof = line.proof;
      if (label?.startsWith("wrong")) line.proof = proof;
    });
    const report = space.run("convert", "traces", "--only", "Primitives", "--to", "dedukti", "--out", "out");
    expect(outcomes(report)).toEqual({ wrong_sum: "axiomatised", wrong_zero: "axiomatised", wrong_stuck: "axiomatised" });
    const kindOf = (name) => report.assumptions.find(({ declaration }) => declaration.endsWith(name))?.kind;
    expect(["PrimInt63?mulc", "Primitives?array", "Primitives?get"].map(kindOf)).toEqual(Array(3).fill("primitive"));
    const isWritten = (prelude) => existsSync(space.path(`out/dedukti/${prelude}.dk`));
    expect(["bits", "words", "doubles", "arrays", "strings"].filter(isWritten)).toEqual(["bits", "words", "doubles", "arrays"]);
  });
});

import { expect, test } from "vitest";
import { coqSource, editTrace, refusals, traced, withCoq } from "../support/coq.ts";
import { workspace } from "../support/workspace.ts";

withCoq("a functor that is an argument, or a field of a sealed module", () => {
  test("its instances have their proofs, and the kernel sees through its seal only in them", () => {
    const space = workspace();
    traced(space, { Functors: coqSource("Functors"), Instances: coqSource("Instances") }, ["-noinit"]);
    const report = space.run("convert", "traces", "--to", "dedukti", "--out", "out", "--jobs", "1");
    expect(report.assumptions).toMatchObject([{ declaration: "coq:/Mine?Instances/Hidden.impl?gap", kind: "admitted" }]);
    expect(report.declarations).toMatchObject({ axiomatised: 1, skipped: 0, failed: 0 });

    editTrace(space, "Instances", (line, label, nodes) => {
      if (label === "cheat") line.type = nodes.findIndex(([tag, , name]) => tag === "name" && name === "nat");
    });
    expect(refusals(space.run("check", "traces", "--jobs", "1"))).toEqual({ cheat: expect.stringContaining("carrier") });
  });
});

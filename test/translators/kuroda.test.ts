import { expect, test } from "vitest";
import { CLASSICAL, sampled, THEOREMS } from "../support/deduction.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const convert = (space, ...more) => space.run("convert", "m.dk", "--via", "kuroda", "--to", "dedukti", "--out", "out", ...more);

test("classical proofs become proofs without excluded middle, rules of the user's included", () => {
  const space = workspace({ "m.dk": CLASSICAL + THEOREMS + sampled(60) });
  expect(convert(space, "--no-sharing")).toMatchObject({ status: 0, problems: [] });
  const text = space.read("out/dedukti/m.dk");
  expect([text.includes("tertium"), text.match(/^thm random/gm).length]).toEqual([false, 60]);
  space.write(
    "out/dedukti/claims.dk",
    `def twice (p : m.Form) := m.non (m.non p).
     #ASSERT m.stable : p : m.Form -> m.Pf (twice (twice p)) -> m.Pf (twice p).
     #ASSERT m.anywhere : m.Pf (twice (m.every m.point (x => twice (m.near x)))).
     #ASSERT m.close : m.Pf (m.near m.here).`,
  );
  expect(space.run("check", "out/dedukti").problems).toMatchObject([{ file: expect.stringContaining("claims"), line: 4 }]);
});

test("--only takes a theorem with the lemmas that its image needs, and a false proof is reported", () => {
  const space = workspace({ "m.dk": `${CLASSICAL}${THEOREMS} thm wrong : Pf absurd := close.` });
  expect(outcomes(convert(space))).toEqual({ wrong: "axiomatised" });
  expect(convert(space, "--only", "stable").status).toBe(0);
  expect(space.read("out/dedukti/m.dk")).not.toContain("near");
  expect(space.run("check", "out/dedukti").status).toBe(0);
});

test("a library in another logic is told what is sought", () => {
  const { stderr, status } = workspace({ "m.dk": "A : Type." }).command(
    "convert",
    "m.dk",
    "--via=kuroda",
    "--to=dedukti",
    "--out=out",
  );
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining("no module declares natural deduction")]);
});

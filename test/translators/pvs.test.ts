import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf } from "../support/theories.ts";
import { thf } from "../support/tptp.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const pvs = readFileSync(new URL("../../data/preludes/pvs.dk", import.meta.url), "utf8");
const USER = `n : pvs.Set. z : pvs.El n. small : pvs.El n -> pvs.Prop. one : pvs.Prf (small z). other : pvs.Prf (small z).`;

test("pairs that differ only in their proofs are convertible, and the proofs are not", () => {
  const claims = "#ASSERT pvs.pair n small z one == pvs.pair n small z other. #ASSERTNOT one == other.";
  expect(errorsOf({ pvs, m: `${USER} ${claims} #ASSERT pvs.fst n small (pvs.pair n small z one) == z.` })).toEqual([]);
});

test("no other module can make a pair without a proof", () => {
  const space = workspace({ "pvs.dk": pvs, "m.dk": `${USER} def forged := pvs.unproved n small z.` });
  expect(space.run("check", "m.dk").problems).toMatchObject([{ outcome: "failed", message: expect.stringContaining("private") }]);
});

const EVEN = "($$refinement @ nat @ even)";
const SIGNATURE = ["nat: $tType", "z: nat", "s: nat > nat", "even: nat > $o", `half: ${EVEN} > nat`, `double: nat > ${EVEN}`];
const convert = (space) => space.run("convert", "p.p", "--via", "pvs", "--to", "dedukti", "--out", "out", "--no-sharing");

test("an obligation is an axiom under its hypotheses, and is reported; a quotient is outside", () => {
  const quotient = "q: $$quotient @ nat @ (^ [A: nat, B: nat] : (A = B))";
  const space = workspace({
    "p.p": thf(SIGNATURE, "! [N: nat] : ((even @ N) => ((half @ N) = N))", "(half @ (double @ z)) = z", quotient),
  });
  const result = convert(space);
  expect(outcomes(result)).toEqual({ q: "failed" });
  expect(result.problems.filter(({ message }) => message.includes("is assumed")).map(({ message }) => message)).toEqual([
    expect.stringMatching(/N:El nat -> h:Prf \(even N\) -> Prf \(even N\)$/),
  ]);
  expect(space.run("check", "out/dedukti").status).toBe(0);
});

test("random formulas with implicit coercions are well typed with explicit ones", () => {
  const { formula } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("z", "N", "E"),
      fc.tuple(fc.constantFrom("s", "half", "double"), tie("term")).map(([head, term]) => `(${head} @ ${term})`),
    ),
    formula: fc.oneof(
      { maxDepth: 3 },
      tie("term").map((term) => `(even @ ${term})`),
      fc.constantFrom("(onEven @ s)", "(onEven @ half)", "(onEven @ double)"),
      fc.tuple(tie("formula"), fc.constantFrom("=>", "&", "|", "<=>"), tie("formula")).map((parts) => `(${parts.join(" ")})`),
      tie("formula").map((body) => `(? [E: ${EVEN}] : ${body})`),
    ),
  }));
  const formulas = fc.sample(formula, { seed: 19, numRuns: 80 }).map((body) => `! [N: nat, E: ${EVEN}] : ${body}`);
  const space = workspace({ "p.p": thf(SIGNATURE, `onEven: (${EVEN} > nat) > $o`, formulas) });
  expect(convert(space)).toMatchObject({ status: 0, declarations: { ok: 87 } });
  expect(space.run("check", "out/dedukti").status).toBe(0);
});

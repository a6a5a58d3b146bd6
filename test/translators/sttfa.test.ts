import { expect, test } from "vitest";
import { STTFA } from "../support/sttfa.ts";
import { EXAMPLE, outcomes, workspace } from "../support/workspace.ts";

const convert = (space, input, to) => space.run("convert", input, "--to", to, "--out", "out");

test("a library over STT∀ becomes articles that check, with the source's axiom and the truth of `base` as assumptions", () => {
  const space = workspace(STTFA);
  expect(convert(space, "fun.dk", "opentheory").problems).toEqual([]);
  const { stdout, problems } = space.run("check", "out/opentheory");
  expect([problems, stdout]).toMatchObject([
    [{ severity: "warning", message: expect.stringContaining("requires base") }],
    expect.stringContaining("fun: assumptions 2, theorems 4"),
  ]);
  expect(space.read("out/opentheory/fun.art")).toContain("# theorem back\n");
  expect(space.read("out/opentheory/names.tsv")).toContain("lib://main?fun?twice\tfun.twice\n");
});

test("it becomes Coq and Matita without its encoding", () => {
  const space = workspace(STTFA);
  expect(convert(space, "fun.dk", "coq,matita").problems).toEqual([]);
  expect(space.read("out/coq/same.v")).toContain("Definition same : forall a : Type, a -> a -> Prop");
  expect(space.read("out/coq/fun_.v")).toContain("Axiom returns : same.same point (twice origin) origin.");
  expect(space.read("out/matita/same.ma")).toContain("definition same__same : ∀a:Type[0]. a → a → Prop");
});

test("a wrong proof becomes a reported assumption, and a rule is refused", () => {
  const wrong =
    " thm wrong : logic.proof (same.same point origin (move origin)) := same.refl point origin. def f : logic.term (logic.p point). [] f --> origin.";
  const report = convert(workspace({ ...STTFA, "fun.dk": STTFA["fun.dk"] + wrong }), "fun.dk", "opentheory");
  expect(Object.values(outcomes(report))).toEqual(["axiomatised", "failed"]);
});

test.each(["opentheory", "coq"])("a library in another encoding is told its first symbol outside STT∀, for %s", (target) => {
  const { status, problems } = convert(workspace(), EXAMPLE, target);
  expect([status, problems.find(({ severity }) => severity === "error").message]).toEqual([
    1,
    expect.stringMatching(/^(\w+): \1 is outside STT∀/),
  ]);
});

import { describe, expect, test } from "vitest";
import { lossesIn, NAMES, REFUSALS } from "../support/lambdapi-cases.ts";
import { outcomes, workspace } from "../support/workspace.ts";

describe.each([
  ["a refused command takes with it all whose meaning it could change", REFUSALS],
  ["names and patterns mean what they mean to Lambdapi", NAMES],
])("%s", (_, cases) => {
  // One run serves all the cases.
  const losses = [];
  test.each(Object.keys(cases).map((name, index) => [name, index]))("%s", (name, index) => {
    if (losses.length === 0) losses.push(...lossesIn(cases));
    expect(losses[index].toSorted()).toEqual(cases[name].lost.toSorted());
  });
});

test("without --check, what is written is what the source says, and the rest is in the report", () => {
  const numbers = "constant symbol N : TYPE; constant symbol zero : N;\n";
  const space = workspace({
    "lambdapi.pkg": "package_name = demo\nroot_path = demo\n",
    "slope.lp": `${numbers}symbol slope : (N → N) → N; rule slope (λ _, _) ↪ zero;`,
    "secret.lp": `${numbers}symbol secret : N ≔ zero; opaque secret; assertnot ⊢ secret ≡ zero;`,
    "plus.lp": `${numbers}constant symbol ⊕ : N → N → N; notation ⊕ infix left 5; symbol twice (n : N) : N ≔ n ⊕ n;`,
    "coercion.lp": `${numbers}constant symbol Z : TYPE; symbol inject : N → Z;
      coerce_rule coerce N Z $n ↪ inject $n;`,
    "user.lp": "require open demo.coercion; symbol coerced : Z ≔ zero; symbol explicit : Z ≔ inject zero;",
    "inferred.lp": `${numbers}symbol f : N → N; symbol untyped x ≔ f x; symbol typed : N → N ≔ λ x, f x;`,
  });
  const result = space.run("convert", ".", "--to", "lambdapi,dedukti", "--out", "out");
  expect(outcomes(result)).toEqual({ twice: "skipped", "rule@3": "failed", coerced: "skipped", untyped: "failed" });
  expect(space.read("out/lambdapi/slope.lp")).toContain("rule slope (λ x, $_.[]) ↪ zero;");
  expect(space.read("out/lambdapi/secret.lp")).toContain("opaque symbol secret : N");
  expect(space.read("out/dedukti/plus.dk")).not.toContain("twice");
  // Lambdapi infers the domain that dk cannot.
  expect(space.read("out/lambdapi/inferred.lp")).toContain("symbol untyped");
  expect(space.read("out/dedukti/inferred.dk")).not.toContain("untyped");
});

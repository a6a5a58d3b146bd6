import { expect, test } from "vitest";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import {
  apply,
  arrow,
  assign,
  constant,
  document,
  lambda,
  objectionsTo,
  oma,
  readOmdoc,
  structure,
  sym,
  TYPE,
  theory,
  variable,
} from "../support/omdoc.ts";
import { readDedukti } from "../support/theories.ts";
import { outcomes, workspace } from "../support/workspace.ts";

test("a Dedukti rule that is skipped with a faulty command costs what needs it", () => {
  const space = workspace({
    "m.dk": `A : Type. a : A. def f : A -> A. P : A -> Type. p : P a.
      broken : A ) [x] f x --> x.
      thm needs : P (f a) := p. thm apart : P a := p.`,
  });
  const result = space.run("convert", "m.dk", "--to", "dedukti", "--out", "out");
  expect(outcomes(result)).toEqual({ broken: "failed", "rule@2": "failed", needs: "skipped" });
});

test("a faulty #REQUIRE still brings the module's rules", () => {
  const { theory: read, findings } = readDedukti("#REQUIRE n\ndef c : Type.");
  expect(findings).toHaveLength(1);
  expect(read.declarations.map(({ kind }) => kind)).toEqual(["include", "gap", "constant"]);
});

const messagesOf = (...elements) =>
  readOmdoc(document(...elements)).flatMap(({ findings }) => findings.map(({ message }) => message));
const A = sym("T?A");
const TYPES = [constant("A", TYPE), constant("a", A), constant("P", arrow(A, TYPE))];

test("a structure is lost with a member that may be an assignment", () => {
  const withMember = (member) => messagesOf(theory("T", ...TYPES), theory("U", constant("B", TYPE), structure("s", "T", member)));
  expect(withMember(assign("[T]/A", sym("U?B")))).toEqual([]);
  expect(withMember('<conass name="A"/>')).toContainEqual(expect.stringContaining("may assign to any constant"));
});

test("a cdbase that the symbols below it would inherit is not passed over", () => {
  const inherited = apply(sym("T?P"), '<om:OMS cd="T" name="a"/>').replace(
    "<om:OMA>",
    '<om:OMA cdbase="http://example.org/other">',
  );
  expect(messagesOf(theory("T", ...TYPES, constant("p", inherited)))).toEqual([expect.stringContaining("cdbase on <OMA>")]);
});

test("a variable is bound by the nearest binder of its name, however that is escaped", () => {
  const outer = arrow(A, A);
  const second = (inner) => constant("k", arrow(outer, A, A), lambda("x", outer, lambda(inner, A, variable("x"))));
  expect(objectionsTo(theory("T", ...TYPES, second("%78")))).toEqual([]);
  expect(objectionsTo(theory("T", ...TYPES, second("y")))).toHaveLength(1);
});

test("a rule with a third side is not read as the rule of its first two", () => {
  const [base, module] = LAMBDA_PI.split("?");
  const rule = oma(`<om:OMS base="${base}" module="${module}" name="rewrites"/>`, sym("T?a"), sym("T?a"), sym("T?a"));
  expect(objectionsTo(theory("T", ...TYPES, constant("r", rule)))).toEqual(["a rule must have two sides, and nothing else"]);
});

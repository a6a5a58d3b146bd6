import { expect, test } from "vitest";
import {
  A,
  all,
  app,
  at,
  axiom,
  axioms,
  bound,
  by,
  constant,
  constants,
  free,
  fun,
  imp,
  lambda,
  list,
  PROP,
  PURE_FILES,
  statement,
  theorem,
  type,
  types,
  typeVariable,
} from "../support/isabelle.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const B = typeVariable("'b");
const POINT = type("T.point");
const equal = (its, left, right) => app(constant("Pure.eq", its), left, right);
const [unit, doubled] = [(its) => constant("T.pointed_class.unit", its), (its) => constant("T.doubled", its)];
const FAMILY = fun(POINT, PROP);
const [one, two] = [{ "'a": "" }, { "'a": "", "'b": "" }];
const [x, y, z] = ["x", "y", "z"].map((name) => free(name));
const TRUE = all("p", PROP, imp(bound(0), bound(0)));

/** `unit` is overloaded, with instances for propositions and functions. `doubled` depends on it at a type variable. */
const library = (more = {}) => ({
  ...PURE_FILES,
  "Pure/theory/consts": PURE_FILES["Pure/theory/consts"] + constants(["Pure.eq", fun(A, A, PROP), ["'a"]]),
  "Pure/theory/axioms": axioms({
    "Pure.transitive": statement(imp(equal(A, x, y), equal(A, y, z), equal(A, x, z)), { x: A, y: A, z: A }, one),
  }),
  "S.T/theory/parents": "Pure\n",
  "S.T/theory/types": types(["T.point"]),
  "S.T/theory/consts": constants(["T.pointed_class.unit", A, ["'a"]], ["T.doubled", A, ["'a"]], ["T.given", PROP]),
  "S.T/theory/axioms": axioms({
    "T.doubled_def": statement(equal(A, doubled(A), unit(A)), {}, one),
    "T.unit_prop": statement(equal(PROP, unit(PROP), TRUE)),
    "T.unit_fun": statement(equal(fun(A, B), unit(fun(A, B)), lambda("x", A, unit(B))), {}, two),
    ...more,
  }),
  "S.T/theory/constdefs": list(
    list("T.doubled", "T.doubled_def"),
    ...["prop", "fun", "again"].map((name) => list("T.pointed_class.unit", `T.unit_${name}`)),
  ),
  "S.T/theory/thms": theorem(
    "T.both",
    1,
    statement(equal(FAMILY, doubled(FAMILY), lambda("x", POINT, unit(PROP)))),
    by(
      at(axiom("Pure.transitive", FAMILY), doubled(FAMILY), unit(FAMILY), lambda("x", POINT, unit(PROP))),
      axiom("T.doubled_def", FAMILY),
      axiom("T.unit_fun", POINT, PROP),
    ),
  ),
});

test("overloading goes by dictionaries, and every definitional axiom becomes a theorem", () => {
  const space = workspace(library());
  expect(space.run("convert", "S.T", "--to", "opentheory", "--out", "out").problems).toEqual([]);
  expect(space.run("check", "out/opentheory").problems).toMatchObject([
    { severity: "warning", message: expect.stringContaining("It requires base, which is not at hand") },
  ]);
  expect(space.read("out/opentheory/t-public.art").match(/(?<=# theorem ).*/g)).toEqual([
    "doubled_def|axiom",
    "unit_prop|axiom",
    "unit_fun|axiom",
    "both",
  ]);
});

test("a true axiom is listed, and a second definition at one type is not taken for a definition", () => {
  const space = workspace(
    library({
      "T.holds": statement(constant("T.given")),
      "T.unit_again": statement(equal(PROP, unit(PROP), constant("T.given"))),
    }),
  );
  const report = space.run("convert", "S.T", "--to", "opentheory", "--out", "out");
  expect(outcomes(report)).toEqual({ "unit_again|axiom": "axiomatised" });
  expect(report.stderr).toContain("holds|axiom: this axiom stays an assumption");
});

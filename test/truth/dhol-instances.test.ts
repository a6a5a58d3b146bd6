/** An instance of a polymorphic declaration says no more than the declaration does. */
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { erased, thf } from "../support/tptp.ts";
import { workspace } from "../support/workspace.ts";

const IDENTITY = ["a: $tType", "x: a", "id: !> [T: $tType] : (T > T)", "! [T: $tType, X: T] : ((id @ T @ X) = X)"];
const TRIVIAL = "($$quotient @ a @ (^ [U: a, V: a] : (U = V)))";
const lineOf = (text, label) => text.split("\n").find((line) => line.startsWith(`thf(${label},`));

test.for([
  ["alone", TRIVIAL],
  ["in a function type", `(a > ${TRIVIAL})`],
  ["under a refinement", `($$refinement @ ${TRIVIAL} @ (^ [U: ${TRIVIAL}] : $true))`],
])("a copy at a quotient %s is only about equivalences", ([, type]) => {
  const { errors, text } = erased(thf(IDENTITY, `?- ! [Y: ${type}] : ((id @ ${type} @ Y) = Y)`));
  expect(errors).toEqual([]);
  const copies = text.split("\n").filter((line) => /_(instance|typing), axiom/.test(line));
  expect(copies).toHaveLength(2);
  for (const copy of copies)
    expect(copy).toMatch(/axiom, \(! \[I: a > a > \$o\] : \(\(! \[X: a, Y: a, Z: a\] : \(\(I @ X @ X\) & /);
});

test("a copy at a family with a precondition is only about the indices that meet it", () => {
  const { text } = erased(
    thf(
      "n: $tType",
      "one: n",
      "positive: n > $o",
      "fin: !> [N: n] : ($$requires @ (positive @ N) @ $tType)",
      "some: !> [T: $tType] : T",
      "! [T: $tType] : ((some @ T) = (some @ T))",
      "?- (some @ (fin @ one)) = (some @ (fin @ one))",
    ),
  );
  for (const label of ["some_fin_typing", "f5_instance"]) expect(lineOf(text, label)).toContain("[I: n] : ((positive @ I) => ");
});

test("instances whose names would be alike stay different symbols", () => {
  const types = ["a: $tType", "b: $tType", "v2: $tType", "k: !> [A: $tType, B: $tType, C: $tType] : $o"];
  const { errors, text } = erased(thf(types, "?- (k @ a @ b @ a) & (k @ a @ a @ b) & (k @ a @ b @ v2)"));
  expect([errors, new Set(lineOf(text, "f4").match(/k_\w+/g)).size]).toEqual([[], 3]);
});

test("an instance is not the predicate of another", () => {
  const { theory, errors } = erased(
    thf(
      "has: $tType",
      "fin: has > $tType",
      "pair: $tType > $tType > $tType",
      "?- ! [N: has, X: pair @ (fin @ N) @ (fin @ N), Y: pair @ (fin @ N) @ has] : $true",
    ),
  );
  const names = theory.declarations.flatMap((each) => each.name ?? []);
  expect([errors, new Set(names).size]).toEqual([[], names.length]);
});

test("in TH1 a polymorphic constant takes the relation of its type, so that its axioms do not identify relations", () => {
  const source = thf(
    "fin: $i > $tType",
    "same: !> [A: $tType] : (A > A > $o)",
    "! [A: $tType, X: A, Y: A] : ((same @ A @ X @ Y) <=> (X = Y))",
    "?- ! [N: $i, X: fin @ N] : (same @ (fin @ N) @ X @ X)",
  );
  const { text } = erased(source, { dialect: "th1" });
  expect(lineOf(text, "f1")).toContain("!> [A: $tType] : ((A > A > $o) > A > A > $o)");
  expect(lineOf(text, "f2")).toContain("(same @ A @ (^ [U: A, V: A] : (R @ U @ V)) @ X @ Y) <=> (R @ X @ Y)");
  expect(erased(text, { dialect: "th1" }).errors).toEqual([]);
});

test("without the shortcut, a model with an empty type does not refute a simply typed problem", () => {
  const space = workspace({ "p.p": thf("a: $tType", "?- ? [X: a] : $true") });
  const { statuses } = space.run("check", "p.p", "--no-shortcut", "--prover", "sh -c 'echo SZS status CounterSatisfiable'");
  expect(statuses).toMatchObject([{ status: "GaveUp" }]);
});

describe.skipIf(!isOnPath("eprover-ho"))("with eprover-ho", () => {
  const proves = (input, seconds) =>
    /SZS status (Theorem|Contra|Unsat)/.test(
      spawnSync("eprover-ho", ["--auto", "-s", `--cpu-limit=${seconds}`], { input, encoding: "utf8" }).stdout,
    );

  test("the identity on a quotient is the identity, and nothing more follows", () => {
    const relation = ["r: a > a > $o", "! [U: a, V: a] : ((r @ U @ V) <=> (U = V))"];
    expect(proves(erased(thf(IDENTITY, relation, "?- (id @ ($$quotient @ a @ r) @ x) = x")).text, 20)).toBe(true);
    expect(proves(erased(thf(IDENTITY, `?- (id @ ${TRIVIAL} @ x) != x`)).text, 1)).toBe(false);
  });

  test("an instance at a quotient discharges no false obligation", () => {
    const { obligations, files } = erased(
      thf(
        IDENTITY,
        "y: a",
        "x != y",
        "vec: a > $tType",
        "v: vec @ x",
        "p: (vec @ y) > $o",
        `(id @ ${TRIVIAL} @ x) = x`,
        "?- p @ v",
      ),
    );
    expect([obligations[1], proves(files["p.obligations/2.p"], 1)]).toEqual(["x = y", false]);
  });

  test("a type that is made of a type variable may be empty, as that may", () => {
    const boxes = ["fin: $i > $tType", "box: $tType > $tType", "open: !> [A: $tType] : ((box @ A) > A)"];
    const mention = "(! [B: box @ A] : ((open @ A @ B) = (open @ A @ B)))";
    expect(proves(erased(thf(boxes, `?- ! [A: $tType] : (${mention} => (? [X: A] : $true))`)).text, 1)).toBe(false);
    expect(proves(erased(thf(boxes, `?- ! [A: $tType, C: box @ A] : (${mention} => (? [X: A] : $true))`)).text, 20)).toBe(true);
  });
});

import { expect, test } from "vitest";
import { outcomes, workspace } from "../support/workspace.ts";

const BASE = "A : Type. B : Type. a : A. b : B. f : A -> A -> A. P : A -> Type. p : x : A -> P x.\n";

test("a type error gives the declaration, the place of the argument, and both types", () => {
  const { status, stderr } = workspace({ "m.dk": `${BASE}def c : A :=\n  f (f a a)\n    (f a b).` }).run("check", "m.dk");
  expect(status).toBe(1);
  expect(stderr).toContain("m.dk:4:10: error: c: a term has the wrong type\n  term:     b\n  expected: A\n  found:    B\n");
});

test("the report shows what rests on a failed proof, across modules", () => {
  const space = workspace({ "m.dk": `${BASE}thm t : B := a. thm u : B := t. thm free : B := b.`, "n.dk": "thm v : m.B := m.u." });
  const result = space.run("check", ".");
  expect(outcomes(result)).toEqual({ t: "failed" });
  expect(result.problems.filter(({ restsOn }) => restsOn === "lib://main?m?t").map(({ declaration }) => declaration)).toEqual([
    "lib://main?m?u",
    "lib://main?n?v",
  ]);
});

test("another module does not pass by unfolding a definition that failed", () => {
  const space = workspace({
    "m.dk": `${BASE}def d : A := (x : B => a) a.`,
    "n.dk": "def e : m.P m.d := m.p m.a. def g := m.p m.d.",
  });
  expect(outcomes(space.run("check", "."))).toEqual({ d: "failed", e: "failed" });
});

test("a huge module is checked in stretches, with one result for any number of jobs", () => {
  const theorem = (at) =>
    `c${at} : A. thm t${at} : A := ${`f c${at} (`.repeat(300)}${at === 650 ? "b" : "a"}${")".repeat(300)}.\n`;
  const middle = Array.from({ length: 700 }, (_, at) => theorem(at)).join("");
  const space = workspace({ "m.dk": `${BASE}def d : A := (x : B => a) a.\n${middle}def e : P d := p a.` });
  const [one, two] = ["1", "2"].map((jobs) => space.run("check", "m.dk", "--jobs", jobs, "--store", `store${jobs}`));
  expect(outcomes(one)).toEqual({ d: "failed", t650: "failed", e: "failed" });
  expect(one.stderr).toContain("check: 4 of 4 units");
  expect(two.problems).toEqual(one.problems);
});

test("stdout holds the answers of the inputs and nothing else, also from the cache", () => {
  const space = workspace({
    "m.dk": `${BASE}#PRINT "dependency".`,
    "n.dk": '#EVAL (x : m.A => x) m.a. #CHECK m.a : m.B. #PRINT "end".',
  });
  for (const _ of ["cold", "warm"]) expect(space.run("check", "n.dk")).toMatchObject({ status: 0, stdout: "m.a\nNO\nend\n" });
});

test("a false assertion fails the run, though it is no declaration", () => {
  expect(workspace({ "m.dk": `${BASE}#ASSERT a : B.` }).run("check", "m.dk")).toMatchObject({
    status: 1,
    declarations: { total: 7, ok: 7 },
  });
});

test.each([
  ["--eta", "#ASSERT f a == x : A => f a x.", 1],
  ["--coc", "T : Type -> Type.", 1],
  ["--ll", "def g : A -> A -> A. [x] g x x --> x.", 0],
  ["--type-lhs", "def g : A -> A. [] g b --> a.", 0],
  ["--standard", "c : n.C.", 0],
  ["--narrow-names", "g : A->A.", 1],
  ["--budget=3", "def c := f a (f a (f a (f a a))).", 0],
  [
    "--sr-check=0",
    "def g : A -> A. def h : A -> A. [x] g (h x) --> x. def k : x : A -> P x -> P (g x) -> P x." +
      " [x, y, z] k x (p (h y)) (p (h z)) --> p (h (h z)).",
    0,
  ],
])("%s changes the verdict, although the other one is cached", (flag, text, without) => {
  const space = workspace({ "m.dk": BASE + text, "n.dk": "C : Type." });
  expect([space.run("check", "m.dk").status, space.run("check", "m.dk", flag).status]).toEqual([without, 1 - without]);
});

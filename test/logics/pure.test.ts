import fc from "fast-check";
import { expect, test } from "vitest";
import {
  A,
  all,
  app,
  assume,
  at,
  axiom,
  axioms,
  bound,
  box,
  by,
  constant,
  constants,
  fix,
  free,
  fun,
  hypothesis,
  imp,
  lambda,
  layout,
  PROP,
  PURE_FILES,
  statement,
  theorem,
  type,
  types,
} from "../support/isabelle.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const POINT = type("T.point");
const [p, q, good, origin] = ["p", "q", "good", "origin"].map((name) => constant(`T.${name}`));
const each = (its, predicate) => app(constant("Pure.all", its), predicate);

/** Each case is a statement and its proof. */
function library(cases, more = {}) {
  return workspace({
    ...PURE_FILES,
    "S.T/theory/parents": "Pure\n",
    "S.T/theory/types": types(["T.point"]),
    "S.T/theory/consts": constants(["T.p", PROP], ["T.q", PROP], ["T.good", fun(POINT, PROP)], ["T.origin", POINT]),
    "S.T/theory/axioms": axioms({
      "T.always": statement(each(POINT, good)),
      "T.any": statement(imp(each(A, free("P")), app(free("P"), free("x"))), { P: fun(A, PROP), x: A }, { "'a": "" }),
    }),
    "S.T/theory/thms": Object.entries(cases)
      .map(([name, [term, proof]], at) => theorem(`T.${name}`, at, statement(term), proof))
      .join(""),
    ...more,
  });
}

const ACCEPTED = {
  identity: [imp(p, p), assume(p, hypothesis(0))],
  counters: [
    all("x", POINT, imp(p, all("y", POINT, app(good, bound(1))))),
    fix("x", POINT, assume(p, fix("y", POINT, at(axiom("T.always"), bound(1))))),
  ],
  eta: [all("x", POINT, app(good, bound(0))), axiom("T.always")],
  beta: [app(good, origin), by(at(axiom("T.any", POINT), lambda("x", POINT, app(good, bound(0))), origin), axiom("T.always"))],
};
const REJECTED = {
  conclusion: [imp(p, q), assume(p, hypothesis(0))],
  premise: [app(good, origin), by(at(axiom("T.any", POINT), good, origin), assume(p, hypothesis(0)))],
  outerHypothesis: [imp(p, q, p), assume(p, assume(q, hypothesis(0)))],
  illTypedArgument: [app(good, origin), at(axiom("T.always"), app(lambda("x", PROP, origin), origin))],
  illTypedPremise: [imp(p, p), assume(app(lambda("x", PROP, p), origin), hypothesis(0))],
  wrongInstance: [app(good, origin), by(at(axiom("T.any", PROP), good, origin), axiom("T.always"))],
  noInstance: [app(good, origin), by(at(axiom("T.any"), good, origin), axiom("T.always"))],
  arity: [p, at(fix("x", type("T.point", POINT), assume(p, hypothesis(0))), origin)],
  tooManyArguments: [app(good, origin), at(axiom("T.always"), origin, origin)],
  termForProof: [p, at(assume(p, hypothesis(0)), p)],
  proofForTerm: [app(good, origin), by(axiom("T.always"), axiom("T.always"))],
  noProposition: [origin, axiom("T.always")],
};

test("proofs hold up to β and η, and every kind of fault is rejected", () => {
  const report = library({ ...ACCEPTED, ...REJECTED }).run("check", ".");
  expect(outcomes(report)).toEqual(Object.fromEntries(Object.keys(REJECTED).map((name) => [name, "failed"])));
  expect(report.stderr).toContain("conclusion: a proof proves the wrong proposition\n  expected: p ⟹ q\n  found:    p ⟹ p");
});

test("a faulty box costs the theorem that it is a part of, and a circular proof is refused", () => {
  const cite = (serial) => layout().box("S.T", serial);
  const space = library(
    { whole: [q, by(assume(q, hypothesis(0)), cite(50))], circle: [p, cite(60)] },
    { "S.T/proofs/50": box(q, axiom("T.always")), "S.T/proofs/60": box(p, cite(60)) },
  );
  const report = space.run("check", ".");
  expect(outcomes(report)).toEqual({ whole: "failed", circle: "failed" });
  expect(report.stderr).toMatch(/whole: in \w+\|box, a part of its proof, a proof proves the wrong/);
});

/** Proofs by introductions and eliminations chosen at random, most of them wrong. The statements are a few that are true. */
const { proof: proofs } = fc.letrec((tie) => ({
  proof: fc.oneof(
    { maxDepth: 3 },
    fc.nat(1).map(hypothesis),
    fc.constant(axiom("T.always")),
    fc.tuple(fc.constantFrom(p, app(good, origin)), tie("proof")).map(([premise, body]) => assume(premise, body)),
    fc.tuple(tie("proof"), fc.constantFrom(origin, bound(0), p)).map(([head, term]) => at(head, term)),
    fc.tuple(tie("proof"), tie("proof")).map(([head, premise]) => by(head, premise)),
  ),
}));

test("the kernel for Pure and that for λΠ agree on random proofs and their images", () => {
  const framed = (goal, body) => [
    all("x", POINT, imp(p, app(good, origin), goal)),
    fix("x", POINT, assume(p, assume(app(good, origin), body))),
  ];
  const samples = fc.sample(fc.tuple(fc.constantFrom(p, app(good, origin), imp(p, p), app(good, bound(0))), proofs), 600);
  const space = library(Object.fromEntries(samples.map(([goal, body], index) => [`t${index}`, framed(goal, body)])));
  const failed = Object.keys(outcomes(space.run("check", ".")));
  space.run("convert", ".", "--to", "lambdapi", "--out", "out");
  expect(Object.keys(outcomes(space.run("check", "out/lambdapi"))).sort()).toEqual(failed.sort());
  expect(Math.min(failed.length, samples.length - failed.length)).toBeGreaterThan(30);
});

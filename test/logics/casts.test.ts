import fc from "fast-check";
import { expect, test } from "vitest";
import { forTargets } from "../../logics/lambda-pi/casts/for-targets.ts";
import { LAMBDA_PI_ETA, vouchedFor } from "../../logics/lambda-pi/syntax.ts";
import { checkLast, library } from "../support/theories.ts";
import { FIXPOINT, PACKAGES, RECORDS, TOWER, tower } from "../support/towers.ts";

/** What is lost, how many casts there are, and what is wrong with the result if it is checked again or fitted again without casts. */
function fitted(text, { base = "", targetBudget = 2e6, byName = false } = {}) {
  const { last, lookup } = library({ base, m: `#REQUIRE base.\n${text}` });
  const source = { ...last, meta: LAMBDA_PI_ETA };
  const options = { sharing: true, lookup, budget: 2e6, targetBudget, byName };
  const { theory, findings } = forTargets(source, options);
  const again = forTargets(theory, { ...options, sharing: false });
  return {
    lost: Object.fromEntries(findings.map(({ declaration, message }) => [source.declarations[declaration].name, message])),
    casts: theory.declarations.filter(({ name }) => name?.includes("!cast")).length,
    faults: [...checkLast({ last: theory, lookup }, { eta: true }).findings, ...again.findings].map(({ message }) => message),
    isSettled: again.theory.declarations.length === theory.declarations.length,
  };
}

const WHOLE = { lost: {}, faults: [], isSettled: true };

test("a conversion that the target makes cheaply gets no cast", () => {
  expect(fitted(`${TOWER} thm t : x : N -> P (f2 x) -> P (f2 (same x)) := x : N => h : P (f2 x) => h.`)).toEqual({
    ...WHOLE,
    casts: 0,
  });
});

test.each([false, true])("a difference under a tower of definitions is written as a cast (by name: %s)", (byName) => {
  const proof = "x : N -> P (f9 x) -> P (f9 (same x)) := x : N => h : P (f9 x) => h.";
  expect(fitted(`${TOWER} thm t : ${proof} thm again : ${proof}`, { byName })).toEqual({ ...WHOLE, casts: 1 });
});

test("whatever is unfolded in two large terms, the casts between them are cheap and well typed", () => {
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constant(["x", "x"]),
      tie("term").map(([left, right]) => [`(same ${left})`, right]),
      tie("term").map(([left, right]) => [left, `((y : N => y) ${right})`]),
      tie("term").map(([left, right]) => [`(f9 ${left})`, `(f9 ${right})`]),
      fc.tuple(tie("term"), tie("term")).map(([first, second]) => [0, 1].map((side) => `(two ${first[side]} ${second[side]})`)),
    ),
  }));
  fc.assert(
    fc.property(term, ([left, right]) => {
      const text = `${TOWER} thm t : x : N -> P (f9 ${left}) -> P (f9 ${right}) := x : N => h : P (f9 ${left}) => h.`;
      expect(fitted(text)).toMatchObject(WHOLE);
    }),
    { numRuns: 15 },
  );
});

test("a definition that has to be unfolded above the tower takes a further step", () => {
  const text = `${TOWER} def hidden := x : N => f9 (same x). thm t : x : N -> P (hidden x) -> P (f9 x) := x : N => h : P (hidden x) => h.`;
  expect(fitted(text)).toMatchObject(WHOLE);
});

test("a structure that a later argument's type looks into is opened", () => {
  expect(fitted(`${TOWER} ${PACKAGES}`)).toMatchObject(WHOLE);
});

test("a recursive call is written as it was before a private symbol came in", () => {
  const text = `${tower("base.N", "base.two")} P : base.N -> Type.
    thm t : n : base.N -> P (f9 (base.copy (base.next n))) -> P (f9 (base.next (base.copy n)))
      := n : base.N => h : P (f9 (base.copy (base.next n))) => h.`;
  expect(fitted(text, { base: FIXPOINT })).toMatchObject(WHOLE);
});

test("η for a record is found where a field is η-expanded, which rewriting alone does not do", () => {
  expect(checkLast(library({ m: RECORDS }), { eta: true }).findings).toHaveLength(1);
  expect(checkLast(library({ m: RECORDS }), { eta: true, pairing: true }).findings).toEqual([]);
  expect(fitted(RECORDS)).toMatchObject(WHOLE);
});

test("η for a record does not make two different records convertible", () => {
  const swapped = RECORDS.replace("(x : N => left r x) (x : N => right r x)", "(x : N => right r x) (x : N => left r x)");
  expect(checkLast(library({ m: swapped }), { eta: true, pairing: true }).findings).toHaveLength(1);
  expect(fitted(swapped).lost).toEqual({ t: expect.stringContaining("a term has the wrong type") });
});

test("a long computation is reported, and the rest is kept", () => {
  const text = `N : Type. z : N. s : N -> N. P : N -> Type.
    def double : N -> N. [] double z --> z [n] double (s n) --> s (s (double n)).
    def drain : N -> N. [] drain z --> z [n] drain (s n) --> drain n.
    def long := drain ${"(double ".repeat(12)}(s z)${")".repeat(12)}.
    thm slow : P long -> P z := h : P long => h. thm user : P long -> P z := slow.`;
  expect(fitted(text, { targetBudget: 1000 }).lost).toEqual({ slow: expect.stringContaining("would take too long") });
  expect(fitted(text)).toEqual({ ...WHOLE, casts: 0 });
});

test("a statement keeps its casts when its proof is lost", () => {
  const text = `${TOWER} zero : N. s : N -> N. Q : x : N -> P (f9 (same x)) -> N -> Type.
    def double : N -> N. [] double zero --> zero [n] double (s n) --> s (s (double n)).
    def drain : N -> N. [] drain zero --> zero [n] drain (s n) --> drain n.
    def long := drain ${"(double ".repeat(16)}(s zero)${")".repeat(16)}.
    thm slow : x : N -> p : P (f9 x) -> Q x p long -> Q x p zero := x => p => h => h.`;
  expect(fitted(text, { targetBudget: 50_000 })).toEqual({
    ...WHOLE,
    casts: 1,
    lost: { slow: expect.stringContaining("would take too long") },
  });
});

test("what needs a definition that the target has lost is not blamed on the encoding", () => {
  const { last, lookup } = library({
    m: `N : Type. z : N. s : N -> N. P : N -> Type. p : P z.
      def double : N -> N. [] double z --> z [n] double (s n) --> s (s (double n)).
      def drain : N -> N. [] drain z --> z [n] drain (s n) --> drain n.
      def first : N -> P z -> N. [n] first n _ --> n.
      long : P (drain ${"(double ".repeat(12)}(s z)${")".repeat(12)}).
      def lost : N := first z long. thm user : P lost := p.`,
  });
  const vouched = vouchedFor(last.terms, { general: "some feature" });
  const declarations = last.declarations.map((each) =>
    each.kind === "constant" ? { ...each, attributes: [...each.attributes, vouched] } : each,
  );
  const { findings } = forTargets({ ...last, declarations }, { sharing: true, lookup, budget: 2e6, targetBudget: 1000 });
  expect(findings.map(({ message }) => message.split("\n")[0])).toEqual([
    expect.stringContaining("would take too long"),
    "it needs the definition of lost, which is written as an axiom",
  ]);
});

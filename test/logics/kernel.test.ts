import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SIGNATURE, wellTyped } from "../support/arbitraries.ts";
import { checkLast, errorsOf, library } from "../support/theories.ts";

const BASE = `A : Type. B : Type. a : A. a' : A. b : B. P : A -> Type. p : P a. g : A -> A.
N : Type. 0 : N. s : N -> N. def plus : N -> N -> N. [n] plus 0 n --> n [m, n] plus (s m) n --> s (plus m n).
V : N -> Type. nil : V 0. cons : n : N -> V n -> V (s n).
`;

/** Each row is a text that is accepted and a near miss that is refused for the given reason. */
function pairs(rows) {
  test.each(rows)("%s", (_, good, bad, reason, options = {}) => {
    expect(errorsOf(BASE + good, options)).toEqual([]);
    expect(errorsOf(BASE + bad, options)).toEqual([expect.stringContaining(reason)]);
  });
}

describe("typing", () => {
  pairs([
    ["an argument has the domain's type", "def c := g a.", "def c := g b.", "wrong type"],
    ["types depend on terms", "def c : P a := p.", "def c : P a' := p.", "wrong type"],
    ["only functions are applied", "def c := g (g a).", "def c := g a a.", "no function"],
    [
      "a variable's type follows it under binders",
      "def c (x : A) (h : P x) (y : A) : P x := h.",
      "def c (x : A) (h : P x) (y : A) : P y := h.",
      "wrong type",
    ],
    [
      "a subterm is typed anew in another context",
      "def c := x : A => g x. def d := y : A => g y.",
      "def c := x : A => g x. def d := x : B => g x.",
      "wrong type",
    ],
    [
      "a domain may be left out where a product is expected",
      "def c : A -> A := x => x.",
      "def c := (x => x) a.",
      "cannot be inferred",
    ],
    ["a stated domain is the expected one", "def c : A -> A := x : A => a.", "def c : A -> A := x : B => a.", "wrong domain"],
    [
      "a stated domain is well typed",
      "def c : A -> A := x : (y : A => A) a => a.",
      "def c : A -> A := x : (y : A => A) b => a.",
      "wrong type",
    ],
    ["an abstraction is no element", "def c : A -> A := x => a.", "def c : A := x => a.", "no function is expected"],
    ["a declaration's type is a type", "c : P a.", "c : a.", "a type or a kind is expected"],
    ["a product ends in a type", "c : A -> A.", "c : A -> a.", "a type or a kind is expected"],
    ["a domain is no kind", "c : A -> Type.", "c : Type -> Type.", "--coc"],
    ["a domain is a kind with --coc, but no term", "c : Type -> Type.", "c : a -> Type.", "domain must be a type", { coc: true }],
    ["a kind is no definiens", "def c := A.", "def c := Type.", "a kind cannot be"],
    ["a kind is no body", "def c := x : A => A.", "def c := x : A => Type.", "a kind cannot be"],
    ["symbols are declared before use", "c : A. def d := c.", "def d : A := d.", "d is not declared"],
    ["symbols are declared once", "c : A.", "a : A.", "declared twice"],
    ["a neutral element has the carrier's type", "defacu o [A, a].", "defacu o [A, b].", "wrong type"],
  ]);

  test("a private symbol is hidden from other modules, but its effects are not", () => {
    const n = "A : Type. a : A. private f : A -> A. [] f a --> a. def c := f a.";
    expect(errorsOf({ n, m: "#ASSERT n.c == n.a." })).toEqual([]);
    expect(errorsOf({ n, m: "def d := n.c. def e := n.f n.a." })).toEqual(["n.f is private to its module"]);
    expect(errorsOf({ n, m: "def h : n.A -> n.A. [x] h (n.f x) --> x." })).toEqual(["n.f is private to its module"]);
  });

  test("random well-typed terms are accepted, and refused once one leaf has another type", () => {
    fc.assert(
      fc.property(wellTyped, fc.nat(), (text, choice) => {
        expect(errorsOf(`${SIGNATURE} def c : A -> A -> A := ${text}.`)).toEqual([]);
        const leaves = [...text.matchAll(/(?<= )[abxy](?=\))/g)];
        fc.pre(leaves.length > 0);
        const { index } = leaves[choice % leaves.length];
        expect(errorsOf(`${SIGNATURE} def c : A -> A -> A := ${text.slice(0, index)}all${text.slice(index + 1)}.`)).toHaveLength(
          1,
        );
      }),
      { numRuns: 60 },
    );
  });
});

describe("conversion", () => {
  const FAILS = "the assertion does not hold";
  pairs([
    ["definitions unfold and proofs do not", "def c := a. #ASSERT c == a.", "thm c := a. #ASSERT c == a.", FAILS],
    ["rules compute", "#ASSERT plus (s 0) (s 0) == s (s 0).", "#ASSERT plus (s 0) (s 0) == s 0.", FAILS],
    [
      "equal heads with different arguments may still be equal",
      "def k (x : A) := a. #ASSERT k a == k a'.",
      "def k (x : A) := x. #ASSERT k a == k a'.",
      FAILS,
    ],
    ["η is off", "#ASSERTNOT g == x : A => g x.", "#ASSERT g == x : A => g x.", FAILS],
    ["η is on with the option", "#ASSERT g == x : A => g x.", "#ASSERT g == x : A => g a.", FAILS, { eta: true }],
    [
      "a later rule frees a stuck term",
      "def c : A. #ASSERTNOT c == a. [] c --> a. #ASSERT c == a.",
      "def c : A. #ASSERT c == a. [] c --> a.",
      FAILS,
    ],
    [
      "the first rule wins",
      "def c : A. [] c --> a [] c --> a'. #ASSERT c == a.",
      "def c : A. [] c --> a [] c --> a'. #ASSERT c == a'.",
      FAILS,
    ],
    [
      "a repeated variable compares by conversion",
      "def e : N -> N -> A. [n] e n n --> a. #ASSERT e (plus 0 0) 0 == a.",
      "def e : N -> N -> A. [n] e n n --> a. #ASSERT e (s 0) 0 == a.",
      FAILS,
    ],
    [
      "a variable under a binder does not use the bound one, unless reduction removes it",
      "def f : (A -> A) -> A. [c] f (x => c) --> c. #ASSERT f (x => (y : A => a) x) == a.",
      "def f : (A -> A) -> A. [c] f (x => c) --> a. #ASSERT f (x => g x) == a.",
      FAILS,
    ],
    [
      "higher-order variables take their arguments in the pattern's order",
      "def f : (A -> A -> A) -> A. [F] f (x => y => F y x) --> F a a'. #ASSERT f (x => y => y) == a.",
      "def f : (A -> A -> A) -> A. [F] f (x => y => F y x) --> F a a'. #ASSERT f (x => y => x) == a.",
      FAILS,
    ],
    [
      "a guard that fails is an error",
      "def f : A -> A. [] f {a} --> a'. #ASSERT f a == a'.",
      "def f : A -> A. [] f {a} --> a'. #ASSERTNOT f a' == a.",
      "guard does not hold",
    ],
    [
      "sums are multisets",
      "defac o [A]. #ASSERT o a (o a' a) == o (o a a) a'.",
      "defac o [A]. #ASSERT o a (o a' a) == o (o a a') a'.",
      FAILS,
    ],
    [
      "a neutral element vanishes",
      "defacu o [A, a]. #ASSERT o a (o a' a) == a'.",
      "defac o [A]. #ASSERT o a (o a' a) == a'.",
      FAILS,
    ],
    [
      "a rule rewrites part of a sum",
      "defac o [A]. [x] o x x --> x. #ASSERT o a (o a' a) == o a' a.",
      "defac o [A]. [x] o x x --> x. #ASSERT o a (o a' a) == a.",
      FAILS,
    ],
    [
      "a pattern finds its operand anywhere in a sum",
      "defac o [A]. def has : A -> A -> B. [x, r] has x (o x r) --> b. #ASSERT has a' (o a (o (g a) a')) == b.",
      "defac o [A]. def has : A -> A -> B. [x, r] has x (o x r) --> b. #ASSERT has a' (o a (o (g a) a)) == b.",
      FAILS,
    ],
    [
      "with a neutral element, one operand is a sum",
      "defacu o [A, a]. def f : A -> A. [x, r] f (o (g x) r) --> r. #ASSERT f (g a') == a.",
      "defac o [A]. def f : A -> A. [x, r] f (o (g x) r) --> a. #ASSERT f (g a') == a.",
      FAILS,
    ],
  ]);

  test("a rule on another module's symbol holds only where its module is loaded", () => {
    const modules = { n: "A : Type. a : A. def c : A.", o: "[] n.c --> n.a.", q: "#REQUIRE o." };
    expect(errorsOf({ ...modules, m: "#ASSERTNOT n.c == n.a. #REQUIRE q. #ASSERT n.c == n.a." })).toEqual([]);
    expect(errorsOf({ ...modules, m: "#ASSERT n.c == n.a." })).toEqual([expect.stringContaining(FAILS)]);
  });

  test("as in dk, another module's groups of rules for a foreign symbol are tried last first", () => {
    const n = "A : Type. a : A. b : A. def c : A.";
    expect(errorsOf({ n, o: "[] n.c --> n.a [] n.c --> n.b.", m: "#REQUIRE o. #ASSERT n.c == n.a." })).toEqual([]);
    expect(errorsOf({ n, o: "[] n.c --> n.a. [] n.c --> n.b.", m: "#REQUIRE o. #ASSERT n.c == n.b." })).toEqual([]);
  });

  test("sums in any order and bracketing are equal exactly when their multisets are", () => {
    const sum = fc.array(fc.constantFrom("a", "a'", "(g a)"), { minLength: 2, maxLength: 5 });
    fc.assert(
      fc.property(sum, sum, (left, right) => {
        const text = `defac o [A]. #ASSERT ${left.reduce((x, y) => `(o ${x} ${y})`)} == ${right.reduceRight((y, x) => `(o ${x} ${y})`)}.`;
        expect(errorsOf(BASE + text).length === 0).toBe(String(left.toSorted()) === String(right.toSorted()));
      }),
    );
  });

  test("unfolding is lazy, and a shared term is compared once", () => {
    const towers = Array.from(
      { length: 80 },
      (_, at) => `def t${at + 1} := o t${at} t${at}. def u${at + 1} := o u${at} u${at}.`,
    ).join("\n");
    expect(
      errorsOf(`${BASE} o : A -> A -> A. def t0 := a. def u0 := a. ${towers} #ASSERT t80 == u80.`, { budget: 5000 }),
    ).toEqual([]);
  });

  test("arguments without a normal form do not stop a comparison that does not need them", () => {
    const text = "def loop : A -> A. [x] loop x --> loop (g x). def k (x : A) := b. #ASSERT k (loop a) == k (loop a').";
    expect(errorsOf(BASE + text)).toEqual([]);
  });
});

describe("rules", () => {
  pairs([
    ["the sides have one type", "def f : A -> A. [x] f x --> x.", "def f : A -> A. [x] f x --> b.", "wrong type"],
    ["the head is definable", "def f : A -> A. [x] f x --> x.", "[x] g x --> x.", "g is static"],
    [
      "equations are solved through injective symbols only",
      "injective I : A -> Type. i : x : A -> I x. def f : x : A -> I x -> P x -> P x. q : x : A -> P x. [x, y] f x (i y) _ --> q y.",
      "def I : A -> Type. i : x : A -> I x. def f : x : A -> I x -> P x -> P x. q : x : A -> P x. [x, y] f x (i y) _ --> q y.",
      "wrong type",
    ],
    [
      "an ill-typed left side gives equations",
      "def tail : n : N -> V (s n) -> V n. [v] tail _ (cons _ v) --> v.",
      "def tail : n : N -> V (s n) -> V n. [n, v] tail _ (cons n v) --> cons n v.",
      "wrong type",
    ],
    [
      "a guard tells the typing its value",
      "def f : x : A -> P x. [] f {a} --> p.",
      "def f : x : A -> P x. [] f _ --> p.",
      "wrong type",
    ],
    [
      "a group is typed before it takes effect",
      "def T : A -> Type. def f : A -> A. c : T (f a). [] f a --> a. def h : T a. [] h --> c.",
      "def f : A -> A. q : P (f a). use : P a -> A. [] f a --> a [] f a' --> use q.",
      "wrong type",
    ],
    [
      "a group has one head",
      "def f : A. def h : A. [] f --> a. [] h --> a. #ASSERT f == a.",
      "def f : A. def h : A. [] f --> a [] h --> a. #ASSERT f == a.",
      "shares its closing dot",
    ],
    [
      "variables are applied to bound variables",
      "def f : (A -> A) -> A. [F] f (x => F x) --> F a.",
      "def f : (A -> A) -> A. [F] f (x => F a) --> a.",
      "distinct bound variables",
    ],
    [
      "those are distinct",
      "def f : (A -> A -> A) -> A. [F] f (x => y => F x y) --> a.",
      "def f : (A -> A -> A) -> A. [F] f (x => y => F x x) --> a.",
      "distinct bound variables",
    ],
    [
      "the right side gives a variable its arguments",
      "def f : (A -> A) -> A -> A. [F] f (x => F x) --> x => F x.",
      "def f : (A -> A) -> A -> A. [F] f (x => F x) --> F.",
      "fewer arguments",
    ],
    [
      "a variable's type does not escape a binder",
      "def f : (x : A -> P x) -> A. [F] f (x => F x) --> a.",
      "def f : (x : A -> P x) -> A. [F] f (x => F) --> a.",
      "depends on a bound variable",
    ],
    [
      "annotations are checked",
      "def f : A -> A. [x : A] f x --> x.",
      "def f : A -> A. [x : B] f x --> x.",
      "annotated with the wrong type",
    ],
    [
      "--ll refuses a repeated variable",
      "def f : A -> A -> A. [x] f x _ --> x.",
      "def f : A -> A -> A. [x] f x x --> x.",
      "--ll",
      { leftLinear: true },
    ],
    [
      "--type-lhs refuses a left side that is never well typed",
      "def f : A -> A. [] f a --> a.",
      "def f : A -> A. [] f b --> a.",
      "no instance",
      { typeLhs: true },
    ],
    ["an AC symbol has arguments", "defac o [A]. [] o a --> x => x.", "defac o [A]. [] o --> x => y => x.", "without arguments"],
  ]);

  test("without --type-lhs such a left side is a warning", () => {
    expect(checkLast(library({ m: `${BASE} def f : A -> A. [] f b --> a.` })).findings).toMatchObject([{ severity: "warning" }]);
  });
});

describe("the checker", () => {
  test("a type error shows the term and both types with the source's names", () => {
    expect(errorsOf(`${BASE} def id := y : A => h : P y => h. def c (x : A) (proof : P x) : P a := proof.`)).toEqual([
      "a term has the wrong type\n  term:     proof\n  expected: P a\n  found:    P x",
    ]);
  });

  test("a huge type is cut", () => {
    const [message] = errorsOf(`${BASE} def c : P ${"(g ".repeat(500)}a${")".repeat(500)} := p.`);
    expect(message).toMatch(/expected: P \(g .{300,400} …\n/);
  });

  test("a failed proof leaves its statement usable, and a failed definition does not unfold", () => {
    const { findings } = checkLast(
      library({ m: `${BASE} thm t : P a' := p. thm u : P a' := t. def d : A := b. #ASSERTNOT d == a. def e := g d.` }),
    );
    expect(findings).toMatchObject([{ statementHolds: true }, { statementHolds: true }]);
  });

  test.each([
    ["[] f a --> f a.", "budget"],
    ["[] f a --> f a' [] f a' --> f a.", "budget"],
    ["[x] f x --> f (g x).", "budget"],
    ["[x] f (g x) --> x [] f a --> f (f a).", "may loop"],
  ])("the looping rules %s give a named failure, and checking goes on", (rules, cause) => {
    const errors = errorsOf(`${BASE} def f : A -> A. ${rules} def c : P (f a) := p. def d := g b.`, { budget: 100_000 });
    expect(errors).toEqual([expect.stringContaining(cause), expect.stringContaining("wrong type")]);
  });

  test("directives are answered in order", () => {
    const text = `#EVAL plus (s 0) (s 0). #EVAL[WHNF] plus (s 0) 0. #EVAL[1] plus (s (s 0)) 0. #INFER cons 0 nil. #INFER Type.
      #CHECK a : A. #CHECK a : B. #CHECKNOT a == a'. #PRINT "done".`;
    expect(checkLast(library({ m: BASE + text })).answers.map((answer) => answer.text)).toEqual([
      ...["s (s 0)", "s (plus 0 0)", "s (plus (s 0) 0)", "V (s 0)", "Kind"],
      ...["YES", "NO", "YES", "done"],
    ]);
  });
});

import { describe, expect, test } from "vitest";
import { lambdapi } from "../../exporters/lambdapi/index.ts";
import { LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { exported, library } from "../support/theories.ts";

const BASE = "A : Type. a : A. b : A. g : A -> A. P : A -> Type. p : x : A -> P x.\n";
const write = (text, settings) => exported(lambdapi, library({ m: BASE + text }), settings);
const lines = (text, settings) => write(text, settings).text.trimEnd().split("\n").slice(6);

/** A proof that needs a rule to find `a` in a sum of that many operands. */
const sought = (count) => {
  const others = Array.from({ length: count - 1 }, (_, at) => `${"g (".repeat(at)}b${")".repeat(at)}`);
  return `defac o [A]. def f : A -> A. [r] f (o a r) --> a. def c : P a := p (f (${others.reduce((sum, next) => `o (${next}) (${sum})`, "a")})).`;
};

describe("what is written", () => {
  test("a rule modulo AC is written for each place of its operand, in sums of up to six", () => {
    const written = lines("defac o [A]. [x] o a x --> x.");
    expect(written.slice(0, 5)).toEqual([
      "associative commutative symbol o : A → A → A;",
      "rule o a $x ↪ $x",
      "with o $x a ↪ $x",
      "with o $x (o a $x_1) ↪ o $x $x_1",
      "with o $x (o $x_1 a) ↪ o $x $x_1",
    ]);
    expect([written.length, write(sought(6)).findings]).toEqual([11, []]);
  });

  test("a fourth rule of a symbol and one that seeks a variable keep to short sums, and what needs more is found", () => {
    const proof = (operand) => `def c : P a := p (f (o b (o (g b) (${operand})))).`;
    const rules = `defac o [A]. def f : A -> A. h : A -> A. i : A. j : A.
      [r] f (o a r) --> a. [r] f (o i r) --> a. [x, r] f (o (h x) r) --> a. [r] f (o j r) --> a.`;
    expect(lines(rules).filter((line) => / j\b.*↪/.test(line))).toHaveLength(2);
    expect(write(`${rules} ${proof("h a")}`).findings).toEqual([]);
    expect(write(`${rules} ${proof("j")}`).findings).toMatchObject([
      { message: expect.stringContaining("lacks matching modulo AC") },
    ]);
    expect(lines("defac o [A]. [x] o x (g x) --> x.").filter((line) => line.includes("↪"))).toHaveLength(8);
  });

  test("a rule that can never fire is left out, with a warning", () => {
    const text = "def f : A -> A. [] f (p a) --> a.";
    expect(lines(text).join()).not.toContain("rule");
    expect(write(text).findings).toMatchObject([{ severity: "warning", message: expect.stringContaining("never fires") }]);
  });

  test.each([
    ["set : A. 0 : A. {|a|} : A.", ["constant symbol {|set|} : A;", "constant symbol {|0|} : A;", "constant symbol a_2 : A;"]],
    ["private f : A. injective h : A.", ["protected symbol f : A;", "injective symbol h : A;"]],
    ["thm t := a.", ["opaque symbol t ≔ a;"]],
    ["def c := g a. [] c --> b.", ["symbol c : A;", "rule c ↪ g a;", "rule c ↪ b;"]],
    [
      "def f : (A -> A) -> A -> A. [F, 1] f (x => g (F x)) 1 --> F 1. [c] f (x => c) _ --> c.",
      ["sequential symbol f : (A → A) → A → A;", "rule f (λ x, g $F.[x]) $v1 ↪ $F.[$v1]", "with f (λ x, $c.[]) _ ↪ $c;"],
    ],
    ["def f : (A -> A) -> A. [] f (x => _) --> a.", ["symbol f : (A → A) → A;", "rule f (λ x, $_.[]) ↪ a;"]],
    ["def f : x : A -> P x -> A. [x] f {x} (p x) --> x.", ["symbol f : Π x : A, P x → A;", "rule f $x (p $x) ↪ $x;"]],
    ["def c := a. def f : A -> A. [] f {c} --> a.", ["symbol c ≔ a;", "symbol f : A → A;", "rule f _ ↪ a;"]],
    ["#ASSERT a : A. #ASSERTNOT a == b. #EVAL g a.", ["assert ⊢ a : A;", "assertnot ⊢ a ≡ b;", "compute g a;"]],
  ])("%s", (text, expected) => {
    expect(lines(text)).toEqual(expected);
    expect(write(text).findings).toEqual([]);
  });

  test("a symbol with rules of different arities is never sequential", () => {
    expect(lines("def f : A -> A. [] f a --> a. [] f --> g.")[0]).toBe("symbol f : A → A;");
  });

  test("another module's rules make a definition a rule, and a symbol sequential", () => {
    const furtherRules = new Map([
      ["c", [0]],
      ["f", [1]],
    ]);
    expect(lines("def c := a. def f : A -> A.", { furtherRules })).toEqual([
      "symbol c : A;",
      "rule c ↪ a;",
      "sequential symbol f : A → A;",
    ]);
  });

  test("η becomes the flag, and a variable gets the arguments that η let it omit", () => {
    const { last, lookup } = library({ m: `${BASE} def f : (A -> A) -> A -> A. [F] f (x => F x) --> F.` });
    const { text } = exported(lambdapi, { last: { ...last, meta: LAMBDA_PI_ETA }, lookup });
    expect(text).toMatch(/^flag "eta_equality" on;\n.*↪ λ x, \$F\.\[x\];\n$/s);
  });

  test("modules are required under legal aliases, and names.tsv gives full paths", () => {
    const { text, files } = exported(lambdapi, library({ type: "set : Type.", m: "c : type.set." }));
    expect(text).toBe("require p.type_ as type_;\nconstant symbol c : type_.{|set|};\n");
    expect(files["names.tsv"]).toBe("lib://test?m?c\tp.m.c\n");
  });
});

describe("what Lambdapi lacks is reported", () => {
  test.each([
    ["defacu o [A, a].", "defacu"],
    ["T : Type -> Type.", "--coc"],
    ["def f : (A -> A) -> x : A -> P x. [h] f h {h a} --> p (h a).", "guards"],
    [sought(7), "matching modulo AC"],
    [
      "def f : (A -> A) -> (A -> A) -> A. [F] f (x => F x) (x => F x) --> a. def c : P a := p (f (x => x) (x => x)).",
      "function variable twice",
    ],
  ])("%s", (text, construct) => {
    expect(write(text).findings).toMatchObject([
      { severity: "error", message: expect.stringMatching(`^Lambdapi lacks .*${construct}`) },
    ]);
  });

  test.each(["#CHECK a : P a.", '#PRINT "a".', "#EVAL[2] a.", "#GDT g.", "#OTHER thing.", "#ASSERTNOT a == p a."])(
    "%s is left out with a warning",
    (text) => {
      expect(write(text).findings).toMatchObject([{ severity: "warning", message: expect.stringContaining("Lambdapi lacks") }]);
      expect(lines(text)).toEqual([]);
    },
  );

  test.each(["defac o [A]. [] o --> x => y => x.", "defac o [A]. [x] o (x a) a --> a.", "def c := g g. [] c --> a."])(
    "the faulty %s is an error",
    (text) => {
      expect(write(text).findings[0]).toMatchObject({ severity: "error" });
    },
  );

  test("an ill-typed rule is not blamed on Lambdapi", () => {
    expect(write("def f : A -> A. [x] f x --> p x.").findings).toMatchObject([
      { message: expect.stringMatching(/^a term has the wrong type/) },
    ]);
  });
});

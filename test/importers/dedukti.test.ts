import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { includesOf } from "../../graph/theory.ts";
import { dedukti } from "../../importers/dedukti/index.ts";
import { encodeTheory } from "../../stores/codec.ts";
import { readDedukti, shown, sourceOf } from "../support/theories.ts";

const names = ({ theory }) => theory.declarations.map(({ kind, name }) => (kind === "gap" ? `gap ${name}`.trim() : name || kind));
const faults = ({ findings }) => findings.map(({ place, message }) => `${place.line}:${place.column} ${message}`);

describe("terms", () => {
  test.each([
    ["A -> B -> C", "A -> B -> C"],
    ["(A -> B) -> C", "(A -> B) -> C"],
    ["(x : A) -> P x", "x:A -> P x"],
    ["(x : A -> P x) -> B", "(x:A -> P x) -> B"],
    ["f (x => x) (y : A => g y) ((a))", "f (x => x) (y:A => g y) a"],
    ["(x : A := a) => f x", "(x:A => f x) a"],
    ["x : A => x : A => m.x x", "x_1:A => x_2:A => x x_2"],
    ["A->B", "A->B"],
    ["{|a b|} n.{|∀|} {|o-p|}.x", "{|a b|} n.{|∀|} o-p.x"],
    ["f (; a (; nested ;) comment ;) a", "f a"],
  ])("%s is read as %s", (text, expected) => {
    const { theory, findings } = readDedukti(`def c := ${text}.`);
    expect(findings).toEqual([]);
    expect(shown(theory, theory.declarations.at(-1).definiens)).toBe(expected);
  });

  test("a quoted name differs from the plain one", () => {
    expect(names(readDedukti("a : Type. {|a|} : Type. {|∀|} : Type."))).toEqual(["a", "{|a|}", "∀"]);
  });

  test("with narrow names an arrow needs no blanks", () => {
    const { theory } = readDedukti("def c := x:A=>A->B.", { narrowNames: true });
    expect(shown(theory, theory.declarations[0].definiens)).toBe("x:A => A -> B");
  });
});

describe("commands", () => {
  test("each modifier gives its traits", () => {
    const { theory } = readDedukti(`a : A. def b : A. injective c : A. private d : A. private injective e : A.
      defac f [A]. private defacu g [A, a].`);
    expect(theory.declarations.map(({ attributes }) => attributes.map(({ key }) => key).join(" "))).toEqual([
      "",
      "definable",
      "definable injective",
      "private definable",
      "private definable injective",
      "definable ac",
      "private definable ac neutral",
    ]);
  });

  test("parameters are bound in both the type and the body", () => {
    const { theory } = readDedukti("thm t (x : A) (p : P x) : P x := p.");
    const [{ type, definiens, opaque }] = theory.declarations;
    expect([shown(theory, type), shown(theory, definiens), opaque]).toEqual(["x:A -> p:P x -> P x", "x:A => p:P x => p", true]);
  });

  test("injective is an ordinary name wherever it cannot be the modifier", () => {
    const read = readDedukti("injective : A. injective (x : A) : A. def injective := injective n.injective. injective f : A.");
    expect(names(read)).toEqual(["injective", "injective", "include", "injective", "f"]);
  });

  test("qualified names give the dependencies, but a module's own name does not", () => {
    expect(includesOf(readDedukti("#NAME m. require {|a-b|}. c : n.A -> m.B -> n.C.").theory)).toEqual(["?a-b", "?n"]);
  });

  test("the standard wants a require first", () => {
    expect(faults(readDedukti("a : n.A. require n. b : n.A.", { standard: true }))).toEqual([
      expect.stringMatching(/^1:5 module n is used before/),
    ]);
  });

  test("a rule's variables are ordered by the left side, and those it does not use are symbols", () => {
    const { theory } = readDedukti("{r} [z, y : P x, x] (f x) _ (w => y w) --> g x y z [] f a --> a.");
    const [first, second] = theory.declarations;
    expect(first.variables.map(({ name }) => name)).toEqual(["x", "", "y"]);
    const scope = ["X", "W", "Y"];
    expect([first.left, first.right, first.variables[2].type].map((term) => shown(theory, term, scope))).toEqual([
      "f X W (w => Y w)",
      "g X Y z",
      "P X",
    ]);
    expect([first.name, first.joined, second.joined]).toEqual(["r", false, true]);
  });

  test("directives and pragmas are kept", () => {
    const { theory } = readDedukti('#EVAL[WHNF,3] a. #CHECKNOT a : A. assert a == a. #PRINT "\\"hi". #GDT f. #ANY thing.x.\n');
    expect(theory.declarations.map(({ verb, options }) => [verb, ...options].join(" "))).toEqual([
      "evaluate WHNF 3",
      "check has-type not",
      "assert convertible",
      'print \\"hi',
      "rules",
      "pragma ANY thing.x",
    ]);
  });
});

describe("a faulty command costs only itself", () => {
  test.each([
    ["b : (A.\nc : A.", "gap b", '2:7 expected ")" but found "."'],
    ["b : A\nc : A.", "gap b", '2:1 the closing "." of this command is missing'],
    ["b : A\ndef c := a.", "gap b", '3:1 expected "." but found "def"'],
    ["def b.\nc : A.", "gap b", '2:6 expected ":" or ":=" but found "."'],
    ["thm b : A.\nc : A.", "gap b", '2:10 expected ":=" but found "."'],
    ["{|é|} : A → A.\nc : A.", "gap é", '2:11 unexpected character "→" (U+2192); write a name that holds it as {|name|}'],
    ["b :\u00a0A.\nc : A.", "gap b", "2:4 unexpected invisible character U+00A0; delete it"],
    ["b : {|A.\nc : A.", "gap b", '2:5 this quoted name is not closed by "|}" on its line'],
    [";; c : A.", "gap", '2:1 unexpected character ";" (U+003B)'],
    ["[x] f ({x} a) --> x.\nc : A.", "gap", "2:12 a guard cannot be applied to arguments"],
    ["[x] f ((y => y) x) --> x.\nc : A.", "gap", "2:17 the left side of a rule cannot hold a β-redex"],
    ["[x] x --> x.\nc : A.", "gap", "2:5 the left side of a rule must start with a symbol, not a variable"],
    ["#EVAL[SNF,WHNF] a.\nc : A.", "gap", "2:11 give at most one each of SNF or WHNF; CBN, CBV or CBSV; and a number of steps"],
    [`b : ${"x".repeat(20_000)}.\nc : A.`, "gap b", "2:5 this name is longer than the limit of 16384 bytes"],
  ])("%#", (text, gap, fault) => {
    const read = readDedukti(`A : Type.\n${text}`);
    expect([names(read), faults(read)]).toEqual([["A", gap, "c"], [fault]]);
  });

  test("the other rules of its group stay, and the gap knows the rule's head", () => {
    const { theory } = readDedukti("[] f a --> a\n[x y] g x --> x\n[] f b --> b.");
    expect(theory.declarations.map(({ kind }) => kind)).toEqual(["rule", "gap", "rule"]);
    expect(shown(theory, theory.declarations[1].subject)).toBe("g");
  });

  test("an open comment is blamed where it starts", () => {
    expect(faults(readDedukti("A : Type.\n (; open\nb : A."))).toEqual(['2:2 this comment is never closed; end it with ";)"']);
  });

  test("bytes that are not UTF-8 may stand in a comment, and not in a name", () => {
    const read = readDedukti(Buffer.from("(; \xe9 ;) A : Type.\n{|\xe9|} : A.", "latin1"));
    expect(faults(read)).toEqual(["2:1 this text is not valid UTF-8; save the file as UTF-8"]);
  });

  test("any soup of tokens is read to its end, with one error for each gap", () => {
    const token = fc.constantFrom(
      ...'a _ n.b {|q|} {| ( ) [ ] { } . , : := == -> --> => def thm private defac Type #EVAL # " (; ;) é \n'.split(" "),
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 40, size: "max" }), fc.constantFrom(" ", "", "\n"), (tokens, blank) => {
        const { theory, findings } = readDedukti(tokens.join(blank));
        expect(findings.map(({ declaration }) => declaration)).toEqual(
          theory.declarations.flatMap(({ kind }, at) => (kind === "gap" ? [at] : [])),
        );
      }),
      { numRuns: 1500 },
    );
  });
});

test("a file larger than the window reads the same in chunks of any size, and repeats cost no memory", () => {
  const text = Array.from(
    { length: 9000 },
    (_, at) => `(; ${"é".repeat(at % 7)} ;) {|é${at}|} : n.f (x : A => ${" ".repeat(at % 90)}g x).\r\n`,
  ).join("");
  const whole = readDedukti(text);
  expect(whole.sourceMap.declarations.at(-1)).toEqual({ line: 9000, column: 12 });
  expect(whole.theory.terms.size).toBeLessThan(20);
  for (const chunk of [1, 4093])
    expect(encodeTheory(dedukti.read(sourceOf(text, chunk), "m", {})[0].theory)).toEqual(encodeTheory(whole.theory));
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { includesOf } from "../../graph/theory.ts";
import { LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { checkLast, library, readLambdapi, shown } from "../support/theories.ts";

const errors = (text) => checkLast(library({ "p.m": text }, readLambdapi)).findings.map(({ message }) => message.split("\n")[0]);

test.each([
  ["Π (x y : A), P x → P y", "x:A -> y:A -> P x -> P y"],
  ["λ x : A, λ y z, f x λ w, z", "x:A => y => z => f x (w => z)"],
  ["λ (x : A) (y z : P x), z", "x:A => y:P x => z:P x => z"],
  ["let y ≔ f a in g y y", "g (f a) (f a)"],
  ["@f {|a|} {|type|} p.m.b /* c /* d */ */ // e\n", "f a type b"],
])("%s is read as %s", (text, expected) => {
  const { theory, findings } = readLambdapi(`symbol c ≔ ${text};`);
  expect(findings).toEqual([]);
  expect(shown(theory, theory.declarations[0].definiens)).toBe(expected);
});

test("modifiers give traits, and the flag gives η", () => {
  const { theory } = readLambdapi(`flag "eta_equality" on; constant symbol a : A; symbol b : A; protected injective symbol c : A;
    associative commutative symbol d : A → A → A; opaque symbol e : A ≔ a;`);
  const traits = theory.declarations.map(({ attributes, opaque }) =>
    opaque ? "opaque" : attributes.map(({ key }) => key).join(" "),
  );
  expect(traits).toEqual(["", "definable", "private definable injective", "definable ac", "opaque"]);
  expect(theory.meta).toBe(LAMBDA_PI_ETA);
});

test("aliases and full paths name the same module", () => {
  const { theory } = readLambdapi("require q.a.b as b; symbol c ≔ b.x q.a.b.x;");
  const { terms, declarations } = theory;
  expect(includesOf(theory)).toEqual(["?q.a.b"]);
  expect(terms.operator(declarations[1].definiens)).toBe(terms.argument(declarations[1].definiens));
});

test("a wildcard may use the bound variable, and $c.[] may not", () => {
  const text = (pattern) => `constant symbol A : TYPE; constant symbol a : A; symbol f : (A → A) → A;
    rule f (λ x, ${pattern}) ↪ a; assert ⊢ f (λ y, y) ≡ a;`;
  expect(errors(text("_"))).toEqual([]);
  expect(errors(text("$c.[]"))).toEqual(["the assertion does not hold"]);
});

test("a let is transparent, and its stated type is checked", () => {
  const start = "constant symbol A : TYPE; constant symbol a : A; constant symbol P : A → TYPE; constant symbol p : P a;";
  expect(errors(`${start} symbol q : P a ≔ let x : A ≔ a in (λ h : P x, h) p;`)).toEqual([]);
  expect(errors(`${start} symbol q : P a ≔ let x : P a ≔ a in p;`)).toEqual(["a term has the wrong type"]);
});

test.each([
  ["symbol b : A ≔ begin apply a; refine a; end;", "tactics"],
  ["symbol b [x : A] : A;", "implicit arguments"],
  ["symbol b ≔ f [a];", "implicit arguments"],
  ["symbol b ≔ f _;", "implicit arguments"],
  ["symbol b : Π x, P x;", "products without a domain"],
  ["symbol b ≔ 42;", "numerals"],
  ["rule f (Π x : A, $y.[]) ↪ a;", "products in patterns"],
  ["rule f ($x a) ↪ a;", "can be applied in a pattern"],
  ["constant injective symbol b : A;", "cannot be both"],
  ['flag "eta" on;', "no flag"],
  ["unif_rule f $x ≡ a ↪ [ $x ≡ a; $x ≡ b ];", "unification rules"],
  ["rule f (λ x, $F.[_ [a]; x]) ↪ a;", "applied in a pattern"],
  ["notation + infix 6;", "notations"],
  ["commutative symbol b : A → A → A;", "only commutative"],
  ["associative commutative symbol b : T;", "must be written as"],
  ["rule f $x ↪ $y;", "$y does not occur"],
  ["rule $x a ↪ a;", "must start with a symbol"],
  ["symbol b ≔ n.x;", "no module is required as n"],
])("%s is refused, and reading goes on", (text, cause) => {
  const { theory, findings } = readLambdapi(`${text} symbol c : A;`);
  expect(findings).toMatchObject([{ message: expect.stringContaining(cause), place: { line: 1 } }]);
  expect(theory.declarations).toMatchObject([{ kind: "gap" }, { kind: "constant", name: "c" }]);
});

test("a refused inductive type leaves a gap for each name that it declares", () => {
  const { theory, findings } = readLambdapi("inductive N : TYPE ≔ | z : N | s (n : N) : N; symbol c : A;");
  expect(theory.declarations.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "gap N",
    "gap ind_N",
    "gap z",
    "gap s",
    "constant c",
  ]);
  expect(findings[0].message).toContain("inductive types");
});

test("any soup of tokens is read to its end, with one error for each gap", () => {
  const token = fc.constantFrom(
    ...'a _ n.b {|q|} {| $x .[ ( ) [ ] ; , : ≔ → ↪ λ Π let in symbol rule with require open notation opaque inductive | begin end assert ⊢ " /* \n'.split(
      " ",
    ),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 40, size: "max" }), fc.constantFrom(" ", "", "\n"), (tokens, blank) => {
      const { theory, findings } = readLambdapi(tokens.join(blank));
      expect(findings.length).toBe(theory.declarations.filter(({ kind }) => kind === "gap").length);
    }),
    { numRuns: 1500 },
  );
});

/** A stage takes a symbol for a connective only if the library's rules make it one, and drops no rule that says more. */
import { expect, test } from "vitest";
import { deductionRoles, rolesByRules } from "../../logics/lambda-pi/recognition.ts";
import { ecumenical } from "../../translators/ecumenical/index.ts";
import { CLASSICAL, CONSTRUCTIVE } from "../support/deduction.ts";
import { STTFA } from "../support/sttfa.ts";
import { library, preludeNamed, shown } from "../support/theories.ts";

const moduleOf = (text) => library({ m: text }).last;
const rolesOf = (text, needing) => Object.fromEntries(deductionRoles(preludeNamed("deduction"), moduleOf(text), needing));
/** The logic with more declarations before its first rule. */
const preceded = (logic, more) => logic.replace("toI :", `${more} toI :`);

/** What the stage `ecumenical` makes of one module. */
function embedded(text) {
  const source = moduleOf(text);
  const shares = ecumenical.global.combine(new Map([[source.uri, ecumenical.global.survey(source, preludeNamed)]]));
  const context = { prelude: preludeNamed, share: shares.get(source.uri), find: () => undefined, settings: { budget: 1e6 } };
  const { theory, findings } = ecumenical.translate(source, context);
  const constants = theory.declarations.filter(({ kind }) => kind === "constant");
  return {
    types: Object.fromEntries(constants.map(({ name, type }) => [name, shown(theory, type)])),
    rules: theory.declarations.filter(({ kind }) => kind === "rule").length,
    errors: findings.map(({ message }) => message),
  };
}

test.for([
  "velBoth : p : Form -> Pf p -> q : Form -> Pf q -> Pf (vel p q).",
  "toTrivial : p : Form -> q : Form -> Pf q -> Pf (to p q). etTo : p : Form -> q : Form -> (Pf p -> Pf q) -> Pf (vel p q).",
  "some : a : Sort -> (Tm a -> Form) -> Form. someI : a : Sort -> p : (Tm a -> Form) -> (x : Tm a -> Pf (p x)) -> Pf (some a p).",
])("an axiom that has the form of another connective's rule changes no role: %s", (axiom) => {
  expect(rolesOf(preceded(CLASSICAL, axiom))).toEqual(rolesOf(CLASSICAL));
  expect(rolesOf(preceded(CLASSICAL, axiom), "some rules")).toEqual(rolesOf(CLASSICAL));
});

test("a connective that lacks a rule stays a constant, and its other rules stay axioms", () => {
  const { types } = embedded(CONSTRUCTIVE.replace(/^ *(velE|efq) .*$/gm, ""));
  expect(Object.keys(types)).toEqual(["vel", "non", "absurd", "nonI", "nonE", "velL", "velR"]);
});

test("Kuroda's translation still takes the rules that there are", () => {
  expect(rolesOf(CLASSICAL.replace(/^ *velE .*$/m, ""), "some rules")).toMatchObject({ or: "vel", middle: "tertium" });
});

test("an axiom is not the rule for truth because its name has `top` in it", () => {
  const { types } = embedded(`${CONSTRUCTIVE} stops : Form. halting : Pf stops. True : Form. trivial : Pf True.`);
  expect(Object.keys(types)).toEqual(["stops", "halting"]);
});

test("a sort is that of functions only if its rule is about all sorts", () => {
  const logic = CONSTRUCTIVE.replace("[a, b] Tm (fn a b) --> Tm a -> Tm b", "[b] Tm (fn bool b) --> Tm bool -> Tm b");
  expect(embedded(logic)).toMatchObject({ types: { fn: expect.any(String) }, rules: 1 });
});

test.for([
  [CONSTRUCTIVE, "[p, q] Pf (vel p q) --> Pf p."],
  [CLASSICAL, "[p, q] Pf (et p q) --> Pf p -> Pf q."],
  [CONSTRUCTIVE.replace("non :", "def non :"), "[p] non (non p) --> p."],
  [STTFA["logic.dk"], "[a] proof (impl a a) --> proof a."],
])("a rule that would change a connective is refused: %#", ([logic, rule]) => {
  expect(embedded(`${logic} ${rule}`)).toMatchObject({ rules: 0, errors: [expect.stringContaining("does not hold")] });
});

test.for([CONSTRUCTIVE, CLASSICAL])("a rule that holds in Ecumenical STT is not needed there: %#", (logic) => {
  expect(embedded(`${logic} [p, q] Pf (to p q) --> Pf p -> Pf q.`)).toMatchObject({ rules: 0, errors: [] });
});

test("a rule about a type of the library's own is kept", () => {
  const text = `${STTFA["logic.dk"]} bit : type. [] term (p bit) --> term (p prop).`;
  expect(embedded(text)).toMatchObject({ rules: 1, errors: [] });
});

test("an interpretation knows the products by their rules", () => {
  const base = `Sort : Type. def T : Sort -> Type. bool : Sort. def P : T bool -> Type.
    sigma : a : Sort -> (T a -> Sort) -> Sort.
    some : a : Sort -> (T a -> T bool) -> T bool.
    pi : a : Sort -> (T a -> Sort) -> Sort. [a, b] T (pi a b) --> x : T a -> T (b x).
    when : p : T bool -> (P p -> Sort) -> Sort. [p, b] T (when p b) --> h : P p -> T (b h).
    to : p : T bool -> (P p -> T bool) -> T bool. [p, q] P (to p q) --> h : P p -> P (q h).
    every : a : Sort -> (T a -> T bool) -> T bool.`;
  const found = (text) => Object.fromEntries(rolesByRules(preludeNamed("interpretation"), moduleOf(text)));
  expect(found(`${base} [a, q] P (every a q) --> x : T a -> P (q x).`)).toMatchObject({ arrow: "pi", forall: "every" });
  expect(found(base)).toEqual({});
});

/** The symbols of STT∀ are known by their rewrite rules, and the logic has no other rules. */
import { expect, test } from "vitest";
import { coq } from "../../exporters/calculus/index.ts";
import { rolesIn } from "../../logics/sttfa/roles.ts";
import { sttfa } from "../../translators/sttfa/index.ts";
import { STTFA } from "../support/sttfa.ts";
import { exported, library } from "../support/theories.ts";

const LOGIC = STTFA["logic.dk"];
const PROP = "term (p prop)";
const rolesOf = (text) => Object.fromEntries([...rolesIn(library({ logic: text }).last)].map(([name, role]) => [role, name]));
const ROLES = {
  type: "type",
  ptype: "ptype",
  p: "p",
  arrow: "arr",
  bool: "prop",
  etap: "term",
  forallK: "forallK_type",
  eps: "proof",
  impl: "impl",
  forall: "forall",
  forallP: "forallK_prop",
};

/** The messages of the stage for HOL and of the exporter for Coq, about the last module. */
function refusals(texts) {
  const { last, lookup } = library(texts);
  const { findings } = sttfa.translate(last, { find: lookup, settings: { budget: 1e6 } });
  return [findings, exported(coq, { last, lookup }).findings].map((some) => some.map(({ message }) => message));
}

test.for([
  ["impl :", `or : ${PROP} -> ${PROP} -> ${PROP}.`],
  ["forall :", `exists : a : type -> (term (p a) -> ${PROP}) -> ${PROP}.`],
  ["forallK_prop :", `some_type : (type -> ${PROP}) -> ${PROP}.`],
  ["arr :", "product : type -> type -> type."],
  ["prop :", "nat : type."],
  ["p :", "boxed : type -> ptype."],
  ["def term :", "Names : ptype -> Type."],
  ["def proof :", `Refutation : ${PROP} -> Type.`],
  ["forallK_type :", "package : (type -> ptype) -> ptype."],
  ["impl :", "Codes : type -> Type."],
])("a symbol of the same type that comes before `%s` takes no role: %s", ([place, rival]) => {
  expect(LOGIC).toContain(` ${place}`);
  expect(rolesOf(LOGIC.replace(` ${place}`, ` ${rival} ${place}`))).toEqual(ROLES);
});

test("a disjunction that is declared before implication stays a constant in Coq", () => {
  const logic = LOGIC.replace(" impl :", ` or : ${PROP} -> ${PROP} -> ${PROP}. impl :`);
  const lib = `or_intro : a : logic.term (logic.p logic.prop) -> b : logic.term (logic.p logic.prop) ->
    logic.proof a -> logic.proof (logic.or a b).`;
  expect(exported(coq, library({ logic, lib })).text).toMatch(/Axiom or_intro : .*a -> logic\.or a b\./);
});

test.for([
  ["implication is the wrong way round", "proof a -> proof b", "proof b -> proof a"],
  [
    "implication has a rule only for equal sides",
    "[a, b] proof (impl a b) --> proof a -> proof b",
    "[a] proof (impl a a) --> proof a -> proof a",
  ],
  ["the quantifier has no rule", "[a, f] proof (forall a f) --> x : term (p a) -> proof (f x).", ""],
  ["functions ignore their domain", "--> term (p a) -> term (p b)", "--> term (p b) -> term (p b)"],
])("it is not STT∀ if %s", ([, rule, other]) => {
  expect(rolesOf(LOGIC.replace(rule, other))).toEqual({});
});

test.for([
  "def eta (a : type) : Type := term (p a).",
  "def eta : type -> Type. [] eta --> a => term (p a).",
  "def eta : type -> Type. [a] eta a --> term (p a).",
  "def eta : type -> Type. [a] term (p a) --> eta a.",
])("the terms of a monotype may have a name of their own: %s", (eta) => {
  const logic = LOGIC.replace(/term \(p (\w+|\(arr a b\))\)/g, "eta $1").replace(" forallK_type :", ` ${eta} forallK_type :`);
  expect([rolesOf(logic), refusals({ logic })]).toEqual([{ ...ROLES, eta: "eta" }, [[], []]]);
});

test("a rule may list its variables in any order, and expand its patterns", () => {
  expect(rolesOf(LOGIC.replaceAll("[a, b]", "[b, a]").replace("(forall a f)", "(forall a (x => f x))"))).toEqual(ROLES);
});

test("the signature may have a name for the type of propositions", () => {
  const logic = LOGIC.replaceAll(PROP, "Form").replace("def proof", `def Form := ${PROP}. def proof`);
  expect(rolesOf(logic)).toEqual(ROLES);
});

test("any other rule on the signature's symbols is refused, in its module and elsewhere", () => {
  const refused = [expect.stringContaining("no rules but those of its signature")];
  const logic = `${LOGIC} or : ${PROP} -> ${PROP} -> ${PROP}. [a, b] proof (or a b) --> proof b -> proof a.`;
  expect(refusals({ logic })).toEqual([refused, refused]);
  const lib = "nat : logic.type. [] logic.term (logic.p nat) --> logic.term (logic.p logic.prop).";
  expect(refusals({ logic: LOGIC, lib })).toEqual([refused, refused]);
  expect(refusals({ logic: LOGIC })).toEqual([[], []]);
});

test("a proof that states no type does not vanish from HOL without a word", () => {
  const lib = "c : logic.term (logic.p logic.prop). holds : logic.proof c. def again := holds. def _s1 := holds.";
  expect(refusals({ logic: LOGIC, lib })).toEqual([[expect.stringContaining("states no type")], []]);
});

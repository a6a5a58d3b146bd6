import fc from "fast-check";
import { expect, test } from "vitest";
import { map as mapImporter } from "../../importers/dedukti/map.ts";
import { map } from "../../translators/map/index.ts";
import { arrow, constant, document, NS, sym, TYPE, theory } from "../support/omdoc.ts";
import { checkLast, library, readDedukti, sourceOf } from "../support/theories.ts";
import { workspace } from "../support/workspace.ts";

const FILES = {
  "src/nat.dk":
    "N : Type.\nZ : N.\nS : N -> N.\n" +
    "def plus : N -> N -> N.\n[n] plus Z n --> n.\n[m, n] plus (S m) n --> S (plus m n).\ndef one := S Z.\n",
  "src/use.dk":
    "P : nat.N -> Type.\nh : P nat.one.\nthm t : P (nat.plus nat.Z nat.one) := h.\ndef pred : nat.N -> nat.N.\n[n] pred (nat.S n) --> n.\n",
  "peano.dk":
    "Nat : Type.\nzero : Nat.\nsucc : Nat -> Nat.\n" +
    "def add : Nat -> Nat -> Nat.\n[n] add n zero --> n.\n[m, n] add n (succ m) --> succ (add n m).\n",
};
const SORTS =
  "(; the target's own numbers ;)\nnat.N := peano.Nat.\nnat.Z := peano.zero.\nnat.S := n : peano.Nat => peano.succ n.\n";
const PLUS = "nat.plus := m : nat.N => n : nat.N => peano.add n m.\n";
const CONVERT = ["convert", "src", "--to", "dedukti", "--out", "out", "--map", "nat.map"];

test("mapped constants and their rules go, and all that depends on them speaks of the images", () => {
  const space = workspace({ ...FILES, "nat.map": SORTS + PLUS });
  expect(space.run(...CONVERT)).toMatchObject({ status: 0, problems: [] });
  expect(space.read("out/dedukti/nat.dk")).toBe("#REQUIRE peano.\ndef one := peano.succ peano.zero.\n");
  expect(space.read("out/dedukti/use.dk")).toContain("thm t : P (peano.add nat.one peano.zero)");
  expect(space.read("out/dedukti/use.dk")).toContain("[n] pred (peano.succ n) --> n.");
  expect(Object.keys(space.snapshot("out/dedukti"))).not.toContain("map.dk");
  expect(space.run(...CONVERT, "--only", "use.t").status).toBe(0);
  expect(space.run("check", "src", "--map", "nat.map").status).toBe(0);
});

test.each([
  ["nat.map:2:1: error: a term has the wrong type", "nat.N := peano.Nat.\nnat.Z := peano.succ.\n"],
  ["nat.map:1:1: error: .*wrong type", "nat.Z := peano.zero.\n"],
  ["nat.dk:5:1: error: this rule must hold of the images", `${SORTS}nat.plus := peano.add.\n`],
  ["nat.map:6:1: error: the image must be that of the definition", `${SORTS + PLUS}nat.one := peano.zero.\n`],
  ["nat.map:1:1: error: nat.M is not declared", "nat.M := peano.Nat.\n"],
  ["nat.map:1:10: error: module other is missing", "nat.N := other.Nat.\n"],
  ["nat.map:2:1: error: nat\\?N is mapped twice", "nat.N := peano.Nat.\nnat.N := peano.Nat.\n"],
  ["the image of Z is given in terms of itself", "nat.Z := nat.S nat.Z.\n"],
  ['nat.map:1:7: error: expected ":="', "nat.N : peano.Nat.\n"],
  ["nat.map:1:10: error: Nat is not bound", "nat.N := Nat.\n"],
])("a map that is no view is refused: %s", (message, text) => {
  const space = workspace({ ...FILES, "nat.map": text });
  const { status, stderr } = space.command(...CONVERT);
  expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(message))]);
  expect(() => space.snapshot("out")).toThrow();
});

test("a rule whose left side is no pattern any more is reported", () => {
  const space = workspace({
    "src/m.dk": "A : Type.\na : A.\nc : A -> A.\ndef f : A -> A.\n[x] f (c x) --> x.\n",
    "nat.map": "m.c := x : m.A => m.a.\n",
  });
  expect(space.run(...CONVERT).problems).toMatchObject([{ file: "src/m.dk", line: 5, outcome: "failed" }]);
});

test("a constant of an LF theory is mapped by its URI, to one of a Lambdapi module", () => {
  const lf = theory("T", constant("n", TYPE), constant("next", arrow(sym("T?n"), sym("T?n"))));
  const space = workspace({
    "src/t.omdoc": document(lf),
    "own.lp": "constant symbol ℕ : TYPE;",
    "nat.map": `{|${NS}?T?n|} := own.{|ℕ|}.`,
  });
  expect(space.run(...CONVERT).status).toBe(0);
  expect(space.read("out/dedukti/T.dk")).toContain("next : own.{|ℕ|} -> own.{|ℕ|}.");
});

test("a theorem still checks after any well-typed map", () => {
  const term = (...leaves) =>
    fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        fc.tuple(tie("term"), tie("term")).map(([left, right]) => `(${leaves[0][0]}.f ${left} ${right})`),
      ),
    })).term;
  fc.assert(
    fc.property(term("s.a"), term("u.a"), term("u.a", "x", "y"), (statement, element, operation) => {
      const signature = "A : Type. a : A. f : A -> A -> A.";
      const texts = {
        s: signature,
        u: signature,
        t: `P : s.A -> Type. all : x : s.A -> P x. thm t : P ${statement} := all ${statement}.`,
      };
      const read = (text, name) => (name === "map" ? mapImporter.read(sourceOf(text), name, {})[0] : readDedukti(text, {}, name));
      const { last: parameter, lookup } = library(
        { ...texts, map: `s.A := u.A. s.a := ${element}. s.f := x : u.A => y : u.A => ${operation}.` },
        read,
      );
      const translated = (uri) => map.translate(lookup(uri), { find: lookup, parameter }).theory;
      expect(translated("lib://test?s").declarations).toEqual([]);
      expect(checkLast({ last: translated("lib://test?t"), lookup: translated }).findings).toEqual([]);
    }),
  );
});

import { expect, test } from "vitest";
import { NONE } from "../../graph/terms.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { overloading } from "../../translators/overloading/index.ts";
import * as isa from "../support/isabelle.ts";

const { A, all, app, axioms, bound, constant, constants, fun, imp, list, PROP, statement, type, types } = isa;
const FALSE = all("P", PROP, bound(0));
const equal = (its, left, right) => app(constant("Pure.eq", its), left, right);

/** What the stage makes of each declaration of the theory `name`, whose files are given by their kinds. */
async function translated(name, files) {
  const imported = await isa.importExport({
    ...isa.PURE_FILES,
    "Pure/theory/consts": isa.PURE_FILES["Pure/theory/consts"] + constants(["Pure.eq", fun(A, A, PROP), ["'a"]]),
    [`S.${name}/theory/parents`]: "Pure\n",
    ...Object.fromEntries(Object.entries(files).map(([kind, text]) => [`S.${name}/theory/${kind}`, text])),
  });
  const find = (uri) => imported.get(uri)?.theory;
  const { theory, findings } = overloading.translate(find(`isabelle:/S?${name}`), { find, settings: { budget: 1e6 } });
  const { terms } = theory;
  const describe = (declaration, position) => ({
    kind: declaration.kind,
    isAssumed: declaration.definiens === NONE,
    mentions: new SymbolFinder(terms)
      .symbolsOf([declaration.type ?? NONE])
      .map((symbol) => terms.symbolName(symbol))
      .flatMap(({ module, name: own }) => (module === HOL ? [] : `${moduleNameOf(module)}.${own}`)),
    ...findings.find((finding) => finding.declaration === position),
  });
  return Object.fromEntries(theory.declarations.map((each, position) => [each.name, describe(each, position)]));
}

test("a theory that only has the names of HOL's natural numbers keeps its own", async () => {
  const IND = type("Nat.ind");
  const zero = constant("Nat.Zero_Rep");
  const result = await translated("Nat", {
    types: types(["Nat.ind"]),
    consts: constants(["Nat.Zero_Rep", IND], ["Nat.Suc_Rep", fun(IND, IND)]),
    axioms: axioms({ "Nat.loop": statement(equal(IND, app(constant("Nat.Suc_Rep"), zero), zero)) }),
  });
  expect(result["loop|axiom"].mentions.sort()).toEqual(["Nat.Suc_Rep|const", "Nat.Zero_Rep|const", "Nat.ind|type"]);
});

test("a constant that only has the name of a connective keeps its own definition", async () => {
  const falsehood = constant("HOL.False");
  const result = await translated("HOL", {
    consts: constants(["HOL.False", PROP]),
    axioms: axioms({ "HOL.False_def": statement(equal(PROP, falsehood, imp(FALSE, FALSE))) }),
    constdefs: list(list("HOL.False", "HOL.False_def")),
  });
  expect(result["False_def|axiom"]).toEqual({
    kind: "constant",
    isAssumed: false,
    mentions: expect.arrayContaining(["HOL.False|const"]),
  });
});

test.each(["refl", "subst", "ext", "mp", "True_or_False", "the_eq_trivial"])(
  "an axiom that only has the name %s stays an assumption",
  async (name) => {
    const p = constant("HOL.p");
    for (const claim of [FALSE, p, imp(p, FALSE), imp(p, p, FALSE)]) {
      const result = await translated("HOL", {
        consts: constants(["HOL.p", PROP]),
        axioms: axioms({ [`HOL.${name}`]: statement(claim) }),
      });
      expect(result[`${name}|axiom`]).toMatchObject({ isAssumed: true, severity: "warning" });
    }
  },
);

test("an axiom about an instance that is not defined is not assumed for every value", async () => {
  const unit = (its) => constant("T.pointed_class.unit", its);
  const result = await translated("T", {
    consts: constants(["T.pointed_class.unit", A, ["'a"]]),
    // With a variable for the constant, this would be ∀unit. unit.
    axioms: axioms({ "T.holds": statement(unit(PROP)) }),
  });
  expect(result["holds|axiom"]).toMatchObject({
    kind: "gap",
    severity: "error",
    message: expect.stringContaining("every value"),
  });
});

test("a false definition stays an axiom, and costs no other constant its definition", async () => {
  const result = await translated("T", {
    consts: constants(["T.c", PROP], ["T.d", PROP]),
    axioms: axioms({ "T.c_def": statement(FALSE), "T.d_def": statement(equal(PROP, constant("T.d"), constant("T.c"))) }),
    constdefs: list(list("T.c", "T.c_def"), list("T.d", "T.d_def")),
  });
  expect(result["c_def|axiom"]).toMatchObject({ isAssumed: true, statementHolds: true, assumes: "axiom" });
  expect([result["c|const"].isAssumed, result["d|const"].isAssumed, result["d_def|axiom"].isAssumed]).toEqual([
    true,
    false,
    false,
  ]);
});

test("a constant whose type does not tell its instances apart is refused", async () => {
  const result = await translated("T", { consts: constants(["T.c", PROP, ["'a"]]) });
  expect(result["c|const"]).toMatchObject({ kind: "gap", message: "it has a type parameter that its type has not" });
});

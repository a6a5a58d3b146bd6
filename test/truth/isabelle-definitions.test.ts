import fc from "fast-check";
import { expect, test } from "vitest";
import { gapFor } from "../../graph/theory.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { pure } from "../../logics/pure/index.ts";
import * as isa from "../support/isabelle.ts";

const { A, all, app, bound, constant, constants, free, fun, imp, lambda, list, PROP, statement, type, types, typeVariable } = isa;
const B = typeVariable("'b");
const NAT = type("Base.nat");
const BOOL = type("HOL.bool");
const FALSE = all("P", PROP, bound(0));
const ONE = { "'a": "" };
const TWO = { "'a": "", "'b": "" };
const x = free("x");
const y = free("y");
const listOf = (its) => type("Base.list", its);
const setOf = (its) => type("Set.set", its);
const not = (term) => imp(term, FALSE);
const equal = (left, right, its = PROP) => app(constant("Pure.eq", its), left, right);
/** `c` and `d` are plain propositions, `f` is a relation, and `o` and `u` are propositions that depend on a type. */
const [c, d, f] = ["c", "d", "f"].map((name) => constant(`Base.${name}`));
const o = (its) => constant("Base.o", its);
const u = (its) => constant("Base.u", its);

const SIGNATURE = {
  ...isa.PURE_FILES,
  "Pure/theory/consts": isa.PURE_FILES["Pure/theory/consts"] + constants(["Pure.eq", fun(A, A, PROP), ["'a"]]),
  "S.HOL/theory/parents": "Pure\n",
  "S.HOL/theory/types": types(["HOL.bool"]),
  "S.HOL/theory/consts": constants(
    ["HOL.Trueprop", fun(BOOL, PROP)],
    ["HOL.Ex", fun(fun(A, BOOL), BOOL), ["'a"]],
    ["HOL.type_class", fun(type("itself", A), PROP), ["'a"]],
  ),
  "S.Set/theory/parents": "S.HOL\n",
  "S.Set/theory/types": types(["Set.set", "'a"]),
  "S.Set/theory/consts": constants(["Set.member", fun(A, setOf(A), BOOL), ["'a"]]),
  "S.Typedef/theory/parents": "S.Set\n",
  "S.Typedef/theory/consts": constants(["Typedef.type_definition", fun(fun(B, A), fun(A, B), setOf(A), BOOL), ["'b", "'a"]]),
  "S.Base/theory/parents": "S.Typedef\n",
  "S.Base/theory/types": types(["Base.nat"], ["Base.list", "'a"]),
  "S.Base/theory/consts": constants(
    ["Base.c", PROP],
    ["Base.d", PROP],
    ["Base.f", fun(PROP, PROP, PROP)],
    ["Base.o", PROP, ["'a"]],
    ["Base.u", PROP, ["'a"]],
    ["Base.some", setOf(A), ["'a"]],
    ["Base.when", fun(PROP, setOf(NAT))],
  ),
};

/** A theory whose axioms are `a0`, `a1`, …. Each is `[constant, statement]`, and is listed as a definition if it has the constant. */
function theory(name, records, parents = ["Base"]) {
  return {
    [`S.${name}/theory/parents`]: parents.map((parent) => `S.${parent}\n`).join(""),
    [`S.${name}/theory/axioms`]: isa.axioms(Object.fromEntries(records.map(([, its], at) => [`${name}.a${at}`, its]))),
    [`S.${name}/theory/constdefs`]: list(
      ...records.flatMap(([defined], at) => (defined ? [list(defined, `${name}.a${at}`)] : [])),
    ),
  };
}
const defines = (name, left, right, variables = {}, sorts = {}) => [
  `Base.${name}`,
  statement(equal(left, right), variables, sorts),
];

/** The reasons that the standings give, by the names of their declarations. */
async function reasonsOf(files) {
  const imported = await isa.importExport({ ...SIGNATURE, ...files });
  expect([...imported.values()].flatMap(({ findings }) => findings).filter(({ severity }) => severity === "error")).toEqual([]);
  const reasons = {};
  for (const [uri, { theory: own }] of imported) {
    for (const { declaration, assumes, reason } of pure.standingsOf(own, (each) => imported.get(each)?.theory)) {
      if (reason !== undefined) reasons[`${moduleNameOf(uri)}.${own.declarations[declaration].name}`] = `${assumes}: ${reason}`;
    }
  }
  return reasons;
}
const refusal = (reason) => expect.stringMatching(new RegExp(`^axiom: .*${reason}`));

test.each([
  ["a plain definition", [defines("c", c, FALSE)]],
  ["one with variables", [defines("f", app(f, x, y), imp(y, x), { x: PROP, y: PROP })]],
  ["one with a premise", [["Base.c", statement(imp(d, equal(c, FALSE)))]]],
  ["one that uses a constant which is defined later", [defines("c", c, not(d)), defines("d", d, FALSE)]],
  ["instances at different types", [defines("o", o(NAT), FALSE), defines("o", o(PROP), not(o(NAT)))]],
  ["recursion on the type", [defines("o", o(listOf(A)), not(o(A)), {}, ONE), defines("o", o(NAT), FALSE)]],
  [
    "recursion on the type through a general definition",
    [defines("u", u(A), o(A), {}, ONE), defines("o", o(listOf(A)), u(A), {}, ONE), defines("o", o(NAT), u(listOf(PROP)))],
  ],
  [
    "instances that only the occurs check tells apart",
    [defines("o", o(fun(A, A)), c, {}, ONE), defines("o", o(fun(A, A, PROP)), d, {}, ONE)],
  ],
  ["an axiom about a constant that is defined already", [defines("c", c, d), ["", statement(c)]]],
])("%s is accepted", async (_, records) => {
  expect(await reasonsOf(theory("T", records))).toEqual({});
});

test.each([
  ["any proposition", [["Base.c", statement(FALSE)]], "no equation"],
  ["an equation about another constant", [defines("c", d, FALSE)], "not about the constant"],
  ["an equation about a variable", [defines("c", x, c, { x: PROP })], "not about the constant"],
  ["a repeated variable", [defines("f", app(f, x, x), x, { x: PROP })], "not distinct variables"],
  ["an argument that is no variable", [defines("f", app(f, x, c), x, { x: PROP })], "not distinct variables"],
  ["a further variable", [defines("c", c, x, { x: PROP })], "has a variable that"],
  [
    "a further variable behind a premise",
    [["Base.c", statement(imp(d, all("x", PROP, equal(c, bound(0)))))]],
    "has a variable that",
  ],
  ["a further type variable", [defines("c", c, o(A), {}, ONE)], "has a type variable that"],
  ["a further type variable in a binder", [defines("c", c, app(lambda("x", A, d), c), {}, ONE)], "has a type variable that"],
  ["a second definition", [defines("c", c, FALSE), defines("c", c, d)], "T.a0 defines Base.c already"],
  [
    "an overlapping instance",
    [defines("o", o(fun(A, NAT)), c, {}, ONE), defines("o", o(fun(PROP, A)), d, {}, ONE)],
    "T.a0 defines Base.o already",
  ],
  ["a definition by itself", [defines("c", c, not(c))], "depends on itself"],
  ["a cycle", [defines("c", c, not(d)), defines("d", d, c)], "depends on itself"],
  ["a cycle through an instance", [defines("u", u(A), o(A), {}, ONE), defines("o", o(NAT), not(u(NAT)))], "depends on itself"],
  [
    "a cycle that closes only at one type",
    [defines("o", o(listOf(A)), u(listOf(A)), {}, ONE), defines("u", u(listOf(NAT)), not(o(listOf(NAT))))],
    "depend.* on itself",
  ],
  ["recursion at larger types", [defines("o", o(listOf(A)), not(o(listOf(listOf(A)))), {}, ONE)], "depends on itself"],
  [
    "recursion that swaps types",
    [defines("o", o(fun(listOf(A), B)), not(o(fun(B, listOf(A)))), {}, TWO)],
    "may depend on itself",
  ],
  ["a definition of ⟹", [["Pure.imp", statement(equal(app(constant("Pure.imp"), x, y), y), { x: PROP, y: PROP })]], "the logic"],
  [
    "a definition of ≡ at one type",
    [["Pure.eq", statement(equal(equal(x, y, NAT), FALSE), { x: NAT, y: NAT })]],
    "Pure.eq belongs to the logic",
  ],
  ["a definition after an axiom", [["", statement(o(A), {}, ONE)], defines("o", o(NAT), FALSE)], "axiom T.a0 constrains Base.o"],
  ["a definition of nothing", [["Base.absent", statement(equal(constant("Base.absent"), c))]], "not declared"],
])("%s is an axiom, with the reason", async (_, records, reason) => {
  expect(await reasonsOf(theory("T", records))).toEqual({ [`T.a${records.length - 1}|axiom`]: refusal(reason) });
});

test("a cycle through an abbreviation, which λΠ would unfold, is refused", async () => {
  const abbreviation = constants(["T.short", PROP]).replace(list("", "0"), list(list(not(c)), "0"));
  const reasons = await reasonsOf({ ...theory("T", [defines("c", c, constant("T.short"))]), "S.T/theory/consts": abbreviation });
  expect(reasons).toEqual({ "T.a0|axiom": refusal("mentions the abbreviation T.short") });
});

test("a later theory answers for the cycle that it closes, and its descendants do not", async () => {
  const files = {
    ...theory("First", [defines("c", c, not(d))]),
    ...theory("Second", [defines("d", d, c)], ["First"]),
    ...theory("Third", [defines("o", o(NAT), c)], ["Second"]),
  };
  expect(await reasonsOf(files)).toEqual({ "Second.a0|axiom": refusal("depends on itself") });
});

test.each([
  ["overlap", defines("c", c, FALSE), defines("c", c, not(FALSE)), "defines Base.c already"],
  ["make a cycle", defines("c", c, not(d)), defines("d", d, c), "depends on itself"],
])("if the definitions of two parents %s, each theorem that sees both relies on that", async (_, left, right, reason) => {
  const files = {
    ...theory("Left", [left]),
    ...theory("Right", [right]),
    ...theory("Both", [], ["Left", "Right"]),
    "S.Both/theory/thms": isa.theorem("Both.t", 1, statement(imp(c, c)), isa.assume(c, isa.hypothesis(0))),
  };
  expect(await reasonsOf(files)).toEqual({ "Both.": refusal(reason) });
  const imported = await isa.importExport({ ...SIGNATURE, ...files });
  const [clash, theorem] = pure.standingsOf(imported.get("isabelle:/S?Both").theory, (uri) => imported.get(uri)?.theory);
  expect(theorem.relies).toEqual([["isabelle:/S?Both", clash.declaration]]);
});

const NEW = type("T.new");
const holds = (term) => app(constant("HOL.Trueprop"), term);
const some = (its) => constant("Base.some", its);
const nonEmpty = (set, old = NAT) =>
  holds(app(constant("HOL.Ex", old), lambda("x", old, app(constant("Set.member", old), bound(0), set))));
const carves = (set, its = NEW) =>
  holds(app(constant("Typedef.type_definition", its, NAT), constant("T.Rep"), constant("T.Abs"), set));
const typedef = (set) => imp(nonEmpty(set), carves(set));

/** The theory `T`, in which the axioms numbered `listed` are typedefs of `T.new`. */
function withTypedef(records, listed = [records.length - 1]) {
  const entry = (at) => list("T.new", list(NAT, list(NEW, list("T.Rep", list("T.Abs", `T.a${at}`)))));
  return {
    ...theory("T", records),
    "S.T/theory/types": types(["T.new"]),
    "S.T/theory/consts": constants(["T.Rep", fun(NEW, NAT)], ["T.Abs", fun(NAT, NEW)]),
    "S.T/theory/typedefs": list(...listed.map(entry)),
  };
}
const stated = (term, variables, sorts) => ["", statement(term, variables, sorts)];
const IS_SINGLETON = all("x", NEW, all("y", NEW, equal(bound(0), bound(1), NEW)));

test("a typedef is accepted after the axiom that its type is one of HOL's", async () => {
  expect(await reasonsOf(withTypedef([stated(isa.layout().ofClass(NEW, "HOL.type")), stated(typedef(some(NAT)))]))).toEqual({});
});

test.each([
  ["any proposition", [stated(FALSE)], "does not conclude type_definition"],
  ["no premise", [stated(carves(some(NAT)))], "lacks the premise"],
  ["the premise of another set", [stated(imp(nonEmpty(some(PROP), PROP), carves(some(NAT))))], "lacks the premise"],
  ["a variable for its set", [stated(typedef(free("A")), { A: setOf(NAT) })], "does not conclude"],
  ["a further type variable", [stated(typedef(app(constant("Base.when"), o(A))), {}, ONE)], "has a type variable that"],
  ["another type", [stated(imp(nonEmpty(some(NAT)), carves(some(NAT), NAT)))], "not about the type"],
  ["a set that mentions its type", [stated(typedef(app(constant("Base.when"), IS_SINGLETON)))], "depends on itself"],
  ["an earlier axiom about its type", [stated(IS_SINGLETON), stated(typedef(some(NAT)))], "T.a0 constrains T.new"],
  [
    "an earlier definition of Rep",
    [["T.Rep", statement(equal(constant("T.Rep"), lambda("x", NEW, c), fun(NEW, NAT)))], stated(typedef(some(NAT)))],
    "T.a0 defines T.Rep already",
  ],
])("a typedef with %s is an axiom, with the reason", async (_, records, reason) => {
  expect(await reasonsOf(withTypedef(records))).toEqual({ [`T.a${records.length - 1}|axiom`]: refusal(reason) });
});

test.each([
  ["a second typedef of the type", stated(typedef(app(constant("Base.when"), d))), [0, 1], "T.a0 defines T.new already"],
  ["a definition of its set's constant by its type", defines("c", c, IS_SINGLETON), [0], "depends on itself"],
  [
    "a definition of ∈ by its type",
    ["Set.member", statement(equal(app(constant("Set.member", NAT), x, y), IS_SINGLETON), { x: NAT, y: setOf(NAT) })],
    [0],
    "depends on itself",
  ],
  [
    "another meaning for type_definition",
    [
      "Typedef.type_definition",
      statement(equal(app(constant("Typedef.type_definition", NEW, NAT), x, y), lambda("A", setOf(NAT), c)), {
        x: fun(NEW, NAT),
        y: fun(NAT, NEW),
      }),
    ],
    [0],
    "belongs to the logic",
  ],
])("after a typedef, %s is an axiom", async (_, record, listed, reason) => {
  const files = withTypedef([stated(typedef(app(constant("Base.when"), c))), record], listed);
  expect(await reasonsOf(files)).toEqual({ "T.a1|axiom": refusal(reason) });
});

test("types that double with each definition cost no more than their shared form", async () => {
  const names = Array.from({ length: 60 }, (_, at) => `T.k${at}`);
  const step = (name, at) => equal(constant(name, A), at === 0 ? o(A) : constant(names[at - 1], fun(A, A)));
  const files = {
    ...theory("T", [
      defines("o", o(fun(A, B)), imp(o(A), o(B)), {}, TWO),
      ...names.map((name, at) => [name, statement(step(name, at), {}, ONE)]),
      defines("o", o(NAT), constant(names.at(-1), NAT)),
    ]),
    "S.T/theory/consts": constants(...names.map((name) => [name, PROP, ["'a"]])),
  };
  expect(await reasonsOf(files)).toEqual({ "T.a61|axiom": refusal("depends on itself") });
});

test("no ill-formed statement and no gap makes the standings throw, and every axiom has one", async () => {
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(c, f, x, o(A), o(NAT), constant("Base.o"), constant("Pure.eq"), constant("Absent.c"), typedef(some(NAT))),
      fc.tuple(tie("term"), tie("term")).map(([left, right]) => equal(left, right)),
      fc.tuple(tie("term"), tie("term")).map(([operator, operand]) => app(operator, operand)),
      tie("term").map((body) => lambda("z", A, app(body, bound(0)))),
    ),
  }));
  const records = fc.array(fc.tuple(fc.constantFrom("", "Base.c", "Base.o", "Base.f"), term), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(records, fc.integer({ min: 2, max: 12 }), async (given, period) => {
      const files = withTypedef(given.map(([defined, its]) => [defined, statement(its, { x: PROP }, ONE)]));
      const theories = new Map();
      for (const [uri, { theory: own }] of await isa.importExport({ ...SIGNATURE, ...files })) {
        const declarations = own.declarations.map((each, at) =>
          each.kind === "constant" && at % period === 0 ? gapFor(each) : each,
        );
        theories.set(uri, { ...own, declarations });
      }
      const last = theories.get("isabelle:/S?T");
      const count = last.declarations.filter(({ kind, name }) => kind === "constant" && name.endsWith("|axiom")).length;
      expect(pure.standingsOf(last, (uri) => theories.get(uri))).toHaveLength(count);
    }),
  );
});

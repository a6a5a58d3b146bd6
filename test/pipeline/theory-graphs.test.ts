import { expect, test } from "vitest";
import {
  apply,
  arrow,
  assign,
  constant,
  contentOf,
  document,
  include,
  lambda,
  marked,
  NS,
  pi,
  structure,
  sym,
  TYPE,
  theory,
  variable,
  view,
} from "../support/omdoc.ts";
import { EXAMPLE, outcomes, workspace } from "../support/workspace.ts";

const [u, n] = [sym("Magma?u"), sym("Nat?n")];
const MAGMA = theory(
  "Magma",
  constant("u", TYPE),
  constant("op", arrow(u, u, u)),
  constant("square", arrow(u, u), lambda("x", u, apply(sym("Magma?op"), variable("x"), variable("x")))),
);
const POINTED = theory("Pointed", include("Magma"), constant("e", u));
const NAT = theory("Nat", constant("n", TYPE), constant("zero", n), constant("plus", arrow(n, n, n)));
const RING = theory(
  "Ring",
  structure("add", "Pointed"),
  structure("mul", "Magma", assign("[Magma]/u", sym("Ring?add/[Magma]/u"))),
);
const additive = (operation) => view("Additive", "Magma", "Nat", assign("[Magma]/u", n), assign("[Magma]/op", sym(operation)));
const ALGEBRA = document(MAGMA, POINTED, NAT, RING, additive("Nat?plus"));
const CONVERT = ["--out", "out", "--to"];

test("structures and views become Lambdapi modules, under MMT's names", () => {
  const space = workspace({ "algebra.omdoc": ALGEBRA });
  expect(space.run("convert", "algebra.omdoc", ...CONVERT, "lambdapi")).toMatchObject({
    status: 0,
    declarations: { total: 13, ok: 13 },
  });
  expect(space.read("out/lambdapi/Ring.lp")).toContain("symbol {|mul/u|} : TYPE\n  ≔ {|add/[Magma]/u|};");
  expect(space.read("out/lambdapi/Additive.lp")).toContain("symbol u : TYPE\n  ≔ Nat.n;\nsymbol op : u → u → u\n  ≔ Nat.plus;\n");
  expect(space.read("out/lambdapi/names.tsv")).toContain(`${NS}?Ring?add/[${NS}?Magma]/op\tmain.Ring.{|add/[Magma]/op|}\n`);
  expect(space.read("out/lambdapi/names.tsv")).toContain(`${NS}?Additive?[${NS}?Magma]/op\tmain.Additive.op\n`);
  expect(space.run("convert", "algebra.omdoc", ...CONVERT, "lambdapi").units.built).toBe(0);
});

test("check rejects a wrong assignment at its line, and convert writes it as a reported axiom", () => {
  const space = workspace({ "algebra.omdoc": document(MAGMA, NAT, additive("Nat?zero")) });
  const checked = space.run("check", "algebra.omdoc");
  expect(checked).toMatchObject({
    status: 1,
    declarations: { failed: 1 },
    problems: [
      { severity: "warning", declaration: `${NS}?Additive`, restsOn: `${NS}?Additive?[${NS}?Magma]/op` },
      { line: 14, declaration: `${NS}?Additive?[${NS}?Magma]/op` },
    ],
  });
  expect(space.run("convert", "algebra.omdoc", ...CONVERT, "dedukti").declarations).toMatchObject({ axiomatised: 1, failed: 0 });
});

test("an archive is written back the same, and a module of it finds the others", () => {
  const space = workspace({ "algebra.omdoc": ALGEBRA });
  space.run("convert", "algebra.omdoc", ...CONVERT, "omdoc");
  space.run("convert", "out/omdoc", "--out", "again", "--to", "omdoc");
  expect(space.read("out/omdoc/narration/Ring.omdoc")).toContain(`target="${NS}?Ring"`);
  expect(space.snapshot("again")).toEqual(space.snapshot("out"));
  expect(space.run("check", "out/omdoc/content/http..example.org/t/$Ring.omdoc.xz")).toMatchObject({
    status: 0,
    declarations: { total: 7 },
  });
  space.write("elsewhere/user.omdoc", document(theory("User", include("Nat"))));
  expect(space.run("check", "elsewhere").problems[0].message).toContain(`module ${NS}?Nat is missing`);
  expect(space.run("check", "elsewhere", "-I", "out").status).toBe(0);
});

test("a file finds its modules in the files beside it, and takes only those that it needs", () => {
  const space = workspace({ "a.omdoc": document(POINTED), "b.omdoc": document(MAGMA, NAT), "c.omdoc": "<broken" });
  expect(space.run("check", "a.omdoc")).toMatchObject({ status: 0, declarations: { total: 4 } });
});

test("what dangles is reported and the rest converts, while OMDoc keeps all of it unless it is checked", async () => {
  const faulty = theory(
    "T",
    constant("a", TYPE),
    constant("b", sym("T?gone")),
    constant("c", sym("T?b")),
    constant("d", sym("Absent?x")),
    constant("e", sym("T?a")),
  );
  const space = workspace({ "t.omdoc": document(faulty) });
  const names = async () => Object.values(await contentOf(space.snapshot("out/omdoc")))[0].match(/(?<=<constant name=")\w/g);
  expect(outcomes(space.run("convert", "t.omdoc", ...CONVERT, "dedukti,omdoc"))).toEqual({
    b: "failed",
    c: "skipped",
    d: "skipped",
  });
  expect(space.read("out/dedukti/T.dk")).toContain("a : Type.\ne : a.\n");
  expect(await names()).toEqual(["a", "b", "c", "d", "e"]);
  space.run("convert", "t.omdoc", ...CONVERT, "omdoc", "--check");
  expect(await names()).toEqual(["a", "e"]);
});

test("an unsolved proof becomes an axiom, and its copies are reported too", () => {
  const unsolved = '<om:OMS base="http://cds.omdoc.org/mmt" module="mmt" name="unknown"/>';
  const space = workspace({
    "t.omdoc": document(theory("S", constant("a", TYPE), constant("p", sym("S?a"), unsolved)), theory("T", structure("s", "S"))),
  });
  expect(outcomes(space.run("convert", "t.omdoc", ...CONVERT, "dedukti"))).toEqual({ p: "axiomatised", s: "axiomatised" });
});

test("a faulty assignment does not leave its constant as a silent axiom", () => {
  const space = workspace({
    "t.omdoc": document(MAGMA, theory("T", structure("m", "Magma", assign("[Magma]/op", sym("T?gone"))))),
  });
  space.run("convert", "t.omdoc", ...CONVERT, "dedukti");
  expect(space.read("out/dedukti/T.dk").match(/m\/\w+/g)).toEqual(["m/u"]);
});

test("cycles between modules, and a module declared twice, are named", () => {
  const space = workspace({
    "a.omdoc": document(theory("A", include("B")), theory("B", structure("a", "A")), NAT),
    "b.omdoc": document(NAT),
  });
  const messages = space
    .run("import", ".")
    .problems.map(({ message }) => message)
    .join("\n");
  expect(messages).toMatch(/cycle: A -> B -> A[\s\S]*Nat is declared twice; the first is in a.omdoc/);
});

test("an implicit view serves a theory that does not mention it", () => {
  const user = theory("User", include("Nat"), constant("double", arrow(n, n), sym("Magma?square")));
  const space = workspace({ "t.omdoc": document(MAGMA, NAT, marked('implicit="true"', additive("Nat?plus")), user) });
  expect(space.run("convert", "t.omdoc", ...CONVERT, "dedukti", "--only", "double").status).toBe(0);
  expect(space.read("out/dedukti/User.dk")).toContain(":= x : Nat.n => Nat.plus x x.");
});

test("--only takes an induced constant with its structure, and nothing unrelated", () => {
  const space = workspace({ "algebra.omdoc": ALGEBRA });
  expect(space.run("convert", "algebra.omdoc", ...CONVERT, "dedukti", "--only", "Ring?add/e").status).toBe(0);
  expect(space.read("out/dedukti/Ring.dk")).toMatch(/add\/e\|\} : [^\n]*\n$/);
  expect(Object.keys(space.snapshot("out/dedukti"))).not.toContain("Nat.dk");
});

test("--via modules writes the flat theories as OMDoc", async () => {
  const space = workspace({ "algebra.omdoc": ALGEBRA });
  space.run("import", "algebra.omdoc");
  expect(space.run("export", ...CONVERT, "omdoc", "--via", "modules").status).toBe(0);
  const ring = (await contentOf(space.snapshot("out/omdoc")))["content/http..example.org/t/$Ring.omdoc.xz"];
  expect(ring).toContain(constant("add/e", sym("Ring?add/[Magma]/u")));
  expect(ring).not.toContain("<import");
});

test("a theory in another logic is named as that", () => {
  const space = workspace({ "t.omdoc": document(theory("T", constant("c", `<om:OMLIT type="${NS}?T?t" value="1"/>`))) });
  expect(space.run("check", "t.omdoc").problems).toMatchObject([{ message: "c: it is not in LF, which has no literals" }]);
});

test("a Dedukti library comes back from OMDoc with its rules and proofs", () => {
  const space = workspace();
  space.run("convert", EXAMPLE, ...CONVERT, "omdoc,dedukti");
  expect(space.run("convert", "out/omdoc", "--out", "back", "--to", "dedukti").problems).toEqual([]);
  const lines = (text) => text.match(/^(thm|def) \S+|-->/gm);
  expect(lines(space.read("back/dedukti/nat.dk"))).toEqual(lines(space.read("out/dedukti/nat.dk")));
});

test("a chain of structures whose flat form is exponential imports, and is flattened only up to the limit", () => {
  const chain = Array.from({ length: 60 }, (_, level) =>
    theory(`T${level + 1}`, ...["a", "b", "c", "d", "e", "f", "g", "h"].map((name) => structure(name, `T${level}`))),
  );
  const user = theory("User", include("T60"), constant("x", sym(`T60?${"a/".repeat(60)}u`)));
  const space = workspace({ "t.omdoc": document(theory("T0", constant("u", TYPE)), ...chain, user) });
  expect(space.run("import", "t.omdoc").status).toBe(0);
  const { problems } = space.run("convert", "t.omdoc", ...CONVERT, "omdoc", "--via", "modules", "--only", "T60");
  expect(problems.at(-1).message).toContain("would induce more than the limit of 50000 constants");
});

test("a proof over LF that dk and Lambdapi would not finish as it stands is written with a cast", () => {
  const [t, f] = [sym("T?t"), (level, term) => apply(sym(`T?f${level}`), term)];
  const doubling = (level) =>
    constant(
      `f${level + 1}`,
      arrow(t, t),
      lambda("x", t, apply(sym("T?pair"), f(level, variable("x")), f(level, variable("x")))),
    );
  const holds = (name) => apply(sym("T?p"), f(40, sym(name)));
  const tower = [
    constant("pair", arrow(t, t, t)),
    constant("f0", arrow(t, t)),
    ...Array.from({ length: 40 }, (_, level) => doubling(level)),
  ];
  const facts = [
    constant("a", t),
    constant("b", t, sym("T?a")),
    constant("p", pi("x", t, TYPE)),
    constant("h", holds("T?a")),
    constant("k", holds("T?b"), sym("T?h")),
  ];
  const space = workspace({ "t.omdoc": document(theory("T", constant("t", TYPE), ...tower, ...facts)) });
  expect(space.run("check", "t.omdoc").status).toBe(0);
  expect(outcomes(space.run("convert", "t.omdoc", ...CONVERT, "lambdapi"))).toEqual({});
  expect(Object.values(space.snapshot("out/lambdapi")).join("")).toContain("k!cast1");
});

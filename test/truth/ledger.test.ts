import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, convert, exportLibrary, importLibrary, query } from "../../dist/pipeline/api.js";
import { LOGIC, night, started } from "../support/night.ts";
import { apply, assign, constant, document, include, structure, sym, TYPE, theory } from "../support/omdoc.ts";
import { MAIN, ROOT, workspace } from "../support/workspace.ts";

/** The API on a workspace's own store. */
function api(space) {
  const store = space.path(".proofmill");
  const inputs = (names) => names.map(space.path);
  const short = (uri) => uri.replace(/.*\?/, "");
  return {
    import: (...names) => importLibrary({ inputs: inputs(names), store }),
    check: (...names) => check({ inputs: inputs(names), store }),
    convert: (name, options) => convert({ inputs: inputs([name]), store, out: space.path("out"), ...options }),
    site: () => exportLibrary({ to: ["html"], out: space.path("out"), store }),
    axioms: (name, more) => query({ ask: "axioms", name, ...more }, { store }),
    kinds: async (name, more) =>
      (await query({ ask: "axioms", name, ...more }, { store })).results.map(({ uri, kind }) => `${short(uri)}: ${kind}`),
    show: async (name, more) => (await query({ ask: "show", name, ...more }, { store })).results[0],
  };
}

const textOf = (page) => page.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");

describe("a result counts only while all that it depends on is unchanged", () => {
  const base = (goal) =>
    `Prop : Type. Prf : Prop -> Type. true : Prop. false : Prop. triv : Prf true.\ndef goal : Prop := ${goal}.\n`;
  const library = { "lib/base.dk": base("true"), "lib/use.dk": "thm main : base.Prf base.goal := base.triv.\n" };

  test("a later check that fails replaces it, whatever its job", async () => {
    const space = workspace(library);
    const on = api(space);
    await on.check("lib/use.dk");
    space.write("lib/base.dk", base("false"));
    await on.check("lib");
    await on.site();
    expect(textOf(space.read("out/html/theory/main.use.html"))).toContain("theorem main failed");
    expect(textOf(space.read("out/html/index.html"))).not.toContain("100%");
  });

  test("a changed dependency leaves it unchecked until it is changed back", async () => {
    const space = workspace(library);
    const on = api(space);
    await on.convert("lib", { to: ["dedukti"], check: true });
    const checked = { source: { outcome: "ok", checkedBy: [expect.stringContaining("λΠ kernel")] }, targets: { dedukti: {} } };
    expect(await on.show("use.main")).toMatchObject(checked);
    space.write("lib/base.dk", base("false"));
    await on.import("lib/base.dk");
    const { source, targets } = await on.show("use.main");
    expect([source.checkedBy, targets]).toEqual([[], {}]);
    expect(await on.axioms("use.main", { target: "dedukti" })).toMatchObject({ known: false });
    await on.site();
    expect(textOf(space.read("out/html/theory/main.use.html"))).not.toMatch(/main checked/);
    space.write("lib/base.dk", base("true"));
    await on.import("lib/base.dk");
    expect(await on.show("use.main")).toMatchObject(checked);
  });

  test("a check of one module of two is no 100%", async () => {
    const space = workspace(library);
    const on = api(space);
    await on.import("lib");
    await on.check("lib/base.dk");
    await on.site();
    expect(textOf(space.read("out/html/index.html"))).toContain("85.7%");
  });
});

test("what uses a failed proof rests on it, and is not shown as checked", async () => {
  const space = workspace({ "m.dk": `${LOGIC}thm wrong : Prf q := first.\nthm user : Prf q := wrong.\n` });
  const on = api(space);
  await on.convert("m.dk", { to: ["dedukti", "html"], check: true });
  expect(await on.kinds("user")).toEqual(["first: axiom", "wrong: unproved"]);
  expect(space.command("query", "show", "user").stdout).toContain("source: ok; rests on: axiom, unproved; checked by");
  expect(textOf(space.read("out/html/theory/main.m.html"))).toMatch(/theorem user rests on: unproved .* axioms 2 /);
});

test("a library that nobody has checked says so, and so does one of which only a translation is checked", async () => {
  const space = workspace({ "m.dk": `${LOGIC}thm wrong : Prf q -> Prf p := h => h.\n`, "same.map": "m.q := m.p.\n" });
  const on = api(space);
  await on.import("m.dk");
  expect((await on.axioms("wrong")).notes).toContainEqual(expect.stringContaining("nobody has checked 1 of the 1 proofs"));
  const mapped = await check({ inputs: [space.path("m.dk")], store: space.path(".proofmill"), map: space.path("same.map") });
  expect(mapped.problems).toEqual([]);
  expect((await on.show("wrong")).source).toEqual({ outcome: "ok", checkedBy: [] });
});

describe("in λΠ and LF the axioms are a guess", () => {
  test("from normal forms and through rules, and the answer counts and lists the rest", async () => {
    const space = workspace({
      "m.dk": `Prop : Type. def Prf : Prop -> Type. false : Prop. true : Prop. N : Type. pack : Prf false -> N.
def Absurd := Prf false. hidden : Absurd.
def made : N. [] made --> pack hidden.
Is : N -> Type. thm same : Is made -> Is made := h => h.
`,
    });
    const on = api(space);
    await on.import("m.dk");
    expect(await on.kinds("same")).toEqual(["hidden: axiom"]);
    expect(await on.axioms("same")).toMatchObject({ others: { constants: 7, rules: 1 } });
    const all = await on.kinds("same", { all: true });
    expect(all).toEqual(expect.arrayContaining(["hidden: axiom", "pack: constant", "rule@3: rule"]));
    expect(all).not.toContain("true: constant");
    expect(space.command("query", "axioms", "same").stderr).toMatch(/a guess .* 7 other undefined constants and 1 rewrite rule/);
  });

  test("and a structure's copy rests on its original, or on what is assigned to it", async () => {
    const proves = (name) => apply(sym("L?ded"), sym(name));
    const space = workspace({
      "t.omdoc": document(
        theory("L", constant("o", TYPE), constant("p", sym("L?o")), constant("ded"), constant("given", proves("L?p"))),
        theory("S", include("L"), constant("Goal", TYPE, proves("L?p")), constant("assumed", sym("S?Goal"))),
        theory(
          "T",
          include("L"),
          structure("free", "S"),
          structure("bound", "S", assign("assumed", sym("L?given"))),
          constant("one", proves("L?p"), sym("T?free/assumed")),
          constant("two", proves("L?p"), sym("T?bound/assumed")),
        ),
      ),
    });
    const on = api(space);
    expect((await on.import("t.omdoc")).problems).toEqual([]);
    expect([await on.kinds("one"), await on.kinds("two")]).toEqual([["assumed: axiom"], ["given: axiom"]]);
  });
});

test("what needs the rules of a module that is missing is not ok", async () => {
  const space = workspace({
    "base.dk": "N : Type. z : N. def n : N. Is : N -> Type. is : Is z.\n",
    "m.dk": "#REQUIRE base.\n#REQUIRE rules.\nthm t : base.Is base.n := base.is.\nthm u : base.Is base.z := base.is.\n",
  });
  const { problems } = await api(space).convert("m.dk", { to: ["dedukti"] });
  expect(problems.filter(({ outcome }) => outcome)).toMatchObject([{ declaration: "lib://main?m?t", outcome: "skipped" }]);
});

test("an external checker is named only for the files that it has accepted, and what it rejects is unproved there", async () => {
  const dk = `#!/bin/sh
for f; do :; done
if [ $f = --version ]; then echo 9.9; exit; fi
if [ $f = lemmas.dk ]; then echo "[$f] [line:$(grep -n 'thm two' $f | cut -d: -f1) column:4] no"; exit 1; fi
touch "$f"o
`;
  const config = "{ site: true, packages: { all: { path: [base, uses], targets: dedukti, checkers: dk, axioms: 'logic.*' } } }";
  const space = night({ "bin/dk": dk, "proofmill.yaml": config });
  chmodSync(space.path("bin/dk"), 0o755);
  const command = ["env", `PATH=${space.path("bin")}:${process.env.PATH}`, process.execPath, MAIN];
  const { output } = await started(space.folder, ["run"], command).ended;
  expect(output).toContain("[dedukti] the unproved statement all.lemmas.two is not among the allowed axioms; 1 rest on it");
  const on = api(space);
  const statuses = [];
  for (const name of ["logic.first", "one", "two", "three"]) statuses.push((await on.show(name)).targets.dedukti);
  expect(statuses).toMatchObject([
    { outcome: "ok", checkedBy: ["dk 9.9"] },
    { outcome: "ok", checkedBy: [] },
    { outcome: "failed", checkedBy: [] },
    { outcome: "ok", checkedBy: [] },
  ]);
  expect(await on.kinds("three", { target: "dedukti" })).toContain("two: unproved");
  expect(await on.kinds("three")).not.toContain("two: unproved");
  expect(textOf(space.read("out/html/theory/all.uses.html"))).toContain("In dedukti also lemmas.two (unproved)");
  expect(textOf(space.read("out/html/theory/all.logic.html"))).toContain("accepted by dk 9.9");
});

test("a summary stops at its limit and says so, and a query does not", async () => {
  const steps = Array.from({ length: 150 }, (_, at) => `a${at} : Prf p -> Prf p.\nthm t${at + 1} : Prf p := a${at} t${at}.\n`);
  const on = api(workspace({ "m.dk": `${LOGIC}thm t0 : Prf p := first.\n${steps.join("")}` }));
  const { dependants, assumptions } = await on.import("m.dk");
  const groupOf = (name) => dependants.find(({ declarations }) => declarations.includes(`lib://main?m?${name}`));
  expect([groupOf("t99").restOn.length, groupOf("t99").more]).toEqual([100, undefined]);
  expect([groupOf("t150").restOn.length, groupOf("t150").more]).toEqual([100, true]);
  expect([assumptions.length, (await on.axioms("t150")).total]).toEqual([153, 151]);
});

test("a store that the first release has written opens whole, and what it holds no facts on is not known", async () => {
  // It has seen `convert --check --to dedukti` of two modules. `lemmas.same` rests on nothing, and `lemmas.wrong` has failed.
  const space = workspace();
  execFileSync("tar", ["xf", join(ROOT, "test/stores/releases/store-1.tar.xz")], { cwd: space.folder });
  const on = api(space);
  expect(space.command("store", "verify").status).toBe(0);
  expect(await on.axioms("one")).toMatchObject({ results: [{ uri: "lib://main?logic?first" }], known: false });
  const { stderr } = space.command("query", "axioms", "same");
  expect([stderr.includes("no axiom"), stderr.trim().split("\n").at(-1)]).toEqual([false, "what it rests on is not known"]);
  expect(space.command("query", "show", "wrong").stdout).toMatch(/axioms: not known.*\n {2}source: not known\n$/);

  await on.site();
  const page = textOf(space.read("out/html/theory/main.lemmas.html"));
  expect(page).toMatch(/theorem wrong .* axioms not known .* Check not known .* dedukti \(axiomatised\)/);
  expect(space.read("out/html/files/main/dedukti/lemmas.dk")).toContain("thm one");
  expect(space.run("export", "--to", "lambdapi", "--out", "out").declarations).toMatchObject({ total: 8, ok: 8 });
});

test("what one target cannot hold is unproved there, and only there", async () => {
  const space = workspace({
    "m.dk": `${LOGIC}defacu or [Prop, p].\nthm other : Prf p := first.\nthm kept : Prf (or p p) := first.\n`,
  });
  const on = api(space);
  const { assumptions } = await on.convert("m.dk", { to: ["lambdapi", "dedukti"] });
  expect(assumptions.filter(({ target }) => target)).toMatchObject([
    { declaration: "lib://main?m?or", kind: "unproved", target: "lambdapi" },
  ]);
  expect(await on.kinds("kept", { target: "lambdapi" })).toEqual(["first: axiom", "or: unproved"]);
  expect(await on.kinds("kept", { target: "dedukti" })).toEqual(["first: axiom"]);
  expect(await on.kinds("other", { target: "lambdapi" })).toEqual(["first: axiom"]);
  expect((await on.axioms("kept")).notes).toContain("in lambdapi it rests on 1 more, which --target lambdapi lists");
  expect((await on.show("kept")).targets).toMatchObject({ lambdapi: { outcome: "skipped" }, dedukti: { outcome: "ok" } });
  await expect(on.axioms("kept", { target: "lambdapy" })).rejects.toThrow("unknown target format");
});

test("no checker vouches for a declaration whose typing obligation is open", async () => {
  const declarations = ["a: $tType", "m: a", "n: a", "vec: a > $tType", "v: vec @ m", "p: (vec @ n) > $o"];
  const types = declarations.map((text) => `thf(${text.split(":")[0]}_type, type, ${text}).\n`).join("");
  const on = api(workspace({ "m.p": `${types}thf(owing, axiom, p @ v).\nthf(plain, axiom, m = m).\n` }));
  await on.check("m.p");
  expect((await on.show("owing")).source.checkedBy).toEqual([]);
  expect((await on.show("plain")).source.checkedBy).toEqual([expect.stringContaining("THF, on a translation")]);
});

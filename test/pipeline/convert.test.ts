import { cpSync, renameSync, rmSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import lzma from "lzma-native";
import { describe, expect, test } from "vitest";
import { EXAMPLE, outcomes, workspace } from "../support/workspace.ts";

const ALL = ["--to", "lambdapi,omdoc,dedukti"];
const DEDUKTI = ["--to", "dedukti", "--out", "out"];

test("the example converts to packages that check", async () => {
  const space = workspace();
  expect(space.run("convert", EXAMPLE, ...ALL, "--out", "out")).toMatchObject({
    status: 0,
    declarations: { total: 30, ok: 30 },
    problems: [],
  });
  for (const format of ["lambdapi", "dedukti"])
    expect(space.run("check", `out/${format}`)).toMatchObject({ status: 0, declarations: { ok: 30 } });
  const archive = space.snapshot("out/omdoc");
  expect(archive["META-INF/MANIFEST.MF"]).toContain("id: main\n");
  const xml = String(await lzma.decompress(Buffer.from(archive["content/lib..main/nat.omdoc.xz"], "latin1")));
  expect(xml).toContain('<constant name="plus_commutes">');
  expect(space.read("out/lambdapi/names.tsv")).toContain("lib://main?nat?0\tmain.nat.{|0|}\n");
});

describe("the cache", () => {
  test("a second run builds nothing, and bytes depend on neither jobs, paths nor the order of inputs", () => {
    const space = workspace();
    cpSync(EXAMPLE, space.path("else where"), { recursive: true });
    const cold = space.run("convert", EXAMPLE, ...ALL, "--out", "one", "--jobs", "1");
    const warm = space.run("convert", EXAMPLE, ...ALL, "--out", "warm");
    space.run("convert", "else where/nat.dk", "else where/double.dk", ...ALL, "--out", "two", "--jobs", "2", "--store", "other");
    expect(warm).toMatchObject({ units: { built: 0, cached: cold.units.built }, declarations: cold.declarations });
    expect(space.snapshot("warm")).toEqual(space.snapshot("one"));
    expect(space.snapshot("two")).toEqual(space.snapshot("one"));
  });

  test("a changed proof rebuilds its module alone, and a changed statement its dependants too", () => {
    const space = workspace({ "in/a.dk": "A : Type. a : A. b : A. thm t : A := a.", "in/b.dk": "def c := a.t." });
    space.run("convert", "in", ...DEDUKTI);
    const before = statSync(space.path("out/dedukti/b.dk")).mtimeMs;
    space.write("in/a.dk", "A : Type. a : A. b : A. thm t : A := b.");
    expect(space.run("convert", "in", ...DEDUKTI).units).toEqual({ built: 2, cached: 4 });
    expect(space.read("out/dedukti/a.dk")).toContain(":= b.");
    expect(statSync(space.path("out/dedukti/b.dk")).mtimeMs).toBe(before);
    space.write("in/a.dk", "A : Type. a : A. b : A. def t : A := b.");
    expect(space.run("convert", "in", ...DEDUKTI).units).toEqual({ built: 5, cached: 1 });
  });

  test("problems are reported again from the cache", () => {
    const space = workspace({ "a.dk": "A : Type. b : (A. def c : A := A." });
    const [cold, warm] = [1, 2].map(() => space.run("convert", "a.dk", ...DEDUKTI, "--check"));
    expect(warm).toMatchObject({ status: 1, units: { built: 0 }, problems: cold.problems, declarations: cold.declarations });
  });

  test("import and then export gives what convert gives, without the sources", () => {
    const space = workspace();
    cpSync(EXAMPLE, space.path("in"), { recursive: true });
    space.run("convert", "in", ...ALL, "--out", "direct", "--store", "other", "--eta");
    space.run("import", "in", "--eta");
    rmSync(space.path("in"), { recursive: true });
    space.run("export", ...ALL, "--out", "later");
    expect(space.snapshot("later")).toEqual(space.snapshot("direct"));
  });

  test("the catalogue follows the sources, and keeps packages apart", () => {
    const space = workspace({ "p/a.dk": "A : Type.", "p/b.dk": "B : Type.", "q/a.dk": "C : Type." });
    space.run("import", "p", "--package", "p");
    space.run("import", "q", "--package", "q");
    renameSync(space.path("p/b.dk"), space.path("p/c.dk"));
    space.run("import", "p", "--package", "p");
    const written = () => Object.keys(space.snapshot("out/dedukti")).filter((file) => file.endsWith(".dk"));
    space.run("export", ...DEDUKTI);
    expect(written()).toEqual(["c.dk", "p_a.dk", "q_a.dk"]);
    space.run("export", ...DEDUKTI, "--package", "q");
    expect(written()).toEqual(["a.dk"]);
  });
});

describe("a fault costs its declaration and those that need it", () => {
  function convert(files, ...flags) {
    const space = workspace(Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}.dk`, text])));
    const result = space.run("convert", "in", "--to", "dedukti,lambdapi", "--out", "out", ...flags);
    const { total, ...counts } = result.declarations;
    expect(Object.values(counts).reduce((sum, count) => sum + count)).toBe(total);
    for (const format of ["dedukti", "lambdapi"]) expect(space.run("check", `out/${format}`).problems).toEqual([]);
    return { ...result, space };
  }

  test("a syntax error", () => {
    const result = convert({
      a: "A : Type.\nbad : (A.\ndef user := bad.\ngood : A.",
      b: "def far := a.user. def fine := a.good.",
    });
    expect(outcomes(result)).toEqual({ bad: "failed", user: "skipped", far: "skipped" });
    expect(result).toMatchObject({ status: 1, declarations: { total: 6, ok: 3 } });
    expect(result.stderr).toContain('in/a.dk:2:9: error: bad: expected ")" but found "."\n');
  });

  test("a name that is undeclared, declared late, declared twice or private", () => {
    const result = convert({
      a: "A : Type.\nu : A -> Missing.\nearly : Late. Late : Type.\nA : Type. private h : A.",
      b: "def peek := a.h.",
    });
    expect(result.problems.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual([
      "2:10 u: Missing is not declared",
      "3:9 early: Late is used before its declaration on line 3 is complete",
      "4:1 A: it is declared twice; the first is on line 1",
      "1:13 peek: a.h is private to its module",
    ]);
  });

  test("a missing module", () => {
    const result = convert({ a: "A : Type. b : gone.B." });
    expect(result.stderr).toMatch(/in\/a.dk:1:15: error: module gone is missing: .*-I/);
    expect(outcomes(result)).toEqual({ b: "skipped" });
  });

  test("a cycle", () => {
    const result = convert({ a: "A : Type. x : b.B.", b: "B : Type. y : c.C.", c: "C : Type. z : a.A.", d: "w : a.A." });
    expect(result.stderr).toContain("cycle: a -> b -> c -> a");
    expect(outcomes(result)).toEqual({ x: "skipped", y: "skipped", z: "skipped" });
  });

  test("a lost rule costs what needs it to check, and nothing else", () => {
    const a = "A : Type. a : A. b : A. P : A -> Type. p : x : A -> P x. def f : A -> A.\n[] f a --> (a.\n[] f b --> b.";
    const result = convert({
      a,
      b: "def needs : a.P (a.f a.a) := a.p a.a. def other : a.P (a.f a.b) := a.p a.b. def user := needs.",
    });
    expect(outcomes(result)).toEqual({ "rule@2": "failed", needs: "skipped", user: "skipped" });
    expect(result.stderr).toContain("once the rule for f on line 2 of a is left out");
  });

  test("what only one target lacks is lost only there, and counted by the worse", () => {
    const result = convert({ a: "A : Type. e : A. defacu o [A, e]. def c := o e e." });
    expect(result.problems).toMatchObject([
      { outcome: "failed", target: "lambdapi" },
      { outcome: "skipped", target: "lambdapi" },
    ]);
    expect(result.declarations).toMatchObject({ total: 4, ok: 2 });
    expect(result.space.read("out/dedukti/a.dk")).toContain("def c := o e e.");
  });

  test("with --check, a failed proof is written as an axiom", () => {
    const result = convert({ a: "A : Type. B : Type. a : A. thm t : B := a. thm u : B := t. bad : a." }, "--check");
    expect(outcomes(result)).toEqual({ t: "axiomatised", bad: "failed" });
    expect(result.space.read("out/lambdapi/a.lp")).toContain("constant symbol t : B;\nopaque symbol u : B\n  ≔ t;");
  });

  test("a file that cannot be read", () => {
    const result = convert({ a: Buffer.from([1, 2, 0, 0, 3]), b: "B : Type. c : a.A." });
    expect(result.stderr).toContain("in/a.dk:1:1: error: the file holds binary data");
    expect(result.declarations).toMatchObject({ ok: 1, skipped: 1 });
  });
});

describe("--only", () => {
  test("it writes what is named and what that needs, rules included", () => {
    const space = workspace();
    expect(space.run("convert", EXAMPLE, ...DEDUKTI, "--only", "nat.plus_zero").status).toBe(0);
    const names = space.read("out/dedukti/names.tsv");
    expect(names).toContain("logic.congruence");
    expect(names).not.toMatch(/plus_succ|symmetry|double/);
    expect(space.run("check", "out/dedukti").status).toBe(0);
  });

  test("a rule stays in sight through a module of which nothing is needed", () => {
    const space = workspace({
      "in/a.dk": "A : Type. a : A. def c : A. P : A -> Type. p : P a. z : A. def f : A -> A. [] f z --> z.",
      "in/rules.dk": "[] a.c --> a.a.",
      "in/bridge.dk": "#REQUIRE rules. unused : a.A.",
      "in/goal.dk": "#REQUIRE bridge. def goal : a.P a.c := a.p. broken : (.",
    });
    expect(space.run("convert", "in", ...DEDUKTI, "--only", "goal")).toMatchObject({ status: 0, declarations: { total: 7 } });
    expect(space.run("check", "out/dedukti").status).toBe(0);
  });
});

describe("sources", () => {
  const TEXT = "(; é ;)\nA : Type.\n{|∀|} : A.\n";

  test("compression, encoding and line ends make no difference", async () => {
    const utf16 = Buffer.from(`\ufeff${TEXT}`, "utf16le");
    const forms = {
      "plain.dk": TEXT,
      "bom.dk": `\ufeff${TEXT}`,
      "crlf.dk": TEXT.replaceAll("\n", "\r\n"),
      "little.dk": utf16,
      "big.dk": Buffer.from(utf16).swap16(),
      "unmarked.dk": utf16.subarray(2),
      "gzip.dk.gz": gzipSync(utf16),
      "xz.dk.xz": await lzma.compress(TEXT),
      "UPPER.DK": TEXT,
    };
    const space = workspace(forms);
    expect(space.run("convert", ".", ...DEDUKTI).declarations).toMatchObject({ total: 18, ok: 18 });
    for (const name of Object.keys(forms))
      expect(space.read(`out/dedukti/${name.split(".")[0]}.dk`)).toBe("A : Type.\n{|∀|} : A.\n");
    // Its own output, which now lies in the input folder, is passed over.
    expect(space.run("convert", ".", ...DEDUKTI)).toMatchObject({ declarations: { total: 18 }, units: { built: 0 } });
  });

  test("a damaged archive is named", async () => {
    const space = workspace({
      "a.dk.gz": gzipSync(TEXT).subarray(0, 20),
      "b.dk.xz": (await lzma.compress(TEXT)).subarray(0, 40),
      "c.dk": gzipSync(TEXT),
    });
    expect(space.run("import", ".").problems.map(({ message }) => message)).toEqual([
      expect.stringContaining("cannot be unpacked as gzip"),
      expect.stringContaining("cannot be unpacked as xz"),
      expect.stringContaining('add ".gz" to its name'),
    ]);
  });

  test("odd and clashing file names become distinct, legal modules", () => {
    const space = workspace({
      "in/a b.dk": "A : Type.",
      "in/a_b.dk": "B : Type. c : {|a b|}.A.",
      "in/$(x);'é.v1.dk": "C : Type.",
      "in/one/same.dk": "S : Type.",
      "in/one/user.dk": "s : same.S.",
      "in/two/same.dk": "T : Type.",
      "in/two/user.dk": "t : same.T.",
    });
    expect(space.run("convert", "in", ...ALL, "--out", "out").status).toBe(0);
    expect(Object.keys(space.snapshot("out/lambdapi")).filter((file) => file.endsWith(".lp"))).toHaveLength(7);
    for (const format of ["lambdapi", "dedukti"])
      expect(space.run("check", `out/${format}`)).toMatchObject({ status: 0, declarations: { ok: 8 } });
  });

  test("a dependency is found under -I", () => {
    const space = workspace({ "a.dk": "c : b.B.", "lib/b.dk.gz": gzipSync("B : Type.") });
    expect(space.run("import", "a.dk").status).toBe(1);
    expect(space.run("import", "a.dk", "-I", "lib")).toMatchObject({ status: 0, declarations: { ok: 2 } });
  });

  test("Lambdapi's packages, folders and opened modules are followed", () => {
    const space = workspace({
      "lib/lambdapi.pkg": "package_name = lib\r\nroot_path = Lib\r\n",
      "lib/deep/base.lp": "constant symbol A : TYPE; constant symbol a : A;",
      "lib/more.lp": "require open Lib.deep.base; constant symbol b : A;",
      "app/lambdapi.pkg": "package_name = app\nroot_path = App\n",
      "app/main.lp": "require open Lib.more; symbol c : A ≔ b; constant symbol a : TYPE; symbol d : a → a ≔ λ x, x;",
    });
    expect(space.run("convert", "app", "-I", "lib", "--check", ...DEDUKTI).problems).toEqual([]);
    expect(space.read("out/dedukti/main.dk")).toContain("def c : deep_base.A\n  := more.b.");
    expect(space.run("check", "out/dedukti").status).toBe(0);
  });
});

describe("depth", () => {
  const nested = (depth) =>
    `N : Type. 0 : N. s : N -> N.\ndef deep : N := ${"s (".repeat(depth)}0${")".repeat(depth)}.\nafter : N.`;

  test("a term just below the limit is checked and written", () => {
    const binders = `def wide := ${"x : N => ".repeat(199_000)}x. long : ${"N -> ".repeat(199_000)}N.`;
    const space = workspace({ "a.dk": `${nested(199_000)} ${binders}` });
    expect(space.run("convert", "a.dk", ...ALL, "--out", "out", "--check")).toMatchObject({ status: 0, declarations: { ok: 7 } });
  });

  test("a term past the limit costs its declaration", () => {
    const result = workspace({ "a.dk": nested(2_000_000) }).run("import", "a.dk");
    expect(result.problems).toMatchObject([{ line: 2, message: expect.stringContaining("limit of 200000 levels") }]);
    expect(result.declarations).toMatchObject({ ok: 4, failed: 1 });
  });
});

test("stale output goes, other files stay, and an input is never replaced", () => {
  const space = workspace({ "in/a.dk": "A : Type.", "in/b.dk": "B : Type.", "out/dedukti/notes.txt": "mine" });
  space.run("convert", "in", ...DEDUKTI);
  rmSync(space.path("in/b.dk"));
  space.run("convert", "in", ...DEDUKTI);
  expect(Object.keys(space.snapshot("out/dedukti"))).toEqual([".proofmill-files", "Makefile", "a.dk", "names.tsv", "notes.txt"]);
  expect(space.command("convert", "out/dedukti", ...DEDUKTI)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("would replace the input"),
  });
});

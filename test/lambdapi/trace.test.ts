/** `trace lambdapi` as a user runs it. Each test runs with the mock, and with the real Lambdapi if that is on the PATH. */
import { rmSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { setVariable } from "../support/environment.ts";
import { installMockLambdapi } from "../support/mock-lambdapi.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const PACKAGE = "package_name = demo\nroot_path = Demo\n";
const BASE = `constant symbol N : TYPE /*dk N : Type.*/;
constant symbol zero : N /*dk zero : N.*/;
constant symbol Even : N → TYPE /*dk Even : (N -> Type).*/;
`;
const constant = (name) => `require open Demo.base;\nconstant symbol ${name} : N /*dk ${name} : Demo_base.N.*/;\n`;
const FAULTY = "require open Demo.base;\n\nsymbol bad : Odd /*fails Unknown object Odd.*/;\n";

if (!isOnPath("lambdapi")) test.skip("with the real lambdapi (needs lambdapi)");
describe.each(isOnPath("lambdapi") ? ["mock", "real"] : ["mock"])("with the %s lambdapi", (kind) => {
  function project(files) {
    const inPackage = Object.entries({ "lambdapi.pkg": PACKAGE, "base.lp": BASE, ...files });
    const space = workspace(Object.fromEntries(inPackage.map(([name, text]) => [`demo/${name}`, text])));
    if (kind === "mock") installMockLambdapi(space);
    return {
      ...space,
      trace: (...flags) => space.command("trace", "lambdapi", "demo", "--out", "traces", ...flags),
      convert: (target = "dedukti") => space.run("convert", "traces", "--to", target, "--out", "out"),
      traced: () => Object.keys(space.snapshot("traces")).filter((file) => file.endsWith(".lp")),
    };
  }

  test("a theorem keeps its proof, and each declaration its line and its modifiers", () => {
    const space = project({
      "proofs.lp": `require open Demo.base;
private constant symbol even0 : Even zero /*dk even0 : (Demo_base.Even Demo_base.zero).*/;

opaque symbol same [n] : Even n → Even n ≔ begin assume n h; apply h
  /*dk thm same : (v7 : Demo_base.N -> ((Demo_base.Even v7) -> (Demo_base.Even v7)))
    := (v8 : Demo_base.N => (v9 : (Demo_base.Even v8) => v9)).*/ end;
opaque symbol use ≔ same even0 /*dk thm use : (Demo_base.Even Demo_base.zero) := (same Demo_base.zero even0).*/;
sequential symbol f : N → N /*dk def f : (Demo_base.N -> Demo_base.N).*/;
rule f $m ↪ $m /*dk [x0] f x0 --> x0.*/;`,
    });
    const before = space.snapshot("demo");
    expect(space.trace()).toMatchObject({ status: 0, stdout: "2 modules: 2 traced, 0 up to date, 0 failed, in traces\n" });
    expect(space.snapshot("demo")).toEqual(before);
    expect(space.read("traces/Demo/proofs.lp").replaceAll("Demo.base.", "").split("\n").slice(1)).toEqual([
      "protected constant symbol even0 : Even zero;",
      "",
      "opaque symbol same : Π n : N, ((Even n) → (Even n)) ≔ λ n : N, (λ x2 : (Even n), x2);",
      "",
      "",
      "opaque symbol use : Even zero ≔ same zero even0;",
      "sequential symbol f : N → N;",
      "rule f $x0 ↪ $x0;",
      "",
    ]);
    expect(space.convert()).toMatchObject({ status: 0, declarations: { total: 8, ok: 8 } });
    expect(space.read("out/dedukti/proofs.dk")).toContain("thm use : base.Even base.zero\n  := same base.zero even0.");
  });

  test("what is admitted is an assumption of that kind, also to the theorems of other files", () => {
    const space = project({
      "gaps.lp": `require open Demo.base;
opaque symbol whole : Even zero ≔ begin
  /*dk def _ax0 : (Demo_base.Even Demo_base.zero). thm whole : (Demo_base.Even Demo_base.zero) := _ax0.*/ admitted;
symbol part : N ≔ begin admit /*dk def _ax1 : Demo_base.N. def part : Demo_base.N := _ax1.*/ end;`,
      "user.lp": `require open Demo.gaps;
opaque symbol user ≔ whole /*dk thm user : (Demo_base.Even Demo_base.zero) := Demo_gaps.whole.*/;`,
    });
    expect(space.trace().status).toBe(0);
    const result = space.convert();
    expect(result.status).toBe(1);
    expect(outcomes(result)).toEqual({ whole: "axiomatised", part_admitted: "axiomatised" });
    expect(space.command("query", "axioms", "user.user").stdout).toBe("lib://main?gaps?whole (admitted)\n");
    expect(space.command("query", "axioms", "part").stdout).toBe("lib://main?gaps?part_admitted (admitted)\n");
  });

  test("modules and symbols that the export spells alike stay apart", () => {
    const space = project({
      "a/m.lp": constant("c"),
      "a_m.lp": constant("c"),
      "it's $here.lp": constant("c"),
      "user.lp": `require open Demo.base; require Demo.a.m Demo.a_m Demo.{|it's $here|};
symbol one ≔ Demo.a.m.c /*dk def one : Demo_base.N := Demo_a_m.c.*/;
symbol two ≔ Demo.a_m.c /*dk def two : Demo_base.N := Demo_a_m_2.c.*/;
symbol {|th ree|} ≔ Demo.{|it's $here|}.c /*dk def {|th ree|} : Demo_base.N := {|Demo_it's $here|}.c.*/;
symbol x0 : N → N /*dk def x0!proofmill : (Demo_base.N -> Demo_base.N).*/;
symbol g : N → N /*dk def g : (Demo_base.N -> Demo_base.N).*/;
rule g $n ↪ x0 $n /*dk [x0] g x0 --> (x0!proofmill x0).*/;`,
    });
    expect(space.trace().status).toBe(0);
    const text = space.read("traces/Demo/user.lp");
    for (const part of ["≔ Demo.a.m.c;", "≔ Demo.a_m.c;", "{|th ree|} : Demo.base.N ≔ Demo.{|it's $here|}.c;", "g $x0 ↪ x0 $x0;"])
      expect(text).toContain(part);
    expect(space.convert()).toMatchObject({ status: 0, declarations: { ok: 12 } });
  });

  test("a file that fails or loops costs itself and its dependants, and leaves no earlier trace behind", () => {
    const space = project({ "bad.lp": constant("b"), "gone.lp": constant("g"), "user.lp": "\nrequire Demo.bad;" });
    expect(space.trace().status).toBe(0);
    space.write("demo/bad.lp", FAULTY);
    space.write("demo/loop.lp", "require open Demo.base;\nsymbol l : N; rule l ↪ l;\ncompute l /*loops*/;\nsymbol after : N;");
    space.write("demo/circle.lp", "require Demo.circle;");
    space.write("demo/wanting.lp", "require Demo.{|..|}.absent;");
    rmSync(space.path("demo/gone.lp"));
    const { status, stderr } = space.trace("--seconds", "5");
    expect(status).toBe(1);
    expect(stderr).toContain("Demo.bad cannot be traced: demo/bad.lp:3: Unknown object Odd.\n");
    expect(stderr).toContain("demo/user.lp:2: it requires Demo.bad, which cannot be traced\n");
    expect(stderr).toContain("demo/loop.lp:3: Lambdapi has not finished in 5 s");
    expect(stderr).toContain("demo/circle.lp:1: it requires Demo.circle, which leads back to it\n");
    expect(stderr).toContain("demo/wanting.lp:1: it requires Demo.{|..|}.absent, and there is no file");
    expect(space.traced()).toEqual(["Demo/base.lp"]);
  });

  test("a second run traces only what a change reaches, and gives the bytes of a first run", () => {
    const space = project({ "left.lp": constant("l"), "right.lp": constant("r"), "top.lp": "require Demo.left;" });
    const stamps = () => space.traced().map((file) => statSync(space.path(`traces/${file}`)).mtimeMs);
    space.trace();
    const [base, , right, top] = stamps();
    expect(space.trace().stdout).toContain("0 traced, 4 up to date");
    space.write("demo/left.lp", constant("other"));
    expect(space.trace().stdout).toContain("2 traced, 2 up to date");
    expect(stamps()).toEqual([base, expect.any(Number), right, top]);
    space.write("traces/Demo/right.lp", "edited");
    expect(space.trace().stdout).toContain("1 traced, 3 up to date");
    space.command("trace", "lambdapi", space.path("demo"), "--out", "fresh", "--jobs", "1");
    expect(space.snapshot("traces")).toEqual(space.snapshot("fresh"));
  });

  test.each([
    ["--map-dir", ["--map-dir", "Other:root/lib/lambdapi/lib_root/Other"]],
    ["--lib-root", ["--lib-root", "root/lib/lambdapi/lib_root"]],
    ["$LAMBDAPI_LIB_ROOT", []],
  ])("the modules that it needs of another package are found by %s, and traced too", (_, flags) => {
    const space = project({
      "user.lp": "require Other.base; symbol n ≔ Other.base.zero /*dk def n : Other_base.N := Other_base.zero.*/;",
    });
    space.write("root/lib/lambdapi/lib_root/Other/base.lp", BASE);
    space.write("root/lib/lambdapi/lib_root/Other/unused.lp", FAULTY);
    setVariable("LAMBDAPI_LIB_ROOT", space.path(flags.length === 0 ? "root" : "nowhere"));
    expect(space.trace(...flags).status).toBe(0);
    expect(space.traced()).toEqual(["Demo/base.lp", "Demo/user.lp", "Other/base.lp"]);
    expect(space.convert()).toMatchObject({ status: 0, declarations: { ok: 7 } });
  });

  test("without a lambdapi.pkg, the root is the one under which the files require each other", () => {
    const space = project({ "user.lp": constant("c") });
    rmSync(space.path("demo/lambdapi.pkg"));
    const { status, stderr } = space.trace();
    expect(status).toBe(0);
    expect(stderr).toContain("demo is taken for the package Demo");
    expect(space.traced()).toEqual(["Demo/base.lp", "Demo/user.lp"]);
  });

  test("a byte-order mark, CRLF and UTF-16 give the same trace", () => {
    const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const space = project({});
    space.trace();
    const plain = space.snapshot("traces");
    space.write("demo/lambdapi.pkg", windows(PACKAGE));
    space.write("demo/base.lp", Buffer.from(windows(BASE), "utf16le"));
    rmSync(space.path("traces"), { recursive: true });
    expect(space.trace().status).toBe(0);
    expect(space.snapshot("traces")).toEqual(plain);
  });

  test("what holds only by a unification rule is not written as if it were proved", () => {
    const space = project({
      "hint.lp": `require open Demo.base;
symbol a : N /*dk def a : Demo_base.N.*/; symbol b : N /*dk def b : Demo_base.N.*/;
constant symbol evenA : Even a /*dk evenA : (Demo_base.Even a).*/;
unif_rule a ≡ b ↪ [zero ≡ zero];`,
      "user.lp": `require open Demo.hint;
opaque symbol evenB : Even b ≔ evenA /*dk thm evenB : (Demo_base.Even Demo_hint.b) := Demo_hint.evenA.*/;`,
    });
    const warning = "hint.lp:4: a unification rule is not carried over";
    expect(space.trace()).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
    expect(space.trace().stderr).toContain(warning);
    const result = space.convert("lambdapi");
    expect(outcomes(result)).toEqual({ evenB: "axiomatised" });
    expect(result.stderr).toContain("hint.lp:4:1: warning: a unification rule is not carried over");
  });

  test("a rule that only Lambdapi can type is lost for Dedukti alone", () => {
    const space = project({
      "rules.lp": `require open Demo.base;
symbol d : N /*dk def d : Demo_base.N.*/;
injective symbol T : N → TYPE /*dk injective T : (Demo_base.N -> Type).*/; rule T d ↪ N /*dk [] T d --> Demo_base.N.*/;
constant symbol Box : N → TYPE /*dk Box : (Demo_base.N -> Type).*/;
constant symbol box n : T n → Box n /*dk box : (v1 : Demo_base.N -> ((T v1) -> (Box v1))).*/;
symbol unbox : Box d → N /*dk def unbox : ((Box d) -> Demo_base.N).*/;
rule unbox (box _ $e) ↪ $e /*dk [x0,x1] unbox (box x0 x1) --> x1.*/;`,
    });
    space.trace();
    const { problems } = space.convert("dedukti,lambdapi");
    expect(problems).toMatchObject([{ target: "dedukti", outcome: "failed", line: 7 }]);
  });

  test("η is carried, and a rule whose left side the export has mangled is refused", () => {
    const space = project({
      "eta.lp": `require open Demo.base; flag "eta_equality" on;
symbol f : (N → N) → N /*dk def f : ((Demo_base.N -> Demo_base.N) -> Demo_base.N).*/;
rule f (λ x : N, x) ↪ zero /*dk [] f (v3 => v3) --> Demo_base.zero.*/
with f (λ x, $c.[]) ↪ $c /*dk [x0,x1] f (v4 => x1) --> x1.*/;`,
    });
    space.trace();
    expect(space.convert().problems).toMatchObject([{ line: 3, message: expect.stringContaining("matches on the type") }]);
    expect(space.read("out/dedukti/eta.dk")).toMatch(/--eta.*\[x1\] f \(x\w* => x1\) --> x1\.\n$/s);
  });
});

test.each([
  ["lacks a symbol", "symbol c : N;", "it lacks c"],
  ["lacks a proof", "opaque symbol c ≔ zero /*dk def c : N.*/;", "it lacks the proof of c"],
  ["lacks a rule", "rule zero ↪ zero;", "it has 0 of the 1 rules"],
  ["has a symbol too many", "symbol c : N /*dk def c : N. def d : N.*/;", "it has a symbol d that the source does not declare"],
])("an export that %s costs its file", (_, command, cause) => {
  const space = workspace({ "lambdapi.pkg": PACKAGE, "base.lp": BASE + command });
  installMockLambdapi(space);
  const { status, stderr } = space.command("trace", "lambdapi", ".", "--out", "traces");
  expect(status).toBe(1);
  expect(stderr).toContain(`base.lp:4: Lambdapi's export of it is not as in release 3.0.0: ${cause}\n`);
});

test.each([
  [["demo", "--out", "traces"], "there is no lambdapi on the PATH"],
  [["absent", "--out", "traces"], "absent: there is no such folder"],
  [["demo/base.lp", "--out", "traces"], "name the folder of its package, demo"],
  [["demo", "--out", "."], "--out . holds the sources"],
  [["demo", "--out", "traces", "--map-dir", "Other"], "give a module path and a folder"],
  [["demo", "--out", "traces", "--seconds", "0"], "--seconds must be"],
  [[".", "--out", "traces"], "copy/base.lp and demo/base.lp are both the module Demo.base"],
])("trace lambdapi %j is wrong usage", (words, message) => {
  const space = workspace({
    "demo/lambdapi.pkg": PACKAGE,
    "demo/base.lp": BASE,
    "copy/lambdapi.pkg": PACKAGE,
    "copy/base.lp": BASE,
  });
  setVariable("PATH", space.path("nowhere"));
  expect(space.command("trace", "lambdapi", ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the reader's refusal of each hand-written form points to the command", () => {
  const forms = [
    "symbol a : N ≔ begin apply zero; end;",
    "symbol b [n : N] : N;",
    "symbol c n : Even n;",
    "inductive B : TYPE ≔ yes : B;",
    "symbol d : N ≔ 1;",
    "notation Even prefix 1;",
  ];
  const { problems } = workspace({ "m.lp": BASE + forms.join("\n") }).run("check", "m.lp");
  expect(new Set(problems.map(({ line }) => line))).toEqual(new Set([4, 5, 6, 7, 8, 9]));
  for (const { message } of problems) expect(message).toContain("proofmill trace lambdapi <package folder> --out <dir>");
});

test("a proof script other than a bare admitted is refused to its end, and so is an AC symbol with a dependent type", () => {
  const commands = [
    "opaque symbol gap (n : N) : Even n ≔ begin admitted;",
    "symbol partly : N ≔ begin refine zero; admitted;",
    "associative commutative symbol both : Π n : N, Even n → Even n → Even n;",
    "symbol after : N ≔ zero;",
  ];
  const result = workspace({ "m.lp": BASE + commands.join("\n") }).run("convert", "m.lp", "--to", "dedukti", "--out", "out");
  expect(outcomes(result)).toEqual({ gap: "axiomatised", partly: "failed", both: "failed" });
  expect(result.declarations).toMatchObject({ total: 7, ok: 4 });
});

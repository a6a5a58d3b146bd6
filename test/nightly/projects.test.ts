import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { withCoq } from "../support/coq.ts";
import { isabelleWorld, theory } from "../support/isabelle-world.ts";
import { build, compile, hasProgram } from "../support/projects.ts";
import { workspace } from "../support/workspace.ts";

const BASE = "Definition base := forall (P : Prop) (x : P), P. Definition holds : base := fun P x => x.";
const USER = "Require Demo.Base. Definition user : Base.base := Base.holds.";

const written = (space, name) => Object.keys(space.snapshot(`out/${name}/lambdapi`)).filter((file) => /^[A-Z].*\.lp$/.test(file));
const forecastOf = (space) => space.command("run", "--dry-run").stdout;

withCoq("a Coq project in a run", () => {
  test("init and run are all that it takes, and Lambdapi accepts the result", () => {
    const space = workspace({ "demo/_CoqProject": "-R . Demo\nBase.v\nUser.v\n", "demo/Base.v": BASE, "demo/User.v": USER });
    compile(space, ["demo", "Demo"], "demo/Base.v", "demo/User.v");
    expect(space.command("init", "demo")).toMatchObject({ status: 0, stderr: "" });
    expect(space.run("run", "demo")).toMatchObject({ status: 0, declarations: { total: 3, ok: 3 }, problems: [] });
    expect(space.run("run", "demo")).toMatchObject({ status: 0, units: { built: 0 } });
    if (hasProgram("lambdapi")) build(space, "lambdapi", "check", "demo/out/demo/lambdapi/User.lp");
  });

  test("a stale source fails every night until it is compiled, a deleted one leaves the output, and a dry run says so", () => {
    const space = workspace({
      "proofmill.yaml": "targets: lambdapi\npackages: { demo: { project: . } }",
      _CoqProject: "-Q . Demo",
      "Base.v": BASE,
      "User.v": USER,
    });
    compile(space, [".", "Demo"], "Base.v", "User.v");
    space.write("out/Stray.v", "");
    expect(space.run("run").status).toBe(0);
    expect(forecastOf(space)).toBe("demo: up to date\n");

    space.write("User.v", `${USER} Definition more := Prop.`);
    expect(forecastOf(space)).toContain("nothing, but it reports that Demo.User is out of date");
    for (const _night of [1, 2])
      expect(space.run("run", "--quiet")).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("User.v has changed since"),
      });
    compile(space, [".", "Demo"], "User.v");
    expect(forecastOf(space)).toContain("the traces that are out of date, as Coq's compiled files have changed");
    expect(space.run("run")).toMatchObject({ status: 0, declarations: { total: 4, ok: 4 } });

    rmSync(space.path("User.v"));
    expect(forecastOf(space)).toContain("would rebuild");
    expect(space.run("run")).toMatchObject({ status: 0, stderr: expect.stringContaining("its source User.v is gone") });
    expect(written(space, "demo")).toEqual(["Base.lp"]);
    expect(space.read("reports/report.md")).toContain("## Warnings from tracing");
  });

  test("with plain bindings, a source that is not compiled is a warning on every night", () => {
    const space = workspace({
      "proofmill.yaml": "packages: { demo: { coq: Demo, bindings: { Demo: src }, targets: lambdapi } }",
      "src/Base.v": BASE,
      "src/Draft.v": "",
    });
    compile(space, ["src", "Demo"], "src/Base.v");
    for (const flags of [[], [], ["--dry-run"]])
      expect(space.command("run", ...flags)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining("warning: Demo.Draft is not traced"),
      });
  });

  test("a project finds the libraries of one that it needs", () => {
    const space = workspace({
      "proofmill.yaml": "targets: lambdapi\npackages: { base: { project: base }, app: { project: app/Make, needs: base } }",
      "base/_CoqProject": "-Q . Demo",
      "base/Base.v": BASE,
      "app/Make": "-Q . App User.v",
      "app/User.v": USER,
    });
    compile(space, ["base", "Demo"], "base/Base.v");
    build(space, "coqc", "-noinit", "-Q", "base", "Demo", "-Q", "app", "App", "app/User.v");
    expect(space.run("run")).toMatchObject({ status: 0, problems: [] });
    expect([written(space, "base"), written(space, "app")]).toEqual([["Base.lp"], ["Base.lp", "User.lp"]]);
  });

  test.skipIf(!hasProgram("dune"))("init and run are all that a dune project takes (needs dune)", () => {
    const space = workspace({
      "dune-project": "(lang dune 2.9)\n(using coq 0.3)\n",
      _CoqProject: "-R _build/default/base Demo\n-R _build/default/app App\n",
      "base/dune": "(coq.theory (name Demo) (flags -noinit))",
      "base/Base.v": BASE,
      "app/dune": "(include_subdirs qualified)\n(coq.theory (name App) (theories Demo) (flags -noinit))",
      "app/sub/User.v": USER,
    });
    build(space, "dune", "build", "--root", ".");
    expect(space.command("init", ".")).toMatchObject({ status: 0, stderr: "" });
    expect(space.run("run")).toMatchObject({ status: 0, declarations: { total: 3, ok: 3 }, problems: [], packages: [{}] });
    space.write("base/Base.v", `${BASE}\n`);
    expect(space.run("run")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/base\/Base.v has changed .* run "dune build"/),
    });
  });
});

test.skipIf(!hasProgram("lambdapi"))("init and run are all that hand-written Lambdapi packages take (needs lambdapi)", () => {
  const space = workspace({
    "base/lambdapi.pkg": "package_name = base\nroot_path = Base\n",
    "base/logic.lp": "constant symbol Prop : TYPE;\ninjective symbol Prf : Prop → TYPE;\n",
    "app/lambdapi.pkg": "package_name = app\nroot_path = App\n",
    "app/main.lp": "require open Base.logic;\nopaque symbol same [p] : Prf p → Prf p ≔ begin assume p h; apply h end;\n",
  });
  expect(space.command("init", ".")).toMatchObject({ status: 0, stderr: "" });
  expect(space.run("run")).toMatchObject({ status: 0, problems: [], declarations: { total: 3, ok: 3 } });
  expect(space.run("run")).toMatchObject({ status: 0, units: { built: 0 } });
  expect(forecastOf(space)).toBe("base: up to date\napp: up to date\n");
  space.write("base/logic.lp", "constant symbol Prop : Missing;\n");
  expect(forecastOf(space).match(/base\/logic.lp may have changed/g)).toHaveLength(2);
  expect(space.run("run")).toMatchObject({ status: 1, stderr: expect.stringContaining("Base.logic cannot be traced") });
  expect(forecastOf(space)).toContain("it reports that Base.logic cannot be traced");
});

test("init and run are all that a session of Isabelle takes, and Isabelle builds again only after an edit", async () => {
  const world = await isabelleWorld({ "mine/ROOT": "session Mine = Logic + theories A", "mine/A.thy": theory("A", "Main") });
  const builds = () => world.read("calls.log").trimEnd().split("\n").length;
  expect(world.command("init", "mine")).toMatchObject({ status: 0, stderr: "" });
  expect(world.run("run", "mine")).toMatchObject({ status: 0, problems: [], stderr: expect.stringContaining("Mine: build:") });
  expect(world.run("run", "mine")).toMatchObject({ status: 0, units: { built: 0 } });
  expect([world.command("run", "mine", "--dry-run").stdout, builds()]).toEqual(["Mine: up to date\n", 1]);
  world.write("mine/A.thy", theory("A", "Missing"));
  expect([world.command("run", "mine", "--dry-run").stdout, builds()]).toEqual([
    expect.stringContaining("mine/A.thy may have changed"),
    1,
  ]);
  expect(world.run("run", "mine")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/A cannot be traced: .*\n.*Mine is not converted: nothing of it has been traced/),
  });
});

import { spawnSync } from "node:child_process";
import { copyFileSync, renameSync, rmSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { stalenessOf } from "../../pipeline/tools/coq/staleness.ts";
import { withCoq } from "../support/coq.ts";
import { build, compile, tracesIn } from "../support/projects.ts";
import { workspace } from "../support/workspace.ts";

const DEMO = ["src", "Demo"];
const PROJECT = ["trace", "coq", "--project", ".", "--out", "traces"];
const PLAIN = ["trace", "coq", "Demo", "-Q", ...DEMO, "--out", "traces"];

/** `User` requires `Base`, and nothing requires `Old`. */
function demo(projectFile = "-Q src Demo") {
  const space = workspace({
    _CoqProject: projectFile,
    "src/Base.v": "Definition base := Prop.",
    "src/User.v": "Require Demo.Base. Definition user := Base.base.",
    "src/Old.v": "Definition old := Set.",
  });
  compile(space, DEMO, "src/Base.v", "src/User.v", "src/Old.v");
  return space;
}

function remove(space, stem, ...extensions) {
  for (const extension of extensions) rmSync(space.path(stem + extension));
}

function setTime(space, file, secondsFromNow) {
  const time = Date.now() / 1000 + secondsFromNow;
  utimesSync(space.path(file), time, time);
}

withCoq("trace coq --project", () => {
  test.for([
    ["nested bindings", "-R src/sub Inner -Q src Outer src/A.v src/sub/B.v", ["Inner.B", "Outer.A"]],
    ["an empty name", '-Q src "" src/A.v src/sub/B.v', ["A", "sub.B"]],
    ["a file that no binding covers", "-R src Demo src/A.v C.v", ["Demo.A", "Top.C"]],
    ["a file that no binding covers, beside -Q", "-Q src Demo src/A.v C.v", ["Top.C", "Top.src.A"]],
  ])("gives the names that coq_makefile gives, with %s", ([, text, libraries]) => {
    const source = "Definition a := Prop.";
    const space = workspace({ _CoqProject: `-arg -noinit ${text}`, "src/A.v": source, "src/sub/B.v": source, "C.v": source });
    build(space, "coq_makefile", "-f", "_CoqProject", "-o", "Makefile");
    build(space, "make");
    expect(space.command(...PROJECT)).toMatchObject({ status: 0, stderr: expect.not.stringContaining("proofmill:") });
    expect(tracesIn(space, "traces")).toEqual(libraries);
  });

  test("takes -f and the name rocq, is narrowed by names, and is proposed for a name that Coq does not find", () => {
    const space = demo();
    expect(space.command("trace", "rocq", "Demo.User", "-f", "_CoqProject", "--out", "traces").status).toBe(0);
    expect(tracesIn(space, "traces")).toEqual(["Demo.Base", "Demo.User"]);
    expect(space.command(...PROJECT, "Other")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("it has Demo.Base, Demo.Old"),
    });
    for (const names of [["Demo"], []])
      expect(space.command("trace", "coq", ...names, "--out", "my traces")).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("run: proofmill trace coq --project . --out 'my traces'"),
      });
  });

  test("fails for a source that is stale or not compiled, which for plain bindings is a warning", () => {
    const space = demo();
    space.write("src/Old.v", "Definition old := Prop.");
    space.write("src/Broken.v", "Definition broken : Prop := Prop.");
    const project = space.command(...PROJECT, "--quiet");
    expect([project.status, ...project.stderr.trim().split("\n")]).toEqual([
      1,
      'proofmill: error: Demo.Broken cannot be traced: src/Broken.v is not compiled, as there is no src/Broken.vo; run "make"',
      'proofmill: error: Demo.Old is out of date: src/Old.v has changed since src/Old.vo was compiled; run "make"',
    ]);
    const plain = space.command(...PLAIN);
    expect([plain.status, plain.stderr]).toEqual([
      0,
      expect.stringMatching(/warning: Demo.Broken is not traced.*\n.*warning: Demo.Old is out of date/),
    ]);
    // What is not asked for does not count, unless it is required.
    expect(space.command(...PROJECT, "Demo.User").status).toBe(0);
    space.write("src/Base.v", "Definition base := Set.");
    expect(space.command(...PROJECT, "Demo.User")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Demo.Base is out of date"),
    });
  });

  test.for([[PROJECT], [PLAIN]])("removes the trace of a library that is gone, and no other file: %#", ([command]) => {
    const space = demo();
    space.command(...command);
    copyFileSync(space.path("traces/Demo.Old.trace.jsonl"), space.path("traces/Demo.Old.copy.trace.jsonl"));
    space.write("traces/Demo.notes", "mine");
    remove(space, "src/Old", ".v", ".vo", ".glob");
    const { status, stderr } = space.command(...command);
    expect([status, stderr]).toEqual([0, expect.stringContaining("its trace traces/Demo.Old.trace.jsonl has been removed")]);
    expect(stderr).toContain("traces also holds traces of Demo.Old.copy, which Coq does not find");
    expect(tracesIn(space, "traces")).toEqual(["Demo.Base", "Demo.Old.copy", "Demo.User"]);
    expect(space.read("traces/Demo.notes")).toBe("mine");
  });

  test("leaves out a compiled file whose source is gone, and fails if it is still required", () => {
    const space = demo();
    space.command(...PROJECT);
    remove(space, "src/Old", ".v");
    expect(space.command(...PROJECT)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("its source src/Old.v is gone"),
    });
    expect(tracesIn(space, "traces")).toEqual(["Demo.Base", "Demo.User"]);
    remove(space, "src/Base", ".v");
    expect(space.command(...PROJECT)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("which the project still requires"),
    });
    expect(space.command(...PLAIN)).toMatchObject({ status: 0, stderr: expect.stringContaining("only src/Old.vo is left") });
    // A folder without any source is a library that was shipped so.
    remove(space, "src/User", ".v");
    expect(space.command(...PLAIN).stderr).not.toContain("warning");
  });

  test("drops the traces of a file that is no longer listed and of a former name, and keeps those of another project", () => {
    const space = demo("-Q src Demo src/Base.v src/Old.v");
    space.write("other/_CoqProject", "-Q . Demo");
    space.write("other/Theirs.v", "");
    compile(space, ["other", "Demo"], "other/Theirs.v");
    space.command("trace", "coq", "--project", "other", "--out", "traces");
    space.command(...PROJECT);
    space.write("_CoqProject", "-Q src Demo src/Base.v");
    space.command(...PROJECT);
    expect(tracesIn(space, "traces")).toEqual(["Demo.Base", "Demo.Theirs"]);
    space.write("_CoqProject", "-Q src Renamed src/Base.v");
    compile(space, ["src", "Renamed"], "src/Base.v");
    space.command(...PROJECT);
    expect(tracesIn(space, "traces")).toEqual(["Demo.Theirs", "Renamed.Base"]);
  });

  test("traces of a dependency only what is required, and warns if that is stale", () => {
    const space = demo();
    space.write("app/_CoqProject", "-Q ../src Demo -Q . App");
    space.write("app/Main.v", "Require Demo.Base.");
    build(space, "coqc", "-noinit", "-Q", ...DEMO, "-Q", "app", "App", "app/Main.v");
    for (const file of ["src/Base.v", "src/Old.v"]) space.write(file, "");
    const { status, stderr } = space.command("trace", "coq", "--project", "app", "--out", "traces");
    expect([status, stderr.match(/\S+ is out of date/g)]).toEqual([0, ["Demo.Base is out of date"]]);
    expect(tracesIn(space, "traces")).toEqual(["App.Main", "Demo.Base"]);
  });
});

withCoq("a compiled file", () => {
  function compiled() {
    const space = workspace({ "A.v": "Definition a := Prop." });
    compile(space, [".", "Demo"], "A.v");
    return {
      space,
      staleness: () => stalenessOf({ library: "Demo.A", source: space.path("A.v"), compiled: space.path("A.vo") }),
    };
  }

  test("is judged by the digest of its source, whatever the times say, and by the times only without one", () => {
    const { space, staleness } = compiled();
    setTime(space, "A.v", 100);
    expect(staleness()).toBeUndefined();
    space.write("A.v", "Definition a := Set.");
    setTime(space, "A.v", -100);
    expect(staleness()).toBe("changed");
    renameSync(space.path(".A.aux"), space.path("hidden"));
    expect(staleness()).toBe("changed");
    remove(space, "A", ".glob");
    expect(staleness()).toBeUndefined();
    setTime(space, "A.v", 100);
    expect(staleness()).toBe("newer");
  });

  test("is stale after a compilation that has failed, though that has renewed the digest", () => {
    const { space, staleness } = compiled();
    space.write("A.v", "Definition a : Prop := Prop.");
    expect(spawnSync("coqc", ["-noinit", "-Q", ".", "Demo", "A.v"], { cwd: space.folder, timeout: 60_000 }).status).toBe(1);
    expect(staleness()).toBe("unfinished");
  });

  test("is stale after -vok, and up to date after -noglob", () => {
    const { space, staleness } = compiled();
    setTime(space, "A.vo", -100);
    space.write("A.v", "Definition a := Set.");
    build(space, "coqc", "-noinit", "-vok", "-Q", ".", "Demo", "A.v");
    expect(staleness()).toBe("unfinished");
    space.write("A.v", "Definition a := Type.");
    build(space, "coqc", "-noinit", "-noglob", "-Q", ".", "Demo", "A.v");
    expect(staleness()).toBeUndefined();
  });
});

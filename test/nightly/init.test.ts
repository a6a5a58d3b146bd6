import { spawnSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readConfig } from "../../pipeline/nightly/config.ts";
import { LOGIC } from "../support/night.ts";
import { empty } from "../support/projects.ts";
import { MAIN, workspace } from "../support/workspace.ts";

/** Runs `init` on the folder `all` of these files, with only `programs` on the PATH. */
function initialised(files, programs = []) {
  const space = workspace(Object.fromEntries(Object.entries(files).map(([path, text]) => [`all/${path}`, text])));
  symlinkSync(".", space.path("all/loop"));
  for (const name of programs) {
    space.write(`bin/${name}`, "#!/bin/sh\n");
    chmodSync(space.path(`bin/${name}`), 0o755);
  }
  const env = { ...process.env, PATH: space.path("bin") };
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "init", "all"], { cwd: space.folder, env, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("error")]);
  const { packages } = parse(space.read("all/proofmill.yaml"));
  expect(readConfig(space.path("all")).packages).toHaveLength(Object.keys(packages).length);
  return { packages, stderr };
}

const targets = ["lambdapi"];

test("each Coq project below the folder is a package, which needs those whose folders it binds", () => {
  const { packages, stderr } = initialised({
    "libs/base: #1/_RocqProject": "-Q src Base",
    "libs/base: #1/src/_CoqProject": "-Q . Base",
    "app/_CoqProject": '-Q . App\n-Q "../libs/base: #1/src" Base\nMain.v',
    "built/dune-project": "",
    "built/dune": "(vendored_dirs vendor) (rocq.theory (name Built))",
    "built/vendor/lib/dune-project": "",
    "built/vendor/lib/dune": "(rocq.theory (name Lib))",
    "plain-ocaml/dune-project": "",
    ...empty("libs/base: #1/src/A.v", "app/Main.v", "built/B.v", "built/vendor/lib/L.v"),
  });
  expect(packages).toEqual({
    app: { project: "app", needs: ["base-1"], targets },
    built: { project: "built", targets },
    "base-1": { project: "libs/base: #1", targets },
  });
  expect(stderr).toContain('compile all/built/B.v before the run, as with "dune build" in all/built');
});

test("what a run, a trace or a build has written is no library", () => {
  const { packages } = initialised({
    _CoqProject: "-R . Demo",
    ...empty("A.v", "out/old/coq/_CoqProject", "out/old/coq/B.v", "out/a.dk", "reports/a.dk", "_build/default/a.dk"),
    ...empty("traces/Demo.A.trace.jsonl", "traces/.proofmill-projects.json", "logic/_build/default/logic.dk"),
    ...empty("export/coq/.proofmill-files", "export/coq/_CoqProject", "export/coq/C.v"),
    "logic/logic.dk": LOGIC,
  });
  expect(packages).toEqual({
    all: { project: ".", targets },
    logic: { path: ["logic/logic.dk"], targets, options: { from: "dedukti" } },
  });
});

test("a faulty project file is named, and still gets its package", () => {
  const { packages, stderr } = initialised({ _CoqProject: "\n-Q src" });
  expect([packages, stderr]).toEqual([
    { all: { project: ".", targets } },
    expect.stringContaining("all/_CoqProject:2: -Q takes"),
  ]);
});

const THEORY = "(* A comment *)\ntheory Mine\n  imports FOL\nbegin\nend\n";

test("each session of Isabelle is a package, and its theories are not taken for OpenTheory's", () => {
  const { packages } = initialised({
    ROOTS: "first\n",
    "first/ROOT": 'session "My-Logic" = FOL + theories Mine',
    "first/Mine.thy": THEORY,
    "apart/ROOT": "session Apart = FOL + theories Mine",
    "apart/Mine.thy": THEORY,
    "hol/bool.thy": 'name: bool\ndescription: the theory of where we begin\n\nmain {\n  article: "bool.art"\n}\n',
  });
  expect(packages).toEqual({
    "My-Logic": { isabelle: "My-Logic", sessionFolders: ["."], targets },
    Apart: { isabelle: "Apart", sessionFolders: ["apart"], targets },
    hol: { path: ["hol"], targets, options: { from: "opentheory" } },
  });
  const loose = initialised({ "Mine.thy": Buffer.from(`\ufeff${THEORY}`, "utf16le") });
  expect([Object.keys(loose.packages), loose.stderr]).toEqual([
    ["library"],
    expect.stringContaining("no ROOT declares a session for all/Mine.thy"),
  ]);
});

test("a Lambdapi package is elaborated if lambdapi is on the PATH, and is otherwise read as it is", () => {
  const files = { "mine/lambdapi.pkg": "package_name = mine\nroot_path = mine\n", "mine/src/a.lp": "symbol A : TYPE;" };
  expect(initialised(files, ["lambdapi"]).packages).toEqual({ mine: { lambdapi: "mine", targets: ["dedukti"] } });
  const { packages, stderr } = initialised(files);
  expect(packages).toEqual({ mine: { path: ["mine"], targets: ["dedukti"], options: { from: "lambdapi" } } });
  expect(stderr).toContain("there is no lambdapi on the PATH");
});

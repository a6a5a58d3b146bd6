import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UsageError } from "../../pipeline/options.ts";
import { parseDune } from "../../pipeline/tools/coq/dune-syntax.ts";
import { empty, projectIn } from "../support/projects.ts";
import { workspace } from "../support/workspace.ts";

const dune = (files) => workspace({ "dune-project": "(lang dune 3.8)", ...files });
const librariesOf = (files) => Object.keys(projectIn(dune(files)).members).sort();

const BASE = `; The base (of all
(include_subdirs qualified)
(rocq.theory
 (name "My.Base") (synopsis "With ; and \\" and )")
 (modules :standard \\ Skipped sub.Draft))
`;
const WORKSPACE = {
  "base/dune": BASE,
  "user/dune": "(coq.theory (name User) (theories My.Base Installed))",
  ...empty("base/A.v", "base/Skipped.v", "base/sub/B.v", "base/sub/Draft.v", "user/C.v", "user/sub/Unseen.v"),
  ...empty("_build/default/base/A.vo", "_build/default/user/C.vo", "_build/default/user/Old.vo", "_build/default/user/Old.v"),
};

test("each theory of a workspace has its modules, compiled under _build/default", () => {
  const { builder, bindings, members, compiled, orphans } = projectIn(dune(WORKSPACE));
  expect([builder, ...bindings]).toEqual(["dune build", "-Q _build/default/base My.Base", "-Q _build/default/user User"]);
  expect(members).toEqual({ "My.Base.A": "base/A.v", "My.Base.sub.B": "base/sub/B.v", "User.C": "user/C.v" });
  expect(compiled["My.Base.sub.B"]).toBe("_build/default/base/sub/B.vo");
  expect(orphans).toEqual({ "User.Old": "_build/default/user/Old.vo" });
});

test("one theory of a workspace borrows from those that it names", () => {
  for (const path of ["user", "user/dune"]) {
    const { members, borrowed, bindings } = projectIn(dune(WORKSPACE), path);
    expect([Object.keys(members), Object.keys(borrowed), bindings.length]).toEqual([
      ["User.C"],
      ["My.Base.A", "My.Base.sub.B"],
      2,
    ]);
  }
  expect(projectIn(dune(WORKSPACE), "base").bindings).toEqual(["-Q _build/default/base My.Base"]);
});

test("a byte-order mark, CRLF and UTF-16 change nothing", () => {
  const saved = `\ufeff${BASE.replaceAll("\n", "\r\n")}`;
  for (const content of [saved, Buffer.from(saved, "utf16le")])
    expect(projectIn(dune({ ...WORKSPACE, "base/dune": content }))).toEqual(projectIn(dune(WORKSPACE)));
});

test.for([
  ["A B", ["T.A", "T.B"]],
  ["(:standard \\ A) A", ["T.A", "T.B", "T.C"]],
  [":standard \\ (A B \\ B)", ["T.B", "T.C"]],
  ["A Missing", ["T.A", "T.Missing"]],
])("the modules %s", ([modules, libraries]) => {
  expect(librariesOf({ dune: `(coq.theory (name T) (modules ${modules}))`, ...empty("A.v", "B.v", "C.v") })).toEqual(libraries);
});

test("only the folders that dune builds count", () => {
  const folders = ["kept", "_under", "data", "test-1", "test-x", "vendor/lib", "_hidden"];
  const files = folders.flatMap((folder, index) => [
    [`${folder}/dune`, `(coq.theory (name T${index}))`],
    [`${folder}/A.v`, ""],
  ]);
  const top = "(dirs :standard _u{nder,p} \\ t*-[0-9]) (data_only_dirs data) (vendored_dirs vendor)";
  expect(librariesOf({ dune: top, ...Object.fromEntries(files) })).toEqual(["T0.A", "T1.A", "T4.A"]);
});

test("subdir, include, an inner theory, and sources that rules make are followed", () => {
  const files = {
    dune: "(subdir src (include_subdirs qualified) (coq.theory (name Outer)))",
    "src/dune": "(rule (targets Made.v) (action (run ./make.exe)))",
    "src/inner/dune": "(include theory.inc)",
    "src/inner/theory.inc": "(include_subdirs no) (coq.theory (name Inner))",
    ...empty("src/A.v", "src/inner/B.v"),
  };
  expect(projectIn(dune(files)).members).toEqual({
    "Outer.A": "src/A.v",
    "Outer.Made": "_build/default/src/Made.v",
    "Inner.B": "src/inner/B.v",
  });
});

test("the workspace's own plugins are found where dune builds them", () => {
  const files = {
    "plugin/dune": "(library (name tactic) (public_name demo.plugin))",
    "src/dune": "(coq.theory (name T) (plugins demo.plugin))",
    ...empty("src/A.v", "_build/default/plugin/tactic.cmxs", "_build/install/default/lib/demo/META"),
  };
  expect(projectIn(dune(files)).plugins).toEqual(["_build/install/default/lib", "_build/default/plugin"]);
});

test("a project inside another is read from the root in which it has been built", () => {
  const inner = { "inner/dune-project": "", "inner/dune": "(coq.theory (name T))", "inner/A.v": "" };
  for (const built of ["_build/default/inner/A.vo", "inner/_build/default/A.vo"])
    expect(projectIn(dune({ ...inner, [built]: "" }), "inner").compiled).toEqual({ "T.A": built });
});

test("with a _CoqProject too, the one that has compiled the project counts, and never one that is for editors", () => {
  const both = { "src/dune": "(coq.theory (name T))", "src/A.v": "" };
  const builderOf = (project, built, path) =>
    projectIn(dune({ ...both, _CoqProject: project, ...empty(...built) }), path).builder;
  expect(builderOf("-R src T", ["src/A.vo"])).toBe("make");
  expect(builderOf("-R src T", ["_build/default/src/A.vo"])).toBe("dune build");
  const copies = ["_build/default/src/A.v", "_build/default/src/A.vo"];
  for (const path of [".", "_CoqProject"]) expect(builderOf("-R _build/default/src T", copies, path)).toBe("dune build");
  expect(builderOf("-R _build/default/src T", [])).toBe("dune build");
});

test("a dune file that is a program is named, and a loop of symbolic links is walked once", () => {
  const space = dune({
    "src/dune": "(include_subdirs qualified) (coq.theory (name T))",
    "src/A.v": "",
    "made/dune": "(* -*- tuareg -*- *)\nlet",
  });
  for (const name of ["a", "b"]) symlinkSync(".", space.path(`src/${name}`));
  const { members, warnings } = projectIn(space);
  expect([members, warnings]).toEqual([{ "T.A": "src/A.v" }, [expect.stringContaining("made/dune is an OCaml program")]]);
});

test.for([
  ["\n(coq.theory\n (name T)", "dune:2: the parenthesis that opens here is never closed"],
  ["(coq.theory (name T)))", "dune:1: this parenthesis closes nothing"],
  ['(coq.theory\n (name "T))', "dune:2: the string that starts here has no closing quote"],
  ["(coq.theory)", "coq.theory needs a field (name …)"],
  ["(coq.theory (name my-theory))", '"my-theory" is no logical name'],
  ["(coq.theory\u00a0(name T))", "it has a no-break or wide space"],
  ["(coq.theory (name T)\u00a0(modules\u00a0A))", "it has a no-break or wide space"],
  ["(coq.theory (name T) (module A))", 'coq.theory has no field "module"'],
  ["(coq.theory (name T) (modules A/b.v))", '"A/b.v" is no name of a module'],
  ["(coq.theory (name T) (modules (:include list)))", 'only dune can evaluate ":include"'],
  ["(include dune)", '"dune" is included more than once'],
  ["(include lost)", 'there is no file "lost" to include'],
  ["(".repeat(100_000), "lists are nested more than 200 deep"],
  ["(library (name plain))", "is no Coq project"],
])("a fault has its place and its cause: %#", ([text, message]) => {
  expect(() => librariesOf({ dune: text, "A.v": "" })).toThrow(message);
});

const plain = (expression) => expression.text ?? expression.items.map(plain);

test("the escapes of strings are undone", () => {
  const text = '("a\\065\\x42\\n\\\\" "one \\\n    line"\n "\\| to the end ) of it\n)';
  expect(parseDune("dune", text).map(plain)).toEqual([["aAB\n\\", "one line", "to the end ) of it"]]);
});

test("an expression that is written is read back", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.string({ unit: fc.constantFrom(...'ab ;()"\\\n:é') }),
      fc.array(tie("tree"), { maxLength: 4 }),
    ),
  }));
  const written = (each, gap) =>
    Array.isArray(each)
      ? `(${each.map((item) => written(item, gap)).join(gap)})`
      : /^[ab:\\é]+$/.test(each)
        ? each
        : JSON.stringify(each);
  fc.assert(
    fc.property(tree, fc.constantFrom(" ", "\r\n", '; ) "\n'), (each, gap) => {
      expect(parseDune("dune", written(each, gap)).map(plain)).toEqual([each]);
    }),
    { numRuns: 300, seed: 18 },
  );
});

test("any text is read, or refused with its line", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'()"\\|>; \nax0'), maxLength: 30 }), (text) => {
      try {
        expect(parseDune("dune", text).length).toBeLessThanOrEqual(text.length);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
        expect(error.message).toMatch(/^dune:\d+: /);
      }
    }),
    { numRuns: 1000, seed: 18 },
  );
});

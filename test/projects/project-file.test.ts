import { mkdirSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UsageError } from "../../pipeline/options.ts";
import { parseProjectFile, wordsOf } from "../../pipeline/tools/coq/project-file.ts";
import { empty, projectIn } from "../support/projects.ts";
import { workspace } from "../support/workspace.ts";

const read = (text, ...files) => projectIn(workspace({ _CoqProject: text, ...empty(...files) }));

const FULL = `# A comment with -Q old Old
-R theories Demo#the name ends here
-Q "other sources" Other.Deep -I plugin
-arg "-w -all -Q 'more sources' More" -arg -impredicative-set
-docroot doc -native-compiler no
COQDOCFLAGS = "--toc # not a comment"
theories/A.v ./theories/sub/B.v
"other sources/C.v"
plugin/tactic.ml plugin/META.demo
`;
const FILES = [
  "theories/A.v",
  "theories/sub/B.v",
  "theories/Draft.v",
  "other sources/C.v",
  "more sources/D.v",
  "plugin/tactic.ml",
];

test("options, quotes, comments and variables are read, and only the listed files are the project's", () => {
  expect(read(FULL, ...FILES)).toMatchObject({
    bindings: ["-Q more sources More", "-Q other sources Other.Deep", "-R theories Demo"],
    plugins: ["plugin"],
    warnings: [],
  });
  const { members, borrowed } = read(FULL, ...FILES);
  expect(members).toEqual({ "Demo.A": "theories/A.v", "Demo.sub.B": "theories/sub/B.v", "Other.Deep.C": "other sources/C.v" });
  expect(Object.keys(borrowed)).toEqual(["More.D", "Demo.Draft"]);
});

test("a byte-order mark, CR, CRLF and UTF-16 change nothing", () => {
  const saved = `\ufeff${FULL.replaceAll("\n", "\r\n")}`;
  for (const content of [saved, Buffer.from(saved, "utf16le"), FULL.replaceAll("\n", "\r")])
    expect(read(content, ...FILES)).toEqual(read(FULL, ...FILES));
});

test("a listed folder stands for the sources below it", () => {
  const { members } = read("-Q . Demo\nsrc\nTop.v", "src/A.v", "src/sub/B.v", "src/.#A.v", "Top.v", "drafts/C.v");
  expect(Object.keys(members)).toEqual(["Demo.src.A", "Demo.src.sub.B", "Demo.Top"]);
});

test("without listed files, the project has the sources in its own folder, and borrows those of its dependencies", () => {
  const space = workspace({
    "mine/_CoqProject": "-R . Demo\n-Q ../dep Dep\n-R vendor/lib/src Lib",
    ...empty("mine/A.v", "mine/_build/default/A.v", "mine/_opam/lib/X.v", "dep/D.v", "dep/Old.vo"),
    ...empty("mine/out/coq/.proofmill-files", "mine/out/coq/Made.v", "mine/vendor/lib/_CoqProject", "mine/vendor/lib/src/L.v"),
    ...empty("mine/examples/_CoqProject", "mine/examples/E.v", "mine/Old.vo"),
  });
  const { members, borrowed, orphans, warnings } = projectIn(space, "mine");
  expect(members).toEqual({ "Demo.A": "mine/A.v" });
  expect(Object.keys(borrowed).sort()).toEqual(["Demo.examples.E", "Dep.D", "Lib.L"]);
  expect(orphans).toEqual({ "Demo.Old": "mine/Old.vo" });
  expect(warnings).toContainEqual(expect.stringContaining("examples has a project file of its own"));
});

test.for([
  ["an inner binding that comes later renames its folder", "-Q src A -Q src/sub B", ["A.X", "B.Y"]],
  ["an outer binding that comes later covers the inner one", "-Q src/sub B -Q src A", ["A.X", "A.sub.Y"]],
  ["each -R comes after each -Q", "-R src/sub B -Q src A", ["A.X", "B.Y"]],
  ["a logical name may be empty", '-R src ""', ["X", "sub.Y"]],
  ["a variable may stand in a folder", "HOME = src\n-Q $(HOME)/sub B", ["B.Y"]],
  ["a file that no binding covers has its bare name", "src/X.v", ["X"]],
])("%s", ([, text, libraries]) => {
  expect(Object.keys(read(text, "src/X.v", "src/sub/Y.v").members).sort()).toEqual(libraries);
});

test("a file beside the project file that no binding covers is under Top, unless it was compiled by hand", () => {
  expect(read("A.v", "A.v").members).toEqual({ "Top.A": "A.v" });
  expect(read("-I . A.v", "A.v").members).toEqual({ A: "A.v" });
  expect(projectIn(workspace({ ...empty("_CoqProject", "A.v"), "A.glob": "DIGEST NO\nFA\n" })).members).toEqual({ A: "A.v" });
});

test("a listed file that is gone keeps its name, and a folder that is gone is a warning", () => {
  const { members, warnings } = read("-Q src Demo\n-Q lost Lost\nsrc/A.v src/gone/B.v", "src/A.v");
  expect(Object.keys(members)).toEqual(["Demo.A", "Demo.gone.B"]);
  expect(warnings).toEqual([expect.stringMatching(/_CoqProject:2: there is no folder "lost"/)]);
});

test("_RocqProject comes before _CoqProject, and a file of any name can be given", () => {
  const space = workspace({ _RocqProject: "-Q . New", _CoqProject: "-Q . Old", Make: "-Q . Other", "A.v": "" });
  const libraries = [".", "_CoqProject", "Make"].flatMap((path) => Object.keys(projectIn(space, path).members));
  expect(libraries).toEqual(["New.A", "Old.A", "Other.A"]);
});

test.for([
  ['-Q src Demo\n-arg "-w\n', "_CoqProject:2: the string that starts here has no closing quote"],
  ["\n\n-Q src", "_CoqProject:3: -Q takes a folder and a logical name"],
  ["-Q src\nsrc/A.v", '_CoqProject:1: -Q takes a folder and a logical name, and "src/A.v" is no logical name'],
  ["-impredicative-set", "write an option for Coq itself after -arg"],
  ["-Q src Demo\nREADME.md", '_CoqProject:2: "README.md" is neither an option, a source file nor a folder'],
  ["-Q src Demo\nsrc/my-file.v", "Coq takes only an identifier"],
  ["-Q\u00a0src Demo", "it has a no-break or wide space"],
  ["\u2013Q src Demo", "it has a dash"],
  ["-Q $(PROOFMILL_UNSET) Demo", "the variable PROOFMILL_UNSET is set neither"],
  ["FLAGS =", 'the variable "FLAGS" has no value'],
  ["# nothing", "lists no .v file"],
])("a fault has its place and its cause: %#", ([text, message]) => {
  expect(() => read(text, "src/A.v")).toThrow(message);
});

test("loops of symbolic links and deep folders are walked once", () => {
  const deep = "d/".repeat(300);
  const space = workspace({ _CoqProject: "-Q src Demo", ...empty("src/z/A.v", `src/${deep}B.v`, "elsewhere/C.v") });
  mkdirSync(space.path("src/empty"));
  for (const name of ["a", "b", "c"]) symlinkSync(".", space.path(`src/${name}`));
  symlinkSync("z", space.path("src/alias"));
  symlinkSync("../elsewhere", space.path("src/linked"));
  symlinkSync("self", space.path("src/self"));
  expect(Object.keys(projectIn(space).members)).toEqual([`Demo.${deep.replaceAll("/", ".")}B`, "Demo.z.A", "Demo.linked.C"]);
});

test("words are read back, with their lines, however they are spaced, quoted and commented", () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab-=.' #\\é") });
  const gap = fc.constantFrom(" ", "\t", "\n", "\r\n", ' # a "comment\n');
  fc.assert(
    fc.property(fc.array(fc.tuple(word, fc.boolean(), gap)), (parts) => {
      let text = "";
      const expected = parts.map(([each, isQuoted, after]) => {
        const line = text.split("\n").length;
        text += (isQuoted || !/^[^ #]+$/.test(each) ? `"${each}"` : each) + after;
        return { text: each, line };
      });
      expect(wordsOf("file", text)).toEqual(expected);
    }),
    { numRuns: 300, seed: 18 },
  );
});

test("any text is read, or refused with its line", () => {
  const piece = fc.constantFrom("-Q", "-R", "-I", "-arg", "=", '"', "'", "#", "\n", " ", " ", "a", "A.v", ".", "-");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      try {
        expect(parseProjectFile("file", pieces.join("")).listed.every(({ text }) => text !== "")).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
        expect(error.message).toMatch(/^file:\d+: /);
      }
    }),
    { numRuns: 1000, seed: 18 },
  );
});

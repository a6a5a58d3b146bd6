import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../pipeline/options.ts";
import { sessionsIn } from "../../pipeline/tools/isabelle/root-file.ts";
import { parseRoot } from "../../pipeline/tools/isabelle/root-syntax.ts";
import { quoted, Tokens } from "../../pipeline/tools/isabelle/tokens.ts";
import { workspace } from "../support/workspace.ts";

const FULL = String.raw`chapter_definition Mine (slow) description "Our own"
chapter Mine
(* session Hidden = Pure + (* nested *) theories X *)
session "My-Algebra" (main timing) in "src/an algebra" = "HOL-Library" +
  description \<open>Not a \<open>session\<close> of its own\<close>
  options [document = pdf, timeout = 600, quick_and_dirty, shift = -1, scale = 1.5]
  sessions Tools "HOL-Eisbach" \<comment> \<open>for methods\<close>
  directories rings "more/fields"
  theories [document = false] Base (global) "rings/Rings"
  theories "session" Other.Theory
  document_theories Tools.Code_Generator
  document_files (in "paper") "root.tex"
  export_files (in ".") [2] "*:code/**"
  export_classpath
session Second in second = "My-Algebra" + description ‹x›
`;

describe("a ROOT file", () => {
  it("is read with every clause, and without its comments", () => {
    const hidden = [["document", "false"]];
    expect(parseRoot("ROOT", FULL)).toEqual([
      {
        name: "My-Algebra",
        line: 4,
        path: "src/an algebra",
        parent: "HOL-Library",
        options: Object.entries({ document: "pdf", timeout: "600", quick_and_dirty: undefined, shift: "-1", scale: "1.5" }),
        sessions: ["Tools", "HOL-Eisbach"],
        directories: ["rings", "more/fields"],
        theories: [
          { name: "Base", line: 9, isGlobal: true, options: hidden },
          { name: "rings/Rings", line: 9, isGlobal: false, options: hidden },
          { name: "session", line: 10, isGlobal: false, options: [] },
          { name: "Other.Theory", line: 10, isGlobal: false, options: [] },
        ],
      },
      {
        name: "Second",
        line: 15,
        path: "second",
        parent: "My-Algebra",
        options: [],
        sessions: [],
        directories: [],
        theories: [],
      },
    ]);
  });

  it.each([
    ["session A = Pure\n theories B", 'ROOT:2: error: expected "+", but found "theories"'],
    ["session A = HOL-Library +", 'ROOT:1: error: expected "+", but found "-"; a name with "-" in it needs quotes'],
    ["session A =\n theories B", "ROOT:2: error: expected the parent session"],
    ["session A = Pure +\n theories", "ROOT:2: error: expected the name of a theory, but found the end of the file"],
    ['\nsession "A = Pure +', "ROOT:2: error: the string that starts here does not end"],
    ["\n\n(* (* *)\n", "ROOT:3: error: the comment that starts here does not end"],
    ["theory A", 'ROOT:1: error: expected "session" or "chapter", but found "theory"'],
  ])("is refused with the line and the cause: %j", (text, message) => {
    expect(() => parseRoot("ROOT", text)).toThrow(message);
  });

  it("gives sessions or a placed error, however it is damaged", () => {
    fc.assert(
      fc.property(fc.nat(FULL.length), fc.nat(20), fc.string({ maxLength: 3 }), (at, length, inserted) => {
        try {
          for (const { line } of parseRoot("ROOT", FULL.slice(0, at) + inserted + FULL.slice(at + length)))
            expect(line).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(UsageError);
          expect(error.message).toMatch(/^ROOT:\d+: error: /);
        }
      }),
    );
  });

  it("holds any text as one token, once that is quoted", () => {
    const pieces = fc.array(fc.oneof(fc.constantFrom('"', "\\", "(*", "\\<open>", "\n", "\\010"), fc.string({ unit: "binary" })));
    fc.assert(
      fc.property(pieces, (parts) => {
        const tokens = new Tokens("ROOT", quoted(parts.join("")));
        expect([tokens.next().content, tokens.next().kind]).toEqual([parts.join(""), "end"]);
      }),
    );
  });
});

describe("the sessions of a folder", () => {
  it("are those of its ROOT and of the folders in its ROOTS, each once", () => {
    const space = workspace({
      ROOT: "session Top in top = Pure +",
      ROOTS: "# comment\r\n\r\nan entry\r\n.\r\n",
      "an entry/ROOT": 'session "An-Entry" = Top +',
    });
    expect(sessionsIn(space.folder)).toEqual([
      { name: "Top", folder: space.path("top") },
      { name: "An-Entry", folder: space.path("an entry") },
    ]);
    expect(sessionsIn(space.path("top"))).toEqual([]);
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${FULL}`)],
    ["CRLF", Buffer.from(FULL.replaceAll("\n", "\r\n"))],
    ["UTF-16", Buffer.from(`\ufeff${FULL}`, "utf16le")],
  ])("are the same with %s", (_, bytes) => {
    expect(sessionsIn(workspace({ ROOT: bytes }).folder).map(({ name }) => name)).toEqual(["My-Algebra", "Second"]);
  });

  it.each([
    [{ ROOTS: "\ngone" }, "ROOTS:2: error: gone is not a folder with a ROOT or ROOTS file"],
    [{ ROOT: "session A = Pure +\nsession A in a = Pure +" }, "ROOT:2: error: session A is declared already"],
    [{ ROOT: 'session A in "$NO_SUCH_SETTING/a" = Pure +' }, "ROOT:1: error: the path $NO_SUCH_SETTING/a needs the setting"],
  ])("are refused with the file and the line: %j", (files, message) => {
    expect(() => sessionsIn(workspace(files).folder)).toThrow(message);
  });
});

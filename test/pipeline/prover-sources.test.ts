/** What a user is told who gives proofmill a prover's own files. */
import { spawnSync } from "node:child_process";
import { chmodSync, realpathSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shellCommand } from "../../pipeline/sources/shell-words.ts";
import { Sources } from "../../pipeline/sources/sources.ts";
import { withCoq } from "../support/coq.ts";
import { setVariable } from "../support/environment.ts";
import { MAIN, workspace } from "../support/workspace.ts";

const THEORY = "(* A comment: first *)\nsection ‹Foo›\ntheory Foo\n  imports Main\nbegin\nend\n";
const PACKAGE = "# theory Foo imports Main begin\nname: foo\ndescription: a theory that imports nothing\nmain {\n}\n";
const ROOT =
  '(* session Old = HOL *)\nchapter AFP\nsession "My Session" (AFP) = HOL +\n  theories Foo\nsession Two in sub = Pure\n';
const commandsIn = (message) => message.split("\n").flatMap((line) => (line.startsWith("  ") ? line.trim() : []));

/** The commands that are proposed, with `@` for the workspace. */
function adviceOn(files, input, from) {
  const space = workspace(files);
  if ("bin/rocq" in files) chmodSync(space.path("bin/rocq"), 0o755);
  setVariable("PATH", space.path("bin"));
  try {
    return new Sources({ inputs: [space.path(input)], ...(from && { from }) }).inputs.map(({ name }) => name);
  } catch (error) {
    return commandsIn(error.message.replaceAll(space.folder, "@").replaceAll(realpathSync("."), "."));
  }
}

test.each([
  [{ "lib/Foo.v": "" }, "lib/Foo.v", ["coqc -Q @/lib Lib @/lib/Foo.v", "proofmill trace coq Lib.Foo -Q @/lib Lib --out traces"]],
  [
    { "my lib/Foo'.v": "", "bin/rocq": "" },
    "my lib/Foo'.v",
    [
      "rocq compile -Q '@/my lib' Project '@/my lib/Foo'\\''.v'",
      "proofmill trace coq 'Project.Foo'\\''' -Q '@/my lib' Project --out traces",
    ],
  ],
  [{ "p/_CoqProject": "", "p/a/b/Foo.v": "" }, "p/a/b/Foo.v", ["proofmill trace coq --project @/p --out traces"]],
  [{ "p/dune-project": "", "p/Foo.vo": "" }, "p/Foo.vo", ["proofmill trace coq --project @/p --out traces"]],
  [{ "p/_RocqProject": "" }, "p/_RocqProject", ["proofmill trace coq --project @/p --out traces"]],
  [{ "p/q/_CoqProject": "", "p/q/Foo.v": "", "p/README": "" }, "p", ["proofmill trace coq --project @/p/q --out traces"]],
  [{ "Foo.thy": THEORY }, "Foo.thy", ["proofmill trace isabelle @/Foo.thy --out traces"]],
  [{ "Foo.thy": Buffer.from(`\ufeff${THEORY}`, "utf16le") }, "Foo.thy", ["proofmill trace isabelle @/Foo.thy --out traces"]],
  [
    { "s/ROOT": ROOT, "s/Foo.thy": THEORY },
    "s",
    ["proofmill trace isabelle 'My Session' -d @/s --out traces", "proofmill trace isabelle Two -d @/s --out traces"],
  ],
  [
    { "src/A/B.lagda.md": "```agda\nmodule A.B where\n```" },
    "src/A/B.lagda.md",
    ["mkdir -p ./agda-export", "stack exec -- Agda2Dedukti-exe --dk --outDir=./agda-export/ -i @/src @/src/A/B.lagda.md"],
  ],
])("of %j, the input %s gets the commands that come first", (files, input, commands) => {
  expect(adviceOn(files, input)).toEqual(commands);
});

test("what proofmill can read is still read", () => {
  expect(adviceOn({ "foo.thy": PACKAGE }, "foo.thy")).toEqual(["foo.thy"]);
  expect(adviceOn({ "p/foo.thy": PACKAGE, "p/Foo.thy": THEORY, "p/Foo.v": "", "p/m.dk": "" }, "p")).toEqual(["foo.thy", "m"]);
  expect(adviceOn({ "m.v": "" }, "m.v", "dedukti")).toEqual(["m"]);
  expect(adviceOn({ "Foo.thy": THEORY }, "Foo.thy", "isabelle")).toEqual(["proofmill trace isabelle @/Foo.thy --out traces"]);
});

test.each([["convert", "--to", "lambdapi", "--out", "out"], ["check"], ["import"]])("%s exits with 2", (...words) => {
  const { status, stderr } = workspace({ "Foo.thy": THEORY }).command(...words, "Foo.thy");
  expect([status, commandsIn(stderr)]).toEqual([2, ["proofmill trace isabelle Foo.thy --out traces"]]);
});

test("a shell reads each word back as it was", () => {
  const word = fc.oneof(fc.string(), fc.constantFrom("$(exit 1)", "~", "a\nb", "*", "it's", "é"));
  const words = fc.sample(word, 200);
  const { stdout } = spawnSync("sh", ["-c", shellCommand("printf", "%s\\0", ...words)], { encoding: "utf8" });
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});

withCoq("pasted into a shell, the commands give a trace", () => {
  const FIRST = "Definition one := 1.\n";
  const paste = (space, input) => {
    const commands = commandsIn(space.command("check", input).stderr);
    const script = [`proofmill() { ${shellCommand(process.execPath, MAIN)} "$@"; }`, "rm -rf traces", ...commands].join("\n");
    expect(spawnSync("sh", ["-ec", script], { cwd: space.folder, encoding: "utf8" })).toMatchObject({ status: 0 });
    return Object.keys(space.snapshot("traces")).filter((file) => /^\w.*\.jsonl$/.test(file) && !file.startsWith("Coq."));
  };

  test("of a file whose name is no identifier, and then of its compiled file", () => {
    const space = workspace({ "it's mine/my-file.v": FIRST });
    expect(paste(space, "it's mine/my-file.v")).toEqual(["Project.my_file.trace.jsonl"]);
    expect(paste(space, "it's mine/my_file.vo")).toEqual(["Project.my_file.trace.jsonl"]);
  });

  test("of a folder whose files require each other", () => {
    const space = workspace({ "lib/sub/Z.v": FIRST, "lib/A.v": "Require Lib.sub.Z.\nDefinition two := S Z.one.\n" });
    expect(paste(space, "lib")).toEqual(["Lib.A.trace.jsonl", "Lib.sub.Z.trace.jsonl"]);
  });
});

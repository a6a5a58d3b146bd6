import { expect, test, vi } from "vitest";
import { progressDisplay } from "../../cli/progress.ts";
import { EXAMPLE, workspace } from "../support/workspace.ts";

const TARGET = ["--to", "dedukti", "--out", "out"];

test.each([
  [["convert", EXAMPLE, "--out", "out"], "--to"],
  [
    ["convert", EXAMPLE, "--to", "lambdapy", "--out", "out"],
    'unknown target format "lambdapy": choose from dedukti, lambdapi, omdoc',
  ],
  [["convert", EXAMPLE, ...TARGET, "--via", "magic"], 'unknown stage "magic"'],
  [["convert", EXAMPLE, ...TARGET, "--only", "nothing"], "no declaration and no module has that name"],
  [["convert", EXAMPLE, "--to", "dedukti", "--out", "notes.txt"], "cannot be written"],
  [["import", EXAMPLE, "--jobs", "0"], "--jobs must be"],
  [["import", EXAMPLE, "--package", "../x"], "--package must be"],
  [["import", EXAMPLE, "--store", "notes.txt"], "cannot be opened"],
  [["import", EXAMPLE, "-I", "absent"], "no such folder"],
  [["import", "absent.dk"], "no such file or folder"],
  [["import", "notes.txt"], "name its format with --from"],
  [["import", "packed"], "unpack packed/library.tar.xz first"],
  [["export", ...TARGET], "there is no store"],
  [["convrt"], "Did you mean convert?"],
])("wrong usage %# exits with 2 and says why", (words, cause) => {
  const space = workspace({ "notes.txt": "A : Type.", "packed/library.tar.xz": "" });
  expect(space.command(...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("help and formats go to stdout", () => {
  const space = workspace();
  expect(space.command("convert", "--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/--only.*Examples:/s) });
  expect(space.command("formats").stdout).toMatch(/Sources.*dedukti.*lambdapi.*Targets.*omdoc/s);
});

test("--from reads any file name, and --quiet says nothing when all is well", () => {
  const space = workspace({ "notes.txt": "A : Type. #OTHER pragma." });
  expect(space.command("convert", "notes.txt", "--from", "dedukti", "--to", "lambdapi", "--out", "out", "--quiet")).toMatchObject(
    { status: 0, stdout: "", stderr: "" },
  );
  expect(space.read("out/lambdapi/notes.lp")).toBe("constant symbol A : TYPE;\n");
});

test("a name cannot steer the terminal", () => {
  const { stderr } = workspace({ "a.dk": "c : {|\x1b[2J|}." }).run("import", "a.dk");
  expect(stderr).toContain("\\x1b[2J is not declared");
});

test.each([
  [true, /^(\r[^\n]*)+\rimport \[#{5}\.{15}\] 1\/4, about 6 s left {2}nat.*\r.\[K$/s],
  [false, /^import: 1 of 4 units, about 6 s left\n$/],
])("progress has an estimate, and is redrawn only on a terminal (%s)", (isTTY, expected) => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
  let text = "";
  const write = (piece) => {
    text += piece;
  };
  const display = progressDisplay({ isTTY, write }, () => Date.now());
  display.update({ phase: "import", done: 0, total: 4, fraction: 0, subject: "" });
  display.update({ phase: "import", done: 1, total: 4, fraction: 0.25, subject: "nat" });
  vi.advanceTimersByTime(2000);
  display.close();
  vi.useRealTimers();
  expect(text).toMatch(expected);
});

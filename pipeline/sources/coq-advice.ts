/** The commands that take Coq's own files to traces. */

import { basename, dirname, join, resolve } from "node:path";
import { bytesOf } from "../files/file-part.ts";
import { statOf } from "../files/file-system.ts";
import { firstOnPath } from "../files/programs.ts";
import { asOperand, shellCommand, TRACES } from "./shell-words.ts";

export const COQ_PROJECT_FILES = ["_CoqProject", "_RocqProject", "dune-project"];
const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_']*$/u;
/** The roots of the libraries that come with the prover, and that it finds by itself. */
const STANDARD_ROOTS = ["Coq", "Corelib", "Stdlib", "Ltac2"];

/** `files` are the `.v` and `.vo` files and the project files that the input is, or that it holds if it is a folder. */
export function coqCommands(input: string, files: readonly string[]): string[] {
  const isFolder = files[0] !== input;
  const folder = isFolder ? input : dirname(input);
  const nested = files.filter((file) => COQ_PROJECT_FILES.includes(basename(file))).map((file) => dirname(file));
  const project = projectAbove(folder);
  if (project !== undefined || nested.length > 0)
    return (project === undefined ? [...new Set(nested)] : [project]).map((each) => trace("--project", asOperand(each)));
  const sources = files.filter((file) => file.endsWith(".v"));
  const compiled = sources.length === 0 ? traceOfCompiled(files[0]!, isFolder) : undefined;
  if (compiled !== undefined) return [compiled];
  return sources.length > 1 || isFolder ? compileFolder(folder) : compileFile(input.replace(/\.vo$/, ".v"));
}

const trace = (...words: readonly string[]): string => shellCommand("proofmill", "trace", "coq", ...words, "--out", TRACES);

function projectAbove(start: string): string | undefined {
  for (let folder = start; ; folder = join(folder, "..")) {
    if (COQ_PROJECT_FILES.some((name) => statOf(join(folder, name))?.isFile())) return folder;
    if (resolve(folder) === resolve(folder, "..")) return undefined;
  }
}

/** Rocq may come with a `coqc` beside it, and an older Coq may lie further down the PATH, or further up. */
export const isRocqFirst = (): boolean => firstOnPath(["rocq", "coqc"]) === "rocq";

/** Rocq has one program with subcommands. */
function tool(name: "compile" | "dep"): string[] {
  return isRocqFirst() ? ["rocq", name] : [name === "compile" ? "coqc" : "coqdep"];
}

/** The logical name that we propose for a folder: its own name, if Coq allows that. */
function rootFor(folder: string): string {
  const name = basename(resolve(folder)).replace(/^[a-z]/, (letter) => letter.toUpperCase());
  return /^[A-Z]\w*$/.test(name) && !STANDARD_ROOTS.includes(name) ? name : "Project";
}

/** Coq compiles no file whose name is not an identifier, so such a file is copied first. */
function compileFile(file: string): string[] {
  const folder = dirname(file);
  const stem = basename(file, ".v");
  const name = IDENTIFIER.test(stem) ? stem : stem.replace(/[^\p{L}\p{N}_]/gu, "_").replace(/^(?!\p{L})/u, "M");
  const source = asOperand(join(folder, `${name}.v`));
  const binding = ["-Q", asOperand(folder), rootFor(folder)];
  return [
    ...(name === stem ? [] : [shellCommand("cp", "-i", asOperand(file), source)]),
    shellCommand(...tool("compile"), ...binding, source),
    trace(`${rootFor(folder)}.${name}`, ...binding),
  ];
}

function compileFolder(folder: string): string[] {
  const root = rootFor(folder);
  const inOrder = `${shellCommand(...tool("dep"), "-sort", "-Q", ".", root)} $(find . -name '*.v')`;
  const compiling = `for file in $(${inOrder}); do ${shellCommand(...tool("compile"), "-Q", ".", root)} "$file"; done`;
  return [`(${shellCommand("cd", asOperand(folder))} && ${compiling})`, trace(root, "-Q", asOperand(folder), root)];
}

/** A `.vo` file can be loaded only under the name that it was compiled with. With `isWhole`, all under the same root are traced. */
function traceOfCompiled(file: string, isWhole: boolean): string | undefined {
  const steps = logicalNameOf(file);
  if (steps.length < 2) return undefined;
  const root = steps.slice(0, -1);
  if (STANDARD_ROOTS.includes(root[0]!)) return trace((isWhole ? root : steps).join("."));
  let folder = dirname(file);
  for (; root.length > 1 && basename(resolve(folder)) === root.at(-1); root.pop()) folder = join(folder, "..");
  return trace((isWhole ? root : steps).join("."), "-Q", asOperand(folder), root.join("."));
}

/** In a `.vo` file, the headers of the file, of its first segment and of a record come before the library's name. */
const NAME_OFFSET = 37;
/** The codes of OCaml's marshalling for a list's cell and its end, and for a string whose length follows or is added to the code. */
const CODES = { cell: 0xa0, end: 0x40, string: 0x09, shortString: 0x20 };

/** The name is stored as a list of its steps, with the last one first. It is empty if the file has another layout. */
function logicalNameOf(file: string): string[] {
  const bytes = bytesOf(file, 4096);
  const steps: string[] = [];
  let at = NAME_OFFSET;
  while (bytes[at] === CODES.cell) {
    const isShort = bytes[at + 1] !== CODES.string;
    const length = isShort ? bytes[at + 1]! - CODES.shortString : bytes[at + 2]!;
    const start = at + (isShort ? 2 : 3);
    if (!(length > 0)) return [];
    at = start + length;
    steps.unshift(bytes.toString("utf8", start, at));
  }
  return bytes[at] === CODES.end && steps.at(-1) === basename(file, ".vo") ? steps : [];
}

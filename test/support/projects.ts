/** Coq projects for tests. They do without Coq's prelude, so that tracing and converting them takes no time. */
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import { readProject } from "../../pipeline/tools/coq/find-project.ts";

/** Runs a build tool in the workspace, and insists that it succeeds. */
export function build(space, program, ...words) {
  const { status, stderr } = spawnSync(program, words, { cwd: space.folder, encoding: "utf8", timeout: 120_000 });
  if (status !== 0) throw new Error(`${program} has failed: ${stderr}`);
}

/** Compiles files with `-Q <folder> <name>`, in the order given. */
export function compile(space, [folder, name], ...files) {
  for (const file of files) build(space, "coqc", "-noinit", "-Q", folder, name, file);
}

export const hasProgram = (name) => spawnSync(name, ["--version"], { timeout: 60_000 }).status === 0;

/** The libraries that have a trace in a folder. */
export const tracesIn = (space, folder) =>
  Object.keys(space.snapshot(folder)).flatMap((file) => /^(.*)\.trace\.jsonl$/.exec(file)?.[1] ?? []);

/** A project in short, with paths from the workspace. Each library is given with its source. */
export function projectIn(space, path = ".") {
  const project = readProject(space.path(path));
  const short = (absolute) => relative(space.folder, absolute) || ".";
  const table = (libraries, key) => Object.fromEntries(libraries.map((each) => [each.library, short(each[key])]));
  return {
    builder: project.builder,
    bindings: project.bindings.map(({ folder, name, recursive }) => `${recursive ? "-R" : "-Q"} ${short(folder)} ${name}`),
    plugins: project.pluginFolders.map(short),
    members: table(project.members, "source"),
    compiled: table(project.members, "compiled"),
    borrowed: table(project.borrowed, "source"),
    orphans: table(project.orphans, "compiled"),
    warnings: project.warnings,
  };
}

/** Empty files, for tests that only read a project. */
export const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

/** Our own -noinit files for the later releases of Coq, and the traces that two of those releases have written of them. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { firstOnPath } from "../../pipeline/files/programs.ts";
import { ROOT, snapshotOf, workspace } from "./workspace.ts";

const FOLDER = join(ROOT, "test/coq/releases");

/** In the order of their dependencies, each with the first release that compiles it. */
const SOURCES = { Basis: 8.2, Sorts: 8.2, Strings: 8.2, Nested: 8.2, Rules: 8.2, Templates: 9.0, Eliminations: 9.2 };

export const RECORDED = ["8.20", "9.2"];
export const recordedFolder = (release) => join(FOLDER, release);

/** A workspace with the recorded traces of a release in `traces`. */
export function recorded(release) {
  const files = Object.keys(snapshotOf(recordedFolder(release)));
  return workspace(
    Object.fromEntries(files.map((file) => [`traces/${file}`, readFileSync(join(recordedFolder(release), file))])),
  );
}

/** The prover that `trace coq` would take: the words that start its compiler, and its release. */
export function proverOnPath() {
  const program = firstOnPath(["rocq", "coqc"]);
  if (program === undefined) return undefined;
  const release = /^\d+\.\d+/.exec(spawnSync(program, ["--print-version"], { encoding: "utf8" }).stdout)?.[0];
  return { compiler: program === "rocq" ? ["rocq", "compile"] : ["coqc"], release };
}

/** A workspace with new traces in `traces`, by a prover from 8.20 on. */
export function tracedAnew({ compiler: [program, ...words], release }) {
  const space = workspace();
  for (const [name] of Object.entries(SOURCES).filter(([, since]) => since <= Number(release))) {
    space.write(`project/${name}.v`, readFileSync(join(FOLDER, "sources", `${name}.v`)));
    const flags = ["-noinit", ...(name === "Rules" ? ["-allow-rewrite-rules"] : []), "-Q", "project", "Mine"];
    const { status, stderr } = spawnSync(program, [...words, ...flags, `project/${name}.v`], {
      cwd: space.folder,
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(stderr);
  }
  const { status, stderr } = space.command("trace", "coq", "Mine", "-Q", "project", "Mine", "--out", "traces");
  if (status !== 0) throw new Error(stderr);
  return space;
}

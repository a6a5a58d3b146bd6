/** The user's Coq or Rocq: which release it is, and where its libraries lie. */

import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { $ } from "zx";
import { statOf, visibleIn } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { isRocqFirst } from "../../sources/coq-advice.ts";
import { knownReleases, PRODUCTS, type Release, releaseOf } from "./releases.ts";

export const INSTALL =
  "On Debian 12, run: apt install coq libcoq-core-ocaml-dev. With opam, run: opam install rocq-core.9.2.0 rocq-stdlib";

/** A folder whose files are libraries under a logical name. With `recursive`, as with Coq's `-R`, their short names are known too. */
export interface Binding {
  readonly folder: string;
  readonly name: string;
  readonly recursive?: boolean;
}

export interface Prover {
  /** The words that start its compiler. */
  readonly compiler: readonly string[];
  readonly release: Release;
  /** The folder with `theories` and `user-contrib`. */
  readonly home: string;
  /** The folder of its package of OCaml libraries, and the `ocamlfind` that it was built with. */
  readonly runtime: string;
  readonly ocamlfind: string;
}

export const quietly = $({ nothrow: true, quiet: true });

/** The prover that comes first on the PATH. */
export async function insistOnCoq(): Promise<Prover> {
  const needs = `tracing needs ${knownReleases()}`;
  const compiler = isRocqFirst() ? ["rocq", "compile"] : ["coqc"];
  const asked = await quietly`${compiler} --print-version`;
  if (!asked.ok) throw new UsageError(`${needs}, and there is no coqc or rocq on the PATH that runs. ${INSTALL}`);
  const version = asked.stdout.trim().split(/\s/)[0]!;
  const release = releaseOf(version);
  if (release === undefined) throw new UsageError(`${needs}, and ${compiler[0]} is version ${version}. ${INSTALL}`);

  const { stdout, stderr } = await quietly`${compiler} -config`;
  const setting = (key: string): string => {
    const value = new RegExp(`^${key}=(.+)$`, "m").exec(stdout)?.[1];
    if (value === undefined)
      throw new UsageError(`${compiler[0]} is not installed whole: ${stderr.trim() || `it has no ${key}`}`);
    return value;
  };
  return {
    compiler,
    release,
    home: resolve(setting("COQLIB")),
    runtime: resolve(setting("COQCORELIB")),
    ocamlfind: setting("OCAMLFIND"),
  };
}

/** Where Coq finds compiled libraries, with `bindings` or by itself. */
export async function libraryFolders(bindings: readonly Binding[]): Promise<Binding[]> {
  const { home, release } = await insistOnCoq();
  const { root, pathVariables } = PRODUCTS[release.product];
  const listed = (variable: string): string[] => (process.env[variable] ?? "").split(delimiter).filter(Boolean);
  const data = [process.env.XDG_DATA_HOME || join(homedir(), ".local/share"), ...listed("XDG_DATA_DIRS")];
  const contributed = [
    join(home, "user-contrib"),
    ...pathVariables.flatMap(listed),
    ...data.map((folder) => join(folder, "coq")),
  ];
  return [{ folder: join(home, "theories"), name: root }, ...contributed.map((folder) => ({ folder, name: "" })), ...bindings];
}

/** Their logical names. */
export async function installedLibraries(bindings: readonly Binding[]): Promise<string[]> {
  const all = await libraryFolders(bindings);
  return [...new Set(all.flatMap(({ folder, name }) => librariesIn(folder, name === "" ? [] : [name], 0)))];
}

function librariesIn(folder: string, steps: readonly string[], depth: number): string[] {
  if (!statOf(folder)?.isDirectory() || depth > 32) return [];
  return visibleIn(folder).flatMap((path) => {
    const [, step, compiled] = /(?:^|[/\\])([\p{L}_][\p{L}\p{N}_']*)(\.vo)?$/u.exec(path) ?? [];
    if (step === undefined) return [];
    return compiled === undefined ? librariesIn(path, [...steps, step], depth + 1) : [[...steps, step].join(".")];
  });
}

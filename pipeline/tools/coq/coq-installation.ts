/** The user's Coq: whether it is the one that the tracer is written for, where its libraries lie, and the tracer built against it. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { $ } from "zx";
import { hashOf } from "../../../stores/store.ts";
import { statOf, visibleIn } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";

const INSTALL = "On Debian 12, run: apt install coq libcoq-core-ocaml-dev. With opam, run: opam install coq.8.16.1";
export const PLUGIN = "proofmill-tracer.plugin";
const META = 'package "plugin" (\n  requires = "coq-core.vernac"\n  plugin(native) = "tracer.cmxs"\n)\n';

/** A folder whose files are libraries under a logical name. With `recursive`, as with Coq's `-R`, their short names are known too. */
export interface Binding {
  readonly folder: string;
  readonly name: string;
  readonly recursive?: boolean;
}

export const quietly = $({ nothrow: true, quiet: true });

export async function insistOnCoq(): Promise<void> {
  const { ok, stdout } = await quietly`coqc --print-version`;
  if (!ok) throw new UsageError(`tracing needs Coq 8.16, and there is no coqc on the PATH. ${INSTALL}`);
  if (!/^8\.16\b/.test(stdout))
    throw new UsageError(`tracing needs Coq 8.16, and coqc is version ${stdout.split(/\s/)[0]}. ${INSTALL}`);
}

/** Builds the plugin unless the cache has it, and gives the folder to put on `OCAMLPATH`, with the hash of the plugin's source. */
export async function buildTracer(): Promise<{ readonly folder: string; readonly hash: string }> {
  const source = readFileSync(new URL("../../../../data/coq-tracer/tracer.ml", import.meta.url));
  const found = await quietly`ocamlfind query coq-core.vernac`;
  const library = join(found.stdout.trim(), "vernac.cmxa");
  if (!found.ok || !existsSync(library))
    throw new UsageError(`the tracer is built on first use, and needs Coq's OCaml libraries. ${INSTALL}`);
  const hash = hashOf(source);
  const cache = cacheFolder();
  const folder = join(cache, `coq-tracer-${hashOf(hash + hashOf(readFileSync(library))).slice(0, 16)}`);
  if (existsSync(folder)) return { folder, hash };
  const scratch = mkdtempSync(join(cache, "building-"));
  try {
    const cwd = join(scratch, PLUGIN.split(".")[0]!);
    mkdirSync(cwd);
    writeFileSync(join(cwd, "tracer.ml"), source);
    writeFileSync(join(cwd, "META"), META);
    const built = await quietly({
      cwd,
    })`ocamlfind ocamlopt -shared -rectypes -thread -package coq-core.vernac -o tracer.cmxs tracer.ml`;
    if (!built.ok) throw new UsageError(`the tracer cannot be built. ${INSTALL}\n${built.stderr.trim()}`);
    renameSync(scratch, folder);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return { folder, hash };
}

function cacheFolder(): string {
  const own = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "proofmill");
  try {
    mkdirSync(own, { recursive: true });
    return own;
  } catch {
    return mkdtempSync(join(tmpdir(), "proofmill-"));
  }
}

/** Where Coq finds compiled libraries, with `bindings` or by itself. */
export async function libraryFolders(bindings: readonly Binding[]): Promise<Binding[]> {
  const root = (await quietly`coqc -where`).stdout.trim();
  const data = [
    process.env.XDG_DATA_HOME || join(homedir(), ".local/share"),
    ...(process.env.XDG_DATA_DIRS ?? "").split(delimiter),
  ];
  const contributed = [
    join(root, "user-contrib"),
    ...(process.env.COQPATH ?? "").split(delimiter),
    ...data.filter(Boolean).map((folder) => join(folder, "coq")),
  ];
  return [{ folder: join(root, "theories"), name: "Coq" }, ...contributed.map((folder) => ({ folder, name: "" })), ...bindings];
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

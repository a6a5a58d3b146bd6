/** The tracer as a plugin of the user's prover: built on first use from the shared part and its release's layer, and then cached. */

import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { hashOf } from "../../../stores/store.ts";
import { dataPath } from "../../files/data.ts";
import { hashFile } from "../../files/file-hash.ts";
import { UsageError } from "../../options.ts";
import { INSTALL, type Prover, quietly } from "./coq-installation.ts";
import { PRODUCTS, type Release } from "./releases.ts";

const PACKAGE = "proofmill-tracer";
export const PLUGIN = `${PACKAGE}.plugin`;

/** The shared modules, in the order of their dependencies. The layer comes between the two lists. */
const BELOW_LAYER = ["json", "views"];
const ABOVE_LAYER = ["universes", "terms", "declarations", "seals", "modules", "orders"];

export interface Plugin {
  /** What `OCAMLPATH` must be for the prover to find it. */
  readonly searchPath: string;
  /** That of its source. */
  readonly hash: string;
}

/** The text of each file, by the name under which it is compiled. */
function sourcesOf({ layer }: Release): [name: string, text: string][] {
  const read = (path: string): string => readFileSync(dataPath(`coq-tracer/${path}.ml`), "utf8");
  const shared = (name: string): [string, string] => [`trace_${name}.ml`, read(`trace_${name}`)];
  const own = layer.map((name): [string, string] => [
    name === layer.at(-1) ? "trace_release.ml" : `${name}.ml`,
    read(`releases/${name}`),
  ]);
  return [...BELOW_LAYER.map(shared), ...own, ...ABOVE_LAYER.map(shared)];
}

export async function buildTracer(prover: Prover): Promise<Plugin> {
  const library = join(prover.runtime, "vernac", "vernac.cmxa");
  if (!existsSync(library))
    throw new UsageError(
      `the tracer is built on first use, and needs the prover's OCaml libraries, such as ${library}. ${INSTALL}`,
    );
  const sources = sourcesOf(prover.release);
  const hash = hashOf(JSON.stringify(sources));
  const cache = cacheFolder();
  const folder = join(cache, `coq-tracer-${hashOf(hash + (await hashFile(library))).slice(0, 16)}`);
  // Another release's libraries may be installed too, so the prover's own come first.
  const searchPath = [folder, dirname(prover.runtime), process.env.OCAMLPATH].filter(Boolean).join(delimiter);
  if (existsSync(folder)) return { searchPath, hash };
  const scratch = mkdtempSync(join(cache, "building-"));
  try {
    await compile(prover, sources, join(scratch, PACKAGE), searchPath);
    renameSync(scratch, folder);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return { searchPath, hash };
}

async function compile(prover: Prover, sources: readonly [string, string][], cwd: string, searchPath: string): Promise<void> {
  const { product, compilerFlags = [] } = prover.release;
  const requires = `${PRODUCTS[product].runtime}.vernac`;
  mkdirSync(cwd);
  for (const [name, text] of sources) writeFileSync(join(cwd, name), text);
  writeFileSync(join(cwd, "META"), `package "plugin" (\n  requires = "${requires}"\n  plugin(native) = "tracer.cmxs"\n)\n`);
  // A plugin must be compiled by the very OCaml that has built the prover, and that lies beside its `ocamlfind`.
  const tools = isAbsolute(prover.ocamlfind) ? [dirname(prover.ocamlfind)] : [];
  const env = { ...process.env, OCAMLPATH: searchPath, PATH: [...tools, process.env.PATH].join(delimiter) };
  const flags = ["-shared", "-thread", "-w", "-a", ...compilerFlags, "-package", requires, "-o", "tracer.cmxs"];
  const built = await quietly({ cwd, env })`ocamlfind ocamlopt ${flags} ${sources.map(([name]) => name)}`;
  if (!built.ok) throw new UsageError(`the tracer cannot be built. ${INSTALL}\n${built.stderr.trim()}`);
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

/** The folder that `trace lambdapi` writes: a package for each package of the source, and an index that tells what is up to date. */
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { compareText } from "../../../graph/uri.ts";
import { type Hash, hashOf } from "../../../stores/store.ts";
import { statOf } from "../../files/file-system.ts";
import { writePackage } from "../../files/output.ts";
import type { SourceModule } from "./modules.ts";
import type { Trace } from "./trace-text.ts";

export interface KeyedTrace extends Trace {
  /** The hash of all that the trace depends on. */
  readonly key: Hash;
}

const INDEX_FILE = ".proofmill-lambdapi.json";
/** By the paths of the traces. `hash` is that of the text, so that a trace which somebody has edited is made again. */
const INDEX = z.record(
  z.string(),
  z.object({
    key: z.string(),
    hash: z.string(),
    admitted: z.record(z.string(), z.string()),
    warnings: z.array(z.object({ line: z.number(), message: z.string() })),
  }),
);

const rootOf = ({ tracePath, rootLength }: SourceModule): string => tracePath.slice(0, rootLength).join(".");
const fileOf = (module: SourceModule): string => `${[rootOf(module), ...module.tracePath.slice(module.rootLength)].join("/")}.lp`;

/** Gives the trace that an earlier run has left for a module, if it has this key. */
export function earlierTraces(out: string): (module: SourceModule, key: Hash) => KeyedTrace | undefined {
  const index = readIndex(join(out, INDEX_FILE));
  return (module, key) => {
    const entry = index[fileOf(module)];
    const file = join(out, fileOf(module));
    if (entry?.key !== key || !statOf(file)?.isFile()) return undefined;
    const text = readFileSync(file, "utf8");
    return hashOf(text) === entry.hash ? { ...entry, text } : undefined;
  };
}

/** An index that is missing or damaged only means that everything is traced again. */
function readIndex(file: string): z.infer<typeof INDEX> {
  try {
    return INDEX.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch {
    return {};
  }
}

/** Removes the traces of an earlier run that are not among these. `modules` are all the sources, none of which may be replaced. */
export async function writeTraces(
  out: string,
  traces: ReadonlyMap<SourceModule, KeyedTrace>,
  modules: readonly SourceModule[],
): Promise<void> {
  const texts = new Map<string, string>();
  const index: z.infer<typeof INDEX> = {};
  for (const [module, { text, key, admitted, warnings }] of [...traces].sort(([left], [right]) =>
    compareText(left.name, right.name),
  )) {
    const root = rootOf(module);
    texts.set(`${root}/lambdapi.pkg`, `package_name = ${root.replaceAll(".", "_")}\nroot_path = ${root}\n`);
    texts.set(fileOf(module), text);
    index[fileOf(module)] = { key, hash: hashOf(text), admitted, warnings: [...warnings] };
  }
  texts.set(INDEX_FILE, `${JSON.stringify(index, undefined, 1)}\n`);
  const files = [...texts].map(([path, text]) => ({ path, content: () => text }));
  const sources = new Set(modules.flatMap(({ file }) => (statOf(file) === undefined ? [] : [realpathSync(file)])));
  await writePackage(out, files, { sources });
}

/** Imports the inputs and the modules that they need, and gives each its URI. Parsing needs no dependency, so nothing waits. */
import { dirname, relative, sep } from "node:path";
import pLimit from "p-limit";
import { compareText, type ModuleUri, moduleNameOf, moduleUri } from "../graph/uri.ts";
import { hashFile } from "./file-hash.ts";
import { DEFAULT_PACKAGE, type RunOptions, type SourceOptions } from "./options.ts";
import { logicOf } from "./registry.ts";
import type { Source, Sources } from "./sources.ts";
import type { Outcome, Scheduler } from "./work/scheduler.ts";
import type { Fault, ImportResult, SourceFile } from "./work/tasks.ts";

/** An imported module, as the store's catalogue has it. */
export interface ModuleRecord {
  readonly uri: ModuleUri;
  readonly package: string;
  /** The source file as the user named it, and its absolute path. */
  readonly file: string;
  readonly identity: string;
  readonly content: { readonly source: SourceFile; readonly imported: ImportResult } | { readonly fault: Fault };
  /** What each relative URI in the theory stands for. */
  readonly bindings: Readonly<Record<ModuleUri, ModuleUri>>;
  /** For each module that could not be found, why. */
  readonly unresolved: Readonly<Record<ModuleUri, string>>;
}

export async function importSources(
  scheduler: Scheduler,
  sources: Sources,
  options: SourceOptions & RunOptions,
): Promise<ModuleRecord[]> {
  const importOptions = { standard: options.standard === true, narrowNames: options.narrowNames === true };
  const contents = new Map<Source, ModuleRecord["content"] | undefined>();
  const needs = new Map<Source, [ModuleUri, Source | string][]>();
  const reading = pLimit(2);

  const importOne = async (source: Source): Promise<ModuleRecord["content"]> => {
    const content = await reading(() => hashFile(source.path)).catch((error: Error) => error);
    if (content instanceof Error) return { fault: { message: `the file cannot be read: ${content.message}` } };
    const task = {
      importer: source.importer.name,
      module: source.module,
      content,
      options: importOptions,
      path: source.identity,
    };
    const outcome: Outcome<"import"> = await scheduler.run("import", task);
    return "fault" in outcome ? outcome : { source: task, imported: outcome.result };
  };

  const importAll = async (candidates: readonly Source[]): Promise<void> => {
    const fresh = [...new Set(candidates)].filter((source) => !contents.has(source));
    for (const source of fresh) contents.set(source, undefined);
    const planned = scheduler.plan(
      "import",
      fresh.map((source) => ({ source, subject: source.name, weight: source.size })),
    );
    await Promise.all(
      planned.map(async (work) => {
        const { source } = work;
        const content = await importOne(source);
        contents.set(source, content);
        const requires = "fault" in content ? [] : content.imported.requires;
        const found = requires.map((uri): [ModuleUri, Source | string] => [uri, sources.resolve(source, moduleNameOf(uri))]);
        needs.set(source, found);
        const rest = importAll(found.flatMap(([, target]) => (typeof target === "string" ? [] : [target])));
        scheduler.finished(work);
        await rest;
      }),
    );
  };
  await importAll(sources.inputs);

  const packageName = options.package ?? DEFAULT_PACKAGE;
  const namespace = `lib://${packageName}`;
  const uris = assignUris([...contents.keys()], namespace);
  return [...contents].map(([source, found]) => {
    const uri = uris.get(source)!;
    const bindings: Record<ModuleUri, ModuleUri> = { [moduleUri("", source.module)]: uri };
    const unresolved: Record<ModuleUri, string> = {};
    for (const [module, target] of needs.get(source)!) {
      // Another import may yet put a missing module into the store, at the URI that it would get here.
      bindings[module] = typeof target === "string" ? namespace + module : uris.get(target)!;
      if (typeof target === "string") unresolved[module] = target;
    }
    const content = options.eta === true && "imported" in found! ? { ...found, imported: withEta(found.imported) } : found!;
    return { uri, package: packageName, file: source.path, identity: source.identity, content, bindings, unresolved };
  });
}

function withEta(imported: ImportResult): ImportResult {
  return { ...imported, meta: logicOf(imported.meta).withEta(imported.meta) };
}

/** A module's URI is its name in the package's namespace. Where names clash, the folders that tell them apart are added. */
function assignUris(sources: readonly Source[], namespace: string): Map<Source, ModuleUri> {
  const homonyms = new Map<string, Source[]>();
  for (const source of sources) homonyms.set(source.name, [...(homonyms.get(source.name) ?? []), source]);
  const uris = new Map<Source, ModuleUri>();
  for (const [name, group] of homonyms) {
    let common = dirname(group[0]!.identity);
    while (group.some(({ identity }) => relative(common, identity).split(sep)[0] === "..")) common = dirname(common);
    for (const source of group.sort((left, right) => compareText(left.identity, right.identity))) {
      const alone = group.every((other) => other === source || dirname(other.identity) !== dirname(source.identity));
      const steps = relative(common, alone ? dirname(source.identity) : source.identity)
        .split(sep)
        .filter(Boolean);
      uris.set(source, moduleUri([namespace, ...steps.map((step) => step.replace(/[^\w.-]/gu, asciiEscape))].join("/"), name));
    }
  }
  return uris;
}

/** A namespace must be ASCII, and MMT takes its steps for folders as they are. */
function asciiEscape(character: string): string {
  return `~${character.codePointAt(0)!.toString(16)}~`;
}

/** Imports the inputs and the modules that they need, and gives each its URI. Parsing needs no dependency, so nothing waits. */

import { dirname, relative, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import pLimit from "p-limit";
import { settingsOf } from "../../graph/manifest.ts";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { compareText, isRelative, type ModuleUri, moduleNameOf, moduleUri, namespaceOf } from "../../graph/uri.ts";
import type { ImporterManifest, ImportOptions } from "../../importers/importer.ts";
import type { Hash } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { filesUnder, hashTree } from "../files/tree-files.ts";
import { DEFAULT_PACKAGE, type RunOptions, type SourceOptions } from "../options.ts";
import { logicOf, VARIANT_OPTIONS } from "../registry.ts";
import { importerSettings } from "../validation.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Fault, ImportResult, SourceFile } from "../work/tasks.ts";
import { planBundles } from "./bundles.ts";
import type { Source, Sources } from "./sources.ts";

/** An imported module, as the store's catalogue has it. */
export interface ModuleRecord {
  readonly uri: ModuleUri;
  /** If a stage has made it: the module that it is made from. */
  readonly origin?: ModuleUri;
  readonly package: string;
  /** The source file as the user named it, and its absolute path. */
  readonly file: string;
  readonly identity: string;
  readonly content: { readonly source: SourceFile; readonly imported: ImportResult } | { readonly fault: Fault };
  /** What each relative URI in the theory stands for. */
  readonly bindings: Readonly<Record<ModuleUri, ModuleUri>>;
  /**
   * Its importer was one that says which proofs are admitted, rest on oracles, or cannot be read with certainty. A store may
   * hold modules from before that, and nothing is known of what those assume.
   */
  readonly statesAssumptions?: true;
  /** For each module that could not be found, why. */
  readonly unresolved: Readonly<Record<ModuleUri, string>>;
}

type Content = ModuleRecord["content"];

/** A module of a file, or the fault that the file has instead. */
interface Unit {
  readonly source: Source;
  readonly content: Content;
}

const reading = pLimit(2);

export async function importFile(
  scheduler: Scheduler,
  source: Pick<Source, "path" | "identity" | "module" | "importer">,
  options: ImportOptions,
  describe: () => Partial<SourceFile> = () => ({}),
): Promise<Content[]> {
  const hashes = await reading(async () => {
    // Describing does not yield, and the replies of workers would wait for all of it.
    await setImmediate();
    const described = describe();
    return { ...described, content: described.content ?? (await hashFile(source.path)) };
  }).catch((error: Error) => error);
  if (hashes instanceof InputError) return [{ fault: { message: hashes.message } }];
  if (hashes instanceof Error) return [{ fault: { message: `the file cannot be read: ${hashes.message}` } }];
  const task = {
    importer: source.importer.name,
    module: source.module,
    ...hashes,
    options: importerSettings(options),
    path: source.identity,
  };
  const outcome = await scheduler.run("import", task);
  return "fault" in outcome ? [outcome] : outcome.result.map((imported) => ({ source: task, imported }));
}

function requiresOf({ content }: Unit): readonly ModuleUri[] {
  return "fault" in content ? [] : [...content.imported.requires, ...(content.imported.wants ?? [])];
}

/** The URI that a file itself gives a module, if it does. */
function statedUri({ content }: Unit): ModuleUri | undefined {
  const uri = "fault" in content ? undefined : content.imported.uri;
  return uri === undefined || isRelative(uri) ? undefined : uri;
}

export async function importSources(
  scheduler: Scheduler,
  sources: Sources,
  options: SourceOptions & RunOptions,
): Promise<ModuleRecord[]> {
  const units = new Map<Source, Unit[]>();
  /** Where a module that is known by its name alone was found. */
  const needs = new Map<Unit, Map<ModuleUri, Source | string>>();

  const indexes = new Map<ImporterManifest, Hash>();
  const bundles = await planBundles(scheduler, sources);
  const describe = (source: Source): Partial<SourceFile> => {
    const { importer, module, package: archive } = source;
    const tree = importer.archives?.tree;
    if (tree === undefined) return importer.bundles === undefined ? {} : bundles.describe(source);
    if (!indexes.has(importer))
      indexes.set(
        importer,
        scheduler.publish(
          Buffer.from(
            sources
              .roots(importer)
              .map((root) => tree.indexOf(filesUnder(root)))
              .join(""),
          ),
        ),
      );
    return { tree: { content: hashTree(archive!.folder, module, importer), index: indexes.get(importer)! } };
  };

  const importAll = async (candidates: readonly Source[]): Promise<void> => {
    const fresh = [...new Set(candidates)].filter((source) => !units.has(source));
    for (const source of fresh) units.set(source, []);
    const work = fresh.map((source) => ({ source, subject: source.name, weight: source.size }));
    const further: Promise<void>[] = [];
    await scheduler.runAll("import", work, async ({ source }) => {
      const contents = await importFile(scheduler, source, { ...options }, () => describe(source));
      const found = contents.map((content) => ({ source, content }));
      units.set(source, found);
      for (const unit of found) {
        const relatives = requiresOf(unit).filter(isRelative);
        needs.set(unit, new Map(relatives.map((uri) => [uri, sources.resolve(source, moduleNameOf(uri))])));
      }
      // What the file needs starts at once. Its failure is met below, and must not count as unhandled until then.
      const needed = importAll(
        found.flatMap((unit) => [...needs.get(unit)!.values()].filter((each) => typeof each !== "string")),
      );
      needed.catch(() => {});
      further.push(needed);
    });
    await Promise.all(further);
  };

  // Any file may hold a module that is known by its URI, so others are sought only once the inputs have been read.
  const stated = new Map<ModuleUri, Unit>();
  let needed: Unit[] = [];
  for (let wanted: readonly Source[] = [...sources.inputs, ...bundles.sources]; wanted.length > 0; ) {
    await importAll(wanted).finally(() => bundles.close());
    for (const unit of wanted.flatMap((source) => units.get(source)!)) {
      const uri = statedUri(unit);
      if (uri !== undefined && !stated.has(uri)) stated.set(uri, unit);
    }
    const provider = (unit: Unit, uri: ModuleUri): readonly Unit[] => {
      const target = needs.get(unit)!.get(uri);
      if (target !== undefined) return typeof target === "string" ? [] : units.get(target)!;
      // A file that lies where the module belongs and cannot be read is reported.
      const faulty = (): Unit[] =>
        sources
          .placesOf(unit.source, uri)
          .flatMap((source) => units.get(source)?.filter(({ content }) => "fault" in content) ?? []);
      return stated.has(uri) ? [stated.get(uri)!] : faulty();
    };
    const inputs = [...sources.inputs, ...bundles.sources].flatMap((source) => units.get(source)!);
    needed = [...reachable(inputs, (unit) => requiresOf(unit).flatMap((uri) => provider(unit, uri))).keys()];
    const missing = needed.flatMap((unit) =>
      requiresOf(unit).flatMap((uri) => (isRelative(uri) || stated.has(uri) ? [] : [{ unit, uri }])),
    );
    const unread = (found: Source[]): Source[] => [...new Set(found)].filter((source) => !units.has(source));
    wanted = unread(missing.flatMap(({ unit, uri }) => sources.placesOf(unit.source, uri)));
    if (wanted.length === 0) wanted = unread(sources.looseFiles(missing.map(({ unit }) => unit.source)));
  }
  return recordsOf(needed, needs, options);
}

function recordsOf(
  units: readonly Unit[],
  needs: ReadonlyMap<Unit, ReadonlyMap<ModuleUri, Source | string>>,
  options: SourceOptions & RunOptions,
): ModuleRecord[] {
  const packageName = options.package ?? DEFAULT_PACKAGE;
  const namespace = `lib://${packageName}`;
  const uris = assignUris(
    units.flatMap((unit) => (statedUri(unit) === undefined ? [unit.source] : [])),
    namespace,
  );
  const claims = new Map([...uris].map(([source, uri]) => [uri, source]));
  const known = new Set([...claims.keys(), ...units.map(statedUri)]);
  return units.map((unit, index) => {
    const { source } = unit;
    const { bundles } = source.importer;
    let { content } = unit;
    const stated = statedUri(unit);
    let uri = stated ?? uris.get(source)!;
    const first = stated === undefined ? undefined : claims.get(stated);
    if (first !== undefined) {
      uri = `${namespaceOf(uri)}/${index}${uri.slice(uri.indexOf("?"))}`;
      if ("imported" in content && !logicOf(content.imported.meta).narrates)
        content = {
          fault: { message: `module ${stated} is declared twice; the first is in ${first.path}`, place: content.imported.place! },
        };
    }
    claims.set(uri, source);
    const bindings: Record<ModuleUri, ModuleUri> = { [stated ?? moduleUri("", source.module)]: uri };
    const unresolved: Record<ModuleUri, string> = {};
    for (const module of requiresOf(unit)) {
      const target = needs.get(unit)!.get(module);
      // Another import may yet put a missing module into the store, at the URI that it would get here.
      if (target !== undefined) bindings[module] = typeof target === "string" ? namespace + module : uris.get(target)!;
      if (typeof target === "string") unresolved[module] = target;
      else if (target === undefined && !known.has(module))
        unresolved[module] =
          bundles?.missing(bundles.nameOf(module)) ??
          `module ${module} is missing: give it as an input, or name its archive or folder with -I`;
    }
    if ("imported" in content) content = { ...content, imported: inVariant(content.imported, options) };
    return {
      uri,
      package: packageName,
      file: source.path,
      identity: source.identity,
      content,
      bindings,
      unresolved,
      statesAssumptions: true,
    };
  });
}

/** An imported module in the variant of its logic that the user's options ask for. */
function inVariant(imported: ImportResult, options: SourceOptions): ImportResult {
  const meta = logicOf(imported.meta).variantOf?.(imported.meta, settingsOf(VARIANT_OPTIONS, options));
  return meta === undefined ? imported : { ...imported, meta };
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

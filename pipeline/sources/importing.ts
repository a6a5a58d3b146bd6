/** Imports the inputs and the modules that they need, and gives each its URI. Parsing needs no dependency, so nothing waits. */

import { setImmediate } from "node:timers/promises";
import pLimit from "p-limit";
import { settingsOf } from "../../graph/manifest.ts";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { isRelative, type ModuleUri, moduleNameOf, moduleUri, namespaceOf } from "../../graph/uri.ts";
import type { ImporterManifest, ImportOptions } from "../../importers/importer.ts";
import type { Hash } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { filesUnder, hashTree } from "../files/tree-files.ts";
import { DEFAULT_PACKAGE, type RunOptions, type SourceOptions } from "../options.ts";
import { logicOf, VARIANT_OPTIONS } from "../registry.ts";
import { importerSettings } from "../validation.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Fault, ImportResult, SourceFile } from "../work/tasks.ts";
import { ArchiveSearch } from "./archive-search.ts";
import type { BundlePlan } from "./bundles.ts";
import { planBundles } from "./bundles.ts";
import { findByName } from "./name-search.ts";
import type { Source } from "./source.ts";
import type { Sources } from "./sources.ts";
import { assignUris } from "./uris.ts";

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
export interface Unit {
  readonly source: Source;
  readonly content: Content;
  /** For each module that it knows by name alone: where that was found, or why it was not. */
  readonly needs: ReadonlyMap<ModuleUri, Source | string>;
}

/** What the packages of a linked run share while each seeks its modules. */
export interface Company {
  /** A module that a package finds nowhere by its name is sought among the inputs of these, in their order. */
  readonly others: readonly Sources[];
  /** By the identities of the files, so that each is read once. */
  readonly hashes: Map<string, Promise<Hash>>;
}

/** Where the modules of some units belong. */
interface Naming {
  /** Of the unit with this index. */
  packageOf(index: number): string;
  /** Of the module of a source that states none. */
  uriOf(source: Source): ModuleUri;
}

const reading = pLimit(2);

export async function importFile(
  scheduler: Scheduler,
  source: Pick<Source, "path" | "identity" | "module" | "importer">,
  options: ImportOptions,
  describe: () => Partial<SourceFile> = () => ({}),
  known = new Map<string, Promise<Hash>>(),
): Promise<Content[]> {
  const hashes = await reading(async () => {
    // Describing does not yield, and the replies of workers would wait for all of it.
    await setImmediate();
    const described = describe();
    if (described.content === undefined && !known.has(source.identity)) known.set(source.identity, hashFile(source.path));
    return { ...described, content: described.content ?? (await known.get(source.identity)!) };
  }).catch((error: Error) => error);
  if (hashes instanceof InputError) return [{ fault: { message: hashes.message } }];
  if (hashes instanceof Error) return [{ fault: { message: `the file cannot be read: ${hashes.message}` } }];
  const isCopied = options.copiesTo === source.importer.name && source.importer.isInterpreted?.(source.module) === true;
  const task = {
    importer: source.importer.name,
    module: source.module,
    ...hashes,
    options: { ...importerSettings(options), ...(isCopied && { isCopied }) },
    path: source.identity,
  };
  const outcome = await scheduler.run("import", task);
  return "fault" in outcome ? [outcome] : outcome.result.map((imported) => ({ source: task, imported }));
}

export function requiresOf({ content }: Pick<Unit, "content">): readonly ModuleUri[] {
  return "fault" in content ? [] : [...content.imported.requires, ...(content.imported.wants ?? [])];
}

/** The URI that a file itself gives a module, if it does. */
export function statedUri({ content }: Unit): ModuleUri | undefined {
  const uri = "fault" in content ? undefined : content.imported.uri;
  return uri === undefined || isRelative(uri) ? undefined : uri;
}

export async function importSources(
  scheduler: Scheduler,
  sources: Sources,
  options: SourceOptions & RunOptions,
): Promise<ModuleRecord[]> {
  const units = await gatherUnits(scheduler, sources, options);
  const packageName = options.package ?? DEFAULT_PACKAGE;
  const nameless = units.flatMap((unit) => (statedUri(unit) === undefined ? [unit.source] : []));
  const uris = assignUris(nameless, `lib://${packageName}`);
  return recordsOf(units, options, { packageOf: () => packageName, uriOf: (source) => uris.get(source)! });
}

/** The modules of the inputs, and all that they need. */
export async function gatherUnits(
  scheduler: Scheduler,
  sources: Sources,
  options: SourceOptions,
  company?: Company,
): Promise<Unit[]> {
  const bundles = await planBundles(scheduler, sources);
  return new Gathering(scheduler, sources, bundles, { ...options }, company).neededUnits();
}

/** Imports sources until all that the inputs need has been read, or is known to be missing. */
class Gathering {
  private readonly scheduler: Scheduler;
  private readonly sources: Sources;
  private readonly bundles: BundlePlan;
  private readonly options: ImportOptions;
  private readonly company: Company | undefined;
  private readonly archives: ArchiveSearch;
  /** It has an entry for a source from the moment that its import is planned. */
  private readonly units = new Map<Source, Unit[]>();
  /** For each URI that a file states, the first module with it. */
  private readonly stated = new Map<ModuleUri, Unit>();
  private readonly indexes = new Map<ImporterManifest, Hash>();

  constructor(scheduler: Scheduler, sources: Sources, bundles: BundlePlan, options: ImportOptions, company: Company | undefined) {
    this.scheduler = scheduler;
    this.sources = sources;
    this.bundles = bundles;
    this.options = options;
    this.company = company;
    this.archives = new ArchiveSearch(sources);
  }

  /** Any file may hold a module that is known by its URI, so such modules are sought only once the inputs have been read. */
  async neededUnits(): Promise<Unit[]> {
    const inputs = [...this.sources.inputs, ...this.bundles.sources];
    let needed: Unit[] = [];
    for (let wanted = inputs; wanted.length > 0; wanted = this.candidatesFor(needed)) {
      await this.importAll(wanted).finally(() => this.bundles.close());
      for (const unit of this.unitsOf(wanted)) {
        const uri = statedUri(unit);
        if (uri !== undefined && !this.stated.has(uri)) this.stated.set(uri, unit);
      }
      const providers = (unit: Unit): Unit[] => requiresOf(unit).flatMap((uri) => this.providersOf(unit, uri));
      needed = [...reachable(this.unitsOf(inputs), providers).keys()];
    }
    return needed;
  }

  private unitsOf(sources: readonly Source[]): Unit[] {
    return sources.flatMap((source) => this.units.get(source) ?? []);
  }

  private unread(sources: readonly Source[]): Source[] {
    return [...new Set(sources)].filter((source) => !this.units.has(source));
  }

  private providersOf(unit: Unit, uri: ModuleUri): Unit[] {
    const target = unit.needs.get(uri);
    if (target !== undefined) return typeof target === "string" ? [] : this.unitsOf([target]);
    if (this.stated.has(uri)) return [this.stated.get(uri)!];
    // A file that lies where the module belongs and cannot be read is reported.
    return this.unitsOf(this.archives.placesOf(unit.source, uri)).filter(({ content }) => "fault" in content);
  }

  /** The files to read next, for the URIs that are still missing: those where the modules belong, or else those outside any archive. */
  private candidatesFor(needed: readonly Unit[]): Source[] {
    const missing = needed.flatMap((unit) =>
      requiresOf(unit).flatMap((uri) => (isRelative(uri) || this.stated.has(uri) ? [] : [{ user: unit.source, uri }])),
    );
    const inPlace = this.unread(missing.flatMap(({ user, uri }) => this.archives.placesOf(user, uri)));
    return inPlace.length > 0 ? inPlace : this.unread(this.archives.looseFiles(missing.map(({ user }) => user)));
  }

  /** Imports sources, and all that they need by name. */
  private async importAll(candidates: readonly Source[]): Promise<void> {
    const fresh = this.unread(candidates);
    for (const source of fresh) this.units.set(source, []);
    const work = fresh.map((source) => ({ source, subject: source.name, weight: source.size }));
    const further: Promise<void>[] = [];
    await this.scheduler.runAll("import", work, async ({ source }) => {
      if (this.bundles.isPassedOver(source)) return;
      const contents = await importFile(this.scheduler, source, this.options, () => this.describe(source), this.company?.hashes);
      const found = contents.map((content) => this.unitOf(source, content));
      this.units.set(source, found);
      // What the file needs starts at once. Its failure is met below, and must not count as unhandled until then.
      const needed = this.importAll(found.flatMap(({ needs }) => [...needs.values()].filter((each) => typeof each !== "string")));
      needed.catch(() => {});
      further.push(needed);
    });
    await Promise.all(further);
  }

  private unitOf(source: Source, content: Content): Unit {
    const relatives = requiresOf({ content }).filter(isRelative);
    return { source, content, needs: new Map(relatives.map((uri) => [uri, this.find(source, moduleNameOf(uri))])) };
  }

  private find(user: Source, module: string): Source | string {
    const found = findByName(this.sources, user, module);
    if (typeof found !== "string" || this.sources.inputsNamed(module, user.importer).length > 0) return found;
    const named = this.company?.others.map((other) => other.inputsNamed(module, user.importer)).find(({ length }) => length > 0);
    return named?.length === 1 ? named[0]! : found;
  }

  /** What the import of a bundle, or of a module that is a folder too, depends on besides one file. */
  private describe(source: Source): Partial<SourceFile> {
    const { importer, module, package: archive } = source;
    const tree = importer.archives?.tree;
    if (tree === undefined) return importer.bundles === undefined ? {} : this.bundles.describe(source);
    if (!this.indexes.has(importer)) {
      const indexes = this.archives.roots(importer).map((root) => tree.indexOf(filesUnder(root)));
      this.indexes.set(importer, this.scheduler.publish(Buffer.from(indexes.join(""))));
    }
    return { tree: { content: hashTree(archive!.folder, module, importer), index: this.indexes.get(importer)! } };
  }
}

export function recordsOf(units: readonly Unit[], options: SourceOptions, { packageOf, uriOf }: Naming): ModuleRecord[] {
  const claims = new Map(units.filter((unit) => statedUri(unit) === undefined).map(({ source }) => [uriOf(source), source]));
  const known = new Set([...claims.keys(), ...units.map(statedUri)]);
  return units.map((unit, index) => {
    const { source } = unit;
    const { bundles } = source.importer;
    const packageName = packageOf(index);
    let { content } = unit;
    const stated = statedUri(unit);
    let uri = stated ?? uriOf(source);
    const first = stated === undefined ? undefined : claims.get(stated);
    if (first !== undefined) {
      // Another file has stated this URI already, so this module gets one of its own.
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
      const target = unit.needs.get(module);
      // Another import may yet put a missing module into the store, at the URI that it would get here.
      if (target !== undefined) bindings[module] = typeof target === "string" ? `lib://${packageName}${module}` : uriOf(target);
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

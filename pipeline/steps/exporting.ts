/** Exports a library to one target. What the target cannot express is taken out, with all that needs it, until the rest fits. */

import type { Exporter } from "../../exporters/exporter.ts";
import { assignNames } from "../../exporters/naming.ts";
import { compareText, type ModuleUri, moduleNameOf, namespaceOf } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { OutputFile } from "../files/output.ts";
import type { Module, RunFinding } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import type { Described } from "../library/snapshots.ts";
import { describeAll } from "../library/snapshots.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { Packer } from "../work/packing.ts";
import type { ExportResult, PackedFile } from "../work/tasks.ts";
import { moduleInfo } from "../work/theories.ts";
import type { Checking } from "./checking.ts";
import { followUpLosses, located } from "./checking.ts";
import type { Level } from "./levels.ts";

export interface ExportSettings {
  readonly packageName: string;
  readonly sharing: boolean;
  readonly translated: boolean;
  readonly targetBudget?: number;
  readonly forProver?: boolean;
}

export interface Exported {
  readonly files: readonly OutputFile[];
  /** The same, as blobs of the store. */
  readonly blobs: readonly (readonly [path: string, blobs: readonly Hash[]])[];
  /** For each module of the source, the files that only it has written to. */
  readonly homes: ReadonlyMap<ModuleUri, readonly string[]>;
  /** The same for each module of the level that was written. */
  readonly paths: ReadonlyMap<Module, readonly string[]>;
}

/** What the exporter has made of one module. */
interface Written extends Omit<ExportResult, "findings"> {
  readonly findings: readonly RunFinding[];
}

/** One try at writing every module. */
interface Round {
  readonly snapshots: ReadonlyMap<Module, Described>;
  readonly written: ReadonlyMap<Module, Written>;
}

/** Adds the target's own losses to `verdicts`, and returns the files of its package. */
export async function exportLibrary(
  level: Level,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
): Promise<Exported> {
  for (let isFirst = true; ; isFirst = false) {
    const round = await writeModules(level.checking, verdicts, exporter, settings);
    const hasRefused = recordFindings(verdicts, round, isFirst);
    if (!hasRefused) return packageOf(level, round, exporter, settings.packageName);
    await followUpLosses(level.checking, verdicts);
  }
}

async function writeModules(
  { scheduler, modules, options }: Checking,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
): Promise<Round> {
  const names = moduleNames(modules, exporter);
  const snapshots = describeAll(scheduler, verdicts, modules, names);
  const further = foreignRules(verdicts, modules);
  const write = async (module: Module): Promise<Written> => {
    const outcome = await scheduler.run("export", {
      ...snapshots.get(module)!.subject,
      ...settings,
      exporter: exporter.name,
      budget: options.budget,
      furtherRules: [...further.get(module)!],
    });
    if ("result" in outcome) return { ...outcome.result, findings: await located(scheduler, module, outcome.result.findings) };
    const findings = faultFindings(outcome.fault, module);
    // A module that fails with nothing left in it has nothing more to lose, and another round would fail in the same way.
    if (!findings.some(({ declaration }) => verdicts.isWritten(module.offset + declaration)))
      throw new Error(outcome.fault.message);
    return { findings, files: [] };
  };
  const work = modules.map((module) => ({ ...workOn(module), subject: names.get(module)! }));
  const written = await scheduler.runAll(`export ${exporter.name}`, work, ({ module }) => write(module));
  return { snapshots, written: new Map(modules.map((module, index) => [module, written[index]!])) };
}

/** Says whether the exporter has refused anything. If so its warnings are dropped, since the next round gives those that still hold. */
function recordFindings(verdicts: Verdicts, { written }: Round, isFirst: boolean): boolean {
  const hasRefused = [...written.values()].some(({ findings }) => findings.some(({ severity }) => severity === "error"));
  for (const [module, { findings }] of written) {
    for (const finding of findings) {
      const isError = finding.severity === "error";
      if (isError ? verdicts.skipIfWanting(module.offset + finding.declaration) : hasRefused) continue;
      const knockOn = isError && !isFirst ? "it does not check without what this target has lost: " : "";
      verdicts.record(module, { ...finding, message: knockOn + finding.message }, "axiomatised");
    }
  }
  return hasRefused;
}

/** The modules' files, with those that the exporter adds to make a package of them. */
async function packageOf(level: Level, { snapshots, written }: Round, exporter: Exporter, name: string): Promise<Exported> {
  const { scheduler, modules } = level.checking;
  const byHash = new Map([...snapshots.values()].map(({ snapshot, subject }) => [subject.snapshot, snapshot]));
  const infos = [...snapshots].map(([module, { snapshot }]) => ({
    ...moduleInfo(snapshot, (hash) => byHash.get(hash)!),
    notes: written.get(module)!.notes,
  }));
  const packer = new Packer();
  exporter.finish(name, infos, packer);
  packer.file("names.tsv");
  const added = await packer.finish();
  await scheduler.store.putBlobs(added.blobs);

  const byUri = modules.toSorted((left, right) => compareText(left.record.uri, right.record.uri));
  const blobs = joined([...added.files, ...byUri.flatMap((module) => written.get(module)!.files)]);
  const isOwn = (path: string): boolean => blobs.get(path)!.length === 1 && !/\.(tsv|rel)$|\.obligations\//.test(path);
  const pathsOf = (module: Module): string[] => written.get(module)!.files.map(({ path }) => path);
  const paths = new Map(byUri.map((module) => [module, pathsOf(module).filter(isOwn)]));
  const homes = new Map<ModuleUri, string[]>();
  for (const [{ record }, own] of paths) {
    const uri = sourceUri(level, record.uri);
    homes.set(uri, [...(homes.get(uri) ?? []), ...own]);
  }
  return {
    files: [...blobs].map(([path, hashes]) => ({ path, pieces: hashes.map((hash) => () => scheduler.store.blob(hash)) })),
    blobs: [...blobs],
    homes,
    paths,
  };
}

function joined(parts: readonly PackedFile[]): Map<string, Hash[]> {
  const files = new Map<string, Hash[]>();
  for (const { path, blob } of parts) {
    if (!files.has(path)) files.set(path, []);
    files.get(path)!.push(blob);
  }
  return files;
}

function sourceUri({ verdicts, below }: Level, uri: ModuleUri): ModuleUri {
  return below === undefined ? uri : sourceUri(below.level, verdicts.library.module(uri)?.record.origin ?? uri);
}

/** Packages are flat. A module whose name is shared gets the rest of its namespace in front. */
export function moduleNames(modules: readonly Module[], exporter: Exporter): Map<Module, string> {
  const counts = new Map<string, number>();
  const plain = modules.map(({ record }) => moduleNameOf(record.uri));
  for (const name of plain) counts.set(name, (counts.get(name) ?? 0) + 1);
  const onePackage = modules.every(({ record }) => record.package === modules[0]!.record.package);
  const wanted = modules.map(({ record }, index) => {
    // The first step is the scheme, and the second the package or the host.
    const path = namespaceOf(record.uri).split("/").filter(Boolean);
    const steps = counts.get(plain[index]!)! > 1 ? path.slice(onePackage && record.uri.includes("://") ? 2 : 1) : [];
    return [...steps, plain[index]].join("/");
  });
  const names = assignNames(wanted, {
    spell: (name, suffix) => exporter.moduleName(name) + suffix,
    isExact: (name) => exporter.moduleName(name) === name,
  });
  return new Map(modules.map((module, index) => [module, names[index]!]));
}

/** For each module, the constants that other modules have rules for, with the arities of those rules. */
function foreignRules(verdicts: Verdicts, modules: readonly Module[]): Map<Module, Map<string, number[]>> {
  const { library } = verdicts;
  const found = new Map(modules.map((module) => [module, new Map<string, number[]>()]));
  for (const { entries, offset, targets } of modules) {
    for (const [position, { kind, uses, arity }] of entries.entries()) {
      const head = kind === "rule" && verdicts.isWritten(offset + position) ? targets[uses[0]!]! : offset;
      if (head >= offset) continue;
      const constants = found.get(library.moduleOf(head))!;
      const { name } = library.entry(head);
      constants.set(name, [...new Set(constants.get(name)).add(arity)]);
    }
  }
  return found;
}

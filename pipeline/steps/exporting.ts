/** Exports a library to one target. What the target cannot express is taken out, with all that needs it, until the rest fits. */

import type { Exporter, Output } from "../../exporters/exporter.ts";
import { NEEDS_COPIES } from "../../exporters/links.ts";
import { compareText, type ModuleUri } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { OutputFile } from "../files/output.ts";
import type { Module, RunFinding } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import type { Described, TargetName } from "../library/snapshots.ts";
import { describeAll } from "../library/snapshots.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { Apart, type Linked } from "../sources/linkage.ts";
import type { ExportResult } from "../work/tasks.ts";
import type { Checking } from "./checking.ts";
import { followUpLosses, located } from "./checking.ts";
import type { Level } from "./levels.ts";
import type { FileCheck } from "./makefiles.ts";
import { moduleNames, type Placement, placeModules } from "./module-names.ts";
import { infosOf, LinkedPacker, type Packed, pack } from "./packaging.ts";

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
  /** In a linked run. All paths then start at the top of the output, with the package and the format. */
  readonly linked?: {
    readonly placements: ReadonlyMap<Module, Placement>;
    /** For each module of the source that something is written for, a package that has that. */
    readonly writers: ReadonlyMap<ModuleUri, string>;
    readonly checks: readonly FileCheck[];
  };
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
  const { linked, checking } = level;
  if (linked !== undefined) return exportLinked(level, linked, verdicts, exporter, settings);
  const names = new Map([...moduleNames(checking.modules, exporter)].map(([module, name]) => [module, { name }]));
  const round = await lastRound(checking, verdicts, () => writeModules(checking, verdicts, exporter, settings, names));
  const infos = [...infosOf(round).values()];
  const finish = (output: Output): void => exporter.finish(settings.packageName, infos, output);
  return exportedOf(level, await pack(checking.scheduler.store, checking.modules, round, finish));
}

async function exportLinked(
  level: Level,
  linked: Linked,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
): Promise<Exported> {
  const { checking } = level;
  const placements = placeModules(linked, checking.modules, exporter);
  const round = await lastRound(checking, verdicts, () => writeModules(checking, verdicts, exporter, settings, placements));
  insistOnLinkable(round, placements);
  const packed = await new LinkedPacker(level, linked, exporter, round, placements).packAll();
  const writers = new Map<ModuleUri, string>();
  for (const [{ record }, { writer }] of placements) writers.set(sourceUri(level, record.uri), writer.name);
  return { ...exportedOf(level, packed), linked: { placements, writers, checks: packed.checks } };
}

/** Writes round after round, until the exporter refuses nothing. */
async function lastRound(checking: Checking, verdicts: Verdicts, write: () => Promise<Round>): Promise<Round> {
  for (let isFirst = true; ; isFirst = false) {
    const round = await write();
    if (!recordFindings(verdicts, round, isFirst)) return round;
    await followUpLosses(checking, verdicts);
  }
}

/** It writes the modules that have `names`. */
async function writeModules(
  { scheduler, options }: Checking,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
  names: ReadonlyMap<Module, TargetName & Partial<Pick<Placement, "writer">>>,
): Promise<Round> {
  const modules = [...names.keys()];
  const snapshots = describeAll(scheduler, verdicts, modules, names);
  const further = foreignRules(verdicts, names);
  const write = async (module: Module): Promise<Written> => {
    const { writer, package: packageName = settings.packageName } = names.get(module)!;
    const task = {
      ...snapshots.get(module)!.subject,
      ...settings,
      packageName,
      sharing: writer?.sharing ?? settings.sharing,
      exporter: exporter.name,
      budget: options.budget,
      furtherRules: [...further.get(module)!],
    };
    const outcome = await scheduler.run("export", task, writer?.name);
    if ("result" in outcome) return { ...outcome.result, findings: await located(scheduler, module, outcome.result.findings) };
    const findings = faultFindings(outcome.fault, module);
    // A module that fails with nothing left in it has nothing more to lose, and another round would fail in the same way.
    if (!findings.some(({ declaration }) => verdicts.isWritten(module.offset + declaration)))
      throw new Error(outcome.fault.message);
    return { findings, files: [] };
  };
  const work = modules.map((module) => ({ ...workOn(module), subject: names.get(module)!.name }));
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

/** Ends the run if the exporter has noted that a module cannot be written over another package as that stands. */
function insistOnLinkable({ written }: Round, placements: ReadonlyMap<Module, Placement>): void {
  const reasons = new Map<string, string>();
  for (const [module, { notes }] of written) {
    const note = notes?.find((each) => each.startsWith(NEEDS_COPIES));
    if (note !== undefined) reasons.set(placements.get(module)!.writer.name, note.slice(NEEDS_COPIES.length));
  }
  if (reasons.size > 0) throw new Apart(reasons);
}

function exportedOf(level: Level, { blobs, paths }: Packed): Exported {
  const { store } = level.checking.scheduler;
  const homes = new Map<ModuleUri, string[]>();
  for (const [{ record }, own] of paths) {
    const uri = sourceUri(level, record.uri);
    homes.set(uri, [...(homes.get(uri) ?? []), ...own]);
  }
  const files = [...blobs].map(([path, hashes]) => ({ path, pieces: hashes.map((hash) => () => store.blob(hash)) }));
  return { files, blobs: [...blobs], homes, paths };
}

function sourceUri({ verdicts, below }: Level, uri: ModuleUri): ModuleUri {
  return below === undefined ? uri : sourceUri(below.level, verdicts.library.module(uri)?.record.origin ?? uri);
}

/** For each module, the constants that other modules of its package have rules for, with the arities of those rules. */
function foreignRules(verdicts: Verdicts, names: ReadonlyMap<Module, TargetName>): Map<Module, Map<string, number[]>> {
  const { library } = verdicts;
  const found = new Map([...names.keys()].map((module) => [module, new Map<string, number[]>()]));
  const byUri = [...names].sort(([left], [right]) => compareText(left.record.uri, right.record.uri));
  for (const [{ entries, offset, targets }, own] of byUri) {
    for (const [position, { kind, uses, arity }] of entries.entries()) {
      const head = kind === "rule" && verdicts.isWritten(offset + position) ? targets[uses[0]!]! : offset;
      if (head >= offset || names.get(library.moduleOf(head))!.package !== own.package) continue;
      const constants = found.get(library.moduleOf(head))!;
      const { name } = library.entry(head);
      constants.set(name, [...new Set(constants.get(name)).add(arity)]);
    }
  }
  return found;
}

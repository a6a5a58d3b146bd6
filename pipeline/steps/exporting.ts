/** Exports a library to one target. */

import type { Exporter, Output } from "../../exporters/exporter.ts";
import { NEEDS_COPIES } from "../../exporters/links.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { OutputFile } from "../files/output.ts";
import type { Module } from "../library/module.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { Apart, type Linked } from "../sources/linkage.ts";
import type { Level } from "./levels.ts";
import type { FileCheck } from "./makefiles.ts";
import { moduleNames, type Placement, placeModules } from "./module-names.ts";
import { infosOf, LinkedPacker, type Packed, pack } from "./packaging.ts";
import { type ExportSettings, lastRound, type Round } from "./rounds.ts";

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
  const round = await lastRound(checking, verdicts, exporter, settings, names);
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
  const round = await lastRound(checking, verdicts, exporter, settings, placements);
  insistOnLinkable(round, placements);
  const packed = await new LinkedPacker(level, linked, exporter, round, placements).packAll();
  const writers = new Map<ModuleUri, string>();
  for (const [{ record }, { writer }] of placements) writers.set(sourceUri(level, record.uri), writer.name);
  return { ...exportedOf(level, packed), linked: { placements, writers, checks: packed.checks } };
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

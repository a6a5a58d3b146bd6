/** `--map`: reads the user's view, finds the modules that it names, and moves the library along it once the kernel has accepted it. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { symbolUri } from "../../graph/names.ts";
import type { Place } from "../../graph/problem.ts";
import { isRelative, type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { decodeOutline } from "../../stores/outline-codec.ts";
import type { Stage } from "../../translators/stage.ts";
import type { ProofFault } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";
import { MAP_IMPORTER } from "../registry.ts";
import { importFile, type ModuleRecord } from "../sources/importing.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { ImportResult, SourceFile } from "../work/tasks.ts";
import { checkLibrary } from "./checking.ts";
import { type Level, levelAbove } from "./levels.ts";
import { translateLevel } from "./translating.ts";

export interface UserMap {
  readonly path: string;
  readonly source: SourceFile;
  readonly imported: ImportResult;
}

function diagnostic(file: string, { line, column }: Place, message: string): string {
  return `${file}:${line}:${column}: error: ${message}`;
}

function refusal(path: string, diagnostics: readonly string[]): UsageError {
  return new UsageError(`the map ${path} is not a view, so nothing is written\n${diagnostics.join("\n")}`);
}

export async function readMap(scheduler: Scheduler, path: string): Promise<UserMap> {
  if (!existsSync(path)) throw new UsageError(`--map ${path}: there is no such file`);
  const source = { path, identity: resolve(path), module: MAP_IMPORTER.name, importer: MAP_IMPORTER };
  const [content] = await importFile(scheduler, source, {});
  if ("fault" in content!)
    throw refusal(path, [diagnostic(path, content.fault.place ?? { line: 1, column: 1 }, content.fault.message)]);
  return { path, ...content! };
}

/** The modules that a map knows by name alone. */
export function namedModules({ imported }: UserMap): string[] {
  return imported.requires.filter(isRelative).map(moduleNameOf);
}

/** The map as a module among `records`. */
export function mapRecord(map: UserMap, records: readonly ModuleRecord[]): ModuleRecord {
  const bindings: Record<ModuleUri, ModuleUri> = {};
  const unresolved: Record<ModuleUri, string> = {};
  for (const module of map.imported.requires) {
    const name = moduleNameOf(module);
    const isNamed = ({ uri, content }: ModuleRecord): boolean =>
      isRelative(module) ? moduleNameOf(uri) === name || ("source" in content && content.source.module === name) : uri === module;
    const [found, ...others] = records.filter(isNamed).map(({ uri }) => uri);
    if (found === undefined) unresolved[module] = `module ${name} is missing: give it as an input, or put it beside the map`;
    else if (others.length > 0)
      unresolved[module] = `module ${name} may be ${[found, ...others].join(" or ")}; write the constant's URI in {| |}`;
    else bindings[module] = found;
  }
  const { path, source, imported } = map;
  return {
    uri: imported.uri!,
    package: "",
    file: path,
    identity: source.path,
    content: { source, imported },
    bindings,
    unresolved,
  };
}

/** The URIs of the constants that a map mentions. `--only` must keep them. */
export function mentionedBy(scheduler: Scheduler, { content, bindings }: ModuleRecord): string[] {
  const symbols = "imported" in content ? decodeOutline(scheduler.store.blob(content.imported.outline)).symbols : [];
  return symbols.map(({ module, name }) => symbolUri(bindings[module] ?? module, name));
}

export async function mapLevel(level: Level, stage: Stage, map: ModuleRecord, proofFault: ProofFault): Promise<Level> {
  const withMap = levelAbove(level, [...level.checking.modules.map(({ record }) => record), map]);
  insistOnView(withMap, map, () => false);
  const mapped = await translateLevel(withMap, stage, { parameter: withMap.verdicts.library.module(map.uri) });
  const { checking, verdicts } = mapped;
  const { library } = verdicts;
  await checkLibrary(checking, verdicts, proofFault);
  mapped.unchecked.clear();
  const isClaim = (id: number): boolean => library.entry(id).kind === "directive" && library.entry(id).name === stage.claimVerb;
  insistOnView(mapped, map, isClaim);
  for (let id = 0; id < library.size; id++)
    if (isClaim(id) || library.moduleOf(id).record.uri === map.uri) verdicts.selected[id] = 0;
  return { ...mapped, checking: { ...checking, modules: checking.modules.filter(({ record }) => record.uri !== map.uri) } };
}

/** Refuses the map if one of its own declarations is faulty, or if a claim that the stage has made of it has failed. */
function insistOnView({ verdicts, below }: Level, map: ModuleRecord, isClaim: (id: number) => boolean): void {
  const { library, given } = verdicts;
  const inMap = (id: number): boolean => library.moduleOf(id).record.uri === map.uri;
  const faults = [...given].filter(([id, { outcome }]) => inMap(id) || (isClaim(id) && outcome === "failed"));
  const diagnostics = faults.map(([id, { message, place }]) => {
    const claim = inMap(id) ? "the image must be that of the definition: " : "this rule must hold of the images: ";
    const subject = isClaim(id) ? claim : "";
    return diagnostic(library.moduleOf(id).record.file, place ?? library.entry(id), subject + message);
  });
  // A unit that has failed as a whole leaves its verdicts on the level below.
  if (library.module(map.uri) === undefined) insistOnView(below!.level, map, () => false);
  if (diagnostics.length > 0) throw refusal(map.file, diagnostics);
}

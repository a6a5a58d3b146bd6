/** A library as it is after some stages. Each stage gives a new level, whose verdicts can be traced back to the source's declarations. */

import { fileURLToPath } from "node:url";
import { readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import type { Theory } from "../../graph/theory.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { Hash } from "../../stores/store.ts";
import { preludeUri, type Stage, type StageSettings } from "../../translators/stage.ts";
import { implicitViews } from "../library/examining.ts";
import { type DeclarationId, Library, type Module } from "../library/library.ts";
import { describeAll } from "../library/snapshots.ts";
import { GRAVITY, type Verdict, Verdicts } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";
import { importerNamed } from "../registry.ts";
import { importFile, type ModuleRecord } from "../sources/importing.ts";
import type { Scheduler } from "../work/scheduler.ts";
import { stored } from "../work/storing.ts";
import type { Fault } from "../work/tasks.ts";
import { type Checking, faultFindings } from "./checking.ts";

export interface Level {
  readonly checking: Checking;
  readonly verdicts: Verdicts;
  readonly settings: StageSettings;
  /** The modules that must pass our kernel before they are written. */
  readonly unchecked: Set<ModuleUri>;
  /** The declarations that `--only` names, and those that have come from them. */
  readonly named?: ReadonlyMap<DeclarationId, boolean> | undefined;
  /** The level that it was made from, and there the declaration that each of its own comes from, or -1. */
  readonly below?: { readonly level: Level; readonly origins: Int32Array };
}

/** Runs a stage on the modules of its logics that it `takes`. The others stay as they are. `parameter` is a module of the level. */
export async function translateLevel(
  level: Level,
  stage: Stage,
  parameter?: Module,
  takes = (_module: Module): boolean => true,
): Promise<Level> {
  const { checking, verdicts, settings } = level;
  const { scheduler, modules } = checking;
  const described = describeAll(scheduler, verdicts, modules);
  const implicit = implicitViews(modules, described);
  const lose = (module: Module, fault: Fault): void => {
    for (const finding of faultFindings(fault, 0, module.entries.length, module)) verdicts.record(module, finding, "failed");
  };
  const work = modules
    .filter(({ imported }) => imported.meta in stage.logics)
    .map((module) => ({ module, subject: moduleNameOf(module.record.uri), weight: module.weight }));
  const surveys = new Map<ModuleUri, unknown>();
  const surveyed = (stage.global === undefined ? [] : work).map(({ module }) =>
    scheduler.run("survey", { ...described.get(module)!.subject, stage: stage.name }),
  );
  for (const [index, outcome] of (await Promise.all(surveyed)).entries()) {
    if ("fault" in outcome) lose(work[index]!.module, outcome.fault);
    else surveys.set(work[index]!.module.record.uri, outcome.result.survey);
  }
  const named = level.named && new Map(modules.map(({ record }) => [record.uri, new Map<number, boolean>()]));
  for (const [id, itself] of level.named ?? []) {
    const { record, offset } = verdicts.library.moduleOf(id);
    named!.get(record.uri)?.set(id - offset, itself);
  }
  let shares: ReadonlyMap<ModuleUri, unknown> | undefined;
  try {
    shares = stage.global?.combine(surveys, named);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--via ${stage.name}: ${error.message}`) : error;
  }
  const { sourceOf } = stage.global ?? {};
  const jobs = work
    .filter(({ module }) => takes(module))
    .flatMap((item) => {
      const { uri } = item.module.record;
      if (shares === undefined) return [{ ...item, uri, share: undefined as unknown }];
      const own =
        sourceOf === undefined
          ? shares.has(uri)
            ? [[uri, shares.get(uri)] as const]
            : []
          : [...shares].filter(([, share]) => sourceOf(share) === uri);
      return own.map(([uri, share]) => ({ ...item, uri, share }));
    });
  const results = new Map<ModuleUri, ModuleRecord>();
  await Promise.all(
    scheduler.plan(stage.name, jobs).map(async (item) => {
      const { module, uri, share } = item;
      const outcome = await scheduler.run("translate", {
        ...described.get(module)!.subject,
        stage: stage.name,
        settings,
        share,
        outline: module.imported.outline,
        implicit: implicit(module),
        ...(parameter && { parameter: described.get(parameter)!.subject }),
      });
      scheduler.finished(item);
      if ("fault" in outcome) lose(module, outcome.fault);
      if ("fault" in outcome || outcome.result === null) return;
      const imported = { ...outcome.result, incomplete: module.imported.incomplete === true };
      results.set(uri, {
        ...module.record,
        uri,
        origin: module.record.uri,
        content: { source: module.source, imported },
        bindings: {},
        unresolved: {},
      });
    }),
  );
  const records = [
    ...modules.flatMap((module) => (module.imported.meta in stage.logics && takes(module) ? [] : module.record)),
    ...results.values(),
  ];
  const prelude = work.length > 0 ? stage.prelude?.(settings) : undefined;
  const added = prelude === undefined ? [] : [await preludeRecord(scheduler, prelude, records[0]?.package ?? "")];
  const next = levelAbove(level, [...records, ...added.filter(({ uri }) => !records.some((record) => record.uri === uri))]);
  for (const uri of stage.needsCheck ? results.keys() : []) next.unchecked.add(uri);
  return next;
}

async function preludeRecord(
  scheduler: Scheduler,
  prelude: { name: string; eta: boolean } | Theory,
  packageName: string,
): Promise<ModuleRecord> {
  if ("uri" in prelude) {
    const [blobs, { uri }] = [new Map<Hash, Uint8Array>(), prelude];
    const sourceMap = { declarations: prelude.declarations.map(() => ({ line: 1, column: 1 })), mentions: new Map() };
    const imported = stored({ theory: prelude, sourceMap, findings: [] }, blobs);
    await scheduler.store.putBlobs(blobs);
    const source = { importer: "", module: uri, content: "", options: { standard: false, narrowNames: false }, path: uri };
    return { uri, package: packageName, file: uri, identity: uri, content: { source, imported }, bindings: {}, unresolved: {} };
  }
  const { name, eta } = prelude;
  const path = fileURLToPath(new URL(`../../../data/preludes/${name}.dk`, import.meta.url));
  const [content] = await importFile(scheduler, { path, identity: path, module: name, importer: importerNamed("dedukti") }, {});
  if (content === undefined || "fault" in content) throw new Error(`the prelude ${path} cannot be read`);
  const [uri, imported] = [preludeUri(name), { ...content.imported, meta: eta ? LAMBDA_PI_ETA : LAMBDA_PI }];
  return {
    uri,
    package: packageName,
    file: path,
    identity: path,
    content: { ...content, imported },
    bindings: { [`?${name}`]: uri },
    unresolved: {},
  };
}

/** A record that the level has already keeps its selection and its verdicts. */
export function levelAbove(level: Level, records: readonly ModuleRecord[]): Level {
  const { checking, verdicts: earlier } = level;
  const library = new Library(checking.scheduler.store, records, true);
  const origins = new Int32Array(library.size).fill(-1);
  const verdicts = new Verdicts(library, new Uint8Array(library.size).fill(1));
  for (const module of library.modules) {
    const same = earlier.library.module(module.record.uri);
    const original = same?.record === module.record ? same : earlier.library.module(module.record.origin ?? module.record.uri);
    const unchanged = original?.record === module.record;
    for (let position = 0; original !== undefined && position < module.entries.length; position++) {
      const [id, origin] = [
        module.offset + position,
        original.offset + (unchanged ? position : module.imported.origins![position]!),
      ];
      origins[id] = origin;
      if (unchanged) verdicts.inherit(id, earlier, origin);
    }
    if (!unchanged) verdicts.recordAll([module], "axiomatised");
  }
  verdicts.propagate();
  return {
    checking: { ...checking, modules: library.modules },
    verdicts,
    settings: level.settings,
    unchecked: new Set(level.unchecked),
    named:
      level.named &&
      new Map([...origins].flatMap((origin, id) => (level.named!.has(origin) ? [[id, level.named!.get(origin)!]] : []))),
    below: { level, origins },
  };
}

/** The verdicts of a level, said of the declarations of `goal`, a level below it. Of several about one declaration, the gravest counts. */
export function traceBack(level: Level, verdicts: Verdicts, goal: Level): Verdicts {
  if (level === goal) return verdicts;
  const { level: lower, origins } = level.below!;
  const traced = lower.verdicts.fork();
  const about = (id: DeclarationId, message: string): string => {
    const [entry, origin] = [verdicts.library.entry(id), lower.verdicts.library.entry(origins[id]!)];
    if (entry.kind === "directive" && origin.kind !== "directive") return `a condition on this morphism: ${message}`;
    if (entry.kind === "constant" && origin.kind === "include")
      return `in ${moduleNameOf(origin.name)}, ${readableName(entry.name)}: ${message}`;
    return entry.kind === "constant" && origin.kind === "structure"
      ? `its constant ${readableName(entry.name)}: ${message}`
      : message;
  };
  const groups = new Map<DeclarationId, [DeclarationId, Verdict][]>();
  for (const [id, verdict] of [...verdicts.given].sort(([left], [right]) => left - right)) {
    if (origins[id]! < 0) continue;
    if (!groups.has(origins[id]!)) groups.set(origins[id]!, []);
    groups.get(origins[id]!)!.push([id, verdict]);
  }
  const gravity = (verdict: Verdict | undefined): number => GRAVITY.indexOf(verdict?.outcome ?? "ok");
  for (const [origin, group] of groups) {
    const [id, verdict] = group.reduce((worst, next) => (gravity(next[1]) > gravity(worst[1]) ? next : worst));
    if (gravity(verdict) <= gravity(traced.given.get(origin))) continue;
    const others = group.length > 1 ? ` (the first of ${group.length} problems that come from it)` : "";
    const message = about(id, verdict.message).replace(/$/m, others);
    traced.given.set(origin, { ...verdict, message, kept: group.every(([, { kept }]) => kept) });
  }
  for (const { declaration, message, place } of verdicts.warnings)
    if (origins[declaration]! >= 0)
      traced.warnings.push({ declaration: origins[declaration]!, message: about(declaration, message), place });
  return traceBack(lower, traced, goal);
}

/** Runs one stage on a level, and gives the level above. */

import { InputError } from "../../graph/problem.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Stage } from "../../translators/stage.ts";
import { implicitViews } from "../library/examining.ts";
import type { Module, ModuleWork } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import type { Described } from "../library/snapshots.ts";
import { describeAll } from "../library/snapshots.ts";
import { UsageError } from "../options.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Fault } from "../work/tasks.ts";
import type { Level } from "./levels.ts";
import { levelAbove } from "./levels.ts";
import { extensionRecords, preludeRecord } from "./preludes.ts";

export interface Translating {
  /** A module of the level that the stage is given, such as a map. */
  readonly parameter?: Module | undefined;
  /** Whether a module in one of the stage's logics is to be translated. Default: each is. */
  readonly takes?: (module: Module) => boolean;
}

/** One theory for the stage to make: most often of the module's own URI. */
interface Job extends ModuleWork {
  readonly uri: ModuleUri;
  readonly share: unknown;
}

/** The modules that the stage does not take stay as they are. */
export async function translateLevel(level: Level, stage: Stage, { parameter, takes }: Translating = {}): Promise<Level> {
  const { scheduler, modules } = level.checking;
  const described = describeAll(scheduler, level.verdicts, modules);
  const implicit = implicitViews(modules, described);
  const inLogic = modules.filter(({ imported }) => imported.meta in stage.logics);
  const taken = new Set(takes === undefined ? inLogic : inLogic.filter(takes));
  const shares = stage.global && (await sharesOf(level, stage, inLogic, described));

  const translate = async ({ module, uri, share }: Job): Promise<ModuleRecord | undefined> => {
    const outcome = await scheduler.run("translate", {
      ...described.get(module)!.subject,
      stage: stage.name,
      settings: level.settings,
      share,
      outline: module.imported.outline,
      implicit: implicit(module),
      ...(parameter && { parameter: described.get(parameter)!.subject }),
    });
    if ("fault" in outcome) lose(level, module, outcome.fault);
    if ("fault" in outcome || outcome.result === null) return undefined;
    const imported = { ...outcome.result, incomplete: module.imported.incomplete === true };
    const content = { source: module.source, imported };
    return { ...module.record, uri, origin: module.record.uri, content, bindings: {}, unresolved: {} };
  };
  const jobs = [...taken].flatMap((module) => jobsFor(module, stage, shares));
  const made = (await scheduler.runAll(stage.name, jobs, translate)).filter((record) => record !== undefined);

  const records = [...modules.filter((module) => !taken.has(module)).map(({ record }) => record), ...made];
  const prelude = inLogic.length > 0 ? stage.prelude?.(level.settings) : undefined;
  const added = prelude && (await preludeRecord(scheduler, prelude, records[0]?.package ?? ""));
  if (added !== undefined && !records.some(({ uri }) => uri === added.uri)) records.push(added);
  if (added !== undefined) records.push(...(await extensionRecords(scheduler, stage.extensions ?? [], added, records)));
  const next = levelAbove(level, records);
  for (const { uri } of stage.needsCheck ? made : []) next.unchecked.add(uri);
  return next;
}

function lose({ verdicts }: Level, module: Module, fault: Fault): void {
  for (const finding of faultFindings(fault, module)) verdicts.record(module, finding, "failed");
}

/** For a stage that looks at the whole library first: surveys each module, and has the stage deal out what follows from that. */
async function sharesOf(
  level: Level,
  stage: Stage,
  modules: readonly Module[],
  described: ReadonlyMap<Module, Described>,
): Promise<ReadonlyMap<ModuleUri, unknown>> {
  const { scheduler } = level.checking;
  const outcomes = await Promise.all(
    modules.map((module) => scheduler.run("survey", { ...described.get(module)!.subject, stage: stage.name })),
  );
  const surveys = new Map<ModuleUri, unknown>();
  for (const [index, outcome] of outcomes.entries()) {
    if ("fault" in outcome) lose(level, modules[index]!, outcome.fault);
    else surveys.set(modules[index]!.record.uri, outcome.result.survey);
  }
  try {
    return stage.global!.combine(surveys, namedPositions(level));
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--via ${stage.name}: ${error.message}`) : error;
  }
}

/** What `--only` names, by module and position. */
function namedPositions({ named, checking, verdicts }: Level): Map<ModuleUri, Map<number, boolean>> | undefined {
  if (named === undefined) return undefined;
  const positions = new Map(checking.modules.map(({ record }) => [record.uri, new Map<number, boolean>()]));
  for (const [id, byItself] of named) {
    const { record, offset } = verdicts.library.moduleOf(id);
    positions.get(record.uri)?.set(id - offset, byItself);
  }
  return positions;
}

function jobsFor(module: Module, stage: Stage, shares: ReadonlyMap<ModuleUri, unknown> | undefined): Job[] {
  const own = module.record.uri;
  const job = (uri: ModuleUri): Job => ({ ...workOn(module), uri, share: shares?.get(uri) });
  if (shares === undefined) return [job(own)];
  const { sourceOf } = stage.global!;
  if (sourceOf === undefined) return shares.has(own) ? [job(own)] : [];
  return [...shares.keys()].filter((uri) => sourceOf(shares.get(uri)) === own).map(job);
}

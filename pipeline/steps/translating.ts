/** Runs one stage on a level, and gives the level above. */

import { InputError } from "../../graph/problem.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { LinkedShares, Stage } from "../../translators/stage.ts";
import { implicitViews } from "../library/examining.ts";
import { dropHollowModules, isMereFrame } from "../library/hollow-modules.ts";
import type { Module, ModuleWork } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import type { Described } from "../library/snapshots.ts";
import { describeAll } from "../library/snapshots.ts";
import { UsageError } from "../options.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { Apart } from "../sources/linkage.ts";
import type { Fault } from "../work/tasks.ts";
import type { Level } from "./levels.ts";
import { levelAbove } from "./levels.ts";
import { linkingOf, withHomes } from "./linking-stages.ts";
import { extensionRecords, preludeRecord } from "./preludes.ts";

export interface Translating {
  /** The modules that the level above is to have, which include no others. Default: all. */
  readonly modules?: readonly Module[];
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

/** What a stage has worked out for the whole library. It says more than the shares only in a linked run. */
type Dealt = Pick<LinkedShares, "shares"> & Partial<LinkedShares>;

/** The modules that the stage does not take stay as they are. */
export async function translateLevel(level: Level, stage: Stage, translating: Translating = {}): Promise<Level> {
  const { parameter, takes, modules = level.checking.modules } = translating;
  const { scheduler } = level.checking;
  const described = describeAll(scheduler, level.verdicts, modules);
  const implicit = implicitViews(modules, described);
  const inLogic = modules.filter(({ imported }) => imported.meta in stage.logics);
  const taken = new Set(takes === undefined ? inLogic : inLogic.filter(takes));
  const dealt = stage.global && (await sharesOf(level, stage, inLogic, described));

  const translate = async ({ module, uri, share }: Job): Promise<ModuleRecord | undefined> => {
    const home = dealt?.homes?.get(uri) ?? module.record.package;
    const task = {
      ...described.get(module)!.subject,
      stage: stage.name,
      settings: level.settings,
      share,
      outline: module.imported.outline,
      implicit: implicit(module),
      ...(parameter && { parameter: described.get(parameter)!.subject }),
    };
    const outcome = await scheduler.run("translate", task, home);
    if ("fault" in outcome) lose(level, module, outcome.fault);
    if ("fault" in outcome || outcome.result === null) return undefined;
    const imported = { ...outcome.result, incomplete: module.imported.incomplete === true };
    const content = { source: module.source, imported };
    return { ...module.record, uri, origin: module.record.uri, package: home, content, bindings: {}, unresolved: {} };
  };
  const isIdle = (module: Module): boolean =>
    level.named !== undefined &&
    stage.includesOnlyMentioned === true &&
    isMereFrame(level.verdicts.library, module, (id) => level.verdicts.isWritten(id));
  const jobs = jobsFor(taken, stage, dealt?.shares).filter(({ module }) => !isIdle(module));
  const made = (await scheduler.runAll(stage.name, jobs, translate)).filter((record) => record !== undefined);

  const records = [...modules.filter((module) => !taken.has(module)).map(({ record }) => record), ...made];
  const added = inLogic.length > 0 ? await preludesFor(level, stage, records) : [];
  const next = levelAbove(level, [...records, ...(level.linked === undefined ? added : withHomes(level.linked, made, added))]);
  for (const { uri } of stage.needsCheck ? made : []) next.unchecked.add(uri);
  return withoutHollowModules({ ...next, numbers: dealt?.numbers });
}

/** The stage's prelude and the extensions of it that `records` need, as far as they are not among those. */
async function preludesFor(
  { checking, settings }: Level,
  stage: Stage,
  records: readonly ModuleRecord[],
): Promise<ModuleRecord[]> {
  const { scheduler } = checking;
  if (stage.prelude === undefined) return [];
  const prelude = await preludeRecord(scheduler, stage.prelude(settings), records[0]?.package ?? "");
  const added = records.some(({ uri }) => uri === prelude.uri) ? [] : [prelude];
  return [...added, ...(await extensionRecords(scheduler, stage.extensions ?? [], prelude, [...records, ...added]))];
}

/** With `--only`, a stage may leave nothing of a module that it has needed as a bridge, or for the constraints in its header. */
function withoutHollowModules(level: Level): Level {
  const { named, verdicts, checking } = level;
  if (named === undefined) return level;
  const extent = { library: verdicts.library, modules: checking.modules, named: named.keys() };
  const modules = dropHollowModules({ ...extent, has: (id) => verdicts.isWritten(id) }, verdicts.selected);
  return { ...level, checking: { ...checking, modules } };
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
): Promise<Dealt> {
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
    return deal(level, stage.global!, surveys, modules);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--via ${stage.name}: ${error.message}`) : error;
  }
}

/** A package with `only` is alone in its run, and has nothing to be linked with. */
function deal(
  level: Level,
  global: NonNullable<Stage["global"]>,
  surveys: ReadonlyMap<ModuleUri, unknown>,
  modules: readonly Module[],
): Dealt {
  const { linked, named } = level;
  if (linked === undefined || named !== undefined || global.link === undefined)
    return { shares: global.combine(surveys, namedPositions(level)) };
  const dealt = global.link(surveys, linkingOf(linked, modules));
  if (dealt.apart.size > 0) throw new Apart(dealt.apart);
  return dealt;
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

function jobsFor(modules: ReadonlySet<Module>, stage: Stage, shares: ReadonlyMap<ModuleUri, unknown> | undefined): Job[] {
  const results = new Map([...modules].map(({ record }) => [record.uri, shares === undefined ? [record.uri] : []]));
  for (const [uri, share] of shares ?? []) results.get(stage.global!.sourceOf?.(share) ?? uri)?.push(uri);
  return [...modules].flatMap((module) =>
    results.get(module.record.uri)!.map((uri) => ({ ...workOn(module), uri, share: shares?.get(uri) })),
  );
}

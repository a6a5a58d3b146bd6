/** One run, from the sources or the catalogue to the report. Each operation of the API is a choice of its steps. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { THF } from "../logics/dhol/syntax.ts";
import type { CheckOptions as KernelOptions } from "../logics/logic.ts";
import { Store } from "../stores/store.ts";
import type { Stage } from "../translators/stage.ts";
import { catalogued, updateCatalogue } from "./catalogue.ts";
import { type Checking, checkLibrary, followUpLosses } from "./checking.ts";
import { examineLibrary } from "./examining.ts";
import { exportLibrary } from "./exporting.ts";
import { importSources, type ModuleRecord } from "./importing.ts";
import { type Level, traceBack, translateLevel } from "./levels.ts";
import { Library } from "./library.ts";
import { mapLevel, mapRecord, mentionedBy, namedModules, readMap } from "./mapping.ts";
import {
  type CheckOptions,
  DEFAULT_KERNEL_OPTIONS,
  DEFAULT_PACKAGE,
  DEFAULT_PROVER_TIME,
  DEFAULT_STORE,
  type KernelFlags,
  type RunOptions,
  type SourceOptions,
  type TargetOptions,
  UsageError,
  validate,
} from "./options.ts";
import { type OutputFile, writePackage } from "./output.ts";
import { CHECKED_LOGICS, exporterNamed, logicOf, MAP_STAGE, named, STAGES } from "./registry.ts";
import { buildReport, type Report, saveReport } from "./report.ts";
import { commonStart, type Goal, mergeRoutes, planRoute } from "./route.ts";
import { deselect, select } from "./selection.ts";
import { Sources } from "./sources.ts";
import { Verdicts } from "./verdicts.ts";
import { Scheduler } from "./work/scheduler.ts";
import { threadPool } from "./work/thread-pool.ts";

export interface Steps {
  /** Without it, the library is what the store's catalogue holds. */
  readonly read?: SourceOptions;
  readonly check: boolean;
  readonly write?: TargetOptions;
  /** The file of a view to translate along. */
  readonly map?: string | undefined;
  readonly prove?: Pick<CheckOptions, "prover" | "proverTime">;
  readonly onAnswer?: ((answer: string) => void) | undefined;
}

const TARGET_STEPS_PER_STEP = 5;
const targetBudgetOf = ({ options }: Checking): number => TARGET_STEPS_PER_STEP * options.budget;

export async function run(options: RunOptions & KernelFlags, steps: Steps): Promise<Report> {
  validate(options);
  const exporters = [...new Set(steps.write?.to)].map(exporterNamed);
  if (steps.write !== undefined && exporters.length === 0) throw new UsageError("name at least one target format with --to");
  const via = [...new Set(steps.write?.via)].map((name) => named("stage", STAGES, name));
  if (steps.map !== undefined) via.push(MAP_STAGE);
  const jobs = options.jobs ?? availableParallelism();
  const commands = [steps.prove?.prover ?? []].flat();
  const provers = commands.length === 0 ? [] : commands.map((await import("./provers.ts")).proverFor);
  const sources = steps.read && new Sources(steps.read);
  const store = await Store.open(options.store ?? DEFAULT_STORE, sources === undefined ? "refuse" : "create");
  const scheduler = new Scheduler(store, threadPool(store.directory, jobs), options.onProgress);
  try {
    const userMap = steps.map === undefined ? undefined : await readMap(scheduler, steps.map);
    if (userMap !== undefined) sources?.addInputs(userMap.path, namedModules(userMap));
    const records =
      sources === undefined
        ? catalogued(store, options)
        : await importSources(scheduler, sources, { ...options, ...steps.read! });
    const map = userMap && mapRecord(userMap, records);
    const library = new Library(store, records, sources !== undefined);
    const logics = [...new Set(library.modules.map(({ imported }) => imported.meta))];
    const routeTo = (goal: Goal): Stage[] => mergeRoutes(logics.map((logic) => planRoute(STAGES, logic, via, goal)));
    const routes = exporters.map(({ name, logics }) => routeTo({ purpose: `the format ${name}`, logics }));
    const checkGoal =
      provers.length > 0
        ? { purpose: "a prover", logics: [THF] }
        : { purpose: "a logic that can be checked", logics: CHECKED_LOGICS };
    const checkRoute = steps.check ? routeTo(checkGoal) : undefined;
    await examineLibrary(scheduler, library);
    const selection = select(library, options.only, map && mentionedBy(scheduler, map));
    const allRoutes = [...routes, ...(checkRoute === undefined ? [] : [checkRoute])];
    for (const { drops } of commonStart(allRoutes)) if (drops !== undefined) deselect(library, selection, drops);
    if (sources !== undefined) await updateCatalogue(store, records, sources.folders);

    const proofFault = steps.write === undefined ? "failed" : "axiomatised";
    const verdicts = new Verdicts(library, selection.declarations);
    verdicts.recordAll(library.modules, steps.check || routes.some((route) => route.length > 0) ? proofFault : "failed");
    verdicts.propagate();
    const modules = library.modules.filter((module) => selection.modules.has(module));
    const { encoding = "codes", dialect = "th0", choice = "strong", shortcut = true } = options;
    const stageSettings = { encoding, dialect, choice, shortcut, budget: kernelOptions(options).budget };
    const source: Level = {
      settings: stageSettings,
      checking: { scheduler, options: kernelOptions(options), modules },
      verdicts,
      unchecked: new Set(),
      named: selection.named,
    };
    const reach = levelFinder(source, (level, stage) =>
      stage === MAP_STAGE ? mapLevel(level, map!, proofFault) : translateLevel(level, stage),
    );
    if (checkRoute === undefined) await followUpLosses(source.checking, verdicts);
    const checked = checkRoute && (await reach(checkRoute));
    if (checked !== undefined) {
      const answers = await checkLibrary(
        routes.some((route) => route.length === checkRoute!.length) ? forTargets(checked) : checked.checking,
        checked.verdicts,
        proofFault,
      );
      checked.unchecked.clear();
      const inputs = new Set(sources?.inputs.map(({ identity }) => identity));
      for (const [{ record }, texts] of answers)
        if (inputs.has(record.identity)) for (const text of texts) steps.onAnswer?.(text);
    }

    const proving = { provers, jobs, seconds: steps.prove?.proverTime ?? DEFAULT_PROVER_TIME };
    const statuses = provers.length === 0 ? undefined : await (await import("./proving.ts")).proveLibrary(checked!, proving);

    const targets = new Map<string, Verdicts>();
    const packages = new Map<string, OutputFile[]>();
    const settings = { packageName: options.package ?? solePackage(records), sharing: steps.write?.sharing !== false };
    for (const [index, exporter] of exporters.entries()) {
      const level = await reach(routes[index]!);
      const own = await verdictsForTarget(level, checked);
      const vetting = routes[index]!.some(({ needsCheck }) => needsCheck) && { targetBudget: targetBudgetOf(level.checking) };
      packages.set(
        exporter.name,
        await exportLibrary(level.checking, own, exporter, {
          ...settings,
          ...vetting,
          translated: routes[index]!.some(({ prelude }) => prelude !== undefined),
        }),
      );
      targets.set(exporter.name, traceBack(level, own, source));
    }
    const inputs = new Set(records.map(({ identity }) => identity));
    for (const [name, files] of packages) await writePackage(join(steps.write!.out, name), files, inputs);
    const common = checked ?? (await reach(commonStart(routes)));
    const trust = [...new Set(allRoutes.flat())].flatMap((stage) => stage.trust?.(stageSettings) ?? []);
    const report = {
      ...buildReport(scheduler.units, traceBack(common, common.verdicts, source), targets),
      ...(trust.length > 0 && { trust }),
      ...(statuses && { statuses }),
    };
    if (options.report !== undefined) await saveReport(report, options.report);
    return report;
  } finally {
    await scheduler.close();
    await store.close();
  }
}

/** Routes that start alike share their levels. */
function levelFinder(
  source: Level,
  step: (level: Level, stage: Stage) => Promise<Level>,
): (route: readonly Stage[]) => Promise<Level> {
  const above = new Map<Level, Map<Stage, Level>>();
  return async (route) => {
    let level = source;
    for (const stage of route) {
      const known = above.get(level) ?? new Map<Stage, Level>();
      above.set(level, known);
      if (!known.has(stage)) known.set(stage, await step(level, stage));
      level = known.get(stage)!;
    }
    return level;
  };
}

/** `dk` and Lambdapi have never seen what a stage has made, and may not finish with what our kernel accepts at once. */
function forTargets({ checking, unchecked }: Level): Checking {
  const targetBudget = targetBudgetOf(checking);
  return unchecked.size === 0 ? checking : { ...checking, options: { ...checking.options, targetBudget } };
}

/** What a target starts from. `checked` is the level that `--check` has been run on. */
async function verdictsForTarget(level: Level, checked: Level | undefined): Promise<Verdicts> {
  const { verdicts, unchecked } = level;
  if (unchecked.size > 0) await checkLibrary(forTargets(level), verdicts, "axiomatised", unchecked);
  unchecked.clear();
  for (let lower = checked?.below?.level; lower !== undefined; lower = lower.below?.level) {
    if (lower !== level) continue;
    const traced = traceBack(checked!, checked!.verdicts, level);
    traced.propagate();
    return traced;
  }
  const own = verdicts.fork();
  for (const id of checked === undefined ? [...own.given.keys()] : [])
    if (logicOf(own.library.moduleOf(id).imported.meta).open) own.given.delete(id);
  return own;
}

function kernelOptions(flags: KernelFlags): KernelOptions {
  const defaults = DEFAULT_KERNEL_OPTIONS;
  return {
    coc: flags.coc ?? defaults.coc,
    typeLhs: flags.typeLhs ?? defaults.typeLhs,
    srCheck: flags.srCheck ?? defaults.srCheck,
    leftLinear: flags.leftLinear ?? defaults.leftLinear,
    budget: flags.budget ?? defaults.budget,
  };
}

function solePackage(records: readonly ModuleRecord[]): string {
  const [name, ...others] = new Set(records.map((record) => record.package));
  return name === undefined || others.length > 0 ? DEFAULT_PACKAGE : name;
}

/** One run, from the sources or the catalogue to the report. Each operation of the API is a choice of its steps. */
import { join, resolve } from "node:path";
import type { Exporter } from "../../exporters/exporter.ts";
import { THF } from "../../logics/dhol/syntax.ts";
import { interpret } from "../../translators/interpret/index.ts";
import type { Stage } from "../../translators/stage.ts";
import { type OutputFile, writePackage } from "../files/output.ts";
import { fragmentsOf } from "../ledger/fragments.ts";
import { buildReport, type Report, saveReport } from "../ledger/report.ts";
import { CHECK, type Result, resultOf, savedResults, saveResults } from "../ledger/results.ts";
import { examineLibrary } from "../library/examining.ts";
import { Library } from "../library/library.ts";
import { deselect, select, signaturesOf } from "../library/selection.ts";
import { Verdicts } from "../library/verdicts.ts";
import {
  type CheckOptions,
  DEFAULT_PACKAGE,
  DEFAULT_PROVER_TIME,
  type KernelFlags,
  kernelOptions,
  type RunOptions,
  type SourceOptions,
  stageSettings,
  type TargetOptions,
  UsageError,
  validate,
} from "../options.ts";
import { CHECKED_LOGICS, exporterNamed, MAP_STAGE, named, SITE, STAGES, TARGETS } from "../registry.ts";
import { catalogued, updateCatalogue } from "../sources/catalogue.ts";
import { importSources, type ModuleRecord } from "../sources/importing.ts";
import { Sources } from "../sources/sources.ts";
import { checkLibrary, followUpLosses } from "../steps/checking.ts";
import { type Exported, exportLibrary } from "../steps/exporting.ts";
import { interpretLevel } from "../steps/interpreting.ts";
import { type Level, traceBack, translateLevel } from "../steps/levels.ts";
import { mapLevel, mapRecord, mentionedBy, namedModules, readMap } from "../steps/mapping.ts";
import { Scheduler } from "../work/scheduler.ts";
import { commonStart, type Goal, mergeRoutes, planRoute } from "./route.ts";
import { type Session, withSession } from "./session.ts";
import { forTargets, levelFinder, targetBudgetOf, verdictsForTarget } from "./targets.ts";
import { recordUsage } from "./usage.ts";

export interface Steps {
  /** Without it, the library is what the store's catalogue holds: all of it, or the packages `from`. */
  readonly read?: SourceOptions;
  readonly from?: { readonly packages: readonly string[]; readonly jobs: readonly string[] };
  readonly check: boolean;
  readonly write?: TargetOptions;
  /** The indexes are to be made, even without a site. */
  readonly index?: boolean;
  /** The file of a view to translate along. */
  readonly map?: string | undefined;
  readonly prove?: Pick<CheckOptions, "prover" | "proverTime">;
  readonly onAnswer?: ((answer: string) => void) | undefined;
  /** In place of `write`: the parameters that the stage `interpret` is still owed. */
  readonly template?: { readonly parameters?: string | undefined; onText(text: string): void };
  /** What the store knows this run as, from one time to the next. */
  readonly job?: string;
}

export interface Plan {
  readonly options: RunOptions & KernelFlags;
  readonly steps: Steps;
  readonly exporters: readonly Exporter[];
  readonly via: readonly Stage[];
  readonly sources: Sources | undefined;
  /** The identity of the file of parameters. */
  readonly parameters: string | undefined;
}

export interface Conversion {
  readonly report: Report;
  /** The files of each target. */
  readonly packages: ReadonlyMap<string, readonly OutputFile[]>;
  readonly source: Level;
  readonly records: readonly ModuleRecord[];
  /** The identities of the inputs. */
  readonly inputs: ReadonlySet<string>;
}

/** It finds all that is wrong with the options and needs no store. */
export function planOf(options: RunOptions & KernelFlags, steps: Steps): Plan {
  validate({ ...options, ...steps.prove });
  const targets = [...new Set(steps.write?.to)].map((name) => named("target format", TARGETS, name));
  if (steps.write !== undefined && targets.length === 0) throw new UsageError("name at least one target format with --to");
  const via = [...new Set(steps.template ? [interpret.name] : steps.write?.via)].map((name) => named("stage", STAGES, name));
  if (steps.map !== undefined) via.push(MAP_STAGE);
  const exporters = targets.filter((target) => target !== SITE).map(({ name }) => exporterNamed(name));
  const [sources, file] = [steps.read && new Sources(steps.read), (steps.template ?? steps.write)?.parameters];
  if (file !== undefined && (!via.includes(interpret) || sources === undefined))
    throw new UsageError("--parameters goes with convert --via interpret");
  return {
    options,
    steps,
    exporters,
    via,
    sources,
    parameters: file === undefined ? undefined : sources!.addFile("--parameters", file),
  };
}

export async function run(options: RunOptions & KernelFlags, steps: Steps): Promise<Report> {
  const plan = planOf(options, steps);
  return withSession(options, plan.sources === undefined ? "refuse" : "create", (session) =>
    convertLibrary(session, plan, async ({ report, packages, records }) => {
      const writing = { sources: new Set(records.map(({ identity }) => identity)), scratch: session.store.scratch };
      for (const [name, files] of packages) await writePackage(join(steps.write!.out, name), files, writing);
      if (options.report !== undefined) await saveReport(report, options.report);
      return report;
    }),
  );
}

/** `finish` may run further units. */
export async function convertLibrary<Value>(
  session: Session,
  plan: Plan,
  finish: (conversion: Conversion) => Promise<Value>,
): Promise<Value> {
  const { options, steps } = plan;
  const scheduler = new Scheduler(session.store, session.executor, options.onProgress);
  const inputs = steps.read?.inputs.map((path) => resolve(path));
  const job =
    steps.job ??
    JSON.stringify([options.package, inputs, steps.write?.to, steps.write?.via, steps.check, steps.index, options.only]);
  try {
    const value = await finish(await convert(scheduler, plan, job, session.jobs));
    await recordUsage(session.store, job, scheduler.keys());
    return value;
  } finally {
    scheduler.close();
  }
}

async function convert(
  scheduler: Scheduler,
  { options, steps, exporters, via, sources, parameters }: Plan,
  job: string,
  jobs: number,
): Promise<Conversion> {
  const { store } = scheduler;
  const commands = [steps.prove?.prover ?? []].flat();
  const provers = commands.length === 0 ? [] : commands.map((await import("../tools/provers.ts")).proverFor);
  const userMap = steps.map === undefined ? undefined : await readMap(scheduler, steps.map);
  if (userMap !== undefined) sources?.addInputs(userMap.path, namedModules(userMap));
  let stamp = store.catalogueStamp();
  const packageNames = steps.from?.packages ?? (options.package === undefined ? undefined : [options.package]);
  const records =
    sources === undefined
      ? catalogued(store, packageNames)
      : await importSources(scheduler, sources, { ...options, ...steps.read! });
  const inputs = new Set(sources?.inputs.map(({ identity }) => identity));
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
  const signatures = via.some(({ needsSignature }) => needsSignature) ? signaturesOf(library, parameters) : [];
  const selection = select(library, options.only, map && mentionedBy(scheduler, map), signatures);
  const whole = selection.declarations.slice();
  const allRoutes = [...routes, ...(checkRoute === undefined ? [] : [checkRoute])];
  for (const { drops } of commonStart(allRoutes)) if (drops !== undefined) deselect(library, selection, drops);
  if (sources !== undefined) stamp = await updateCatalogue(store, records, sources.folders, inputs);

  const proofFault = steps.write === undefined ? "failed" : "axiomatised";
  const verdicts = new Verdicts(library, selection.declarations);
  verdicts.recordAll(library.modules, steps.check || routes.some((route) => route.length > 0) ? proofFault : "failed");
  verdicts.propagate();
  const modules = library.modules.filter((module) => selection.modules.has(module));
  const checking = { scheduler, options: kernelOptions(options), modules };
  const source: Level = { settings: stageSettings(options), checking, verdicts, unchecked: new Set(), named: selection.named };
  let fragments: Report["fragments"];
  const reach = levelFinder(source, async (level, stage) => {
    if (stage === MAP_STAGE) return mapLevel(level, map!, proofFault);
    if (stage === interpret) return interpretLevel(level, { parameters, proofFault, onTemplate: steps.template?.onText });
    const next = await translateLevel(level, stage);
    if (stage.fragment !== undefined) fragments = fragmentsOf(next, stage);
    return next;
  });
  if (steps.template !== undefined) await reach(routeTo({ purpose: "a template", logics: Object.keys(interpret.logics) }));
  if (checkRoute === undefined) await followUpLosses(checking, verdicts);
  const checked = checkRoute && (await reach(checkRoute));
  if (checked !== undefined) {
    const isWritten = routes.some((route) => route.length === checkRoute!.length);
    const answers = await checkLibrary(isWritten ? forTargets(checked) : checked.checking, checked.verdicts, proofFault);
    checked.unchecked.clear();
    for (const [{ record }, texts] of answers) if (inputs.has(record.identity)) for (const text of texts) steps.onAnswer?.(text);
  }
  const proving = { provers, jobs, seconds: steps.prove?.proverTime ?? DEFAULT_PROVER_TIME };
  const statuses = provers.length === 0 ? undefined : await (await import("../tools/proving.ts")).proveLibrary(checked!, proving);

  const [targets, exported] = [new Map<string, Verdicts>(), new Map<string, Exported>()];
  const settings = { packageName: options.package ?? solePackage(records), sharing: steps.write?.sharing !== false };
  for (const [index, exporter] of exporters.entries()) {
    const [route, level] = [routes[index]!, await reach(routes[index]!)];
    const own = await verdictsForTarget(level, checked);
    const vetting = route.some(({ needsCheck }) => needsCheck) && { targetBudget: targetBudgetOf(level.checking) };
    const translated = route.some(({ prelude }) => prelude !== undefined);
    exported.set(exporter.name, await exportLibrary(level, own, exporter, { ...settings, ...vetting, translated }));
    targets.set(exporter.name, traceBack(level, own, source));
  }
  const common = checked ?? (await reach(commonStart(routes)));
  const trust = [...new Set(allRoutes.flat())].flatMap((stage) => stage.trust?.(source.settings) ?? []);
  const report = {
    ...buildReport(scheduler.units, traceBack(common, common.verdicts, source), targets),
    ...(trust.length > 0 && { trust }),
    ...(statuses && { statuses }),
    ...(fragments && { fragments }),
  };

  const results = [...(steps.check ? [CHECK] : []), ...exported.keys()].map((target) =>
    resultOf(settings.packageName, target, modules, selection.declarations, report, exported.get(target)),
  );
  if (selection.named === undefined && via.length === 0) await saveResults(store, job, results);
  const packages = new Map([...exported].map(([name, { files }]) => [name, files]));
  if (steps.index || steps.write?.to.includes(SITE.name)) {
    const everything = { ...source, verdicts: new Verdicts(library, whole, verdicts) };
    const isCatalogue = selection.named === undefined && records.length === store.keys("module").length;
    const known = sources === undefined && !steps.index ? [...savedResults(store, steps.from?.jobs), ...results] : results;
    const files = await publish(everything, isCatalogue ? stamp : undefined, steps.index ? undefined : known);
    if (files !== undefined) packages.set(SITE.name, files);
  }
  return { report: { ...report, units: { ...scheduler.units } }, packages, source, records, inputs };
}

/** Indexes a library, keeps that if it is the catalogue with `stamp`, and given `results` makes its site. */
async function publish(
  source: Level,
  stamp: string | undefined,
  results: readonly Result[] | undefined,
): Promise<OutputFile[] | undefined> {
  const { store } = source.checking.scheduler;
  const { indexLibrary, saveIndex } = await import("../encyclopedia/indexing.ts");
  const indexed = await indexLibrary(source);
  if (stamp !== undefined) await saveIndex(store, indexed, stamp);
  return results && (await import("../encyclopedia/site.ts")).siteFiles(store, source, indexed, results);
}

function solePackage(records: readonly ModuleRecord[]): string {
  const [name, ...others] = new Set(records.map((record) => record.package));
  return name === undefined || others.length > 0 ? DEFAULT_PACKAGE : name;
}

/** One run, from the sources or the catalogue to the report. */

import { join } from "node:path";
import type { OutputFile } from "../files/output.ts";
import { writePackage } from "../files/output.ts";
import type { ProblemStatus, Report } from "../ledger/report.ts";
import { buildReport, saveReport } from "../ledger/report.ts";
import { CHECK, resultOf, savedResults, saveResults } from "../ledger/results.ts";
import { Verdicts } from "../library/verdicts.ts";
import type { KernelFlags, RunOptions } from "../options.ts";
import { DEFAULT_PROVER_TIME } from "../options.ts";
import { SITE } from "../registry.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Level } from "../steps/levels.ts";
import { traceBack } from "../steps/levels.ts";
import { Scheduler } from "../work/scheduler.ts";
import type { Session } from "../work/session.ts";
import { withSession } from "../work/session.ts";
import type { Loaded } from "./loading.ts";
import { allRoutes, loadLibrary } from "./loading.ts";
import type { Plan, Steps } from "./plan.ts";
import { planOf } from "./plan.ts";
import { commonStart } from "./route.ts";
import { Router } from "./routing.ts";
import type { Target } from "./targets.ts";
import { checkSource, exportTargets } from "./targets.ts";
import { recordUsage } from "./usage.ts";

export interface Conversion {
  readonly report: Report;
  /** The files of each target. */
  readonly packages: ReadonlyMap<string, readonly OutputFile[]>;
  readonly source: Level;
  readonly records: readonly ModuleRecord[];
  /** The identities of the inputs. */
  readonly inputs: ReadonlySet<string>;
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
  const scheduler = new Scheduler(session.store, session.executor, plan.options.onProgress);
  try {
    const value = await finish(await convert(scheduler, plan, session.jobs));
    await recordUsage(session.store, plan.job, scheduler.keys());
    return value;
  } finally {
    scheduler.close();
  }
}

async function convert(scheduler: Scheduler, plan: Plan, jobs: number): Promise<Conversion> {
  const prove = await proverStep(plan, jobs);
  const loaded = await loadLibrary(scheduler, plan);
  const { source, routes, records, inputs } = loaded;
  const router = new Router(loaded, plan);
  if (routes.template !== undefined) await router.reach(routes.template);
  const checked = await checkSource(loaded, router, plan);
  const statuses = await prove?.(checked!);
  const targets = await exportTargets(loaded, router, plan, checked);

  const common = checked ?? (await router.reach(commonStart(routes.targets)));
  const trust = [...new Set(allRoutes(routes).flat())].flatMap((stage) => stage.trust?.(source.settings) ?? []);
  const byTarget = new Map(targets.map(({ exporter, verdicts }) => [exporter.name, verdicts]));
  const report = {
    ...buildReport(scheduler.units, traceBack(common, common.verdicts, source), byTarget),
    ...(trust.length > 0 && { trust }),
    ...(statuses && { statuses }),
    ...(router.fragments && { fragments: router.fragments }),
  };
  const packages = new Map(targets.map(({ exporter, exported }) => [exporter.name, exported.files]));
  const site = await publish(loaded, plan, report, targets);
  if (site !== undefined) packages.set(SITE.name, site);
  return { report: { ...report, units: { ...scheduler.units } }, packages, source, records, inputs };
}

/** With `--prover`: finds the provers before any work is done, and gives the step that asks them. */
async function proverStep({ steps }: Plan, jobs: number): Promise<((level: Level) => Promise<ProblemStatus[]>) | undefined> {
  const commands = [steps.prove?.prover ?? []].flat();
  if (commands.length === 0) return undefined;
  const { proverFor } = await import("../tools/provers.ts");
  const { proveLibrary } = await import("../tools/proving.ts");
  const proving = { provers: commands.map(proverFor), jobs, seconds: steps.prove?.proverTime ?? DEFAULT_PROVER_TIME };
  return (level) => proveLibrary(level, proving);
}

/** Keeps the results, and makes the indexes and the site if the plan asks for them. */
async function publish(
  loaded: Loaded,
  plan: Plan,
  report: Report,
  targets: readonly Target[],
): Promise<OutputFile[] | undefined> {
  const { source, packageName } = loaded;
  const { scheduler, modules } = source.checking;
  const { store } = scheduler;
  const { steps } = plan;
  const { library, selected } = source.verdicts;
  const results = [
    ...(steps.check ? [resultOf(packageName, CHECK, modules, selected, report)] : []),
    ...targets.map(({ exporter, exported }) => resultOf(packageName, exporter.name, modules, selected, report, exported)),
  ];
  if (source.named === undefined && plan.via.length === 0) await saveResults(store, plan.job, results);
  if (!steps.index && !steps.write?.to.includes(SITE.name)) return undefined;
  const everything = { ...source, verdicts: new Verdicts(library, loaded.asked, source.verdicts) };
  const { indexLibrary, saveIndex } = await import("../encyclopedia/indexing.ts");
  const indexed = await indexLibrary(everything);
  const isCatalogue = source.named === undefined && loaded.records.length === store.keys("module").length;
  if (isCatalogue) await saveIndex(store, indexed, loaded.stamp);
  if (steps.index) return undefined;
  const known = plan.sources === undefined ? [...savedResults(store, steps.from?.jobs), ...results] : results;
  return (await import("../encyclopedia/site.ts")).siteFiles(store, everything, indexed, known);
}

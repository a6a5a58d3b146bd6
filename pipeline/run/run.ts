/** One run, from the sources or the catalogue to the report. */

import { join } from "node:path";
import { writePackage } from "../files/output.ts";
import type { ProblemStatus, Report } from "../ledger/report.ts";
import { saveReport } from "../ledger/report.ts";
import type { RunLedger } from "../ledger/reporting.ts";
import { buildReport } from "../ledger/reporting.ts";
import type { KernelFlags, RunOptions } from "../options.ts";
import { DEFAULT_PROVER_TIME } from "../options.ts";
import { SITE } from "../registry.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Exported } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { Scheduler } from "../work/scheduler.ts";
import type { Session } from "../work/session.ts";
import { withSession } from "../work/session.ts";
import { foundLedger, writeLedger } from "./accounting.ts";
import { type Judged, judgeTargets } from "./judging.ts";
import { judgeLinked } from "./linked-judging.ts";
import { loadLibrary } from "./loading.ts";
import type { Plan, Steps } from "./plan.ts";
import { planOf } from "./plan.ts";
import { publish } from "./publishing.ts";
import { commonStart } from "./route.ts";
import { allRoutes } from "./routes.ts";
import { Router } from "./routing.ts";
import { checkFirst, checkSource, exportTargets, type Target } from "./targets.ts";
import { recordUsage } from "./usage.ts";

export interface Conversion {
  /** The report on the whole run, or on one of the parts that `splitLedger` gives. */
  reportOn(ledger: RunLedger): Report;
  readonly ledger: RunLedger;
  readonly targets: readonly Target[];
  readonly judged: Judged;
  readonly source: Level;
  readonly records: readonly ModuleRecord[];
  /** The identities of the inputs. */
  readonly inputs: ReadonlySet<string>;
  /** Whether the same run would give the same again: no unit and no external tool has failed for a cause that may pass. */
  readonly isRepeatable: boolean;
}

/** The files of one target. Those of the site have no blobs. */
export type Delivery = Pick<Exported, "files"> & Partial<Pick<Exported, "blobs">>;

/** What the caller of a run does with its results. */
export interface Recipient<Value> {
  /** Takes the files of one target, before any external tool has judged them. `sources` are the identities of the files read. */
  deliver(target: string, delivery: Delivery, sources: ReadonlySet<string>): Promise<unknown>;
  /** It may run further units. */
  finish(conversion: Conversion): Promise<Value>;
}

export async function run(options: RunOptions & KernelFlags, steps: Steps): Promise<Report> {
  const plan = planOf(options, steps);
  return withSession(options, plan.sources === undefined ? "refuse" : "create", (session) =>
    convertLibrary(session, plan, {
      deliver: (target, { files }, sources) =>
        writePackage(join(steps.write!.out, target), files, { sources, scratch: session.store.scratch }),
      async finish({ reportOn, ledger }) {
        const report = reportOn(ledger);
        if (options.report !== undefined) await saveReport(report, options.report);
        return report;
      },
    }),
  );
}

export async function convertLibrary<Value>(session: Session, plan: Plan, recipient: Recipient<Value>): Promise<Value> {
  const scheduler = new Scheduler(session.store, session.executor, plan.options.onProgress);
  try {
    const value = await recipient.finish(await convert(session, scheduler, plan, recipient));
    await recordUsage(session.store, plan.job, scheduler.keys());
    return value;
  } finally {
    scheduler.close();
  }
}

/** The steps of a run, in their order. Each does nothing unless the plan asks for it. */
async function convert(session: Session, scheduler: Scheduler, plan: Plan, recipient: Recipient<unknown>): Promise<Conversion> {
  const prove = await proverStep(plan, session.jobs);
  const loaded = await loadLibrary(scheduler, plan);
  const { source, routes, records, inputs } = loaded;
  const router = new Router(loaded, plan);
  const basis = await foundLedger(loaded, router);
  const first = await checkFirst(loaded, router);
  if (routes.template !== undefined) await router.reach(routes.template);
  const checked = await checkSource(loaded, router, plan);
  const statuses = await prove?.(checked!);
  const targets = await exportTargets(loaded, router, plan, checked);

  const read = new Set(records.map(({ identity }) => identity));
  for (const { exporter, exported } of targets) await recipient.deliver(exporter.name, exported, read);
  const judged = await judge(targets, source, plan, session);
  const common = checked ?? (await router.reach(commonStart(routes.targets)));
  const ledger = await writeLedger(loaded, plan, { basis, first, common, targets, judged });
  const site = await publish(loaded, plan, ledger);
  if (site !== undefined) await recipient.deliver(SITE.name, { files: site }, read);

  const trust = [...new Set(allRoutes(routes).flat())].flatMap((stage) => stage.trust?.(source.settings) ?? []);
  const reportOn = (part: RunLedger): Report => ({
    ...buildReport(part, scheduler.units),
    ...(trust.length > 0 && { trust }),
    ...(statuses && { statuses }),
    ...(router.fragments && { fragments: router.fragments }),
  });
  return { reportOn, ledger, targets, judged, source, records, inputs, isRepeatable: judged.isFinal && scheduler.isRepeatable };
}

function judge(targets: readonly Target[], { linked }: Level, plan: Plan, session: Session): Promise<Judged> {
  if (linked === undefined) return judgeTargets(targets, plan, session);
  return judgeLinked(targets, { linked, mirror: plan.linkage!.mirror, out: plan.steps.write!.out, jobs: session.jobs });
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

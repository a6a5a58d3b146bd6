/** What comparing runs and indexing need to know of each declaration's terms. It depends on no other module. */

import type { Digest } from "../../graph/digest.ts";
import { UsageError } from "../options.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Module } from "./module.ts";
import { workOn } from "./module.ts";

export async function digestModules(scheduler: Scheduler, modules: readonly Module[]): Promise<Map<Module, Digest[]>> {
  const work = modules.map((module) => workOn(module));
  const found = await scheduler.runAll("digest", work, async ({ module }) => {
    const { statements, proofs } = module.imported;
    scheduler.costs.assign(statements, module.record.package);
    const outcome = await scheduler.run("digest", { statements, proofs });
    if ("fault" in outcome) throw new UsageError(`${module.record.file} cannot be indexed: ${outcome.fault.message}`);
    return [module, JSON.parse(scheduler.store.blob(outcome.result.blob).toString()) as Digest[]] as const;
  });
  return new Map(found);
}

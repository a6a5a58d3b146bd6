/** What comparing runs and tracing axioms need to know of each declaration's terms. It depends on no other module. */
import { moduleNameOf } from "../../graph/uri.ts";
import { UsageError } from "../options.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Digests } from "../work/tasks.ts";
import type { Module } from "./library.ts";

export async function digestModules(scheduler: Scheduler, modules: readonly Module[]): Promise<Map<Module, Digests>> {
  const work = modules.map((module) => ({ module, subject: moduleNameOf(module.record.uri), weight: module.weight }));
  const found = await Promise.all(
    scheduler.plan("digest", work).map(async (item) => {
      const { statements, proofs, meta } = item.module.imported;
      const outcome = await scheduler.run("digest", { statements, proofs, meta });
      scheduler.finished(item);
      if ("fault" in outcome) throw new UsageError(`${item.module.record.file} cannot be indexed: ${outcome.fault.message}`);
      return [item.module, JSON.parse(scheduler.store.blob(outcome.result.blob).toString()) as Digests] as const;
    }),
  );
  return new Map(found);
}

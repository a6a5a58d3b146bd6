/** Examines the structure of modular theories. Only the theory graph can tell what their names mean, so that is how they are linked. */
import { moduleNameOf } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import { logicOf } from "../registry.ts";
import { faultFindings } from "../steps/checking.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Library, Module } from "./library.ts";
import { type Described, describeAll } from "./snapshots.ts";
import { Verdicts } from "./verdicts.ts";

export async function examineLibrary(scheduler: Scheduler, library: Library): Promise<void> {
  const modular = library.modules.filter(
    ({ imported, symbols, entries }) =>
      logicOf(imported.meta).modular &&
      (symbols.length > 0 || entries.some(({ kind }) => kind === "constant" || kind === "theory")),
  );
  if (modular.length === 0) return;
  const described = describeAll(scheduler, new Verdicts(library, new Uint8Array(library.size).fill(1)), library.modules);
  const implicit = implicitViews(library.modules, described);
  const work = modular.map((module) => ({ module, subject: moduleNameOf(module.record.uri), weight: module.symbols.length }));
  await Promise.all(
    scheduler.plan("examine", work).map(async (item) => {
      const { module } = item;
      const task = { ...described.get(module)!.subject, outline: module.imported.outline, implicit: implicit(module) };
      const outcome = await scheduler.run("examine", task);
      scheduler.finished(item);
      const findings =
        "fault" in outcome ? faultFindings(outcome.fault, 0, module.entries.length, module) : outcome.result.findings;
      const lenient = module.imported.incomplete === true && "result" in outcome;
      for (const finding of findings) module.findings.push(lenient ? { ...finding, severity: "warning" } : finding);
      if ("fault" in outcome) return;
      for (const [symbol, origin] of outcome.result.origins.entries())
        if (origin !== null && origin[1] >= 0) module.targets[symbol] = library.module(origin[0])!.offset + origin[1];
      module.reliesOn.push(...outcome.result.implicitViews);
    }),
  );
}

/**
 * An implicit view serves every theory that sees its codomain, though none of them mentions it. This gives those that may serve a
 * module.
 */
export function implicitViews(modules: readonly Module[], described: ReadonlyMap<Module, Described>): (module: Module) => Hash[] {
  const serving = new Map<Module, Hash[]>();
  const reaching = (target: Module): Set<Module> => {
    const found = new Set([target]);
    for (const module of modules) if ([...module.includes.values()].some((included) => found.has(included))) found.add(module);
    return found;
  };
  for (const holder of modules) {
    for (const { kind, marks, uses } of holder.entries) {
      if (kind !== "view" || !marks.includes("implicit") || uses.length === 0) continue;
      const mentioned = uses.map((use) => holder.symbols[use]!.module);
      const ends = [...holder.includes.values()].filter(({ record }) =>
        mentioned.some((uri) => `${uri}/`.startsWith(`${record.uri}/`)),
      );
      // The codomain is the second end, or the only one.
      const codomain = ends.find(({ record }) => mentioned[1]?.startsWith(record.uri)) ?? ends.at(-1) ?? holder;
      const own = new Set([holder]);
      for (const module of own) for (const included of module.includes.values()) own.add(included);
      for (const module of reaching(codomain))
        if (!own.has(module)) serving.set(module, [...new Set(serving.get(module)).add(described.get(holder)!.subject.snapshot)]);
    }
  }
  return (module) => serving.get(module) ?? [];
}

/** Examines the structure of modular theories. Only the theory graph can tell what their names mean, so that is how they are linked. */

import type { Examination } from "../../graph/well-formedness.ts";
import type { Hash } from "../../stores/store.ts";
import { logicOf } from "../registry.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { Library } from "./library.ts";
import type { Module } from "./module.ts";
import { faultFindings, workOn } from "./module.ts";
import { type Described, describeAll } from "./snapshots.ts";
import { Verdicts } from "./verdicts.ts";

export async function examineLibrary(scheduler: Scheduler, library: Library): Promise<void> {
  const modular = library.modules.filter(
    ({ imported, symbols, entries }) =>
      logicOf(imported.meta).modular &&
      (symbols.length > 0 || entries.some(({ kind }) => kind === "constant" || kind === "theory")),
  );
  if (modular.length === 0) return;
  const described = describeAll(scheduler, Verdicts.allOk(library), library.modules);
  const implicit = implicitViews(library.modules, described);
  const work = modular.map((module) => workOn(module, module.symbols.length));
  await scheduler.runAll("examine", work, async ({ module }) => {
    const { subject } = described.get(module)!;
    const outcome = await scheduler.run("examine", { ...subject, outline: module.imported.outline, implicit: implicit(module) });
    if ("result" in outcome) recordExamination(library, module, outcome.result);
    else for (const finding of faultFindings(outcome.fault, module)) module.findings.push(finding);
  });
}

function recordExamination(library: Library, module: Module, { findings, origins, implicitViews }: Examination): void {
  const isLenient = module.imported.incomplete === true;
  for (const finding of findings) module.findings.push(isLenient ? { ...finding, severity: "warning" } : finding);
  for (const [symbol, origin] of origins.entries()) {
    if (origin === null) continue;
    const [unit, position] = origin;
    if (position >= 0) module.targets[symbol] = library.module(unit)!.offset + position;
  }
  module.reliesOn.push(...implicitViews);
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

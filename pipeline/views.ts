/** Describes modules to the workers, as far as they are written. */
import type { Module } from "./library.ts";
import type { Verdicts } from "./verdicts.ts";
import type { Scheduler } from "./work/scheduler.ts";
import type { Subject, View } from "./work/tasks.ts";

export interface Viewed {
  readonly view: View;
  readonly subject: Subject;
}

/** Positions in a module that have lost their proofs (`true`) or everything (`false`), beyond what the verdicts say. */
export type Losses = ReadonlyMap<number, boolean>;

export function viewOf(
  scheduler: Scheduler,
  verdicts: Verdicts,
  module: Module,
  included: (module: Module) => Viewed,
  extra: { readonly name?: string; readonly losses?: Losses } = {},
): Viewed {
  const { record, imported, entries, offset } = module;
  const [omitted, axioms, unproved]: [number[], number[], number[]] = [[], [], []];
  for (let position = 0; position < entries.length; position++) {
    const kept =
      verdicts.isWritten(offset + position) && (extra.losses?.get(position) ?? verdicts.given.get(offset + position)?.kept);
    if (kept === false) omitted.push(position);
    else if (kept) (entries[position]!.marks.includes("opaque") ? unproved : axioms).push(position);
  }
  const dependencies = [...module.includes]
    .filter(([position]) => verdicts.isWritten(offset + position))
    .map(([, other]) => included(other));
  const view: View = {
    uri: record.uri,
    meta: imported.meta,
    name: extra.name ?? "",
    statements: imported.statements,
    bindings: module.bindings,
    omitted,
    axioms,
    includes: [...new Set(dependencies.map(({ subject }) => subject.view))],
    depth: dependencies.reduce((deepest, other) => Math.max(deepest, other.view.depth + 1), 0),
  };
  const hash = scheduler.publish(Buffer.from(JSON.stringify(view)));
  return { view, subject: { view: hash, proofs: imported.proofs, unproved } };
}

/** The views of `modules`, which are in dependency order and include no others. */
export function viewsOf(
  scheduler: Scheduler,
  verdicts: Verdicts,
  modules: readonly Module[],
  names?: ReadonlyMap<Module, string>,
): Map<Module, Viewed> {
  const views = new Map<Module, Viewed>();
  for (const module of modules) {
    views.set(
      module,
      viewOf(scheduler, verdicts, module, (other) => views.get(other)!, { name: names?.get(module) ?? "" }),
    );
  }
  return views;
}

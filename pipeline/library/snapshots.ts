/** Describes modules to the workers, as far as they are written. */

import type { Scheduler } from "../work/scheduler.ts";
import type { Snapshot, Subject } from "../work/tasks.ts";
import type { Module } from "./module.ts";
import type { Verdicts } from "./verdicts.ts";

export interface Described {
  readonly snapshot: Snapshot;
  readonly subject: Subject;
}

/** What a target calls a module; and in a linked run, the package that it is written in. */
export type TargetName = Pick<Snapshot, "name" | "package">;

/** Positions in a module that have lost their proofs (`true`) or everything (`false`), beyond what the verdicts say. */
export type Losses = ReadonlyMap<number, boolean>;

export function describe(
  scheduler: Scheduler,
  verdicts: Verdicts,
  module: Module,
  included: (module: Module) => Described,
  extra: Partial<TargetName> & { readonly losses?: Losses } = {},
): Described {
  const { record, imported, entries, offset } = module;
  const omitted: number[] = [];
  const axioms: number[] = [];
  const unproved: number[] = [];
  for (const [position, { marks }] of entries.entries()) {
    const id = offset + position;
    // It is `undefined` for a declaration that is whole.
    const keepsStatement = verdicts.isWritten(id) && (extra.losses?.get(position) ?? verdicts.given.get(id)?.kept);
    if (keepsStatement === false) omitted.push(position);
    else if (keepsStatement) (marks.includes("opaque") ? unproved : axioms).push(position);
  }
  const dependencies = [...module.includes]
    .filter(([position]) => verdicts.isWritten(offset + position))
    .map(([, other]) => included(other));
  const snapshot: Snapshot = {
    uri: record.uri,
    meta: imported.meta,
    name: extra.name ?? "",
    package: extra.package,
    statements: imported.statements,
    bindings: module.bindings,
    omitted,
    axioms,
    includes: [...new Set(dependencies.map(({ subject }) => subject.snapshot))],
    depth: dependencies.reduce((deepest, other) => Math.max(deepest, other.snapshot.depth + 1), 0),
  };
  const hash = scheduler.publish(Buffer.from(JSON.stringify(snapshot)));
  scheduler.costs.assign(hash, record.package);
  return { snapshot, subject: { snapshot: hash, proofs: imported.proofs, unproved } };
}

/** The snapshots of `modules`, which are in dependency order and include no others. */
export function describeAll(
  scheduler: Scheduler,
  verdicts: Verdicts,
  modules: readonly Module[],
  names?: ReadonlyMap<Module, TargetName>,
): Map<Module, Described> {
  const snapshots = new Map<Module, Described>();
  for (const module of modules) {
    snapshots.set(
      module,
      describe(scheduler, verdicts, module, (other) => snapshots.get(other)!, names?.get(module)),
    );
  }
  return snapshots;
}

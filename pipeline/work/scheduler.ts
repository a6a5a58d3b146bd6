/** Runs each unit unless the store has its result, commits what is built, and keeps count. */

import { StoreError } from "../../stores/format.ts";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import type { Progress } from "../options.ts";
import { buildHash } from "./build.ts";
import { Costs, subjectOf } from "./costs.ts";
import { Outlook } from "./outlook.ts";
import type { Executor, Fault, Reply, Task, TaskKind, Tasks } from "./tasks.ts";

export type UnitOutcome<Kind extends TaskKind> = { readonly result: Tasks[Kind]["result"] } | { readonly fault: Fault };

export interface Work {
  /** For the progress display. */
  readonly subject: string;
  readonly weight: number;
}

export function keyOf({ kind, task }: Task): Hash {
  return hashOf(JSON.stringify([buildHash(), kind, { ...task, path: undefined, shelves: undefined }]));
}

export class Scheduler {
  readonly store: Store;
  readonly units = { built: 0, cached: 0 };
  readonly outlook = new Outlook();
  readonly costs = new Costs();
  /** No unit has failed for a cause that may pass. */
  isRepeatable = true;
  private isClosed = false;
  private readonly executor: Executor;
  private readonly onProgress: ((progress: Progress) => void) | undefined;
  private readonly outcomes = new Map<Hash, Promise<UnitOutcome<TaskKind>>>();
  private readonly unpublished = new Map<Hash, Uint8Array>();
  private published: Promise<unknown> = Promise.resolve();
  private phase = { name: "", done: 0, total: 0, weightDone: 0, weight: 0 };

  constructor(store: Store, executor: Executor, onProgress?: (progress: Progress) => void) {
    this.store = store;
    this.executor = executor;
    this.onProgress = onProgress;
  }

  /**
   * Does one phase of a run: announces `items`, starts `perform` on all of them at once, and counts each as it ends. The results are
   * in the order of the items.
   */
  async runAll<Item extends Work, Result>(
    phase: string,
    items: readonly Item[],
    perform: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    const results = new Map<Item, Result>();
    const started = this.plan(phase, items).map(async (item) => {
      results.set(item, await perform(item));
      this.finished(item);
    });
    await Promise.all(started);
    return items.map((item) => results.get(item)!);
  }

  /** Announces the units that are about to be run, and returns them largest first, which is the order in which they should be. */
  private plan<Item extends Work>(phase: string, items: readonly Item[]): Item[] {
    if (items.length === 0) return [];
    if (phase !== this.phase.name) this.phase = { name: phase, done: 0, total: 0, weightDone: 0, weight: 0 };
    this.phase.total += items.length;
    for (const { weight } of items) this.phase.weight += weight + 1;
    this.announce("");
    return items.toSorted((left, right) => right.weight - left.weight);
  }

  private finished({ subject, weight }: Work): void {
    this.phase.done++;
    this.phase.weightDone += weight + 1;
    this.announce(subject);
  }

  /** Resolves once the result and its blobs are committed. Equal tasks are run once. `subject` is what its cost is booked to. */
  run<Kind extends TaskKind>(kind: Kind, task: Tasks[Kind]["task"], subject = subjectOf(task)): Promise<UnitOutcome<Kind>> {
    const key = keyOf({ kind, task } as Task);
    let outcome = this.outcomes.get(key);
    if (outcome === undefined) {
      outcome = this.obtain(key, { kind, task } as Task, subject);
      // A run that has failed leaves units that nobody waits for.
      outcome.catch(() => {});
      this.outcomes.set(key, outcome);
    }
    return outcome as Promise<UnitOutcome<Kind>>;
  }

  /** Takes a blob that tasks will name. It is stored before the next one is built. */
  publish(bytes: Uint8Array): Hash {
    const hash = hashOf(bytes);
    if (!this.store.hasBlob(hash)) this.unpublished.set(hash, bytes);
    return hash;
  }

  /** Those of the units that it has been asked for. */
  keys(): Iterable<Hash> {
    return this.outcomes.keys();
  }

  /** What is still under way is not committed. */
  close(): void {
    this.isClosed = true;
  }

  private async obtain(key: Hash, task: Task, subject: string): Promise<UnitOutcome<TaskKind>> {
    if (this.isClosed) return { fault: { message: "the run has ended" } };
    const cached = this.store.unit<Tasks[TaskKind]["result"]>(key);
    if (cached !== undefined) {
      this.units.cached++;
      this.costs.book(subject, { cached: 1 });
      return { result: cached };
    }
    this.units.built++;
    if (this.unpublished.size > 0) {
      this.published = Promise.all([this.published, this.store.putBlobs(new Map(this.unpublished))]);
      this.unpublished.clear();
    }
    await this.published;
    const reply = await this.executor
      .run(task)
      .catch((error: Error): Reply => ({ fault: { message: `its worker died: ${error.message}`, transient: true } }));
    this.costs.book(subject, { built: 1, seconds: reply.seconds ?? 0 });
    if ("storeError" in reply) {
      this.store.isSuspect = true;
      throw new StoreError(reply.storeError);
    }
    if (this.isClosed) return { fault: { message: "the run has ended" } };
    if ("fault" in reply) {
      this.isRepeatable &&= !reply.fault.transient && !reply.fault.internal;
      return { fault: reply.fault };
    }
    await this.store.putUnit(key, reply.result, reply.blobs);
    return { result: reply.result as Tasks[TaskKind]["result"] };
  }

  private announce(subject: string): void {
    const { name, done, total, weightDone, weight } = this.phase;
    const fraction = weightDone / weight;
    const run = this.outlook.at(name, fraction);
    this.onProgress?.({ phase: name, done, total, fraction, subject, ...(run && { run }) });
  }
}

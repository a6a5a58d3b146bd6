/** Notes which units each job has needed last, so that `store gc` keeps them. */

import { today, type Usage } from "../../stores/collection.ts";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import { buildHash } from "../work/build.ts";

export function recordUsage(store: Store, job: string, keys: Iterable<Hash>): Promise<void> {
  const bytes = Buffer.from([...keys].sort().join(""));
  const value: Usage = { kind: "usage", job, build: buildHash(), day: today(), units: hashOf(bytes) };
  return store.putRecords(new Map([[`usage ${job}`, { value, blobs: [value.units] }]]), new Map([[value.units, bytes]]));
}

/** For a job that had nothing to do. It is false if its units have been collected. */
export async function renewUsage(store: Store, job: string): Promise<boolean> {
  const usage = store.record<Usage>(`usage ${job}`);
  if (usage !== undefined)
    await store.putRecords(new Map([[`usage ${job}`, { value: { ...usage, day: today() }, blobs: [usage.units] }]]));
  return usage !== undefined;
}

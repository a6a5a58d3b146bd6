/** `store gc`. LMDB never shrinks its file, so what is live is copied to a new one, which then takes the old one's place. */
import { renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { DATA_FILE } from "./format.ts";
import { type Hash, Store } from "./store.ts";

/** The record of the units that the last run of some job has needed. `units` is a blob: their keys, one after another. */
export interface Usage {
  readonly kind: "usage";
  readonly job: string;
  readonly build: Hash;
  /** Since 1970. */
  readonly day: number;
  readonly units: Hash;
}

export const today = (): number => Math.floor(Date.now() / 86_400_000);

export interface Collected {
  readonly bytesBefore: number;
  readonly bytesAfter: number;
}

/** It keeps the catalogue, and the records and units of the jobs that have run in the last `days`, but for those of another `build`. */
export async function collect(directory: string, build: Hash, days: number): Promise<Collected> {
  const store = await Store.open(directory, "refuse", "alone");
  const path = join(directory, DATA_FILE);
  const bytesBefore = statSync(path).size;
  try {
    const live = new Set<string>();
    const keep = (key: string): void => {
      const blobs = store.blobsOf(key);
      if (blobs !== undefined) live.add(key);
      for (const blob of blobs ?? []) live.add(`blob/${blob}`);
    };
    for (const key of store.keys("module")) keep(key);
    const records = store.keys("record").map((key) => [key, store.valueAt<Partial<Usage>>(key)!] as const);
    const recent = new Set(records.flatMap(([, { kind, job, day }]) => (kind === "usage" && day! + days > today() ? [job] : [])));
    for (const [key, value] of records) {
      if ((value.build ?? build) !== build || (value.job !== undefined && !recent.has(value.job))) continue;
      keep(key);
      for (const unit of value.kind === "usage" ? (store.blob(value.units!).toString().match(/.{64}/g) ?? []) : [])
        keep(`unit/${unit}`);
    }
    const fresh = join(store.scratch, "collected");
    await store.copyTo(fresh, [...live].sort());
    await store.close(() => {
      rmSync(join(directory, "lock.mdb"), { force: true });
      renameSync(join(fresh, DATA_FILE), path);
    });
    return { bytesBefore, bytesAfter: statSync(path).size };
  } finally {
    await store.close();
  }
}

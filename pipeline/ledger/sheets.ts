/**
 * A sheet of the ledger is what one run has found of a library: in checking its source, or on the way to one target. The store
 * keeps the last sheets of each job.
 */

import { compareText } from "../../graph/uri.ts";
import type { Hash, Store } from "../../stores/store.ts";
import { hashOf } from "../../stores/store.ts";
import type { Loss } from "./basis.ts";

/** The `target` of a sheet that is about the source. */
export const SOURCE = "check";

/** In `coverage`: the run was not about the declaration, or its route has no counterpart for it. */
export const NOT_COVERED = -1;

export interface Sheet {
  readonly target: string;
  readonly package: string;
  /** The optional stages that its route went through. */
  readonly via: readonly string[];
  /** The run was limited by `--only`. */
  readonly isPartial: boolean;
  /** The kernels and the external tools that have seen any of it. */
  readonly checkers: readonly string[];
  readonly modules: readonly SheetModule[];
  /** The files of the target's package. */
  readonly files: readonly (readonly [path: string, blobs: readonly Hash[]])[];
}

export interface SheetModule {
  /** As in the basis. Once the module or anything that it depends on has changed, nothing looks for this key. */
  readonly key: string;
  /** For each declaration, `NOT_COVERED`, or a bit for each of the sheet's checkers that has seen it. */
  readonly coverage: readonly number[];
  readonly losses: readonly (readonly [position: number, loss: Loss])[];
  /** The declarations that are `ok`, but only under an obligation that nobody has proved. */
  readonly obliged: readonly number[];
  /** The files that only this module has written to. */
  readonly paths: readonly string[];
}

interface SheetRecord {
  readonly kind: "sheet";
  readonly job: string;
  /** A sheet that was written later has a greater number. */
  readonly order: number;
  readonly blob: Hash;
}

function sheetRecords(store: Store): SheetRecord[] {
  return store
    .keys("record")
    .map((key) => store.valueAt<SheetRecord>(key)!)
    .filter(({ kind }) => kind === "sheet");
}

export function saveSheets(store: Store, job: string, sheets: readonly Sheet[]): Promise<void> {
  if (sheets.length === 0) return Promise.resolve();
  const order = sheetRecords(store).reduce((last, record) => Math.max(last, record.order), 0) + 1;
  const blobs = new Map<Hash, Uint8Array>();
  const records = sheets.map((sheet) => {
    const bytes = Buffer.from(JSON.stringify(sheet));
    const value: SheetRecord = { kind: "sheet", job, order, blob: hashOf(bytes) };
    blobs.set(value.blob, bytes);
    const files = sheet.files.flatMap(([, parts]) => parts);
    return [`result ${job} ${sheet.target}`, { value, blobs: [value.blob, ...files] }] as const;
  });
  return store.putRecords(new Map(records), blobs);
}

/** The blobs of the sheets of some jobs, or of all, the latest first. */
export function sheetHashes(store: Store, jobs?: readonly string[]): Hash[] {
  const records = sheetRecords(store).filter(({ job }) => jobs?.includes(job) ?? true);
  records.sort((left, right) => right.order - left.order || compareText(left.blob, right.blob));
  return [...new Set(records.map(({ blob }) => blob))];
}

export function savedSheets(store: Store, jobs?: readonly string[]): Sheet[] {
  return sheetHashes(store, jobs).map((blob) => JSON.parse(store.blob(blob).toString()) as Sheet);
}

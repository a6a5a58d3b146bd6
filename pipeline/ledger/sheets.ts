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
  /** It is about all the packages of a linked run, since what one rests on depends on those below. Its paths start with the package. */
  readonly isLinked?: true;
}

/** As the store has a sheet. The modules of a linked one are in further blobs, one for each package. */
interface StoredSheet extends Sheet {
  readonly parts?: readonly Hash[];
}

export interface SheetModule {
  /** As in the basis. Once the module or anything that it depends on has changed, nothing looks for this key. */
  readonly key: string;
  /** In a linked sheet, the package that has it. */
  readonly package?: string;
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
  const blobOf = (value: StoredSheet | readonly SheetModule[]): Hash => {
    const bytes = Buffer.from(JSON.stringify(value));
    const hash = hashOf(bytes);
    blobs.set(hash, bytes);
    return hash;
  };
  const records = sheets.map((sheet) => {
    const parts = sheet.isLinked ? byPackage(sheet.modules).map(blobOf) : [];
    const value: SheetRecord = {
      kind: "sheet",
      job,
      order,
      blob: blobOf(sheet.isLinked ? { ...sheet, modules: [], parts } : sheet),
    };
    const files = sheet.files.flatMap(([, pieces]) => pieces);
    return [`result ${job} ${sheet.target}`, { value, blobs: [value.blob, ...parts, ...files] }] as const;
  });
  return store.putRecords(new Map(records), blobs);
}

function byPackage(modules: readonly SheetModule[]): SheetModule[][] {
  const groups = new Map(modules.map((module) => [module.package, [] as SheetModule[]]));
  for (const module of modules) groups.get(module.package)!.push(module);
  return [...groups.values()];
}

/** Removes the sheets of the jobs that `isOver` tells. */
export function dropSheets(store: Store, isOver: (job: string) => boolean): Promise<void> {
  const over = sheetRecords(store).filter(({ job }) => isOver(job));
  const nameOf = ({ job, blob }: SheetRecord): string =>
    `result ${job} ${(JSON.parse(store.blob(blob).toString()) as Sheet).target}`;
  return store.putRecords(new Map(over.map((record) => [nameOf(record), undefined])));
}

/** The blobs of the sheets of some jobs, or of all, the latest first. */
export function sheetHashes(store: Store, jobs?: readonly string[]): Hash[] {
  const records = sheetRecords(store).filter(({ job }) => jobs?.includes(job) ?? true);
  records.sort((left, right) => right.order - left.order || compareText(left.blob, right.blob));
  return [...new Set(records.map(({ blob }) => blob))];
}

export function savedSheets(store: Store, jobs?: readonly string[]): Sheet[] {
  const read = <Value>(blob: Hash): Value => JSON.parse(store.blob(blob).toString()) as Value;
  return sheetHashes(store, jobs).map((blob) => {
    const { parts, ...sheet } = read<StoredSheet>(blob);
    return parts === undefined ? sheet : { ...sheet, modules: parts.flatMap((part) => read<SheetModule[]>(part)) };
  });
}

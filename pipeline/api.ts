/**
 * The package's API: the operations of the command line, as functions. Faults of the input are in the report. A promise rejects
 * only with a `UsageError`, with a `StoreError`, or for a bug.
 */
import { StoreError } from "../stores/format.ts";
import { Store, type StoreInfo } from "../stores/store.ts";
import {
  type CheckOptions,
  type ConvertOptions,
  DEFAULT_STORE,
  type ExportOptions,
  type ImportOptions,
  type RunOptions,
  type TraceOptions,
  type TraceResult,
} from "./options.ts";
import { EXPORTERS, IMPORTERS, STAGES } from "./registry.ts";
import type { Report } from "./report.ts";
import { run } from "./run.ts";

export { StoreError } from "../stores/format.ts";
export type { StoreInfo } from "../stores/store.ts";
export type {
  CheckOptions,
  ConvertOptions,
  ExportOptions,
  ImportOptions,
  KernelFlags,
  Progress,
  RunOptions,
  SourceOptions,
  TargetOptions,
  TraceOptions,
  TraceResult,
} from "./options.ts";
export { UsageError } from "./options.ts";
export { exitStatus, type Outcome, type Problem, type ProblemStatus, type Report } from "./report.ts";

/** Imports the inputs, and writes them in each target format. */
export function convert(options: ConvertOptions): Promise<Report> {
  return run(options, { read: options, check: options.check === true, write: options, map: options.map });
}

/** Imports the inputs and type-checks them. */
export function check(options: CheckOptions): Promise<Report> {
  return run(options, { read: options, check: true, map: options.map, onAnswer: options.onAnswer, prove: options });
}

/** Imports the inputs into the store. */
export function importLibrary(options: ImportOptions): Promise<Report> {
  return run(options, { read: options, check: options.check === true });
}

/** Writes what the store holds in each target format. With `package`, it writes that package alone. */
export function exportLibrary(options: ExportOptions): Promise<Report> {
  return run(options, { check: options.check === true, write: options, map: options.map });
}

/** Writes a trace of each compiled Coq library, and of all that it needs. */
export async function traceCoq(options: TraceOptions): Promise<TraceResult> {
  return (await import("./tracing/trace-coq.ts")).traceCoq(options);
}

export interface Format {
  readonly name: string;
  readonly description: string;
}

/** The formats that can be read, with their file extensions, those that can be written, and the stages between. */
export function formats(): { sources: (Format & { readonly extension: string })[]; targets: Format[]; stages: Format[] } {
  return {
    sources: IMPORTERS.map(({ name, description, extension }) => ({ name, description, extension })),
    targets: EXPORTERS.map(({ name, description }) => ({ name, description })),
    stages: STAGES.map(({ name, description }) => ({ name, description })),
  };
}

async function withStore<Result>(
  { store: directory }: Pick<RunOptions, "store">,
  use: (store: Store) => Result,
): Promise<Result> {
  const store = await Store.open(directory ?? DEFAULT_STORE, "refuse");
  try {
    return use(store);
  } finally {
    await store.close();
  }
}

/** The store's format version, its size, and how much it holds. */
export function storeInfo(options: Pick<RunOptions, "store"> = {}): Promise<StoreInfo> {
  return withStore(options, (store) => store.info());
}

/** Checks every entry of the store against its hash. The result lists what is wrong, and is empty for a sound store. */
export function verifyStore(options: Pick<RunOptions, "store"> = {}): Promise<string[]> {
  return withStore(options, (store) => store.faults("content")).catch((error: unknown) => {
    if (error instanceof StoreError && error.damage !== undefined) return [error.damage];
    throw error;
  });
}

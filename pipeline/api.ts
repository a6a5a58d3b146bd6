/**
 * The package's API: the operations of the command line, as functions. Faults of the input are in the report. A promise rejects
 * only with a `UsageError`, with a `StoreError`, or for a bug.
 */

import type { Collected } from "../stores/collection.ts";
import { StoreError } from "../stores/format.ts";
import type { Store, StoreInfo } from "../stores/store.ts";
import type { Answer } from "./encyclopedia/answers.ts";
import type { Report } from "./ledger/report.ts";
import type { Change } from "./nightly/comparison.ts";
import type { Initialised } from "./nightly/init.ts";
import type { ConfigOptions } from "./nightly/options.ts";
import type { RunReport } from "./nightly/reports.ts";
import {
  type CheckOptions,
  type ConvertOptions,
  DEFAULT_STORE,
  type DiffOptions,
  type ExportOptions,
  type ImportOptions,
  type QueryOptions,
  type Question,
  type RunOptions,
  type TraceOptions,
  type TraceResult,
  UsageError,
  type WorkerOptions,
} from "./options.ts";
import { IMPORTERS, STAGES, TARGETS } from "./registry.ts";
import type { TraceIsabelleOptions } from "./tools/isabelle/options.ts";
import type { TraceLambdapiOptions } from "./tools/lambdapi/options.ts";

export type { AssumptionKind } from "../graph/assumptions.ts";
export type { Collected } from "../stores/collection.ts";
export { StoreError } from "../stores/format.ts";
export type { StoreInfo } from "../stores/store.ts";
export type { Answer, Found, Status } from "./encyclopedia/answers.ts";
export { type Assumption, type Dependants, exitStatus, type Problem, type ProblemStatus, type Report } from "./ledger/report.ts";
export type { Outcome } from "./library/verdicts.ts";
export type { Change } from "./nightly/comparison.ts";
export type { Initialised } from "./nightly/init.ts";
export type { ConfigOptions } from "./nightly/options.ts";
export { type PackageSummary, type RunProblem, type RunReport, runStatus } from "./nightly/reports.ts";
export type { Rise } from "./nightly/rises.ts";
export type {
  CheckOptions,
  ConvertOptions,
  DiffOptions,
  ExportOptions,
  ImportOptions,
  KernelFlags,
  Progress,
  QueryOptions,
  Question,
  RunOptions,
  SourceOptions,
  TargetOptions,
  TraceOptions,
  TraceResult,
  WorkerOptions,
} from "./options.ts";
export { UsageError } from "./options.ts";
export type { Tally } from "./run/judging.ts";
export type { TraceIsabelleOptions } from "./tools/isabelle/options.ts";
export type { TraceLambdapiOptions } from "./tools/lambdapi/options.ts";

/** Each operation loads its own code, so that a short one starts at once. */
const run: typeof import("./run/run.ts").run = async (options, steps) => (await import("./run/run.ts")).run(options, steps);

/** Imports the inputs, and writes them in each target format. */
export function convert(options: ConvertOptions): Promise<Report> {
  return run(options, { read: options, check: options.check === true, write: options, map: options.map });
}

/** The parameters that `via: ["interpret"]` is still owed, with their types, as the text of a Dedukti file. */
export async function template(options: ImportOptions & Pick<ConvertOptions, "parameters">): Promise<string> {
  const texts: string[] = [];
  await run(options, {
    read: options,
    check: false,
    template: { parameters: options.parameters, onText: (text) => texts.push(text) },
  });
  return texts.join("");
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
  return (await import("./tools/coq/trace-coq.ts")).traceCoq(options);
}

/** Has the user's Isabelle build a session or a theory file with proofs, and gathers the databases. */
export async function traceIsabelle(options: TraceIsabelleOptions): Promise<TraceResult> {
  return (await import("./tools/isabelle/trace-isabelle.ts")).traceIsabelle(options);
}

/** Has the user's Lambdapi elaborate a hand-written package, and keeps the result for `convert` to read. */
export async function traceLambdapi(options: TraceLambdapiOptions): Promise<TraceResult> {
  return (await import("./tools/lambdapi/trace-lambdapi.ts")).traceLambdapi(options);
}

/** Converts and checks every package of a configuration. */
export async function runConfig(options: ConfigOptions = {}): Promise<RunReport> {
  return (await import("./nightly/night.ts")).runConfig(options);
}

/** Writes a starting `proofmill.yaml` for the projects and libraries in a folder. */
export async function initConfig(folder: string): Promise<Initialised> {
  return (await import("./nightly/init.ts")).writeConfig(folder);
}

/** Compares two runs of a configuration, declaration by declaration. */
export async function diff(options: DiffOptions = {}): Promise<Change[]> {
  return (await import("./nightly/diff.ts")).diffRuns(options);
}

/** Does units for the runs that use a queue, until the signal ends it. */
export async function work(options: WorkerOptions): Promise<void> {
  return (await import("./queue/worker.ts")).serveQueue(options);
}

/** Asks about the libraries in the store. */
export async function query(question: Question, options: QueryOptions = {}): Promise<Answer> {
  return (await import("./encyclopedia/questions.ts")).ask(question, options, () => run(options, { check: false, index: true }));
}

/** Removes from the store what no job of the last `keepDays` days needs, 30 by default, and shrinks its file. */
export async function collectGarbage({
  store = DEFAULT_STORE,
  keepDays = 30,
}: Pick<RunOptions, "store"> & { readonly keepDays?: number } = {}): Promise<Collected> {
  if (!(Number.isSafeInteger(keepDays) && keepDays >= 0)) throw new UsageError("--keep-days must be a whole number");
  const [{ collect }, { buildHash }] = await Promise.all([import("../stores/collection.ts"), import("./work/build.ts")]);
  return collect(store, buildHash(), keepDays);
}

export interface Format {
  readonly name: string;
  readonly description: string;
}

/** The formats that can be read, with their file extensions, those that can be written, and the stages between. */
export function formats(): { sources: (Format & { readonly extension: string })[]; targets: Format[]; stages: Format[] } {
  return {
    sources: IMPORTERS.map(({ name, description, extension }) => ({ name, description, extension })),
    targets: TARGETS.map(({ name, description }) => ({ name, description })),
    stages: STAGES.map(({ name, description }) => ({ name, description })),
  };
}

async function withStore<Result>(
  { store: directory }: Pick<RunOptions, "store">,
  use: (store: Store) => Result,
): Promise<Result> {
  const store = await (await import("../stores/store.ts")).Store.open(directory ?? DEFAULT_STORE, "refuse");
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

/** Runs the packages of a configuration, and holds the failures of each against its policy and its baseline. */

import pLimit from "p-limit";
import { writeWhole } from "../files/output.ts";
import type { Problem, Report } from "../ledger/report.ts";
import { type Progress, UsageError } from "../options.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { inputName, UNTRACED } from "./inputs.ts";
import type { PackageManifest } from "./manifest.ts";
import type { ConfigOptions } from "./options.ts";
import { PackageJob } from "./package.ts";
import { baselineText, failuresOf, isKnown, readBaseline, violations } from "./policy.ts";
import type { PackageSummary, RunProblem } from "./reports.ts";
import { isFailure, isRegression } from "./reports.ts";
import { kindOf, NO_TRACES, type Scans, type Traces } from "./traces.ts";
import { tracePackage } from "./tracing.ts";

export interface Finished {
  readonly summary: PackageSummary;
  readonly problems: readonly RunProblem[];
  /** Both are `undefined` for a package that could not run. */
  readonly report: Report | undefined;
  readonly manifest: PackageManifest | undefined;
}

export const NO_UNITS: Report["units"] = { built: 0, cached: 0 };
export const NO_DECLARATIONS: Report["declarations"] = { total: 0, ok: 0, axiomatised: 0, skipped: 0, failed: 0 };

export function usageMessage(error: unknown): string {
  if (!(error instanceof UsageError)) throw error;
  return error.message;
}

/** A problem at the package's entry in the configuration. */
export function atPackage(config: Config, own: Package, severity: Problem["severity"], message: string): RunProblem {
  return { severity, message, file: config.file, line: own.line, column: 1, package: own.name };
}

export function tracingWarning(config: Config, own: Package, message: string): RunProblem {
  return { ...atPackage(config, own, "warning", message), tracing: true };
}

export function tracingProblems(config: Config, own: Package, { errors, warnings }: Traces): RunProblem[] {
  return [
    ...errors.map((message) => atPackage(config, own, "error", message)),
    ...warnings.map((message) => tracingWarning(config, own, message)),
  ];
}

export function notConverted(config: Config, own: Package, reason: string): Result {
  const problems = [atPackage(config, own, "error", `the package ${own.name} is not converted: ${reason}`)];
  return { report: undefined, manifest: undefined, problems };
}

/** Two packages are under way at once, so that the workers have something to do while one is between two steps. */
export async function runPackages(config: Config, options: ConfigOptions, session: Session): Promise<Finished[]> {
  const running = pLimit(Math.min(2, session.jobs));
  const tracing = pLimit(1);
  const started = new Map<string, Promise<Finished>>();
  const fatal: unknown[] = [];
  const scans: Scans = new Map();
  const run = async (own: Package): Promise<Finished> => {
    if (fatal.length > 0) throw fatal[0];
    const start = Date.now();
    const onProgress = (progress: Progress): void =>
      options.onProgress?.({ ...progress, phase: `${own.name}: ${progress.phase}` });
    const traced = async (): Promise<Traces> =>
      kindOf(own) === undefined
        ? NO_TRACES
        : tracing(tracePackage, config, own, { store: session.store, jobs: session.jobs, scans, onProgress });
    const converted = await convertPackage(config, own, { frozen: options.frozen === true, onProgress }, session, traced);
    const finished = await heldAgainstBaseline(config, own, converted, options, session);
    const summary = { ...finished.summary, seconds: Math.round((Date.now() - start) / 100) / 10 };
    options.onPackage?.(summary);
    return { ...finished, summary };
  };
  for (const own of config.packages) {
    const result = Promise.all(own.needs.map((name) => started.get(name))).then(() => running(run, own));
    result.catch((error) => fatal.push(error));
    started.set(own.name, result);
  }
  await Promise.allSettled(started.values());
  return Promise.all(started.values());
}

/** What has come of a package, before its baseline is read. */
export interface Result extends Pick<Finished, "report" | "manifest"> {
  readonly problems: readonly Omit<RunProblem, "package">[];
}

/** `traced` brings the package's traces up to date. */
async function convertPackage(
  config: Config,
  own: Package,
  { frozen, onProgress }: Required<Pick<ConfigOptions, "frozen" | "onProgress">>,
  session: Session,
  traced: () => Promise<Traces>,
): Promise<Result> {
  let faults: Result["problems"] = [];
  try {
    const traces = await traced();
    faults = tracingProblems(config, own, traces);
    const job = new PackageJob(config, own, session, traces.inputs);
    if (job.sources.inputs.length === 0) throw new UsageError(UNTRACED);
    const { report, manifest, assumed } = await job.run(frozen, onProgress);
    return { report, manifest, problems: [...faults, ...report.problems, ...violations(assumed, own.axioms ?? [])] };
  } catch (error) {
    const result = notConverted(config, own, usageMessage(error));
    return { ...result, problems: [...faults, ...result.problems] };
  }
}

export async function heldAgainstBaseline(
  config: Config,
  own: Package,
  { report, manifest, problems }: Result,
  { updateBaseline }: ConfigOptions,
  { store }: Session,
): Promise<Finished> {
  const nameOf = (path: string): string => inputName(config, path);
  const failures = failuresOf(problems, nameOf);
  if (updateBaseline && own.baseline !== undefined && manifest !== undefined)
    await writeWhole(config.at(own.baseline), baselineText(failures), store.scratch);
  const baseline = own.baseline === undefined ? new Map() : readBaseline(config.at(own.baseline));
  const judged = problems.map(
    (problem): RunProblem => ({
      ...problem,
      package: own.name,
      ...(isFailure(problem) && isKnown(baseline, problem, nameOf) && { known: true }),
    }),
  );
  const summary = {
    name: own.name,
    units: report?.units ?? NO_UNITS,
    declarations: report?.declarations ?? NO_DECLARATIONS,
    seconds: 0,
    regressions: judged.filter(isRegression).length,
    known: judged.filter(({ known }) => known).length,
    fixed: manifest === undefined ? [] : [...baseline.keys()].filter((key) => !failures.has(key)),
  };
  return { summary, problems: judged, report, manifest };
}

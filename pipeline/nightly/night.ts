/**
 * `proofmill run`: every package of a configuration, then the policies, the manifest and the reports. A package that cannot run
 * costs only itself.
 */

import { rm } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import { compareText } from "../../graph/uri.ts";
import { isStore } from "../../stores/format.ts";
import { hashFile } from "../files/file-hash.ts";
import { statOf } from "../files/file-system.ts";
import { removeIfEmpty, writePackage, writeWhole } from "../files/output.ts";
import type { Problem, Report } from "../ledger/report.ts";
import { PACKAGE_NAME, UsageError, validate } from "../options.ts";
import { TARGETS } from "../registry.ts";
import { VERSION } from "../version.ts";
import type { SessionOptions } from "../work/session.ts";
import { type Session, withSession } from "../work/session.ts";
import { type Config, type Package, readConfig } from "./config.ts";
import { forecast, NEVER_RUN } from "./forecast.ts";
import { trace } from "./inputs.ts";
import { LISTING } from "./listing.ts";
import {
  changesBetween,
  differences,
  entryOf,
  MANIFEST,
  type Manifest,
  type PackageManifest,
  readManifest,
  remember,
} from "./manifest.ts";
import type { ConfigOptions } from "./options.ts";
import { PackageJob } from "./package.ts";
import { baselineText, failuresOf, isKnown, readBaseline, violations } from "./policy.ts";
import { isFailure, isRegression, type PackageSummary, type RunProblem, type RunReport, reportText } from "./reports.ts";
import { writeSite } from "./whole-site.ts";

interface Finished {
  readonly summary: PackageSummary;
  readonly problems: readonly RunProblem[];
  readonly trust: readonly string[];
  readonly manifest: PackageManifest | undefined;
}

const NOTHING: Report = {
  version: 1,
  units: { built: 0, cached: 0 },
  declarations: { total: 0, ok: 0, axiomatised: 0, skipped: 0, failed: 0 },
  problems: [],
};

export async function runConfig(options: ConfigOptions): Promise<RunReport> {
  validate(options);
  if (options.updateBaseline && (options.frozen || options.dryRun))
    throw new UsageError("--update-baseline writes files, which --frozen and --dry-run do not");
  const read = readConfig(options.config);
  const config = { ...read, store: options.store ?? read.store, out: options.out ?? read.out };
  const settings = {
    store: config.store,
    jobs: options.jobs ?? config.jobs,
    memory: options.memory ?? config.memory,
    remote: options.dryRun || options.queue === undefined ? undefined : throughQueue(options.queue),
  };
  if (options.dryRun) {
    const all = async (session?: Session): Promise<RunReport> => {
      const reasons = (own: Package) =>
        session === undefined
          ? [NEVER_RUN]
          : forecast(config, own, session).catch((error) => [`nothing, as it cannot run: ${usageMessage(error)}`]);
      const entries = await Promise.all(config.packages.map(async (own) => [own.name, await reasons(own)]));
      return { ...NOTHING, problems: [], packages: [], changes: [], forecast: Object.fromEntries(entries) };
    };
    return isStore(config.store) ? withSession(settings, "refuse", all) : all();
  }
  const file = join(config.out, MANIFEST);
  const previous = readManifest(file);
  if (options.frozen && previous === undefined)
    throw new UsageError(`--frozen compares with ${file}, and there is none; run without it first`);
  return withSession(settings, "create", async (session) => {
    const { store } = session;
    const finished = await runAll(config, options, session);
    const entries = finished.map(({ summary: { name }, manifest }) => [name, manifest ?? entryOf(previous, name)] as const);
    const packages = Object.fromEntries(
      entries.filter(([, entry]) => entry !== undefined).sort(([left], [right]) => compareText(left, right)),
    );
    const manifest = { version: 1, proofmill: VERSION, packages } as Manifest;
    const sum = <Key extends "units" | "declarations">(key: Key): Report[Key] =>
      Object.fromEntries(
        Object.keys(NOTHING[key]).map((field) => [
          field,
          finished.reduce((total, { summary }) => total + (summary[key] as Record<string, number>)[field]!, 0),
        ]),
      ) as Report[Key];
    const trust = [...new Set(finished.flatMap((each) => each.trust))];
    const report: RunReport = {
      version: 1,
      units: sum("units"),
      declarations: sum("declarations"),
      problems: finished.flatMap(({ problems }) => problems),
      ...(trust.length > 0 && { trust }),
      packages: finished.map(({ summary }) => summary),
      changes: changesSince(previous, manifest, session),
      ...(options.frozen && { differences: [...differences(previous!, manifest), ...(await altered(config, previous!))] }),
    };
    if (!options.frozen) {
      await removeStale(config, previous, manifest);
      if (config.site) await writeSite(config, manifest, session, options.onProgress);
      await writeWhole(file, `${JSON.stringify(manifest, undefined, 2)}\n`, store.scratch);
      await remember(store, manifest);
    }
    for (const path of [
      ...["report.json", "report.md", "junit.xml"].map((name) => join(config.reports, name)),
      ...(options.report === undefined ? [] : [options.report]),
    ])
      await writeWhole(path, reportText(report, path), store.scratch);
    return report;
  });
}

function throughQueue(url: string): SessionOptions["remote"] {
  return async (store, local) => (await import("../queue/executor.ts")).queueExecutor(url, store, local);
}

function usageMessage(error: unknown): string {
  if (!(error instanceof UsageError)) throw error;
  return error.message;
}

/** Two packages are under way at once, so that the workers have something to do while one is between two steps. */
async function runAll(config: Config, options: ConfigOptions, session: Session): Promise<Finished[]> {
  const [limit, tracing, started] = [pLimit(Math.min(2, session.jobs)), pLimit(1), new Map<string, Promise<Finished>>()];
  const failure: unknown[] = [];
  const run = async (own: Package): Promise<Finished> => {
    if (failure.length > 0) throw failure[0];
    const start = Date.now();
    const fault = (message: string): Problem => ({ severity: "error", message, file: config.file, line: own.line, column: 1 });
    const name = (path: string): string => PackageJob.nameOf(config, path);
    let [report, manifest, problems]: [Report, PackageManifest | undefined, Problem[]] = [NOTHING, undefined, []];
    try {
      if (own.coq.length > 0) problems = (await tracing(trace, config, own, session.store, session.jobs)).failures.map(fault);
      const job = await PackageJob.of(config, own, session);
      const outcome = await job.run(options.frozen === true, (progress) =>
        options.onProgress?.({ ...progress, phase: `${own.name}: ${progress.phase}` }),
      );
      ({ report, manifest } = outcome);
      problems = [...problems, ...report.problems, ...violations(outcome.assumed, own.axioms ?? [])];
    } catch (error) {
      problems.push(fault(`the package ${own.name} is not converted: ${usageMessage(error)}`));
    }
    const failures = failuresOf(problems, name);
    if (options.updateBaseline && own.baseline !== undefined && manifest !== undefined)
      await writeWhole(config.at(own.baseline), baselineText(failures), session.store.scratch);
    const baseline = own.baseline === undefined ? new Map() : readBaseline(config.at(own.baseline));
    const judged = problems.map(
      (problem): RunProblem => ({
        ...problem,
        package: own.name,
        ...(isFailure(problem) && isKnown(baseline, problem, name) && { known: true }),
      }),
    );
    const summary = {
      name: own.name,
      units: report.units,
      declarations: report.declarations,
      seconds: Math.round((Date.now() - start) / 100) / 10,
      regressions: judged.filter(isRegression).length,
      known: judged.filter(({ known }) => known).length,
      fixed: manifest === undefined ? [] : [...baseline.keys()].filter((key) => !failures.has(key)),
    };
    options.onPackage?.(summary);
    return { summary, problems: judged, trust: report.trust ?? [], manifest };
  };
  for (const own of config.packages) {
    const result = Promise.all(own.needs.map((name) => started.get(name))).then(() => limit(run, own));
    result.catch((error) => failure.push(error));
    started.set(own.name, result);
  }
  await Promise.allSettled(started.values());
  return Promise.all(started.values());
}

/** The listings of the run before are in the store, unless that is a new one. */
function changesSince(previous: Manifest | undefined, manifest: Manifest, { store }: Session): RunReport["changes"] {
  const isKept = (entry: PackageManifest): boolean => store.hasBlob(entry.outputs[LISTING] ?? "");
  const names = Object.keys(manifest.packages).filter((name) =>
    [previous, manifest].every((run) => entryOf(run, name) !== undefined && isKept(entryOf(run, name)!)),
  );
  const part = (run: Manifest) => ({
    manifest: { ...run, packages: Object.fromEntries(names.map((name) => [name, run.packages[name]!])) },
  });
  return previous === undefined ? [] : changesBetween(part(previous), part(manifest), store);
}

/** The files on disk that are not those of the manifest. One that is missing is no difference: only the manifest may have been kept. */
async function altered(config: Config, { packages }: Manifest): Promise<string[]> {
  const found: string[] = [];
  for (const [name, { outputs }] of Object.entries(packages))
    for (const [path, hash] of Object.entries(outputs))
      if ((await hashFile(join(config.out, name, path)).catch(() => hash)) !== hash)
        found.push(`${name}: the output ${path} has been edited`);
  return found;
}

/** Our files of the packages and the targets that the configuration has no more. */
async function removeStale(config: Config, previous: Manifest | undefined, manifest: Manifest): Promise<void> {
  const formatsOf = (entry: PackageManifest | undefined): string[] => (entry?.options as { to?: string[] } | undefined)?.to ?? [];
  for (const name of Object.keys(previous?.packages ?? {}).filter((each) => PACKAGE_NAME.test(each))) {
    const [folder, current] = [join(config.out, name), entryOf(manifest, name)];
    for (const { name: format } of TARGETS)
      if (
        formatsOf(entryOf(previous, name)).includes(format) &&
        !formatsOf(current).includes(format) &&
        statOf(join(folder, format)) !== undefined
      )
        await writePackage(join(folder, format), []);
    if (current !== undefined) continue;
    await rm(join(folder, LISTING), { force: true });
    await removeIfEmpty(folder);
  }
}

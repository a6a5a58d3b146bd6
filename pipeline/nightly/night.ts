/**
 * `proofmill run`: every package of a configuration, then the policies, the manifest and the reports. A package that cannot run
 * costs only itself.
 */

import { join } from "node:path";
import { compareText } from "../../graph/uri.ts";
import { isStore } from "../../stores/format.ts";
import { hashOf } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { writeWhole } from "../files/output.ts";
import type { Report } from "../ledger/report.ts";
import { UsageError } from "../options.ts";
import { MAKEFILE, TOP_MAKEFILE } from "../steps/makefiles.ts";
import { validate } from "../validation.ts";
import { VERSION } from "../version.ts";
import type { SessionOptions } from "../work/session.ts";
import { type Session, withSession } from "../work/session.ts";
import { type Config, type Package, readConfig } from "./config.ts";
import { type Forecast, forecast, NEVER_RUN, refusal } from "./forecast.ts";
import { type Night, runLinked } from "./linked-night.ts";
import { insistOnRoomForMakefile, updateMakefile } from "./linked-output.ts";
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
import { jobName } from "./package.ts";
import type { Finished } from "./packages.ts";
import { NO_DECLARATIONS, NO_UNITS, runPackages, tracingWarning, usageMessage } from "./packages.ts";
import { type RunReport, reportContent } from "./reports.ts";
import { risesSince, valuesOf } from "./rises.ts";
import { removeStale } from "./stale.ts";
import type { Scans } from "./traces.ts";
import { writeSites } from "./whole-site.ts";

export async function runConfig(options: ConfigOptions): Promise<RunReport> {
  validate(options);
  if (options.updateBaseline && (options.frozen || options.dryRun))
    throw new UsageError("--update-baseline writes files, which --frozen and --dry-run do not");
  const read = readConfig(options.config);
  const config = { ...read, store: options.store ?? read.store, out: options.out ?? read.out };
  const machine = { store: config.store, jobs: options.jobs ?? config.jobs, memory: options.memory ?? config.memory };
  if (options.dryRun)
    return isStore(config.store) ? withSession(machine, "refuse", (session) => dryRun(config, session)) : dryRun(config);
  const file = join(config.out, MANIFEST);
  const previous = readManifest(file);
  if (options.frozen && previous === undefined)
    throw new UsageError(`--frozen compares with ${file}, and there is none; run without it first`);
  if (config.linked && !options.frozen) insistOnRoomForMakefile(config);
  const remote = options.queue === undefined ? undefined : throughQueue(options.queue);
  return withSession({ ...machine, remote }, "create", (session) => runNight(config, options, session, previous));
}

async function dryRun(config: Config, session?: Session): Promise<RunReport> {
  const scans: Scans = new Map();
  const started = new Map<string, Promise<Forecast>>();
  const forecastOf = async (own: Package): Promise<Forecast> => {
    if (session === undefined) return { lines: [NEVER_RUN], warnings: [] };
    for (const name of config.linked ? own.needs : [])
      if ((await started.get(name)!).cannotRun) return refusal(`it needs ${name}`);
    return forecast(config, own, session, scans).catch((error) => refusal(usageMessage(error)));
  };
  for (const own of config.packages) started.set(own.name, forecastOf(own));
  const all = await Promise.all(config.packages.map(async (own) => ({ own, ...(await started.get(own.name)!) })));
  const problems = all.flatMap(({ own, warnings }) => warnings.map((message) => tracingWarning(config, own, message)));
  return { ...reportOn([]), problems, changes: [], forecast: Object.fromEntries(all.map(({ own, lines }) => [own.name, lines])) };
}

async function runNight(
  config: Config,
  options: ConfigOptions,
  session: Session,
  previous: Manifest | undefined,
): Promise<RunReport> {
  const { store } = session;
  const night = await (config.linked ? runLinked : runUnlinked)(config, options, session);
  const manifest = manifestOf(config, night, previous);
  const report: RunReport = {
    ...reportOn(night.finished),
    changes: changesSince(previous, manifest, session),
    ...(config.linked && { rises: risesSince(previous, night.numbers) }),
    ...(options.frozen && { differences: [...differences(previous!, manifest), ...(await altered(config, previous!))] }),
  };
  if (!options.frozen) {
    await removeStale(config, store, previous, manifest, night.jobs);
    await updateMakefile(config, store);
    await writeSites(config, manifest, night.jobs, session, options.onProgress);
    await writeWhole(join(config.out, MANIFEST), `${JSON.stringify(manifest, undefined, 2)}\n`, store.scratch);
    await remember(store, manifest);
  }
  const paths = ["report.json", "report.md", "junit.xml"].map((name) => join(config.reports, name));
  if (options.report !== undefined) paths.push(options.report);
  for (const path of paths) await writeWhole(path, reportContent(report, path), store.scratch);
  return report;
}

async function runUnlinked(config: Config, options: ConfigOptions, session: Session): Promise<Night> {
  const jobs = config.packages.map(({ name }) => jobName(join(config.out, name)));
  return { finished: await runPackages(config, options, session), jobs, numbers: new Map() };
}

/** A package that could not run keeps its entry, as it keeps its files. */
function manifestOf({ linked }: Config, { finished, numbers }: Night, previous: Manifest | undefined): Manifest {
  const entries = finished.flatMap(({ summary: { name }, manifest }) => {
    const entry = manifest ?? entryOf(previous, name);
    return entry === undefined ? [] : [[name, entry] as const];
  });
  entries.sort(([left], [right]) => compareText(left, right));
  const values = Object.fromEntries([...numbers].map(([first, own]) => [first, valuesOf(own)]));
  const packages = Object.fromEntries(entries);
  return { version: 1, proofmill: VERSION, ...(linked && { linked }), packages, ...(numbers.size > 0 && { numbers: values }) };
}

function reportOn(finished: readonly Finished[]): Omit<RunReport, "changes"> {
  const packages = finished.map(({ summary }) => summary);
  const ofEach = <Item>(items: (report: Report) => readonly Item[]): (Item & { package: string })[] =>
    finished.flatMap(({ report, summary }) =>
      report === undefined ? [] : items(report).map((item) => ({ ...item, package: summary.name })),
    );
  const trust = [...new Set(finished.flatMap(({ report }) => report?.trust ?? []))];
  return {
    version: 1,
    units: packages.map(({ units }) => units).reduce(added, NO_UNITS),
    declarations: packages.map(({ declarations }) => declarations).reduce(added, NO_DECLARATIONS),
    problems: finished.flatMap(({ problems }) => problems),
    assumptions: ofEach(({ assumptions }) => assumptions),
    dependants: ofEach(({ dependants }) => dependants),
    ...(trust.length > 0 && { trust }),
    packages,
  };
}

function added<Counts extends Readonly<Record<string, number>>>(left: Counts, right: Counts): Counts {
  return Object.fromEntries(Object.entries(left).map(([key, count]) => [key, count + right[key]!])) as Counts;
}

function throughQueue(url: string): SessionOptions["remote"] {
  return async (store, local) => (await import("../queue/executor.ts")).queueExecutor(url, store, local);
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
async function altered(config: Config, { packages, linked }: Manifest): Promise<string[]> {
  const found: string[] = [];
  const makefile = linked && (await hashFile(join(config.out, MAKEFILE)).catch(() => undefined));
  if (makefile && makefile !== hashOf(TOP_MAKEFILE)) found.push(`the output ${MAKEFILE} has been edited`);
  for (const [name, { outputs }] of Object.entries(packages))
    for (const [path, hash] of Object.entries(outputs))
      if ((await hashFile(join(config.out, name, path)).catch(() => hash)) !== hash)
        found.push(`${name}: the output ${path} has been edited`);
  return found;
}

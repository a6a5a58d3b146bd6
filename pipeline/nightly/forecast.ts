/** `--dry-run`: what a run would rebuild, and why. It reads only the files that have been touched. */

import { relative } from "node:path";
import { hashFile } from "../files/file-hash.ts";
import { IMPORTERS } from "../registry.ts";
import { someOf } from "../tools/enumeration.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { tableDifferences } from "./manifest.ts";
import type { Outcome } from "./package.ts";
import { PackageJob } from "./package.ts";
import { tracePackage } from "./tracing.ts";

const MOST_NAMED = 10;
const some = (names: readonly string[]): string => someOf(names, MOST_NAMED);

export const NEVER_RUN = "all of it, as it has not been converted with this store";

export interface Forecast {
  /** One for each part of the package that would be rebuilt, with the reason, and for each error that tracing would report. */
  readonly lines: readonly string[];
  /** Those that tracing would give. */
  readonly warnings: readonly string[];
}

export async function forecast(config: Config, own: Package, session: Session): Promise<Forecast> {
  const { inputs, outdated, errors, warnings } = await tracePackage(config, own, {
    store: session.store,
    jobs: session.jobs,
    dry: true,
  });
  const reasons = await reasonsFor(config, own, await PackageJob.of(config, own, session, inputs), outdated);
  const lead = reasons.length === 0 ? "nothing, but it reports" : "and it reports";
  return { lines: [...reasons, ...errors.map((error) => `${lead} that ${error}`)], warnings };
}

/** `outdated` says why the package's traces are out of date, if they are. */
async function reasonsFor(config: Config, own: Package, job: PackageJob, outdated: string | undefined): Promise<string[]> {
  const last = job.last();
  if (last === undefined) return [NEVER_RUN];
  if (last.build !== buildHash()) return ["all of it, as proofmill has changed"];
  const reasons = tableDifferences("option", last.manifest.options, own.options).map(
    (line) => `what depends on an option, as ${line}`,
  );
  if (outdated !== undefined) reasons.push(`the traces that are out of date, as ${outdated}`);
  const touched = job.touched(last);
  reasons.push(...(await reasonsFromInputs(config, last, touched.inputs)));
  const lost = await lostOutputs(job.folder, last, touched.outputs);
  if (lost.length > 0) reasons.push(`the output ${some(lost)}, from the store, as it is not what was written`);
  if (reasons.length === 0 && last.key !== job.key)
    reasons.push("what depends on its list of inputs or checkers, which has changed");
  return reasons;
}

async function reasonsFromInputs(config: Config, last: Outcome, touched: readonly string[]): Promise<string[]> {
  const reasons: string[] = [];
  const changed = new Set<number>();
  const namesOf = (modules: readonly number[]): string => some(modules.map((index) => last.modules[index]![0]));
  for (const path of touched) {
    const name = PackageJob.nameOf(config, path);
    const hash = await hashFile(path).catch(() => undefined);
    if (hash !== undefined && hash === last.manifest.inputs[name]) continue;
    const modules = last.modules.flatMap(([, file], index) => (belongsTo(path, file) ? [index] : []));
    const fate = hash === undefined ? "is gone" : Object.hasOwn(last.inputStates, path) ? "has changed" : "is new";
    if (modules.length > 0) reasons.push(`${namesOf(modules)}, as ${name} ${fate}`);
    else if (fate === "is new" || Object.hasOwn(last.manifest.inputs, name))
      reasons.push(`what comes from ${name}, which ${fate}`);
    for (const index of modules) changed.add(index);
  }
  const dependants = dependantsOf(changed, last);
  if (dependants.length > 0)
    reasons.push(`${namesOf(dependants)}, only if more than opaque proofs have changed in what they include`);
  return reasons;
}

/** Whether a path is part of the module that was read from `file`. In some formats, the folder of the file's name is too. */
function belongsTo(path: string, file: string): boolean {
  const withFolders = IMPORTERS.filter(({ archives, extension }) => archives?.tree !== undefined && file.includes(extension));
  const folders = withFolders.map(({ extension }) => file.slice(0, file.indexOf(extension)));
  return [file, ...folders].some((home) => `${path}/`.startsWith(`${home}/`));
}

/** The other modules that include a changed one, directly or not. */
function dependantsOf(changed: ReadonlySet<number>, { modules }: Outcome): number[] {
  const dependants = new Set<number>();
  for (const [index, [, , includes]] of modules.entries())
    if (!changed.has(index) && includes.some((other) => changed.has(other) || dependants.has(other))) dependants.add(index);
  return [...dependants];
}

/** The names of the files that the last run has written, and that no longer have those bytes. */
async function lostOutputs(folder: string, { manifest }: Outcome, touched: readonly string[]): Promise<string[]> {
  const lost: string[] = [];
  for (const path of touched) {
    const name = relative(folder, path);
    if (Object.hasOwn(manifest.outputs, name) && (await hashFile(path).catch(() => "")) !== manifest.outputs[name])
      lost.push(name);
  }
  return lost;
}

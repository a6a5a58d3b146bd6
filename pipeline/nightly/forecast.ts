/** `--dry-run`: what a run would rebuild, and why. It reads only the files that have been touched. */

import { join, relative } from "node:path";
import type { Hash } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { IMPORTERS } from "../registry.ts";
import { someOf } from "../tools/enumeration.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { prepare } from "./grouping.ts";
import { inputName, UNTRACED } from "./inputs.ts";
import { Outcomes, type RunOutcome, touchedInputs, touchedOutputs } from "./linked-outcome.ts";
import { tableDifferences } from "./manifest.ts";
import type { Outcome } from "./package.ts";
import { PackageJob } from "./package.ts";
import { kindOf, type Scans } from "./traces.ts";
import { tracePackage } from "./tracing.ts";

const MOST_NAMED = 10;
const some = (names: readonly string[]): string => someOf(names, MOST_NAMED);

export const NEVER_RUN = "all of it, as it has not been converted with this store";

export interface Forecast {
  /** One for each part of the package that would be rebuilt, with the reason, and for each error that tracing would report. */
  readonly lines: readonly string[];
  /** Those that tracing would give. */
  readonly warnings: readonly string[];
  readonly cannotRun?: true;
}

export const refusal = (reason: string): Forecast => ({
  lines: [`nothing, as it cannot run: ${reason}`],
  warnings: [],
  cannotRun: true,
});

/** What the last conversion has left of a package, and how the package now differs. */
interface Past extends Pick<Outcome, "build" | "manifest" | "inputStates"> {
  /** For a linked package they are those of its whole run, each with its home. */
  readonly modules: Outcome["modules"] | RunOutcome["modules"];
  readonly touched: { readonly inputs: readonly string[]; readonly outputs: readonly string[] };
  readonly hasSameKey: boolean;
  /** The hash that an input of the run had, by its name in the manifest. */
  hashOf(name: string): Hash | undefined;
  /** Whether a file that the run has not read would be the package's. */
  wouldRead(path: string): boolean;
}

export async function forecast(config: Config, own: Package, session: Session, scans: Scans): Promise<Forecast> {
  const { store, jobs } = session;
  const { inputs, outdated, errors, warnings } = await tracePackage(config, own, { store, jobs, scans, dry: true });
  const reported = (lead: string): string[] => errors.map((error) => `${lead} that ${error}`);
  if (config.linked && kindOf(own) !== undefined && inputs.length + own.paths.length === 0) {
    if (outdated !== undefined) return { lines: [`all of it, as ${outdated}`, ...reported("and it reports")], warnings };
    return { lines: [...refusal(UNTRACED).lines, ...reported("and it reports")], warnings, cannotRun: true };
  }
  const past = (config.linked ? linkedPast : unlinkedPast)(config, own, session, inputs);
  const reasons = past === undefined ? [NEVER_RUN] : await reasonsFor(config, own, past, outdated);
  const lead = reasons.length === 0 ? "nothing, but it reports" : "and it reports";
  return { lines: [...reasons, ...reported(lead)], warnings };
}

function unlinkedPast(config: Config, own: Package, session: Session, traces: readonly string[]): Past | undefined {
  const job = new PackageJob(config, own, session, traces);
  const last = job.last();
  if (last === undefined) return undefined;
  const hashes = new Map(Object.entries(last.manifest.inputs));
  return {
    ...last,
    touched: job.touched(last),
    hasSameKey: last.key === job.key,
    hashOf: (name) => hashes.get(name),
    wouldRead: () => true,
  };
}

function linkedPast(config: Config, own: Package, { store }: Session, traces: readonly string[]): Past | undefined {
  const outcomes = new Outcomes(config, store);
  const record = outcomes.recordOf(own.name);
  const prepared = prepare(config, own, traces);
  if (record === undefined) return undefined;
  const run = outcomes.ofRun(record);
  const last = outcomes.ofPackage(record);
  const inputs = touchedInputs(config, run);
  const others = inputs.length === 0 ? [] : config.packages.flatMap(({ name }) => outcomes.recordOf(name) ?? []);
  const hashes = new Map(others.flatMap((other) => Object.entries(outcomes.ofPackage(other).manifest.inputs)));
  const identities = new Set(prepared.sources.inputs.map(({ identity }) => identity));
  return {
    ...run,
    manifest: last.manifest,
    touched: { inputs, outputs: touchedOutputs(last) },
    hasSameKey: last.key === prepared.key,
    hashOf: (name) => hashes.get(name),
    wouldRead: (path) => identities.has(path),
  };
}

/** `outdated` says why the package's traces are out of date, if they are. */
async function reasonsFor(config: Config, own: Package, past: Past, outdated: string | undefined): Promise<string[]> {
  if (past.build !== buildHash()) return ["all of it, as proofmill has changed"];
  const reasons = tableDifferences("option", past.manifest.options, own.options).map(
    (line) => `what depends on an option, as ${line}`,
  );
  if (outdated !== undefined) reasons.push(`the traces that are out of date, as ${outdated}`);
  reasons.push(...(await reasonsFromInputs(config, own, past)));
  const lost = await lostOutputs(join(config.out, own.name), past);
  if (lost.length > 0) reasons.push(`the output ${some(lost)}, from the store, as it is not what was written`);
  if (reasons.length === 0 && !past.hasSameKey) reasons.push("what depends on its list of inputs or checkers, which has changed");
  return reasons;
}

async function reasonsFromInputs(config: Config, own: Package, past: Past): Promise<string[]> {
  const reasons: string[] = [];
  const changed = new Set<number>();
  const namesOf = (modules: readonly number[]): string => some(modules.map((index) => past.modules[index]![0]));
  const isOwn = (index: number): boolean => (past.modules[index]!.at(3) ?? own.name) === own.name;
  for (const path of past.touched.inputs) {
    const name = inputName(config, path);
    const hash = await hashFile(path).catch(() => undefined);
    if (hash !== undefined && hash === past.hashOf(name)) continue;
    const modules = past.modules.flatMap(([, file], index) => (belongsTo(path, file) ? [index] : []));
    const fate = hash === undefined ? "is gone" : Object.hasOwn(past.inputStates, path) ? "has changed" : "is new";
    if (modules.some(isOwn)) reasons.push(`${namesOf(modules.filter(isOwn))}, as ${name} ${fate}`);
    else if ((fate === "is new" && past.wouldRead(path)) || Object.hasOwn(past.manifest.inputs, name))
      reasons.push(`what comes from ${name}, which ${fate}`);
    for (const index of modules) changed.add(index);
  }
  const dependants = dependantsOf(changed, past).filter(isOwn);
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
function dependantsOf(changed: ReadonlySet<number>, { modules }: Past): number[] {
  const dependants = new Set<number>();
  for (const [index, [, , includes]] of modules.entries())
    if (!changed.has(index) && includes.some((other) => changed.has(other) || dependants.has(other))) dependants.add(index);
  return [...dependants];
}

/** The names of the files that the last run has written, and that no longer have those bytes. */
async function lostOutputs(folder: string, { manifest, touched }: Past): Promise<string[]> {
  const lost: string[] = [];
  for (const path of touched.outputs) {
    const name = relative(folder, path);
    if (Object.hasOwn(manifest.outputs, name) && (await hashFile(path).catch(() => "")) !== manifest.outputs[name])
      lost.push(name);
  }
  return lost;
}

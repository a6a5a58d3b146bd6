/** Checks the options of an operation, finds what their names stand for, and gives each part of a run its settings. */

import type { ExporterManifest } from "../exporters/exporter.ts";
import { DEFAULT_BUDGET } from "../graph/budget.ts";
import { type NamedOption, type Settings, settingsOf } from "../graph/manifest.ts";
import type { ImporterManifest, ImportOptions } from "../importers/importer.ts";
import type { CheckOptions as KernelSettings } from "../logics/logic.ts";
import type { StageManifest, StageSettings } from "../translators/stage.ts";
import {
  type CheckOptions,
  type KernelFlags,
  MOST_JOBS,
  PACKAGE_NAME,
  type RunOptions,
  SMALLEST_MEMORY,
  UsageError,
} from "./options.ts";
import {
  EXPORTERS,
  IMPORTER_OPTIONS,
  IMPORTERS,
  KERNEL_OPTIONS,
  MAP_IMPORTER,
  MAP_STAGE,
  STAGE_OPTIONS,
  STAGES,
  VARIANT_OPTIONS,
} from "./registry.ts";

export function validate(options: RunOptions & KernelFlags & Pick<CheckOptions, "proverTime">): void {
  const { jobs, package: name, budget, proverTime, memory } = options;
  if (memory !== undefined && !(Number.isSafeInteger(memory) && memory >= SMALLEST_MEMORY))
    throw new UsageError(`--memory must be a whole number of megabytes, from ${SMALLEST_MEMORY}`);
  validateDeclared([...VARIANT_OPTIONS, ...IMPORTER_OPTIONS, ...STAGE_OPTIONS], { ...options });
  if (proverTime !== undefined && !(Number.isInteger(proverTime) && proverTime >= 1 && proverTime <= 86_400))
    throw new UsageError("--prover-time must be a whole number of seconds, from 1 to 86400");
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= MOST_JOBS))
    throw new UsageError(`--jobs must be a whole number from 1 to ${MOST_JOBS}`);
  if (budget !== undefined && !(Number.isSafeInteger(budget) && budget >= 1))
    throw new UsageError("--budget must be a positive whole number");
  validateDeclared(KERNEL_OPTIONS, { ...options });
  if (name !== undefined && !PACKAGE_NAME.test(name))
    throw new UsageError('--package must be a letter followed by at most 63 letters, digits, "_" or "-"');
}

const LONGEST_SECONDS = 7 * 86_400;

/** The time limit that a `trace` command gives a prover. */
export function validateSeconds(seconds: number): void {
  if (!(Number.isInteger(seconds) && seconds >= 1 && seconds <= LONGEST_SECONDS))
    throw new UsageError(`--seconds must be a whole number from 1 to ${LONGEST_SECONDS}`);
}

function validateDeclared(options: readonly NamedOption[], given: Settings): void {
  for (const option of options) {
    const { name, flag, values } = option;
    const value = given[name];
    if (value === undefined) continue;
    if (values !== undefined && !values.some((each) => each === value)) throw unknownName(name, String(value), values);
    if (typeof option.default === "number" && !Number.isSafeInteger(value))
      throw new UsageError(`${flag.split(" ")[0]} must be a whole number`);
  }
}

/** Every import is given the options of all importers, and the store's catalogue records them so. */
export function importerSettings(options: object): ImportOptions {
  return settingsOf(IMPORTER_OPTIONS, options);
}

export function kernelSettings(flags: KernelFlags): KernelSettings {
  return { ...settingsOf(KERNEL_OPTIONS, flags), budget: flags.budget ?? DEFAULT_BUDGET };
}

export function stageSettings(flags: KernelFlags): StageSettings {
  return { ...settingsOf(STAGE_OPTIONS, flags), budget: flags.budget ?? DEFAULT_BUDGET };
}

function unknownName(what: string, name: string, known: readonly string[]): UsageError {
  const choices = known.length === 0 ? "there are none" : `choose from ${known.join(", ")}`;
  return new UsageError(`unknown ${what} "${name}": ${choices}`);
}

/** The item with a name that the user has given. `what` is what the message calls it, if there is none. */
export function named<Item extends { readonly name: string }>(what: string, items: readonly Item[], name: string): Item {
  const names = items.map((item) => item.name);
  if (!names.includes(name)) throw unknownName(what, name, names);
  return items[names.indexOf(name)]!;
}

export const importerNamed = (name: string): ImporterManifest => named("source format", [...IMPORTERS, MAP_IMPORTER], name);
export const stageNamed = (name: string): StageManifest => named("stage", [...STAGES, MAP_STAGE], name);
export const exporterNamed = (name: string): ExporterManifest => named("target format", EXPORTERS, name);

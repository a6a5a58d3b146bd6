/** What a run is to do, worked out from its options before it touches the store. */

import { resolve } from "node:path";
import type { ExporterManifest } from "../../exporters/exporter.ts";
import type { StageManifest } from "../../translators/stage.ts";
import type { CheckOptions, KernelFlags, RunOptions, SourceOptions, TargetOptions } from "../options.ts";
import { UsageError } from "../options.ts";
import { MAP_STAGE, PARAMETER_STAGE, SITE, STAGES, TARGETS } from "../registry.ts";
import type { Linkage } from "../sources/linkage.ts";
import { Sources } from "../sources/sources.ts";
import type { Mirror } from "../tools/mirror.ts";
import { exporterNamed, named, validate } from "../validation.ts";
import { partsOf, refuseDeadRoutes } from "./dead-routes.ts";

/** Each operation of the API is a choice of these. */
export interface Steps {
  /** Without it, the library is what the store's catalogue holds: all of it, or the packages `from`. */
  readonly read?: SourceOptions;
  readonly from?: { readonly packages: readonly string[]; readonly jobs: readonly string[] };
  readonly check: boolean;
  readonly write?: TargetOptions;
  /** The targets' own tools to run, the time that each has, and a folder that they keep from one run to the next. */
  readonly judge?: { readonly names: readonly string[]; readonly seconds: number; readonly folder: string };
  /** The indexes are to be made, even without a site. */
  readonly index?: boolean;
  /** The file of a view to translate along. */
  readonly map?: string | undefined;
  readonly prove?: Pick<CheckOptions, "prover" | "proverTime">;
  readonly onAnswer?: ((answer: string) => void) | undefined;
  /** In place of `write`: the parameters that `PARAMETER_STAGE` is still owed. */
  readonly template?: { readonly parameters?: string | undefined; onText(text: string): void };
  /** The name of the job. Default: one that is made from the inputs and the targets. */
  readonly job?: string;
}

export interface Plan {
  readonly options: RunOptions & KernelFlags;
  readonly steps: Steps;
  readonly exporters: readonly ExporterManifest[];
  readonly via: readonly StageManifest[];
  readonly sources: Sources | undefined;
  /** The identity of the file of parameters. */
  readonly parameters: string | undefined;
  /** What the store knows this run as, from one time to the next. */
  readonly job: string;
  /** For a linked run: its packages, whose sources take the place of `sources`, and where their checkers work. */
  readonly linkage?: Linkage & { readonly mirror: Mirror };
}

/** It finds all that is wrong with the options. */
export function planOf(options: RunOptions & KernelFlags, steps: Steps): Plan {
  validate({ ...options, ...steps.prove });
  const targets = [...new Set(steps.write?.to)].map((name) => named("target format", TARGETS, name));
  if (steps.write !== undefined && targets.length === 0) throw new UsageError("name at least one target format with --to");
  const exporters = targets.filter((target) => target !== SITE).map(({ name }) => exporterNamed(name));
  const via = [...new Set(steps.template ? [PARAMETER_STAGE.name] : steps.write?.via)].map((name) =>
    named("stage", STAGES, name),
  );
  if (steps.map !== undefined) via.push(MAP_STAGE);
  const sources = steps.read && new Sources(steps.read);
  if (sources !== undefined) refuseDeadRoutes(partsOf(sources.inputs), via, exporters);
  const file = (steps.template ?? steps.write)?.parameters;
  if (file !== undefined && (!via.includes(PARAMETER_STAGE) || sources === undefined))
    throw new UsageError(`--parameters goes with convert --via ${PARAMETER_STAGE.name}`);
  const parameters = file === undefined ? undefined : sources!.addFile("--parameters", file);
  return { options, steps, exporters, via, sources, parameters, job: steps.job ?? jobOf(options, steps) };
}

function jobOf(options: RunOptions, { read, write, check, index, map }: Steps): string {
  const inputs = read?.inputs.map((path) => resolve(path));
  return JSON.stringify([
    options.package,
    inputs,
    write?.to,
    write?.via,
    check,
    index,
    options.only,
    ...(map === undefined ? [] : [map]),
  ]);
}

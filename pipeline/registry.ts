/** The manifest of every format, stage and logic. A new one is one folder and one entry here. */

import { coqManifest, matitaManifest } from "../exporters/calculus/manifest.ts";
import { manifest as deduktiExporter } from "../exporters/dedukti/manifest.ts";
import type { ExporterManifest } from "../exporters/exporter.ts";
import type { Judge } from "../exporters/judge.ts";
import { manifest as lambdapiExporter } from "../exporters/lambdapi/manifest.ts";
import { manifest as omdocExporter } from "../exporters/omdoc/manifest.ts";
import { manifest as opentheoryExporter } from "../exporters/opentheory/manifest.ts";
import { manifest as tptpExporter } from "../exporters/tptp/manifest.ts";
import type { NamedOption, OwnOptions } from "../graph/manifest.ts";
import type { ModuleUri } from "../graph/uri.ts";
import { traceManifest, xmlManifest } from "../importers/coq/manifest.ts";
import { manifest as deduktiImporter, mapManifest } from "../importers/dedukti/manifest.ts";
import type { ImporterManifest } from "../importers/importer.ts";
import { manifest as isabelle } from "../importers/isabelle/manifest.ts";
import { manifest as lambdapiImporter } from "../importers/lambdapi/manifest.ts";
import { manifest as omdocImporter } from "../importers/omdoc/manifest.ts";
import { manifest as opentheoryImporter } from "../importers/opentheory/manifest.ts";
import { manifest as tptpImporter } from "../importers/tptp/manifest.ts";
import { cicManifest, flatCicManifest } from "../logics/cic/manifest.ts";
import { dholManifest, thfManifest } from "../logics/dhol/manifest.ts";
import { articlesManifest, holManifest, packagesManifest } from "../logics/hol/manifest.ts";
import { manifest as lambdaPi, STT_FORALL } from "../logics/lambda-pi/manifest.ts";
import type { LogicManifest } from "../logics/logic.ts";
import { flatMmtManifest, mmtManifest, narrationManifest } from "../logics/mmt/manifest.ts";
import { manifest as pure } from "../logics/pure/manifest.ts";
import { manifest as cumulativity } from "../translators/cumulativity/manifest.ts";
import { manifest as dholStage } from "../translators/dhol/manifest.ts";
import { manifest as dtt } from "../translators/dtt/manifest.ts";
import { manifest as ecumenical } from "../translators/ecumenical/manifest.ts";
import { manifest as holStage } from "../translators/hol/manifest.ts";
import { manifest as includes } from "../translators/includes/manifest.ts";
import { manifest as interpret } from "../translators/interpret/manifest.ts";
import { manifest as kuroda } from "../translators/kuroda/manifest.ts";
import { manifest as lf } from "../translators/lf/manifest.ts";
import { manifest as mapStage } from "../translators/map/manifest.ts";
import { manifest as modules } from "../translators/modules/manifest.ts";
import { manifest as overloading } from "../translators/overloading/manifest.ts";
import { manifest as packagesStage } from "../translators/packages/manifest.ts";
import { manifest as pureStage } from "../translators/pure/manifest.ts";
import { manifest as pvs } from "../translators/pvs/manifest.ts";
import { manifest as sections } from "../translators/sections/manifest.ts";
import type { StageManifest } from "../translators/stage.ts";
import { manifest as sttfa } from "../translators/sttfa/manifest.ts";
import { manifest as thfStage } from "../translators/thf/manifest.ts";
import { manifest as universes } from "../translators/universes/manifest.ts";

// The lists keep the type of each entry, since the API's types of options are worked out from them.
const importers = [
  deduktiImporter,
  lambdapiImporter,
  omdocImporter,
  xmlManifest,
  traceManifest,
  isabelle,
  opentheoryImporter,
  tptpImporter,
] as const;
const stages = [
  sections,
  modules,
  lf,
  universes,
  cumulativity,
  pureStage,
  packagesStage,
  holStage,
  sttfa,
  overloading,
  dtt,
  includes,
  dholStage,
  thfStage,
  kuroda,
  interpret,
  ecumenical,
  pvs,
] as const;
const logics = [
  lambdaPi,
  mmtManifest,
  narrationManifest,
  flatMmtManifest,
  cicManifest,
  flatCicManifest,
  pure,
  holManifest,
  articlesManifest,
  packagesManifest,
  dholManifest,
  thfManifest,
] as const;

export const IMPORTERS: readonly ImporterManifest[] = importers;
export const STAGES: readonly StageManifest[] = stages;
export const LOGICS: readonly LogicManifest[] = logics;
export const EXPORTERS: readonly ExporterManifest[] = [
  deduktiExporter,
  lambdapiExporter,
  omdocExporter,
  opentheoryExporter,
  coqManifest,
  matitaManifest,
  tptpExporter,
];
/** The site is a target without an exporter: encyclopedia/site.ts makes it of the whole library at once. */
export const SITE = { name: "html", description: "a static site, with search and theory graphs" };
export const TARGETS: readonly Pick<ExporterManifest, "name" | "description">[] = [...EXPORTERS, SITE];

/** The logics of the modules that each importer gives. With them, a route is planned before any file is read. */
export const SOURCE_LOGICS = new Map<ImporterManifest, readonly LogicManifest[]>([
  [deduktiImporter, [lambdaPi]],
  [lambdapiImporter, [lambdaPi]],
  [omdocImporter, [mmtManifest, narrationManifest]],
  [xmlManifest, [cicManifest]],
  [traceManifest, [cicManifest]],
  [isabelle, [pure]],
  [opentheoryImporter, [articlesManifest, packagesManifest]],
  [tptpImporter, [dholManifest]],
]);

/** The exporters that write nothing unless a module of the library declares one of some object logics, as a stage's `needs` has them. */
export const TARGET_NEEDS = new Map<ExporterManifest, readonly string[]>([
  [coqManifest, [STT_FORALL]],
  [matitaManifest, [STT_FORALL]],
]);

/** What `proofmill init` proposes for a format that has no `usualTarget`. */
export const DEFAULT_TARGET: ExporterManifest = lambdapiExporter;
/** Reads the files of `data/preludes`. */
export const PRELUDE_IMPORTER: ImporterManifest = deduktiImporter;
/** Reads what `proofmill trace` writes. */
export const TRACE_IMPORTER: ImporterManifest = traceManifest;
/** `--map` asks for these two, and no flag can name them. */
export const MAP_IMPORTER: ImporterManifest = mapManifest;
export const MAP_STAGE: StageManifest = mapStage;
/** The stage that `--parameters` and `--template` are for. It follows translators/parameters.ts. */
export const PARAMETER_STAGE: StageManifest = interpret;

/** What `--prover` takes. */
export const PROVER_LOGICS: readonly ModuleUri[] = thfManifest.metaTheories;
export const CHECKED_LOGICS = LOGICS.flatMap(({ kernelName, metaTheories }) => (kernelName === undefined ? [] : metaTheories));

/** The targets' own tools, each with the format that it judges, in the order in which they run: the default target's is first. */
export const JUDGES: readonly (Judge & { readonly format: string })[] = [...new Set([DEFAULT_TARGET, ...EXPORTERS])].flatMap(
  ({ name, judge }) => (judge === undefined ? [] : [{ ...judge, format: name }]),
);

export type { NamedOption };

const declared = (options: OwnOptions | undefined): readonly NamedOption[] => options?.declarations ?? [];

export const IMPORTER_OPTIONS = IMPORTERS.flatMap(({ options }) => declared(options));
export const STAGE_OPTIONS = STAGES.flatMap(({ options }) => declared(options));
export const KERNEL_OPTIONS = LOGICS.flatMap(({ options }) => declared(options));
export const VARIANT_OPTIONS = LOGICS.flatMap(({ variantOptions }) => declared(variantOptions));

/** The intersection of the interfaces of options that some manifests declare under `Key`. */
type OptionsIn<Manifests, Key extends string> = Manifests extends readonly [infer First, ...infer Rest]
  ? (First extends Record<Key, OwnOptions<infer Options>> ? Options : unknown) & OptionsIn<Rest, Key>
  : unknown;

export type ImporterOptions = OptionsIn<typeof importers, "options">;
export type StageOptions = OptionsIn<typeof stages, "options">;
export type KernelOptions = OptionsIn<typeof logics, "options">;
export type VariantOptions = OptionsIn<typeof logics, "variantOptions">;

export function logicOf(meta: ModuleUri): LogicManifest {
  const logic = LOGICS.find(({ metaTheories }) => metaTheories.includes(meta));
  if (logic === undefined) throw new Error(`no logic has the meta-theory ${meta}`);
  return logic;
}

/** Every format, stage and logic. A new one is one folder and one line here. */

import { coq, matita } from "../exporters/calculus/index.ts";
import { coqJudge } from "../exporters/calculus/judge.ts";
import { dedukti as deduktiExporter } from "../exporters/dedukti/index.ts";
import { deduktiJudge } from "../exporters/dedukti/judge.ts";
import type { Exporter } from "../exporters/exporter.ts";
import type { Judge } from "../exporters/judge.ts";
import { lambdapi as lambdapiExporter } from "../exporters/lambdapi/index.ts";
import { lambdapiJudge } from "../exporters/lambdapi/judge.ts";
import { omdoc as omdocExporter } from "../exporters/omdoc/index.ts";
import { opentheory as opentheoryExporter } from "../exporters/opentheory/index.ts";
import { opentheoryJudge } from "../exporters/opentheory/judge.ts";
import { tptp as tptpExporter } from "../exporters/tptp/index.ts";
import type { ModuleUri } from "../graph/uri.ts";
import { coqTrace } from "../importers/coq/trace.ts";
import { coqXml } from "../importers/coq/xml.ts";
import { dedukti as deduktiImporter } from "../importers/dedukti/index.ts";
import { map as mapImporter } from "../importers/dedukti/map.ts";
import type { Importer } from "../importers/importer.ts";
import { isabelle } from "../importers/isabelle/index.ts";
import { lambdapi as lambdapiImporter } from "../importers/lambdapi/index.ts";
import { omdoc as omdocImporter } from "../importers/omdoc/index.ts";
import { opentheory as opentheoryImporter } from "../importers/opentheory/index.ts";
import { tptp as tptpImporter } from "../importers/tptp/index.ts";
import { cic, flatCic } from "../logics/cic/index.ts";
import { dhol, thf } from "../logics/dhol/index.ts";
import { articles, hol, packages } from "../logics/hol/index.ts";
import { lambdaPi } from "../logics/lambda-pi/index.ts";
import type { Logic } from "../logics/logic.ts";
import { flatMmt, mmt, narration } from "../logics/mmt/index.ts";
import { pure } from "../logics/pure/index.ts";
import { cumulativity } from "../translators/cumulativity/index.ts";
import { dhol as dholStage } from "../translators/dhol/index.ts";
import { dtt } from "../translators/dtt/index.ts";
import { ecumenical } from "../translators/ecumenical/index.ts";
import { hol as holStage } from "../translators/hol/index.ts";
import { includes } from "../translators/includes/index.ts";
import { interpret } from "../translators/interpret/index.ts";
import { kuroda } from "../translators/kuroda/index.ts";
import { lf } from "../translators/lf/index.ts";
import { map } from "../translators/map/index.ts";
import { modules } from "../translators/modules/index.ts";
import { overloading } from "../translators/overloading/index.ts";
import { packages as packagesStage } from "../translators/packages/index.ts";
import { pure as pureStage } from "../translators/pure/index.ts";
import { pvs } from "../translators/pvs/index.ts";
import { sections } from "../translators/sections/index.ts";
import type { Stage } from "../translators/stage.ts";
import { sttfa } from "../translators/sttfa/index.ts";
import { thf as thfStage } from "../translators/thf/index.ts";
import { universes } from "../translators/universes/index.ts";
import { unknownName } from "./options.ts";

export const IMPORTERS: readonly Importer[] = [
  deduktiImporter,
  lambdapiImporter,
  omdocImporter,
  coqXml,
  coqTrace,
  isabelle,
  opentheoryImporter,
  tptpImporter,
];
export const EXPORTERS: readonly Exporter[] = [
  deduktiExporter,
  lambdapiExporter,
  omdocExporter,
  opentheoryExporter,
  coq,
  matita,
  tptpExporter,
];
/** It is made of the whole library at once, by site.ts. */
export const SITE = { name: "html", description: "a static site, with search and theory graphs" };
export const TARGETS: readonly Pick<Exporter, "name" | "description">[] = [...EXPORTERS, SITE];
export const STAGES: readonly Stage[] = [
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
];
const LOGICS: readonly Logic[] = [lambdaPi, mmt, narration, flatMmt, cic, flatCic, pure, hol, articles, packages, dhol, thf];

/** Reads the files of `data/preludes`. */
export const PRELUDE_IMPORTER = deduktiImporter;
/** `--map` asks for these two, and no flag can name them. */
export const MAP_IMPORTER = mapImporter;
export const MAP_STAGE = map;

/** What `--prover` takes. */
export const PROVER_LOGICS = thf.metaTheories;
export const CHECKED_LOGICS = LOGICS.flatMap(({ check, metaTheories }) => (check === undefined ? [] : metaTheories));

export function named<Item extends { readonly name: string }>(what: string, items: readonly Item[], name: string): Item {
  const item = items.find((candidate) => candidate.name === name);
  if (item === undefined)
    throw unknownName(
      what,
      name,
      items.map((candidate) => candidate.name),
    );
  return item;
}

export const importerNamed = (name: string): Importer => named("source format", [...IMPORTERS, MAP_IMPORTER], name);
export const stageNamed = (name: string): Stage => named("stage", [...STAGES, MAP_STAGE], name);
export const exporterNamed = (name: string): Exporter => named("target format", EXPORTERS, name);

export function logicOf(meta: ModuleUri): Logic {
  const logic = LOGICS.find(({ metaTheories }) => metaTheories.includes(meta));
  if (logic === undefined) throw new Error(`no logic has the meta-theory ${meta}`);
  return logic;
}

/** The targets' own tools, each with the format that it judges. */
export const JUDGES: readonly (Judge & { readonly format: string })[] = [
  { ...lambdapiJudge, format: "lambdapi" },
  { ...deduktiJudge, format: "dedukti" },
  { ...opentheoryJudge, format: "opentheory" },
  { ...coqJudge, format: "coq" },
];

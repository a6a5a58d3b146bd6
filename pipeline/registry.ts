/** Every format, stage and logic. A new one is one folder and one line here. */
import { dedukti as deduktiExporter } from "../exporters/dedukti/index.ts";
import type { Exporter } from "../exporters/exporter.ts";
import { lambdapi as lambdapiExporter } from "../exporters/lambdapi/index.ts";
import { omdoc as omdocExporter } from "../exporters/omdoc/index.ts";
import type { ModuleUri } from "../graph/uri.ts";
import { dedukti as deduktiImporter } from "../importers/dedukti/index.ts";
import type { Importer } from "../importers/importer.ts";
import { lambdapi as lambdapiImporter } from "../importers/lambdapi/index.ts";
import { lambdaPi } from "../logics/lambda-pi/index.ts";
import type { Logic } from "../logics/logic.ts";
import type { Stage } from "../translators/stage.ts";
import { unknownName } from "./options.ts";

export const IMPORTERS: readonly Importer[] = [deduktiImporter, lambdapiImporter];
export const EXPORTERS: readonly Exporter[] = [deduktiExporter, lambdapiExporter, omdocExporter];
export const STAGES: readonly Stage[] = [];
const LOGICS: readonly Logic[] = [lambdaPi];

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

export const importerNamed = (name: string): Importer => named("source format", IMPORTERS, name);
export const exporterNamed = (name: string): Exporter => named("target format", EXPORTERS, name);

export function logicOf(meta: ModuleUri): Logic {
  const logic = LOGICS.find(({ metaTheories }) => metaTheories.includes(meta));
  if (logic === undefined) throw new Error(`no logic has the meta-theory ${meta}`);
  return logic;
}

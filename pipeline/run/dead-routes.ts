/** Refuses a conversion that could give nothing, and names those that the same source has. */

import type { ExporterManifest } from "../../exporters/exporter.ts";
import { ONE_WAY } from "../../graph/link-marks.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { StageManifest } from "../../translators/stage.ts";
import type { Module } from "../library/module.ts";
import { isCheckedFirst } from "../library/vouchers.ts";
import { UsageError } from "../options.ts";
import { EXPORTERS, MAP_STAGE, SITE, SOURCE_LOGICS, STAGES, TARGET_NEEDS } from "../registry.ts";
import type { Source } from "../sources/source.ts";
import { goalOf, planRoute } from "./route.ts";

/** A part of a library whose modules all go the same way. */
export interface Part {
  /** What a message calls it. */
  readonly subject: string;
  /** Each of its modules has one of these. */
  readonly logics: readonly ModuleUri[];
}

/**
 * What comes of a route. It is `missing` if no stages lead to the target. It is `barren` if some do, but one of them takes away the
 * object logic that a later step needs. An `open` one may still need an object logic, which only reading the library can show.
 */
type Prospect =
  | { readonly kind: "missing" }
  | { readonly kind: "barren"; readonly needs: readonly string[] }
  | { readonly kind: "open"; readonly needs: readonly string[] };

/** One for each format of the inputs. */
export function partsOf(inputs: readonly Source[]): Part[] {
  return [...new Set(inputs.map(({ importer }) => importer))].flatMap((importer) => {
    const logics = SOURCE_LOGICS.get(importer)?.flatMap(({ metaTheories }) => metaTheories);
    const { path } = inputs.find((input) => input.importer === importer)!;
    return logics === undefined ? [] : [{ subject: `${path} is in the format ${importer.name}, which`, logics }];
  });
}

/** A barren route is allowed if another part of the library gives something. The report then has what is lost. */
export function refuseDeadRoutes(
  parts: readonly Part[],
  via: readonly StageManifest[],
  exporters: readonly ExporterManifest[],
): void {
  for (const exporter of exporters) {
    const prospects = parts.map((part) => prospectOf(part, via, exporter));
    const missing = prospects.findIndex(({ kind }) => kind === "missing");
    const dead = missing < 0 && prospects.every(({ kind }) => kind === "barren") ? 0 : missing;
    if (parts[dead] !== undefined) throw new UsageError(refusal(parts[dead], via, exporter, prospects[dead]!));
  }
}

/**
 * Refuses to check or translate what has been written from a logic and is not read back into it. Beside other modules it is allowed,
 * unless a kernel would take it for that logic's own. The report then has what is lost.
 */
export function refuseOneWayModules(
  modules: readonly Module[],
  exporters: readonly ExporterManifest[],
  isChecked: boolean,
): void {
  const declaring = modules.filter(({ entries }) => entries.some(({ kind }) => kind === "constant"));
  const oneWay = declaring.filter(({ entries }) => entries.some(({ marks }) => marks.includes(ONE_WAY)));
  const module = oneWay.length === declaring.length ? oneWay[0] : oneWay.find(isCheckedFirst);
  if (module === undefined || (!isChecked && exporters.every(({ logics }) => logics.includes(module.imported.meta)))) return;
  const cause = isCheckedFirst(module)
    ? "has been written after the stage universes. Write the archive without that stage"
    : "has not been read back into the logic that it was written from. Start from its source, or import it again if that is Coq";
  throw new UsageError(`${module.record.file} can only be copied to omdoc, as it ${cause}`);
}

function prospectOf({ logics }: Part, via: readonly StageManifest[], exporter: ExporterManifest): Prospect {
  const prospects = logics.map((logic) => prospectFrom(logic, via, exporter));
  return prospects.find(({ kind }) => kind === "open") ?? prospects.find(({ kind }) => kind === "barren") ?? { kind: "missing" };
}

function prospectFrom(logic: ModuleUri, via: readonly StageManifest[], exporter: ExporterManifest): Prospect {
  let route: StageManifest[];
  try {
    route = planRoute(STAGES, logic, via, goalOf(exporter));
  } catch (error) {
    if (error instanceof UsageError) return { kind: "missing" };
    throw error;
  }
  const needs = TARGET_NEEDS.get(exporter);
  const steps: readonly Pick<StageManifest, "needs" | "excludes">[] = [...route, needs === undefined ? {} : { needs }];
  let excluded: readonly string[] = [];
  for (const { needs, excludes } of steps) {
    if (needs?.every((needed) => excluded.includes(needed))) return { kind: "barren", needs };
    excluded = excludes ?? excluded;
  }
  return { kind: "open", needs: steps.findLast(({ needs }) => needs !== undefined)?.needs ?? [] };
}

function refusal(part: Part, via: readonly StageManifest[], exporter: ExporterManifest, prospect: Prospect): string {
  const stages = via.filter((stage) => stage !== MAP_STAGE).map(({ name }) => name);
  const flags = [...(stages.length > 0 ? [`--via ${stages}`] : []), ...(via.includes(MAP_STAGE) ? ["--map"] : [])].join(" and ");
  const cause = prospect.kind === "barren" ? `: that needs a library over ${listed(prospect.needs)}, and no stage gives one` : "";
  const start = `${part.subject} cannot be converted to ${exporter.name}`;
  if (via.length === 0) return `${start}${cause}. It can be converted to ${targetsOf(part, [], [SITE.name])}`;
  const reached = targetsOf(part, via, []);
  const withFlags = reached === "" ? "" : `With ${flags} it can be converted to ${reached}. `;
  return `${start} with ${flags}${cause}. ${withFlags}Without ${flags} it can be converted to ${targetsOf(part, [], [SITE.name])}`;
}

/** The targets that a part reaches, and then `further`, in words. Those that need an object logic come last, with that condition. */
function targetsOf(part: Part, via: readonly StageManifest[], further: readonly string[]): string {
  const byNeeds = new Map<string, string[]>([["", []]]);
  for (const exporter of EXPORTERS) {
    const prospect = prospectOf(part, via, exporter);
    if (prospect.kind !== "open") continue;
    const needs = listed(prospect.needs);
    byNeeds.set(needs, [...(byNeeds.get(needs) ?? []), exporter.name]);
  }
  byNeeds.get("")!.push(...further);
  const groups = [...byNeeds].filter(([, names]) => names.length > 0);
  return groups.map(([needs, names]) => listed(names) + (needs === "" ? "" : ` if it is over ${needs}`)).join("; and to ");
}

const listed = (words: readonly string[]): string =>
  [words.slice(0, -1).join(", "), ...words.slice(-1)].filter(Boolean).join(" or ");

/** Plans all the routes of a run: once from the formats of its inputs, to foresee its phases, and again when the library has been read. */

import { ELABORATED, NEEDS_CHECK } from "../../graph/link-marks.ts";
import type { Settings } from "../../graph/manifest.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Stage } from "../../translators/stage.ts";
import type { Module } from "../library/module.ts";
import { CHECKED_LOGICS, logicOf, PROVER_LOGICS, SOURCE_LOGICS, STAGES } from "../registry.ts";
import type { Source } from "../sources/source.ts";
import { refuseDeadRoutes } from "./dead-routes.ts";
import type { Plan } from "./plan.ts";
import { type Goal, goalOf, loadRoute, mergeRoutes, planRoute } from "./route.ts";

/** The stages that lead from the source to each goal of a run. */
export interface Routes {
  /** One for each exporter of the plan. */
  readonly targets: readonly (readonly Stage[])[];
  readonly check: readonly Stage[] | undefined;
  readonly template: readonly Stage[] | undefined;
  /** To where the kernels run that come before any translation, if the run needs one. */
  readonly firstCheck: readonly Stage[] | undefined;
}

/** All that the routes and the phases of a run depend on in a module. */
export interface ModuleKind {
  readonly meta: ModuleUri;
  readonly isIncomplete?: boolean;
  /** Whether it has the link mark of that name. */
  readonly needsCheck?: boolean;
  readonly isElaborated?: boolean;
}

export function kindOf({ imported, entries }: Module): ModuleKind {
  const has = (mark: string): boolean => entries.some(({ marks }) => marks.includes(mark));
  return {
    meta: imported.meta,
    isIncomplete: imported.incomplete === true,
    needsCheck: has(NEEDS_CHECK),
    isElaborated: has(ELABORATED),
  };
}

/** For each format of the inputs, the kind of module that its files most often hold. */
export function expectedKinds(inputs: readonly Source[]): ModuleKind[] {
  const importers = [...new Set(inputs.map(({ importer }) => importer))];
  return importers.flatMap((importer) => SOURCE_LOGICS.get(importer)?.[0]?.metaTheories[0] ?? []).map((meta) => ({ meta }));
}

export async function planRoutes(kinds: readonly ModuleKind[], { options, steps, exporters, via }: Plan): Promise<Routes> {
  const logics = [...new Set(kinds.map(({ meta }) => meta))];
  // The routes of source files have been judged with the plan. Those of a store's modules can be only now.
  const parts = logics.map((logic) => ({ subject: `the store holds ${logicOf(logic).description}, which`, logics: [logic] }));
  if (steps.read === undefined) refuseDeadRoutes(parts, via, exporters);
  const routeTo = (goal: Goal): Promise<Stage[]> =>
    loadRoute(mergeRoutes(logics.map((logic) => planRoute(STAGES, logic, via, goal))));
  const first = kinds.filter(({ meta }) => logicOf(meta).checkedFirst !== undefined);
  const unsettled = first.filter(({ isIncomplete }) => isIncomplete).map(({ meta }) => meta);
  const hasProver = [steps.prove?.prover ?? []].flat().length > 0;
  const isEncodingAsked = STAGES.some(
    (stage) =>
      stage.needsCheckedSource && stage.options?.declarations.some(({ name }) => (options as Settings)[name] !== undefined),
  );
  const isChecked = (logic: ModuleUri): boolean =>
    !unsettled.includes(logic) && !(isEncodingAsked && logicOf(logic).checkedFirst !== undefined);
  const checkGoal = hasProver
    ? { purpose: "a prover", logics: PROVER_LOGICS }
    : { purpose: "a logic that can be checked", logics: CHECKED_LOGICS.filter(isChecked) };
  const targets = await Promise.all(exporters.map((exporter) => routeTo(goalOf(exporter))));
  const check = steps.check ? await routeTo(checkGoal) : undefined;
  const needsFirst = first.length > 0 && (steps.check || targets.flat().some(({ needsCheckedSource }) => needsCheckedSource));
  const settling = [...new Set(unsettled)].map((logic) =>
    planRoute(STAGES, logic, [], { purpose: "its kernel", logics: [logicOf(logic).checkedFirst!.settled] }),
  );
  return {
    targets,
    check,
    template: steps.template && (await routeTo({ purpose: "a template", logics: Object.keys(via[0]!.logics) })),
    firstCheck: needsFirst ? await loadRoute(mergeRoutes(settling)) : undefined,
  };
}

/** Those to the targets, and that to the check. */
export function allRoutes({ targets, check }: Routes): (readonly Stage[])[] {
  return check === undefined ? [...targets] : [...targets, check];
}

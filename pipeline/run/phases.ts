/** Foresees the phases of a run, for its progress. It follows the steps of `convert` in run.ts, and no result depends on it. */

import type { LogicManifest } from "../../logics/logic.ts";
import type { StageManifest } from "../../translators/stage.ts";
import { JUDGES, logicOf, MAP_STAGE, PARAMETER_STAGE, SITE, STAGES } from "../registry.ts";
import type { ExpectedPhase } from "../work/outlook.ts";
import type { Plan } from "./plan.ts";
import type { ModuleKind, Routes } from "./routes.ts";

/** Rough shares of the processor time, as measured on libraries of each format. The other programs take longer than all else. */
const EFFORT = {
  import: 4,
  examine: 3,
  assumptions: 1,
  check: 5,
  stage: 2,
  export: 5,
  digest: 1,
  display: 4,
  judge: 20,
  prove: 40,
};

const named = (name: keyof typeof EFFORT, isUncertain = false): ExpectedPhase => ({ name, effort: EFFORT[name], isUncertain });
const stagePhase = ({ name }: StageManifest): ExpectedPhase => ({ name, effort: EFFORT.stage });

export function phasesOf({ steps, exporters, linkage }: Plan, routes: Routes, kinds: readonly ModuleKind[]): ExpectedPhase[] {
  const logics = [...new Set(kinds.map(({ meta }) => meta))];
  const some = (test: (logic: LogicManifest) => unknown): boolean => logics.map(logicOf).some(test);
  const applying = (test: (stage: StageManifest) => unknown): StageManifest[] =>
    STAGES.filter((stage) => test(stage) && logics.some((logic) => logic in stage.logics));
  const walk = new Walk(kinds.some(({ needsCheck }) => needsCheck));
  const { phases } = walk;

  if (steps.read !== undefined) phases.push(named("import"));
  if (some(({ modular }) => modular)) phases.push(named("examine", true));
  walk.follow(applying(({ discharges }) => discharges));
  if (some(({ hasStandings }) => hasStandings)) phases.push(named("assumptions", true));
  if (routes.firstCheck !== undefined) walk.check(routes.firstCheck);
  if (routes.template !== undefined) walk.follow(routes.template);
  const isCheckDone = routes.check?.length === routes.firstCheck?.length && !some(({ checkedFirst }) => !checkedFirst);
  if (routes.check !== undefined && !isCheckDone) walk.check(routes.check);
  if ([steps.prove?.prover ?? []].flat().length > 0) phases.push(named("prove", true));
  for (const [index, { name, isStrict }] of exporters.entries()) {
    const route = routes.targets[index]!;
    const isStrictCheck = isStrict && !steps.check && route.length === 0 && kinds.some(({ isElaborated }) => isElaborated);
    if (walk.follow(route).isUnchecked || isStrictCheck) walk.check(route);
    phases.push({ name: `export ${name}`, effort: EFFORT.export });
  }
  const checkers = linkage?.members.flatMap((member) => member.checkers) ?? steps.judge?.names ?? [];
  for (const { name } of JUDGES) if (checkers.includes(name)) phases.push({ name: `run ${name}`, effort: EFFORT.judge });
  if (steps.index || steps.write?.to.includes(SITE.name)) {
    const settling = applying(({ settles }) => settles);
    phases.push(...settling.map(stagePhase), ...(settling.length > 0 ? [named("examine", true)] : []));
    phases.push(named("digest", true), named("display", true));
  }
  return phases;
}

/** Walks routes as the `Router` does: those that start alike share their levels. */
class Walk {
  readonly phases: ExpectedPhase[] = [];
  /** By the names of the stages that lead to them. */
  private readonly levels = new Map<string, { isUnchecked: boolean }>();

  constructor(isSourceUnchecked: boolean) {
    this.levels.set("", { isUnchecked: isSourceUnchecked });
  }

  /** Gives the level at the end of the route. */
  follow(route: readonly StageManifest[]): { isUnchecked: boolean } {
    let key = "";
    for (const stage of route) {
      const below = this.levels.get(key)!;
      key += ` ${stage.name}`;
      if (this.levels.has(key)) continue;
      const checksAtOnce = stage.name === MAP_STAGE.name || stage.name === PARAMETER_STAGE.name;
      this.phases.push(stagePhase(stage), ...(checksAtOnce ? [named("check", true)] : []));
      this.levels.set(key, { isUnchecked: !checksAtOnce && (below.isUnchecked || stage.needsCheck) });
    }
    return this.levels.get(key)!;
  }

  check(route: readonly StageManifest[]): void {
    this.follow(route).isUnchecked = false;
    this.phases.push(named("check", true));
  }
}

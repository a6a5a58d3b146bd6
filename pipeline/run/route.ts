/** Route planning: which stages take a logic to one that an exporter can write, or that a kernel can check. */

import type { ExporterManifest } from "../../exporters/exporter.ts";
import { reachable } from "../../graph/order.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import type { Stage, StageManifest } from "../../translators/stage.ts";
import { UsageError } from "../options.ts";

export interface Goal {
  /** What a message calls it. */
  readonly purpose: string;
  readonly logics: readonly ModuleUri[];
}

export function goalOf({ name, logics }: ExporterManifest): Goal {
  return { purpose: `the format ${name}`, logics };
}

/** The shortest route that passes through the stages `via` in their order, and through no other optional stage. */
export function planRoute(
  stages: readonly StageManifest[],
  from: ModuleUri,
  via: readonly StageManifest[],
  goal: Goal,
): StageManifest[] {
  const usable = stages.filter(({ optional }) => !optional);
  const route: StageManifest[] = [];
  let start = from;
  const extend = ({ purpose, logics }: Goal): void => {
    const origins = reachable([start], (logic) => usable.flatMap((stage) => stage.logics[logic] ?? []));
    const end = [...origins.keys()].find((logic) => logics.includes(logic));
    if (end === undefined) throw new UsageError(`no stage leads from the logic ${moduleNameOf(start)} to ${purpose}`);
    const leg: StageManifest[] = [];
    for (let logic = end; logic !== start; logic = origins.get(logic)!)
      leg.unshift(usable.find((stage) => stage.logics[origins.get(logic)!] === logic)!);
    route.push(...leg);
    start = end;
  };
  for (const stage of via) {
    extend({ purpose: `the stage ${stage.name}`, logics: Object.keys(stage.logics) });
    route.push(stage);
    start = stage.logics[start]!;
  }
  extend(goal);
  return route;
}

/** One sequence of stages that holds each of the routes in its order. A stage passes over the modules of other logics. */
export function mergeRoutes(routes: readonly (readonly StageManifest[])[]): StageManifest[] {
  const merged: StageManifest[] = [];
  for (const route of routes) {
    let before = merged.length;
    for (const stage of route.toReversed()) {
      if (!merged.includes(stage)) merged.splice(before, 0, stage);
      before = merged.indexOf(stage);
    }
  }
  return merged;
}

export function loadRoute(route: readonly StageManifest[]): Promise<Stage[]> {
  return Promise.all(route.map((stage) => stage.load()));
}

/** The stages with which all of the routes begin. */
export function commonStart([first = [], ...others]: readonly (readonly Stage[])[]): Stage[] {
  const length = first.findIndex((stage, index) => others.some((route) => route[index] !== stage));
  return first.slice(0, length < 0 ? first.length : length);
}

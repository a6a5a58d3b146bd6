/** Route planning: which stages take a logic to one that an exporter can write, or that a kernel can check. */
import { reachable } from "../../graph/order.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import type { Stage } from "../../translators/stage.ts";
import { UsageError } from "../options.ts";

export interface Goal {
  /** What a message calls it. */
  readonly purpose: string;
  readonly logics: readonly ModuleUri[];
}

/** The shortest route that passes through the stages `via` in their order, and through no other optional stage. */
export function planRoute(stages: readonly Stage[], from: ModuleUri, via: readonly Stage[], goal: Goal): Stage[] {
  const usable = stages.filter(({ optional }) => !optional);
  const route: Stage[] = [];
  let start = from;
  const extend = ({ purpose, logics }: Goal): void => {
    const origins = reachable([start], (logic) => usable.flatMap((stage) => stage.logics[logic] ?? []));
    const end = [...origins.keys()].find((logic) => logics.includes(logic));
    if (end === undefined) throw new UsageError(`no stage leads from the logic ${moduleNameOf(start)} to ${purpose}`);
    const leg: Stage[] = [];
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
export function mergeRoutes(routes: readonly (readonly Stage[])[]): Stage[] {
  const merged: Stage[] = [];
  for (const route of routes) {
    let before = merged.length;
    for (const stage of route.toReversed()) {
      if (!merged.includes(stage)) merged.splice(before, 0, stage);
      before = merged.indexOf(stage);
    }
  }
  return merged;
}

export function commonStart([first = [], ...others]: readonly (readonly Stage[])[]): Stage[] {
  const length = first.findIndex((stage, index) => others.some((route) => route[index] !== stage));
  return first.slice(0, length < 0 ? first.length : length);
}

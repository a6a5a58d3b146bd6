/** Route planning: which stages take a logic to one that an exporter can write. */
import { reachable } from "../graph/order.ts";
import { type ModuleUri, moduleNameOf } from "../graph/uri.ts";
import type { Stage } from "../translators/stage.ts";
import { UsageError } from "./options.ts";

/** The shortest route that passes through the stages `via` in their order, and through no other optional stage. */
export function planRoute(
  stages: readonly Stage[],
  from: ModuleUri,
  via: readonly Stage[],
  target: { readonly name: string; readonly logics: readonly ModuleUri[] },
): Stage[] {
  const usable = stages.filter(({ optional }) => !optional);
  const route: Stage[] = [];
  const extend = (goals: readonly ModuleUri[], purpose: string): void => {
    const start = route.at(-1)?.to ?? from;
    const origins = reachable([start], (logic) => usable.filter((stage) => stage.from === logic).map(({ to }) => to));
    const goal = [...origins.keys()].find((logic) => goals.includes(logic));
    if (goal === undefined) throw new UsageError(`no stage leads from the logic ${moduleNameOf(start)} to ${purpose}`);
    const leg: Stage[] = [];
    for (let logic = goal; logic !== start; logic = leg[0]!.from) {
      leg.unshift(usable.find((stage) => stage.to === logic && stage.from === origins.get(logic))!);
    }
    route.push(...leg);
  };
  for (const stage of via) {
    extend([stage.from], `the stage ${stage.name}`);
    route.push(stage);
  }
  extend(target.logics, `the format ${target.name}`);
  return route;
}

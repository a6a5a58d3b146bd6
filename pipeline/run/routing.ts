/** Walks the routes of a run. Routes that start alike share their levels, so each stage runs once. */

import { reachable } from "../../graph/order.ts";
import type { Stage } from "../../translators/stage.ts";
import { fragmentsOf } from "../ledger/fragments.ts";
import type { Module } from "../library/module.ts";
import { MAP_STAGE, PARAMETER_STAGE } from "../registry.ts";
import { interpretLevel } from "../steps/interpreting.ts";
import type { Level } from "../steps/levels.ts";
import { mapLevel } from "../steps/mapping.ts";
import { translateLevel } from "../steps/translating.ts";
import type { Loaded } from "./loading.ts";
import type { Plan } from "./plan.ts";

export class Router {
  private readonly loaded: Loaded;
  private readonly plan: Plan;
  private readonly above = new Map<Level, Map<Stage, Level>>();
  /** What a stage has said of the fragment that each theorem needs, if one has. */
  fragments: Record<string, string> | undefined;

  constructor(loaded: Loaded, plan: Plan) {
    this.loaded = loaded;
    this.plan = plan;
  }

  /** The level at the end of a route. */
  async reach(route: readonly Stage[]): Promise<Level> {
    let level = this.loaded.source;
    for (const stage of route) {
      const known = this.above.get(level) ?? new Map<Stage, Level>();
      this.above.set(level, known);
      if (!known.has(stage)) known.set(stage, await this.step(level, stage));
      level = known.get(stage)!;
    }
    return level;
  }

  /** In a linked run, a stage that only some targets need is spared the modules that no package with one of those has a use for. */
  private modulesFor(level: Level, stage: Stage): readonly Module[] {
    const { modules } = level.checking;
    const { targets, check, firstCheck } = this.loaded.routes;
    if (level.linked === undefined || stage.discharges || check?.includes(stage) || firstCheck?.includes(stage)) return modules;
    const formats = this.plan.exporters.filter((_, index) => targets[index]!.includes(stage)).map(({ name }) => name);
    const having = level.linked.members.filter((member) => member.targets.some((format) => formats.includes(format)));
    const names = new Set(having.map(({ name }) => name));
    const roots = modules.filter(({ record }) => names.has(record.package));
    const needed = reachable(roots, ({ includes }) => includes.values());
    return modules.filter((module) => needed.has(module));
  }

  private async step(level: Level, stage: Stage): Promise<Level> {
    const { map, proofFault } = this.loaded;
    const { parameters, steps } = this.plan;
    if (stage.name === MAP_STAGE.name) return mapLevel(level, stage, map!, proofFault);
    if (stage.name === PARAMETER_STAGE.name)
      return interpretLevel(level, stage, { parameters, proofFault, onTemplate: steps.template?.onText });
    const next = await translateLevel(level, stage, { modules: this.modulesFor(level, stage) });
    if (stage.fragment !== undefined) this.fragments = fragmentsOf(next, stage);
    return next;
  }
}

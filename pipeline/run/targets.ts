/** What the targets of one run share, and what each starts from. */
import type { Stage } from "../../translators/stage.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { logicOf } from "../registry.ts";
import { type Checking, checkLibrary } from "../steps/checking.ts";
import { type Level, traceBack } from "../steps/levels.ts";

const TARGET_STEPS_PER_STEP = 5;
export const targetBudgetOf = ({ options }: Checking): number => TARGET_STEPS_PER_STEP * options.budget;

/** Routes that start alike share their levels. */
export function levelFinder(
  source: Level,
  step: (level: Level, stage: Stage) => Promise<Level>,
): (route: readonly Stage[]) => Promise<Level> {
  const above = new Map<Level, Map<Stage, Level>>();
  return async (route) => {
    let level = source;
    for (const stage of route) {
      const known = above.get(level) ?? new Map<Stage, Level>();
      above.set(level, known);
      if (!known.has(stage)) known.set(stage, await step(level, stage));
      level = known.get(stage)!;
    }
    return level;
  };
}

/** `dk` and Lambdapi have never seen what a stage has made, and may not finish with what our kernel accepts at once. */
export function forTargets({ checking, unchecked }: Level): Checking {
  const targetBudget = targetBudgetOf(checking);
  return unchecked.size === 0 ? checking : { ...checking, options: { ...checking.options, targetBudget } };
}

/** What a target starts from. `checked` is the level that `--check` has been run on. */
export async function verdictsForTarget(level: Level, checked: Level | undefined): Promise<Verdicts> {
  const { verdicts, unchecked } = level;
  if (unchecked.size > 0) await checkLibrary(forTargets(level), verdicts, "axiomatised", unchecked);
  unchecked.clear();
  for (let lower = checked?.below?.level; lower !== undefined; lower = lower.below?.level) {
    if (lower !== level) continue;
    const traced = traceBack(checked!, checked!.verdicts, level);
    traced.propagate();
    return traced;
  }
  const own = verdicts.fork();
  for (const id of checked === undefined ? [...own.given.keys()] : [])
    if (logicOf(own.library.moduleOf(id).imported.meta).open) own.given.delete(id);
  return own;
}

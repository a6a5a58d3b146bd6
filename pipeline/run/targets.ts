/** The middle of a run: checks the library, and exports it to each target. */

import type { Exporter } from "../../exporters/exporter.ts";
import { ELABORATED } from "../../graph/link-marks.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { ANSWER } from "../../translators/stage.ts";
import type { Module } from "../library/module.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { isCheckedFirst } from "../library/vouchers.ts";
import { logicOf } from "../registry.ts";
import type { Checking } from "../steps/checking.ts";
import { checkLibrary, followUpLosses } from "../steps/checking.ts";
import type { Exported } from "../steps/exporting.ts";
import { exportLibrary } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { traceBack } from "../steps/levels.ts";
import { type Loaded, underMark } from "./loading.ts";
import type { Plan } from "./plan.ts";
import type { Router } from "./routing.ts";

/** What one exporter has made of the library. */
export interface Target {
  readonly exporter: Exporter;
  /** What it has written from. */
  readonly level: Level;
  readonly exported: Exported;
  /** Of the source's declarations. */
  readonly verdicts: Verdicts;
}

const TARGET_STEPS_PER_STEP = 5;
const targetBudgetOf = ({ options }: Checking): number => TARGET_STEPS_PER_STEP * options.budget;

/** Runs the kernels that come before any translation, if the run needs them. Gives the level that has their verdicts. */
export async function checkFirst({ routes, source, vouched, proofFault }: Loaded, router: Router): Promise<Level | undefined> {
  if (routes.firstCheck === undefined) return undefined;
  const level = vouched === source ? await router.reach(routes.firstCheck) : vouched;
  const own = level.checking.modules.filter(isCheckedFirst);
  await checkLibrary(level.checking, level.verdicts, proofFault, new Set(own.map(({ record }) => record.uri)));
  if (vouched === source) return level;
  for (const module of own) source.checking.seen.add(module);
  for (const [id, verdict] of vouched.verdicts.given) if (source.verdicts.isWritten(id)) source.verdicts.given.set(id, verdict);
  return source;
}

/** Gives the level that has been checked, if the plan asks for a check. */
export async function checkSource(loaded: Loaded, router: Router, { steps }: Plan): Promise<Level | undefined> {
  const { routes, source, inputs, proofFault } = loaded;
  if (routes.check === undefined) {
    await followUpLosses(source.checking, source.verdicts);
    return undefined;
  }
  const level = await router.reach(routes.check);
  const isLeft = (module: Module): boolean => !isCheckedFirst(module) && logicOf(module.imported.meta).kernelName !== undefined;
  const left = new Set(level.checking.modules.filter(isLeft).map(({ record }) => record.uri));
  const answers = await checkLibrary(level.checking, level.verdicts, proofFault, left);
  level.unchecked.clear();
  for (const [{ record }, texts] of answers) if (inputs.has(record.identity)) for (const text of texts) steps.onAnswer?.(text);
  for (const [uri, text] of answersOfStages(level))
    if (inputs.has(source.verdicts.library.module(uri)!.record.identity)) steps.onAnswer?.(text);
  return level;
}

/** What the stage that has made a level has noted for `check` to print, each with the module of the source that it is about. */
function answersOfStages({ verdicts }: Level): [ModuleUri, string][] {
  const notes = verdicts.library.modules.flatMap(({ imported }) => imported.notes ?? []);
  return notes.flatMap(([, [word, uri, text]]) => (word === ANSWER ? [[uri!, text!]] : []));
}

export async function exportTargets(loaded: Loaded, router: Router, plan: Plan, checked: Level | undefined): Promise<Target[]> {
  const targets: Target[] = [];
  for (const [index, manifest] of plan.exporters.entries()) {
    const exporter = await manifest.load();
    const route = loaded.routes.targets[index]!;
    const level = await router.reach(route);
    const verdicts = await verdictsForTarget(level, checked);
    if (exporter.isStrict && checked === undefined) await checkElaborated(level, verdicts);
    const exported = await exportLibrary(level, verdicts, exporter, {
      packageName: loaded.packageName,
      sharing: plan.steps.write?.sharing !== false,
      ...(route.some(({ needsCheck }) => needsCheck) && { targetBudget: targetBudgetOf(level.checking) }),
      translated: route.some(({ prelude }) => prelude !== undefined),
    });
    targets.push({ exporter, level, exported, verdicts: traceBack(level, verdicts, loaded.source) });
  }
  return targets;
}

/** What this finds holds for one target only, so the modules do not count as checked for the others. */
async function checkElaborated({ checking }: Level, verdicts: Verdicts): Promise<void> {
  const elaborated = underMark(checking.modules, ELABORATED);
  if (elaborated.size > 0) await checkLibrary({ ...checking, seen: new Set() }, verdicts, "axiomatised", elaborated);
}

/** What a target starts from. `checked` is the level that `--check` has been run on. */
async function verdictsForTarget(level: Level, checked: Level | undefined): Promise<Verdicts> {
  const { verdicts, unchecked } = level;
  if (unchecked.size > 0) await checkLibrary(level.checking, verdicts, "axiomatised", unchecked);
  unchecked.clear();
  for (let lower = checked?.below?.level; lower !== undefined; lower = lower.below?.level) {
    if (lower !== level) continue;
    const traced = traceBack(checked!, checked!.verdicts, level);
    traced.propagate();
    return traced;
  }
  const own = verdicts.fork();
  // Without a check, a library in an open logic is written back as it was read, faults included.
  for (const id of checked === undefined ? [...own.given.keys()] : [])
    if (logicOf(own.library.moduleOf(id).imported.meta).open) own.given.delete(id);
  return own;
}

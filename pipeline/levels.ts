/** A library as it is after some stages. Each stage gives a new level, whose verdicts can be traced back to the source's declarations. */
import { readableName } from "../graph/names.ts";
import { type ModuleUri, moduleNameOf } from "../graph/uri.ts";
import type { Stage } from "../translators/stage.ts";
import { type Checking, faultFindings } from "./checking.ts";
import { implicitViews } from "./examining.ts";
import type { ModuleRecord } from "./importing.ts";
import { type DeclarationId, Library, type Module } from "./library.ts";
import { describeAll } from "./snapshots.ts";
import { GRAVITY, type Verdict, Verdicts } from "./verdicts.ts";

export interface Level {
  readonly checking: Checking;
  readonly verdicts: Verdicts;
  /** The modules that must pass our kernel before they are written. */
  readonly unchecked: Set<ModuleUri>;
  /** The level that it was made from, and there the declaration that each of its own comes from, or -1. */
  readonly below?: { readonly level: Level; readonly origins: Int32Array };
}

/** Runs a stage on the modules of its logics. The others stay as they are. `parameter` is a module of the level. */
export async function translateLevel(level: Level, stage: Stage, parameter?: Module): Promise<Level> {
  const { checking, verdicts } = level;
  const { scheduler, modules } = checking;
  const described = describeAll(scheduler, verdicts, modules);
  const implicit = implicitViews(modules, described);
  const results = new Map<Module, ModuleRecord | undefined>();
  const work = modules
    .filter(({ imported }) => imported.meta in stage.logics)
    .map((module) => ({ module, subject: moduleNameOf(module.record.uri), weight: module.weight }));
  await Promise.all(
    scheduler.plan(stage.name, work).map(async (item) => {
      const { module } = item;
      const outcome = await scheduler.run("translate", {
        ...described.get(module)!.subject,
        stage: stage.name,
        outline: module.imported.outline,
        implicit: implicit(module),
        ...(parameter && { parameter: described.get(parameter)!.subject }),
      });
      scheduler.finished(item);
      const imported =
        "result" in outcome ? outcome.result && { ...outcome.result, incomplete: module.imported.incomplete === true } : null;
      results.set(
        module,
        imported === null
          ? undefined
          : { ...module.record, content: { source: module.source, imported }, bindings: {}, unresolved: {} },
      );
      if ("fault" in outcome)
        for (const finding of faultFindings(outcome.fault, 0, module.entries.length, module))
          verdicts.record(module, finding, "failed");
    }),
  );
  const records = modules.flatMap((module) => (results.has(module) ? (results.get(module) ?? []) : module.record));
  const next = levelAbove(level, records);
  for (const { record } of stage.needsCheck ? results.keys() : []) next.unchecked.add(record.uri);
  return next;
}

/** A record that the level has already keeps its selection and its verdicts. */
export function levelAbove(level: Level, records: readonly ModuleRecord[]): Level {
  const { checking, verdicts: earlier } = level;
  const library = new Library(checking.scheduler.store, records, true);
  const origins = new Int32Array(library.size).fill(-1);
  const verdicts = new Verdicts(library, new Uint8Array(library.size).fill(1));
  for (const module of library.modules) {
    const original = earlier.library.module(module.record.uri);
    const unchanged = original?.record === module.record;
    for (let position = 0; original !== undefined && position < module.entries.length; position++) {
      const [id, origin] = [
        module.offset + position,
        original.offset + (unchanged ? position : module.imported.origins![position]!),
      ];
      origins[id] = origin;
      if (unchanged) verdicts.inherit(id, earlier, origin);
    }
    if (!unchanged) verdicts.recordAll([module], "axiomatised");
  }
  verdicts.propagate();
  return {
    checking: { ...checking, modules: library.modules },
    verdicts,
    unchecked: new Set(level.unchecked),
    below: { level, origins },
  };
}

/** The verdicts of a level, said of the declarations of `goal`, a level below it. Of several about one declaration, the gravest counts. */
export function traceBack(level: Level, verdicts: Verdicts, goal: Level): Verdicts {
  if (level === goal) return verdicts;
  const { level: lower, origins } = level.below!;
  const traced = lower.verdicts.fork();
  const about = (id: DeclarationId, message: string): string => {
    const [entry, origin] = [verdicts.library.entry(id), lower.verdicts.library.entry(origins[id]!)];
    if (entry.kind === "directive" && origin.kind !== "directive") return `a condition on this morphism: ${message}`;
    return entry.kind === "constant" && origin.kind === "structure"
      ? `its constant ${readableName(entry.name)}: ${message}`
      : message;
  };
  const groups = new Map<DeclarationId, [DeclarationId, Verdict][]>();
  for (const [id, verdict] of [...verdicts.given].sort(([left], [right]) => left - right)) {
    if (origins[id]! < 0) continue;
    if (!groups.has(origins[id]!)) groups.set(origins[id]!, []);
    groups.get(origins[id]!)!.push([id, verdict]);
  }
  const gravity = (verdict: Verdict | undefined): number => GRAVITY.indexOf(verdict?.outcome ?? "ok");
  for (const [origin, group] of groups) {
    const [id, verdict] = group.reduce((worst, next) => (gravity(next[1]) > gravity(worst[1]) ? next : worst));
    if (gravity(verdict) <= gravity(traced.given.get(origin))) continue;
    const others = group.length > 1 ? ` (the first of ${group.length} problems that come from it)` : "";
    const message = about(id, verdict.message).replace(/$/m, others);
    traced.given.set(origin, { ...verdict, message, kept: group.every(([, { kept }]) => kept) });
  }
  for (const { declaration, message, place } of verdicts.warnings)
    if (origins[declaration]! >= 0)
      traced.warnings.push({ declaration: origins[declaration]!, message: about(declaration, message), place });
  return traceBack(lower, traced, goal);
}

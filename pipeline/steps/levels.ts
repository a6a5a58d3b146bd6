/** A library as it is after some stages. Each stage gives a new level, whose verdicts can be traced back to the source's declarations. */

import { readableName } from "../../graph/names.ts";
import type { Entry } from "../../graph/outline.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import type { LinkedShares, StageSettings } from "../../translators/stage.ts";
import { Library } from "../library/library.ts";
import type { DeclarationId } from "../library/module.ts";
import { GRAVITY, type Verdict, Verdicts } from "../library/verdicts.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Linked } from "../sources/linkage.ts";
import type { Checking } from "./checking.ts";

export interface Level {
  readonly checking: Checking;
  readonly verdicts: Verdicts;
  readonly settings: StageSettings;
  /** The modules that must pass our kernel before they are written. */
  readonly unchecked: Set<ModuleUri>;
  /** The declarations that `--only` names, and those that have come from them. */
  readonly named?: ReadonlyMap<DeclarationId, boolean> | undefined;
  readonly linked?: Linked | undefined;
  /** In a linked run, those that the stage which has made the level has chosen for all the packages together. */
  readonly numbers?: LinkedShares["numbers"] | undefined;
  /** The level that it was made from, and there the declaration that each of its own comes from, or -1. */
  readonly below?: { readonly level: Level; readonly origins: Int32Array };
}

/** The level above `level` that has these modules. One that `level` has too keeps its selection and its verdicts. */
export function levelAbove(level: Level, records: readonly ModuleRecord[]): Level {
  const { checking, verdicts: earlier } = level;
  const library = new Library(checking.scheduler.store, records, true);
  const origins = new Int32Array(library.size).fill(-1);
  const verdicts = Verdicts.allOk(library);
  for (const module of library.modules) {
    const { record, imported, entries, offset } = module;
    const namesake = earlier.library.module(record.uri);
    const isUnchanged = namesake?.record === record;
    const original = isUnchanged ? namesake : earlier.library.module(record.origin ?? record.uri);
    for (let position = 0; original !== undefined && position < entries.length; position++) {
      const origin = original.offset + (isUnchanged ? position : imported.origins![position]!);
      origins[offset + position] = origin;
      if (isUnchanged) verdicts.inherit(offset + position, earlier, origin);
    }
    if (!isUnchanged) verdicts.recordAll([module], "axiomatised");
  }
  verdicts.propagate();
  return {
    checking: { ...checking, modules: library.modules, seen: new Set() },
    verdicts,
    settings: level.settings,
    unchecked: new Set(level.unchecked),
    named: level.named && namedAbove(level.named, origins),
    linked: level.linked,
    below: { level, origins },
  };
}

function namedAbove(named: ReadonlyMap<DeclarationId, boolean>, origins: Int32Array): Map<DeclarationId, boolean> {
  return new Map([...origins].flatMap((origin, id) => (named.has(origin) ? [[id, named.get(origin)!]] : [])));
}

/** The declaration of the source that one of a level comes from, or -1 for one of a prelude. */
export function sourceIdOf({ below }: Level, id: DeclarationId): DeclarationId {
  return below === undefined || id < 0 ? id : sourceIdOf(below.level, below.origins[id]!);
}

/** The verdicts of a level, said of the declarations of `goal`, a level below it. Of several about one declaration, the gravest counts. */
export function traceBack(level: Level, verdicts: Verdicts, goal: Level): Verdicts {
  if (level === goal) return verdicts;
  const { level: lower, origins } = level.below!;
  const traced = lower.verdicts.fork();
  const about = (id: DeclarationId, message: string): string =>
    introduction(verdicts.library.entry(id), lower.verdicts.library.entry(origins[id]!)) + message;
  const byOrigin = new Map<DeclarationId, [DeclarationId, Verdict][]>();
  for (const [id, verdict] of [...verdicts.given].sort(([left], [right]) => left - right)) {
    const origin = origins[id]!;
    if (origin < 0) continue;
    if (!byOrigin.has(origin)) byOrigin.set(origin, []);
    byOrigin.get(origin)!.push([id, verdict]);
  }
  const gravity = (verdict: Verdict | undefined): number => GRAVITY.indexOf(verdict?.outcome ?? "ok");
  for (const [origin, group] of byOrigin) {
    const [id, verdict] = group.reduce((worst, next) => (gravity(next[1]) > gravity(worst[1]) ? next : worst));
    if (gravity(verdict) <= gravity(traced.given.get(origin))) continue;
    const others = group.length > 1 ? ` (the first of ${group.length} problems that come from it)` : "";
    const message = about(id, verdict.message).replace(/$/m, others);
    traced.given.set(origin, { ...verdict, message, kept: group.every(([, { kept }]) => kept) });
  }
  for (const warning of verdicts.warnings) {
    const origin = origins[warning.declaration]!;
    if (origin >= 0)
      traced.warnings.push({ ...warning, declaration: origin, message: about(warning.declaration, warning.message) });
  }
  return traceBack(lower, traced, goal);
}

/** What a message about `made` must start with, to be understood at the declaration `origin` that a stage has made it from. */
function introduction(made: Entry, origin: Entry): string {
  if (made.kind === "directive" && origin.kind !== "directive") return "a condition on this morphism: ";
  if (made.kind !== "constant") return "";
  if (origin.kind === "include") return `in ${moduleNameOf(origin.name)}, ${readableName(made.name)}: `;
  return origin.kind === "structure" ? `its constant ${readableName(made.name)}: ` : "";
}

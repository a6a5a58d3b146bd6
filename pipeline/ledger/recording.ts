/** Writes down what a run has found, as a sheet of the ledger. */

import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { logicOf } from "../registry.ts";
import type { Exported } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { sourceIdOf } from "../steps/levels.ts";
import { VERSION } from "../version.ts";
import type { Basis, Loss } from "./basis.ts";
import { lossesOf } from "./losses.ts";
import type { Sheet } from "./sheets.ts";
import { NOT_COVERED } from "./sheets.ts";

/** An external tool, and the modules of a level whose files it has accepted. */
export interface Acceptance {
  /** With its version. */
  readonly tool: string;
  readonly modules: ReadonlySet<Module>;
}

export interface Findings extends Pick<Sheet, "target" | "package" | "via"> {
  /** Of the source's declarations. */
  readonly verdicts: Verdicts;
  /** The level that was checked or written. */
  readonly level: Level;
  /** The sheet is about the source, and `level` has only a translation of it into another logic. */
  readonly isTranslation?: boolean;
  readonly exported?: Exported;
  readonly acceptances?: readonly Acceptance[];
}

export function sheetOf(basis: Basis, source: Level, findings: Findings): Sheet {
  const { target, verdicts, exported } = findings;
  const { library, selected } = verdicts;
  const { checkers, seenBy } = checkersOf(findings);
  const obliged = new Set(verdicts.warnings.filter(({ assumes }) => assumes !== undefined).map(({ declaration }) => declaration));
  for (const id of obliged) seenBy[id] = 0;
  const losses = new Map(library.modules.map((module) => [module, [] as [number, Loss][]]));
  for (const [id, loss] of lossesOf(verdicts)) {
    const module = library.moduleOf(id);
    losses.get(module)!.push([id - module.offset, loss]);
  }
  const keys = new Map(basis.modules.map(({ uri, key }) => [uri, key]));
  const modules = source.checking.modules.map((module) => ({
    key: keys.get(module.record.uri)!,
    coverage: module.entries.map((_, position) =>
      selected[module.offset + position] ? seenBy[module.offset + position]! : NOT_COVERED,
    ),
    losses: losses.get(module)!,
    obliged: obliged.size === 0 ? [] : [...module.entries.keys()].filter((position) => obliged.has(module.offset + position)),
    paths: exported?.homes.get(module.record.uri) ?? [],
  }));
  const isPartial = source.named !== undefined;
  return { target, package: findings.package, via: findings.via, isPartial, checkers, modules, files: exported?.blobs ?? [] };
}

/** For each declaration of the source, a bit for each checker that has seen all that it has become at `level`, if that is anything. */
function checkersOf(findings: Findings): { checkers: string[]; seenBy: number[] } {
  const { level, acceptances = [], isTranslation } = findings;
  const { checking, verdicts } = level;
  const checkers: string[] = [];
  const bitOf = (name: string): number => 1 << (checkers.includes(name) ? checkers.indexOf(name) : checkers.push(name) - 1);
  const seenBy = new Array<number | undefined>(findings.verdicts.library.size);
  for (const module of checking.modules) {
    const kernel = checking.seen.has(module) ? logicOf(module.imported.meta).kernelName?.(checking.options) : undefined;
    const tools = acceptances.filter(({ modules }) => modules.has(module)).map(({ tool }) => tool);
    const names = [
      ...(kernel === undefined ? [] : [`proofmill ${VERSION}'s ${kernel}${isTranslation ? ", on a translation" : ""}`]),
      ...tools,
    ];
    const bits = names.reduce((all, name) => all | bitOf(name), 0);
    for (let position = 0; position < module.entries.length; position++) {
      const id = module.offset + position;
      const source = sourceIdOf(level, id);
      if (source >= 0 && isJudged(verdicts.library, id)) seenBy[source] = (seenBy[source] ?? bits) & bits;
    }
  }
  return { checkers, seenBy: Array.from(seenBy, (bits) => bits ?? 0) };
}

/** A checker types constants, rules and directives. It does not type the assignments of a link that is still there. */
function isJudged(library: Library, id: DeclarationId): boolean {
  const parent = library.parent(id);
  const isAssignment = parent !== undefined && ["view", "structure"].includes(library.entry(parent).kind);
  return !isAssignment && ["constant", "rule", "directive"].includes(library.entry(id).kind);
}

/** Writes down what a run has found, as a sheet of the ledger. */

import { LOCAL } from "../../graph/theory.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { isCheckedFirst } from "../library/vouchers.ts";
import { logicOf } from "../registry.ts";
import type { Exported } from "../steps/exporting.ts";
import type { Level } from "../steps/levels.ts";
import { sourceIdOf } from "../steps/levels.ts";
import { VERSION } from "../version.ts";
import type { Basis, Loss } from "./basis.ts";
import { lossesOf } from "./losses.ts";
import type { Sheet, SheetModule } from "./sheets.ts";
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
  const sheet = {
    target,
    package: findings.package,
    via: findings.via,
    isPartial,
    checkers,
    modules,
    files: exported?.blobs ?? [],
  };
  return source.linked === undefined ? sheet : { ...sheet, isLinked: true, modules: withPackages(modules, source, findings) };
}

/** Gives the modules of a linked sheet their packages. One whose home lacks the target is there only if another package has written it. */
function withPackages(
  modules: readonly SheetModule[],
  { checking, linked }: Level,
  { target, exported }: Findings,
): SheetModule[] {
  const having = linked!.members.filter(({ targets }) => exported === undefined || targets.includes(target));
  const names = new Set(having.map(({ name }) => name));
  return checking.modules.flatMap(({ record }, index) => {
    const name = names.has(record.package) ? record.package : exported?.linked?.writers.get(record.uri);
    return name === undefined ? [] : [{ ...modules[index]!, package: name }];
  });
}

/** For each declaration of the source, a bit for each checker that has seen it. */
function checkersOf(findings: Findings): { checkers: string[]; seenBy: number[] } {
  const { level, acceptances = [], isTranslation } = findings;
  const checkers: string[] = [];
  const bitOf = (name: string): number => 1 << (checkers.includes(name) ? checkers.indexOf(name) : checkers.push(name) - 1);
  const seenBy = new Array<number>(findings.verdicts.library.size).fill(0);
  const kernelOf = ({ checking }: Level, module: Module, suffix: string): string[] => {
    const kernel = checking.seen.has(module) ? logicOf(module.imported.meta).kernelName?.(checking.options) : undefined;
    return kernel === undefined ? [] : [`proofmill ${VERSION}'s ${kernel}${suffix}`];
  };
  /** A checker has seen a declaration if it has seen all that the declaration has become at a level, and that is something. */
  const credit = (at: Level, namesOf: (module: Module) => string[]): void => {
    const all = new Map<DeclarationId, number>();
    for (const module of at.checking.modules) {
      const bits = namesOf(module).reduce((sum, name) => sum | bitOf(name), 0);
      for (let id = module.offset; id < module.offset + module.entries.length; id++) {
        const source = sourceIdOf(at, id);
        if (source >= 0 && isJudged(at.verdicts.library, id)) all.set(source, (all.get(source) ?? bits) & bits);
      }
    }
    for (const [source, bits] of all) seenBy[source]! |= bits;
  };
  for (let lower: Level | undefined = level; lower !== undefined; lower = lower.below?.level) {
    const at = lower;
    if ([...at.checking.seen].some(isCheckedFirst))
      credit(at, (module) => (isCheckedFirst(module) ? kernelOf(at, module, "") : []));
  }
  credit(level, (module) => [
    ...(isCheckedFirst(module) ? [] : kernelOf(level, module, isTranslation ? ", on a translation" : "")),
    ...acceptances.filter(({ modules }) => modules.has(module)).map(({ tool }) => tool),
  ]);
  return { checkers, seenBy };
}

/**
 * A checker types constants, rules and directives. It does not type the assignments of a link that is still there, nor a variable
 * that is only a note. A kernel that comes first checks views as a whole.
 */
function isJudged(library: Library, id: DeclarationId): boolean {
  const { kind, marks } = library.entry(id);
  if ((kind === "view" || marks.includes(LOCAL)) && isCheckedFirst(library.moduleOf(id))) return kind === "view";
  const parent = library.parent(id);
  const isAssignment = parent !== undefined && ["view", "structure"].includes(library.entry(parent).kind);
  return !isAssignment && ["constant", "rule", "directive"].includes(kind);
}

/**
 * Takes out of a run with `--only` the modules that it does not need. A module is hollow if nothing is left of it but its frame:
 * headers and plain includes. Any other is solid. A hollow module stays only as a bridge, if a module that stays would otherwise
 * lose sight of a solid one.
 */

import { startsWithTheory } from "../../graph/names.ts";
import { logicOf } from "../registry.ts";
import type { Library } from "./library.ts";
import type { DeclarationId, Module } from "./module.ts";

/** What a run has of a library. */
export interface Extent {
  readonly library: Library;
  /** In dependency order. */
  readonly modules: readonly Module[];
  has(id: DeclarationId): boolean;
  /** What the user has named. Its modules stay. */
  readonly named: Iterable<DeclarationId>;
}

/** Gives the modules that stay. It clears `selected` for all of the others, and for each include of one of them. */
export function dropHollowModules(extent: Extent, selected: Uint8Array): Module[] {
  const { library, modules } = extent;
  const kept = withBridges(extent, solidModules(extent));
  for (const module of modules) {
    const { entries, offset, includes } = module;
    if (!kept.has(module)) selected.fill(0, offset, offset + entries.length);
    for (const position of kept.has(module) ? entries.keys() : []) {
      const included = includedBy(library, offset + position);
      const target = included === undefined ? includes.get(position) : library.moduleOf(included);
      if (target !== undefined && !kept.has(target)) selected[offset + position] = 0;
    }
  }
  return modules.filter((module) => kept.has(module));
}

/** Whether a declaration only holds others or brings them into sight, so that no kernel has anything to check in it. */
export function isFrame(library: Library, id: DeclarationId): boolean {
  const { kind } = library.entry(id);
  return kind === "include" || kind === "theory" || kind === "section" || includedBy(library, id) !== undefined;
}

/** Whether a module is a modular theory of which a run has only the frame. */
export function isMereFrame(
  library: Library,
  { entries, offset, constants }: Module,
  has: (id: DeclarationId) => boolean,
): boolean {
  return constants.has("") && entries.every((_, position) => !has(offset + position) || isFrame(library, offset + position));
}

/** Whether a module has a rule for a constant of another module. Whatever includes it may need that rule, and mentions nothing of it. */
export function hasForeignRule({ entries, offset, targets }: Module, has: (id: DeclarationId) => boolean): boolean {
  return entries.some(({ kind, uses }, position) => kind === "rule" && has(offset + position) && targets[uses[0]!]! < offset);
}

/** The theory that a structure includes, if it does nothing else. */
function includedBy(library: Library, id: DeclarationId): DeclarationId | undefined {
  const { kind, name, extent, uses, marks } = library.entry(id);
  if (kind !== "structure" || !startsWithTheory(name) || extent > 0 || uses.length !== 1) return undefined;
  if (marks.includes("total") || library.isCounted(id)) return undefined;
  const { symbols, targets, includes, record } = library.moduleOf(id);
  const { module } = symbols[uses[0]!]!;
  if (targets[uses[0]!]! >= 0) return targets[uses[0]!];
  // Only examining traces the name of a theory, and the result of a stage is not examined.
  const unit = [...includes.values()].find((each) => each.record.uri === module);
  return module === record.uri || unit?.constants.has("") !== true ? undefined : unit.offset + unit.constants.get("")!;
}

function solidModules({ library, modules, has, named }: Extent): Set<Module> {
  const solid = new Set([...named].map((id) => library.moduleOf(id)));
  const isTop = (theory: DeclarationId): boolean => library.parent(theory) === undefined;
  for (const module of modules) {
    const { entries, offset, includes, imported } = module;
    const { assembles, bindingMarks = [] } = logicOf(imported.meta);
    for (const [position, { kind, marks }] of entries.entries()) {
      const id = offset + position;
      if (!has(id)) continue;
      const included = includedBy(library, id);
      const isMissing = kind === "include" && !includes.has(position);
      if (assembles || isMissing || !isFrame(library, id) || marks.some((mark) => bindingMarks.includes(mark))) solid.add(module);
      if (included !== undefined && isTop(included) && isTop(library.parent(id)!)) continue;
      // Bridges are looked for between whole modules, so any other way into another module keeps both.
      for (const other of library.mentions(id).map((each) => library.moduleOf(each))) {
        if (other !== module) solid.add(other);
        if (other !== module && included !== undefined) solid.add(module);
      }
    }
  }
  return solid;
}

/** The modules that one sees directly. A modular theory sees what its structures include, and a plain one what it includes itself. */
function seenBy({ library, has }: Extent, module: Module): Module[] {
  const { entries, offset, includes, constants } = module;
  if (!constants.has("")) return [...includes].flatMap(([position, other]) => (has(offset + position) ? [other] : []));
  const theories = [...entries.keys()].flatMap((position) =>
    has(offset + position) && library.parent(offset + position) === offset + constants.get("")!
      ? (includedBy(library, offset + position) ?? [])
      : [],
  );
  return theories.map((theory) => library.moduleOf(theory)).filter((other) => other !== module);
}

function withBridges(extent: Extent, solid: ReadonlySet<Module>): Set<Module> {
  /** For each module, a bit for each solid one that must stay in sight of what includes it. */
  const sights = new Map<Module, bigint>();
  const bridges = new Map<Module, Module[]>();
  for (const [index, module] of extent.modules.entries()) {
    const seen = seenBy(extent, module).filter((other) => sights.has(other));
    let sight = seen.filter((other) => solid.has(other)).reduce((all, other) => all | sights.get(other)!, 0n);
    const needed: Module[] = [];
    // A later module sees more, so it is tried first.
    for (const other of seen.filter((each) => !solid.has(each)).sort((left, right) => right.offset - left.offset)) {
      if ((sights.get(other)! & ~sight) !== 0n) needed.push(other);
      sight |= sights.get(other)!;
    }
    // A plain theory is included by each one that mentions it, so only its rules can be lost from sight.
    const counts = solid.has(module) && (module.constants.has("") || hasForeignRule(module, extent.has));
    sights.set(module, counts ? sight | (1n << BigInt(index)) : sight);
    bridges.set(module, needed);
  }
  const kept = new Set(solid);
  for (const module of kept) for (const bridge of bridges.get(module) ?? []) kept.add(bridge);
  return kept;
}

/** `--only`: the declarations named, and what they need. */

import { isCompound, startsWithTheory } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { LOCAL } from "../../graph/theory.ts";
import { decodeStep, moduleNameOf } from "../../graph/uri.ts";
import { UsageError } from "../options.ts";
import { hiddenBodyOf } from "./hidden-bodies.ts";
import { dropHollowModules, hasForeignRule } from "./hollow-modules.ts";
import type { Library } from "./library.ts";
import type { DeclarationId, Module } from "./module.ts";
import { keyOfName, meantBy } from "./user-names.ts";

export interface Selection {
  /** 1 for each selected declaration. */
  readonly declarations: Uint8Array;
  readonly modules: ReadonlySet<Module>;
  /** What is named, if anything is: `true` for a declaration, and `false` for those of a module. */
  readonly named?: ReadonlyMap<DeclarationId, boolean>;
}

/** `further` are the URIs of declarations that must be selected too, if they exist, with the rules of their modules. So must `kept`. */
export function select(
  library: Library,
  names: readonly string[] = [],
  further: readonly string[] = [],
  kept: readonly DeclarationId[] = [],
): Selection {
  const declarations = new Uint8Array(library.size);
  if (names.length === 0) return { declarations: declarations.fill(1), modules: new Set(library.modules) };
  const named = new Map<DeclarationId, boolean>();
  for (const name of names) {
    const own = declarationsNamed(library, name);
    const found = own ?? membersOfModule(library, name);
    if (found === undefined) throw new UsageError(`--only ${name}: no declaration and no module has that name`);
    for (const id of found) named.set(id, own !== undefined || named.get(id) === true);
  }
  const roots = [...named.keys()];
  const others = [...kept, ...further.flatMap((uri) => declarationsNamed(library, uri) ?? membersOfModule(library, uri) ?? [])];
  const rules = rulesInForce(
    library,
    roots,
    others.map((id) => library.moduleOf(id)),
  );
  const needed = reachable([...roots, ...others], (id) =>
    id < 0 ? wholeOf(library, ~id) : [...neededBy(library, id), ...rules.triggeredBy(id)],
  );
  const modules = new Set<Module>();
  for (const id of needed.keys()) {
    if (id < 0) continue;
    declarations[id] = 1;
    modules.add(library.moduleOf(id));
  }
  keepIncludes(library, declarations, modules);
  return { declarations, modules, named };
}

/**
 * The constants before the first theorem of each module that includes no other, where a logic is declared; and all those of the
 * file `whole`.
 */
export function signaturesOf(library: Library, whole: string | undefined): DeclarationId[] {
  return library.modules.flatMap(({ entries, offset, record, includes }) => {
    const end =
      record.identity === whole ? -1 : includes.size > 0 ? 0 : entries.findIndex(({ marks }) => marks.includes("opaque"));
    return entries
      .slice(0, end < 0 ? undefined : end)
      .flatMap(({ kind }, position) => (kind === "constant" ? offset + position : []));
  });
}

/** A selection with some more declarations, and with what those need. */
export function selectMore(library: Library, selection: Selection, more: readonly DeclarationId[]): Selection {
  const declarations = selection.declarations.slice();
  const modules = new Set(selection.modules);
  for (const id of reachable(more, (each) => (each < 0 ? wholeOf(library, ~each) : neededBy(library, each))).keys()) {
    if (id < 0) continue;
    declarations[id] = 1;
    modules.add(library.moduleOf(id));
  }
  keepIncludes(library, declarations, modules);
  return { ...selection, declarations, modules };
}

/** A selection without the modules that it needs nothing of. If nothing is named, it has them all. */
export function withoutHollowModules(library: Library, selection: Selection): Selection {
  if (selection.named === undefined) return selection;
  const declarations = selection.declarations.slice();
  const modules = library.modules.filter((module) => selection.modules.has(module));
  const has = (id: DeclarationId): boolean => selection.declarations[id] === 1;
  const kept = dropHollowModules({ library, modules, has, named: selection.named.keys() }, declarations);
  return { ...selection, declarations, modules: new Set(kept) };
}

/** Whether a container is a section of an incomplete source. What it declares has yet to be abstracted over its variables. */
function isOpenSection({ imported, entries }: Module, position: number): boolean {
  if (imported.incomplete !== true) return false;
  const members = entries.slice(position + 1, position + 1 + entries[position]!.extent).filter(({ kind }) => kind === "constant");
  return members.length > 0 && members.every(({ marks }) => marks.includes(LOCAL));
}

/** Takes the declarations with a mark out of some modules, and all that is in them. An open section stays. */
export function deselect(library: Library, { declarations }: Selection, mark: string, modules: readonly Module[]): void {
  for (const module of modules) {
    const { entries, offset, targets } = module;
    for (const [position, { kind, marks, extent, uses }] of entries.entries()) {
      const includesOne =
        kind === "structure" &&
        uses.length === 1 &&
        targets[uses[0]!]! >= 0 &&
        library.entry(targets[uses[0]!]!).marks.includes(mark);
      if ((marks.includes(mark) && !isOpenSection(module, position)) || includesOne)
        declarations.fill(0, offset + position, offset + position + 1 + extent);
    }
  }
}

function membersOf(library: Library, id: DeclarationId): DeclarationId[] {
  return Array.from({ length: library.entry(id).extent }, (_, index) => id + 1 + index);
}

/**
 * `~id` stands for a container with all that is in it, and all that a theory includes. A link needs that of the theories that it
 * mentions.
 */
function neededBy(library: Library, id: DeclarationId): number[] {
  const { kind, name } = library.entry(id);
  const mentions = library.mentions(id);
  const parent = library.parent(id);
  const needs = parent === undefined ? mentions : [parent, ...mentions];
  const isInclude = kind === "structure" && startsWithTheory(name) && !library.isCounted(id);
  if (kind === "view" || kind === "structure")
    return [...needs, ...membersOf(library, id), ...(isInclude ? [] : mentions.map((other) => ~other))];
  if (kind !== "theory") return [...needs, ...blockOf(library, id), ...hiddenBodyOf(library, id)];
  const isSeenThrough = (member: DeclarationId): boolean => {
    const entry = library.entry(member);
    return entry.kind === "structure" && (startsWithTheory(entry.name) || entry.marks.includes("implicit"));
  };
  const views = library
    .moduleOf(id)
    .reliesOn.flatMap((uri) =>
      library.module(uri)!.entries.flatMap(({ kind }, at) => (kind === "view" ? [library.module(uri)!.offset + at] : [])),
    );
  return [...needs, ...membersOf(library, id).filter(isSeenThrough), ...views];
}

/** A match needs all the constructors of its type, and mentions none. They follow the types of their block. */
function blockOf(library: Library, id: DeclarationId): DeclarationId[] {
  const has = (other: DeclarationId, mark: string): boolean =>
    other >= 0 && other < library.size && library.entry(other).marks.includes(mark);
  if (!has(id, "inductive")) return [];
  let start = id;
  let end = id;
  while (has(start - 1, "inductive")) start--;
  while (has(end, "inductive")) end++;
  while (has(end, "constructs")) end++;
  return Array.from({ length: end - start }, (_, index) => start + index);
}

function wholeOf(library: Library, id: DeclarationId): number[] {
  if (library.entry(id).kind !== "theory") return [id];
  const members = membersOf(library, id);
  const seen = [id, ...members.filter((member) => library.entry(member).kind === "structure")].flatMap((link) =>
    library.mentions(link),
  );
  return [id, ...members, ...seen.map((other) => ~other)];
}

/** A constant that a structure induces, such as `add/e`, is no declaration of its own: it comes with its structure. */
function declarationsNamed(library: Library, wanted: string): DeclarationId[] | undefined {
  const keys = [wanted, decodeStep(wanted)].map(keyOfName);
  const constants: DeclarationId[] = [];
  const structures: DeclarationId[] = [];
  for (const { entries, offset } of library.modules) {
    for (const [position, { kind, name }] of entries.entries()) {
      if (name === "" || (kind !== "constant" && kind !== "structure")) continue;
      // Spelling out a URI is slow, and a name that the wanted one does not hold at all rules it out at once.
      if (!isCompound(name) && !keys.some((key) => key.includes(keyOfName(name)))) continue;
      (kind === "constant" ? constants : structures).push(offset + position);
    }
  }
  const uriOf = (id: DeclarationId): string => library.uriOf(id);
  const { exactly, loosely } = meantBy(wanted, [...constants, ...structures], uriOf);
  const structureNames = [...wanted.matchAll(/\//g)].map(({ index }) => wanted.slice(0, index));
  const inducing = structureNames.flatMap((name) => meantBy(name, structures, uriOf).exactly);
  const found = [...(exactly.length > 0 ? exactly : loosely), ...inducing];
  return found.length > 0 ? found.sort((left, right) => left - right) : undefined;
}

function membersOfModule(library: Library, wanted: string): DeclarationId[] | undefined {
  const modules = library.modules.filter(({ record }) => record.uri === wanted || moduleNameOf(record.uri) === wanted);
  if (modules.length === 0) return undefined;
  return modules.flatMap(({ entries, offset }) =>
    entries.flatMap(({ kind }, position) => (kind === "include" || kind === "directive" ? [] : [offset + position])),
  );
}

/** A rule can fire only once every symbol of its left side is there. Each call of `triggeredBy` says that one more is. */
function rulesInForce(
  library: Library,
  roots: readonly DeclarationId[],
  seen: readonly Module[],
): { triggeredBy(id: DeclarationId): DeclarationId[] } {
  const waiting = new Map<DeclarationId, { readonly rule: DeclarationId; missing: number }[]>();
  const last = new Map<Module, DeclarationId>();
  for (const root of roots) last.set(library.moduleOf(root), Math.max(root, last.get(library.moduleOf(root)) ?? 0));
  const below = reachable([...seen, ...[...last.keys()].flatMap(({ includes }) => [...includes.values()])], ({ includes }) =>
    includes.values(),
  );
  for (const module of new Set([...last.keys(), ...below.keys()])) {
    for (const [position, { kind, uses, triggers }] of module.entries.entries()) {
      const rule = module.offset + position;
      if (kind !== "rule" || (!below.has(module) && rule > last.get(module)!)) continue;
      const needs = uses
        .slice(0, triggers)
        .map((use) => module.targets[use]!)
        .filter((target) => target >= 0);
      const state = { rule, missing: needs.length };
      for (const need of needs) {
        if (!waiting.has(need)) waiting.set(need, []);
        waiting.get(need)!.push(state);
      }
    }
  }
  return { triggeredBy: (id) => (waiting.get(id) ?? []).filter((state) => --state.missing === 0).map(({ rule }) => rule) };
}

/**
 * Keeps the includes between selected modules. A module with nothing selected stays only as a bridge: if one that includes it
 * would otherwise lose sight of another's rules.
 */
function keepIncludes(library: Library, declarations: Uint8Array, modules: Set<Module>): void {
  const isSelected = (id: DeclarationId): boolean => declarations[id] === 1;
  const leadsToRules = new Set<Module>();
  for (const module of library.modules) {
    if (hasForeignRule(module, isSelected) || [...module.includes.values()].some((included) => leadsToRules.has(included)))
      leadsToRules.add(module);
  }
  for (const module of library.modules.toReversed()) {
    for (const [position, included] of modules.has(module) ? module.includes : []) {
      if (leadsToRules.has(included)) modules.add(included);
      if (modules.has(included)) declarations[module.offset + position] = 1;
    }
  }
}

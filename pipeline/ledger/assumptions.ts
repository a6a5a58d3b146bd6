/** The library as its users know it, and the axioms and oracles that each of its declarations rests on. */

import { GENERIC, LOCAL } from "../../graph/theory.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { digestModules } from "../library/digesting.ts";
import { examineLibrary } from "../library/examining.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import { logicOf, STAGES } from "../registry.ts";
import type { Level } from "../steps/levels.ts";
import { translateLevel } from "../steps/translating.ts";
import type { Digests } from "../work/tasks.ts";

export interface Assumptions {
  readonly level: Level;
  readonly digests: ReadonlyMap<Module, Digests>;
  /** An oracle is a theorem whose proof is not whole. What is sealed has a definition that is not at hand. */
  readonly kinds: ReadonlyMap<DeclarationId, "axiom" | "oracle" | "sealed">;
  /** What a proof that was not recorded uses. */
  readonly cited: ReadonlyMap<DeclarationId, readonly DeclarationId[]>;
  /** Few sets differ, so each declaration has the number of one. A set is in order, and the first is empty. */
  readonly setOf: Int32Array;
  readonly sets: readonly (readonly DeclarationId[])[];
}

/** Coq's sections are closed, and OpenTheory's articles are bound to each other. */
async function settled(source: Level): Promise<Level> {
  let level = source;
  for (const stage of STAGES)
    if (stage.settles && level.checking.modules.some(({ imported }) => imported.meta in stage.logics))
      level = await translateLevel(level, stage);
  if (level !== source) await examineLibrary(level.checking.scheduler, level.verdicts.library);
  return level;
}

export async function assumptionsOf(source: Level): Promise<Assumptions> {
  const level = await settled(source);
  const { library } = level.verdicts;
  const digests = await digestModules(level.checking.scheduler, library.modules);
  const kinds = new Map<DeclarationId, "axiom" | "oracle" | "sealed">();
  for (const module of library.modules) {
    for (const [position, role] of digests.get(module)!.roles.entries())
      if ((role === "axiom" || role === "sealed") && !isParameter(library, module.offset + position))
        kinds.set(module.offset + position, role);
    for (const { declaration, assumed, statementHolds } of module.imported.findings)
      if (assumed && statementHolds) kinds.set(module.offset + declaration, "oracle");
  }
  const cited = citationsOf(library, digests);
  const sets: DeclarationId[][] = [[]];
  const [numbers, unions] = [new Map([["", 0]]), new Map<string, number>()];
  const numberOf = (members: DeclarationId[]): number => {
    const key = members.sort((left, right) => left - right).join();
    if (!numbers.has(key)) numbers.set(key, sets.push(members) - 1);
    return numbers.get(key)!;
  };
  const byUri = new Map<Module, Map<string, DeclarationId>>();
  const behindSeal = (id: DeclarationId): DeclarationId | undefined => {
    const module = library.moduleOf(id);
    if (!byUri.has(module))
      byUri.set(
        module,
        new Map(module.entries.map((_, position) => [library.uriOf(module.offset + position), module.offset + position])),
      );
    return logicOf(module.imported.meta).behindSeal!(library.uriOf(id))
      .map((uri) => byUri.get(module)!.get(uri))
      .find((other) => other !== undefined && other < id);
  };
  const setOf = new Int32Array(library.size);
  for (let id = 0; id < library.size; id++) {
    const parts = new Set(
      library.entry(id).kind === "constant" ? [...library.mentions(id), ...(cited.get(id) ?? [])].map((use) => setOf[use]!) : [],
    );
    const hidden = kinds.get(id) === "sealed" ? behindSeal(id) : undefined;
    if (hidden !== undefined) {
      parts.add(setOf[hidden]!);
      kinds.delete(id);
    }
    if (kinds.has(id)) parts.add(numberOf([id]));
    parts.delete(0);
    const key = [...parts].sort().join();
    if (!unions.has(key)) unions.set(key, numberOf([...new Set([...parts].flatMap((part) => sets[part]!))]));
    setOf[id] = unions.get(key)!;
  }
  return { level, digests, kinds, cited, setOf, sets };
}

function citationsOf({ modules }: Library, digests: ReadonlyMap<Module, Digests>): Map<DeclarationId, DeclarationId[]> {
  const [cited, byName] = [new Map<DeclarationId, DeclarationId[]>(), new Map<string, DeclarationId>()];
  for (const module of modules.filter(({ imported }) => logicOf(imported.meta).citedBy !== undefined)) {
    const { record, entries, offset } = module;
    for (const [position, { kind, name }] of entries.entries())
      if (kind === "constant") byName.set(`${moduleNameOf(record.uri)}.${name}`, offset + position);
    for (const [position, names] of digests.get(module)!.citations)
      cited.set(
        offset + position,
        names.flatMap((name) => byName.get(name) ?? []).filter((id) => id < offset + position),
      );
  }
  return cited;
}

/** What a functor, a locale or a section assumes is discharged where that is used. */
function isParameter(library: Library, id: DeclarationId): boolean {
  for (let at: DeclarationId | undefined = id; at !== undefined; at = library.parent(at))
    if (library.entry(at).marks.some((mark) => mark === GENERIC || mark === LOCAL)) return true;
  return false;
}

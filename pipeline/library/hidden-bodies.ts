/** Finds, on outlines alone, the constant that a field of a sealed Coq module is defined by: see logics/cic/seals.ts. */

import type { Library } from "./library.ts";
import type { DeclarationId, Module } from "./module.ts";

/** For each sealed theory of a module, its view `.seal`. */
const sealsOfModules = new WeakMap<Module, ReadonlyMap<DeclarationId, DeclarationId>>();
/** For each theory of a module that has been asked about, its constants and theories by kind and name. */
const membersOfModules = new WeakMap<Module, Map<DeclarationId, ReadonlyMap<string, DeclarationId>>>();

/** The seals that lie over a declaration, the innermost first, each as the sealed theory and its view. */
export function sealsOver(library: Library, id: DeclarationId): { theory: DeclarationId; view: DeclarationId }[] {
  const seals = sealsIn(library, library.moduleOf(id));
  const found: { theory: DeclarationId; view: DeclarationId }[] = [];
  for (let theory = library.parent(id); theory !== undefined && seals.size > 0; theory = library.parent(theory)) {
    // A hidden body is under no seal around it.
    if (library.entry(theory).name.endsWith(".impl")) break;
    if (seals.has(theory)) found.push({ theory, view: seals.get(theory)! });
  }
  return found;
}

/** It is one constant, or none. A field that the signature defines has one too, so that a written part can be checked against its seal. */
export function hiddenBodyOf(library: Library, id: DeclarationId): DeclarationId[] {
  const seal = library.entry(id).kind === "constant" ? sealsOver(library, id).at(-1) : undefined;
  if (seal === undefined) return [];
  const counterpartOf = (member: DeclarationId): DeclarationId | undefined => {
    if (member === seal.theory) return library.mentions(seal.view)[1];
    const outer = counterpartOf(library.parent(member)!);
    return outer === undefined ? undefined : membersOf(library, outer).get(keyOf(library, member));
  };
  const body = counterpartOf(id);
  return body === undefined ? [] : [body];
}

function sealsIn(library: Library, module: Module): ReadonlyMap<DeclarationId, DeclarationId> {
  if (!sealsOfModules.has(module)) {
    const views = module.entries.flatMap(({ kind, name, marks }, position) =>
      kind === "view" && name.endsWith(".seal") && marks.includes("by-name") ? [module.offset + position] : [],
    );
    sealsOfModules.set(module, new Map(views.map((view) => [library.mentions(view)[0]!, view])));
  }
  return sealsOfModules.get(module)!;
}

function keyOf(library: Library, id: DeclarationId): string {
  const { kind, name } = library.entry(id);
  return `${kind} ${name}`;
}

function membersOf(library: Library, theory: DeclarationId): ReadonlyMap<string, DeclarationId> {
  const module = library.moduleOf(theory);
  const known = membersOfModules.get(module) ?? new Map<DeclarationId, ReadonlyMap<string, DeclarationId>>();
  membersOfModules.set(module, known);
  if (!known.has(theory)) {
    const members = new Map<string, DeclarationId>();
    const end = theory + library.entry(theory).extent;
    for (let member = theory + 1; member <= end; member += 1 + library.entry(member).extent)
      members.set(keyOf(library, member), member);
    known.set(theory, members);
  }
  return known.get(theory)!;
}

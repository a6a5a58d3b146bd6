/** Decides what a target calls each module, and in a linked run which package it is written in. */

import type { Exporter } from "../../exporters/exporter.ts";
import { assignNames } from "../../exporters/naming.ts";
import { compareText, moduleNameOf, namespaceOf } from "../../graph/uri.ts";
import type { Module } from "../library/module.ts";
import type { TargetName } from "../library/snapshots.ts";
import { firstAmong, type Linked, type Member } from "../sources/linkage.ts";

/** Packages are flat. A module whose name is shared gets the rest of its namespace in front. */
export function moduleNames(modules: readonly Module[], exporter: Exporter): Map<Module, string> {
  const onePackage = modules.every(({ record }) => record.package === modules[0]!.record.package);
  const counts = new Map<string, number>();
  const plain = modules.map(({ record }) => moduleNameOf(record.uri));
  for (const name of plain) counts.set(name, (counts.get(name) ?? 0) + 1);
  const wanted = modules.map(({ record }, index) => {
    // The first step is the scheme, and the second the package or the host.
    const path = namespaceOf(record.uri).split("/").filter(Boolean);
    const steps = counts.get(plain[index]!)! > 1 ? path.slice(onePackage && record.uri.includes("://") ? 2 : 1) : [];
    return [...steps, plain[index]].join("/");
  });
  const names = assignNames(wanted, {
    spell: (name, suffix) => exporter.moduleName(name) + suffix,
    isExact: (name) => exporter.moduleName(name) === name,
  });
  return new Map(modules.map((module, index) => [module, names[index]!]));
}

/** Where a module of a linked run is written. `package` is the target's name for the `writer`. */
export interface Placement extends TargetName {
  readonly package: string;
  readonly writer: Member;
}

/** The target's name for each package that has the target. It is the package's own, unless an earlier one is spelt alike. */
export function packageNames({ members }: Linked, exporter: Exporter): Map<Member, string> {
  const taken = new Set<string>();
  const names = new Map<Member, string>();
  for (const member of members.filter(({ targets }) => targets.includes(exporter.name))) {
    const name = firstFree(member.name, (each) => taken.has(exporter.moduleName(each)));
    taken.add(exporter.moduleName(name));
    names.set(member, name);
  }
  return names;
}

function firstFree(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  // The number comes first, since an exporter may cut a long name short.
  for (let number = 2; isTaken(name); number++) name = `p${number}-${stem}`;
  return name;
}

/**
 * For each module that the target gets, in the order of `modules`. A name depends only on the modules of the same package; and in a
 * flat target on earlier packages, whose names it gives way to by taking that of its package in front.
 */
export function placeModules(linked: Linked, modules: readonly Module[], exporter: Exporter): Map<Module, Placement> {
  const packages = packageNames(linked, exporter);
  const writers = writersOf(linked, modules, [...packages.keys()]);
  const groups = new Map([...packages.keys()].map((member) => [member, [] as Module[]]));
  for (const [module, writer] of writers) groups.get(writer)!.push(module);
  const placements = new Map<Module, Placement>();
  const earlier = new Set<string>();
  for (const [writer, own] of groups) {
    own.sort((left, right) => compareText(left.record.uri, right.record.uri));
    const names = moduleNames(own, exporter);
    const ownNames = new Set(names.values());
    const isTaken = (name: string): boolean => [earlier, ownNames].some((taken) => taken.has(exporter.moduleName(name)));
    for (const [module, wanted] of names) {
      const name = earlier.has(wanted) ? exporter.moduleName(firstFree(`${writer.name}/${wanted}`, isTaken)) : wanted;
      ownNames.add(name);
      placements.set(module, { name, package: packages.get(writer)!, writer });
    }
    for (const name of exporter.isFlat ? ownNames : []) earlier.add(name);
  }
  return new Map(modules.flatMap((module) => (placements.has(module) ? [[module, placements.get(module)!]] : [])));
}

/** A module is written in its home. If that is not among `candidates`, it goes with the first of them that needs it, if any does. */
function writersOf(linked: Linked, modules: readonly Module[], candidates: readonly Member[]): Map<Module, Member> {
  const first = firstAmong(linked);
  const byName = new Map(candidates.map((member) => [member.name, member]));
  const firstUsers = new Map<Module, string>();
  const writers = new Map<Module, Member>();
  for (const module of modules.toReversed()) {
    const writer = byName.get(module.record.package) ?? byName.get(firstUsers.get(module) ?? "");
    if (writer === undefined) continue;
    writers.set(module, writer);
    for (const included of module.includes.values())
      firstUsers.set(included, first([writer.name, firstUsers.get(included) ?? ""])!);
  }
  return writers;
}

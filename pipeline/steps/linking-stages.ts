/** What a linked run adds to running a stage: it tells the stage the packages, and finds a home for each module that is new. */

import { components, reachable } from "../../graph/order.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Linking } from "../../translators/stage.ts";
import type { Module } from "../library/module.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { firstAmong, type Linked } from "../sources/linkage.ts";

/** A package needs what its modules use, whatever its configuration says. Packages that need each other stay in their order. */
export function linkingOf({ members, uses }: Linked, modules: readonly Module[]): Linking {
  const names = members.map(({ name }) => name);
  const direct = new Map(
    members.map(({ name, needs }) => [name, names.filter((other) => needs.includes(other) || uses.get(name)!.has(other))]),
  );
  const neededBy = (name: string): string[] => direct.get(name)!;
  const ordered = components(names, neededBy).flatMap((circle) => names.filter((name) => circle.includes(name)));
  const packages = ordered.map((name) => {
    const all = reachable(neededBy(name), neededBy);
    return { name, needs: ordered.filter((other) => other !== name && all.has(other)) };
  });
  return { packages, homes: new Map(modules.map(({ record }) => [record.uri, record.package])) };
}

/** Puts a stage's prelude and its extensions, which are `added`, each into the first package that needs it. */
export function withHomes(linked: Linked, made: readonly ModuleRecord[], added: readonly ModuleRecord[]): ModuleRecord[] {
  const first = firstAmong(linked);
  const byUri = new Map(added.map((record) => [record.uri, record]));
  const addedFor = ({ content, bindings }: ModuleRecord): ModuleRecord[] =>
    "fault" in content ? [] : content.imported.requires.flatMap((uri) => byUri.get(bindings[uri] ?? uri) ?? []);
  const users = new Map<ModuleUri, Set<string>>(added.map(({ uri }) => [uri, new Set()]));
  for (const record of made)
    for (const { uri } of reachable(addedFor(record), addedFor).keys()) users.get(uri)!.add(record.package);
  const fallback = first(made.map((record) => record.package)) ?? linked.members[0]!.name;
  return added.map((record) => ({ ...record, package: first(users.get(record.uri)!) ?? fallback }));
}

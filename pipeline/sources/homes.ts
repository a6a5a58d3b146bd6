/**
 * Reads the sources of a linked run. Each package seeks what it needs as it would alone, so a later one cannot change what a name
 * means to an earlier one. What they have found is then merged, and each module is given its home and its URI.
 */

import { realpathSync } from "node:fs";
import { join } from "node:path";
import { reachable } from "../../graph/order.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import type { SourceOptions } from "../options.ts";
import { logicOf } from "../registry.ts";
import { subjectOf } from "../work/costs.ts";
import type { Scheduler } from "../work/scheduler.ts";
import { gatherUnits, type ModuleRecord, recordsOf, requiresOf, statedUri, type Unit } from "./importing.ts";
import { Apart, type Claim, type Homes, type Linkage, type Member } from "./linkage.ts";
import type { Source } from "./source.ts";
import { assignUris } from "./uris.ts";

/** A module as one member has found it. */
interface Found {
  readonly unit: Unit;
  readonly finder: Member;
  readonly slot: string;
  /** The finder names its file. */
  readonly isNamed: boolean;
}

export async function importLinked(
  scheduler: Scheduler,
  linkage: Linkage,
  options: SourceOptions,
): Promise<{ readonly records: ModuleRecord[]; readonly homes: Homes }> {
  const everyone = [...linkage.members, ...linkage.outsiders].map(({ sources }) => sources);
  const company = { others: everyone, hashes: new Map<string, Promise<Hash>>() };
  const gathered = await Promise.all(linkage.members.map(({ sources }) => gatherUnits(scheduler, sources, options, company)));
  const merger = new Merger(linkage, join(realpathSync(scheduler.store.directory), "traces"), gathered);
  const { records, homes } = merger.result(options);
  for (const { content, package: name } of records)
    if ("source" in content) scheduler.costs.assign(subjectOf(content.source), name);
  linkage.onRead(homes, scheduler.costs);
  const clashes = merger.clashes();
  if (clashes.size > 0) throw new Apart(clashes);
  return { records, homes };
}

function contentOf({ content }: Unit): string {
  return "source" in content ? content.source.content + (content.source.tree?.content ?? "") : "";
}

class Merger {
  private readonly linkage: Linkage;
  /** What the identity of a trace starts with. Several packages may each have a trace of the same module. */
  private readonly traces: string;
  /** Member after member. */
  private readonly all: readonly Found[];
  /** For each slot, what the first member that names it has found; or, if none does, the first that needs it. */
  private readonly chosen = new Map<string, Found>();
  private readonly byPlace = new Map<string, Found[]>();

  /** `gathered` has the units of each member. */
  constructor(linkage: Linkage, traces: string, gathered: readonly (readonly Unit[])[]) {
    this.linkage = linkage;
    this.traces = traces;
    this.all = linkage.members.flatMap((member, index) => this.foundBy(member, gathered[index]!));
    for (const found of this.all) {
      const rival = this.chosen.get(found.slot);
      if (rival === undefined || (found.isNamed && !rival.isNamed)) this.chosen.set(found.slot, found);
    }
    for (const { unit, slot } of this.all) {
      const place = this.placeOf(unit.source);
      const known = this.byPlace.get(place) ?? [];
      if (!known.includes(this.chosen.get(slot)!)) this.byPlace.set(place, [...known, this.chosen.get(slot)!]);
    }
  }

  /** The members that have a module which differs from the one that an earlier member has under the same name. */
  clashes(): Map<string, string> {
    const firsts = new Map<string, Found>();
    const reasons = new Map<string, string>();
    for (const found of this.all) {
      const first = firsts.get(found.slot) ?? found;
      firsts.set(found.slot, first);
      if (contentOf(first.unit) === contentOf(found.unit) || reasons.has(found.finder.name)) continue;
      const stated = statedUri(found.unit);
      const name = stated === undefined ? found.unit.source.name : moduleNameOf(stated);
      reasons.set(found.finder.name, `its module ${name} is not the one that ${first.finder.name} has under that name`);
    }
    return reasons;
  }

  result(options: SourceOptions): { records: ModuleRecord[]; homes: Homes } {
    const homes = this.homes();
    const modules = [...homes.keys()];
    const owners = this.owners(homes);
    const uris = this.urisOf(owners);
    const records = recordsOf(
      modules.map(({ unit }) => unit),
      options,
      {
        packageOf: (index) => homes.get(modules[index]!)!.name,
        uriOf: (source) => uris.get(this.byPlace.get(this.placeOf(source))![0]!)!,
      },
    );
    const copies = new Map<ModuleUri, string>();
    const claims = new Map<string, Claim>();
    const uses = new Map(this.linkage.members.map(({ name }) => [name, new Set<string>()]));
    for (const [index, found] of modules.entries()) {
      const { uri, package: home } = records[index]!;
      if (owners.get(found) === home) claims.set(found.slot, { package: home, uri, content: contentOf(found.unit) });
      else copies.set(uri, owners.get(found)!);
      for (const needed of this.neededBy(found))
        if (homes.get(needed)!.name !== home) uses.get(home)!.add(homes.get(needed)!.name);
    }
    return { records, homes: { copies, claims, uses, read: new Set(this.all.map(({ unit }) => unit.source.identity)) } };
  }

  /** The same for a file however it is reached, and for all traces of one module. */
  private placeOf({ identity, importer, module }: Source): string {
    return `${identity.startsWith(this.traces) ? importer.name : identity} ${module}`;
  }

  /** A module that states its URI has that for its slot. A document, or a second module with the URI, goes by its place. */
  private foundBy(finder: Member, units: readonly Unit[]): Found[] {
    const inputs = new Set(finder.sources.inputs);
    const taken = new Set<string>();
    return units.map((unit) => {
      const isDocument = "imported" in unit.content && logicOf(unit.content.imported.meta).narrates;
      let slot = isDocument ? undefined : statedUri(unit);
      for (let number = 0; slot === undefined || taken.has(slot); number++) slot = `${this.placeOf(unit.source)} ${number}`;
      taken.add(slot);
      return { unit, finder, slot, isNamed: inputs.has(unit.source) };
    });
  }

  private neededBy({ unit }: Found): Found[] {
    return requiresOf(unit).flatMap((uri) => {
      const source = unit.needs.get(uri);
      if (source === undefined) return this.chosen.get(uri) ?? [];
      return typeof source === "string" ? [] : (this.byPlace.get(this.placeOf(source)) ?? []);
    });
  }

  /** A module that no member names goes with the first whose own modules need it, directly or through others that none names. */
  private homes(): Map<Found, Member> {
    const homes = new Map<Found, Member>();
    const chosen = [...this.chosen.values()];
    for (const member of this.linkage.members) {
      const named = chosen.filter(({ finder, isNamed }) => isNamed && finder === member);
      const free = (found: Found): Found[] => this.neededBy(found).filter((needed) => !needed.isNamed && !homes.has(needed));
      for (const found of reachable(named, free).keys()) homes.set(found, member);
    }
    // A file that lies where a module belongs, and cannot be read, is needed by nothing.
    for (const found of chosen) if (!homes.has(found)) homes.set(found, found.finder);
    return homes;
  }

  /** The package that counts each module: that of an earlier run, one of a later run that names it, or else its home. */
  private owners(homes: ReadonlyMap<Found, Member>): Map<Found, string> {
    const { outsiders, claims } = this.linkage;
    const namers = new Map<string, string>();
    for (const { name, sources } of outsiders.toReversed())
      for (const input of sources.inputs) namers.set(this.placeOf(input), name);
    const ownerOf = ({ unit, slot, isNamed }: Found, home: Member): string => {
      const claim = claims.get(slot);
      if (claim === undefined) return (isNamed ? undefined : namers.get(this.placeOf(unit.source))) ?? home.name;
      // A package that does not need the other may convert the same file in its own way, or have another module of this name.
      const isOwn = !home.needs.includes(claim.package) && (isNamed || claim.content !== contentOf(unit));
      return isOwn ? home.name : claim.package;
    };
    return new Map([...homes].map(([found, home]) => [found, ownerOf(found, home)]));
  }

  /** For the modules that state none. Each is in the namespace of the package that counts it, so a copy has the URI of its original. */
  private urisOf(owners: ReadonlyMap<Found, string>): Map<Found, ModuleUri> {
    const byOwner = new Map<string, Found[]>();
    for (const [found, owner] of owners) {
      if (!byOwner.has(owner)) byOwner.set(owner, []);
      if (statedUri(found.unit) === undefined) byOwner.get(owner)!.push(found);
    }
    const uris = new Map<Found, ModuleUri>();
    for (const [owner, modules] of byOwner) {
      const sources = modules.map(({ unit }) => unit.source);
      const assigned = assignUris(sources, `lib://${owner}`);
      for (const found of modules) {
        const claim = this.linkage.claims.get(found.slot);
        uris.set(found, claim?.package === owner ? claim.uri : assigned.get(found.unit.source)!);
      }
    }
    return uris;
  }
}

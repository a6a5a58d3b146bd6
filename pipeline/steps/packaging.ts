/** Makes packages of what an exporter has written for each module: one of all, or in a linked run one for each member. */

import type { Exporter, ModuleInfo } from "../../exporters/exporter.ts";
import type { LinkedPackage, Links } from "../../exporters/links.ts";
import { compareText, type ModuleUri } from "../../graph/uri.ts";
import type { Hash, Store } from "../../stores/store.ts";
import type { Module } from "../library/module.ts";
import type { Described } from "../library/snapshots.ts";
import type { Linked, Member } from "../sources/linkage.ts";
import { Packer } from "../work/packing.ts";
import type { ExportResult } from "../work/tasks.ts";
import { moduleInfo } from "../work/theories.ts";
import type { Level } from "./levels.ts";
import { type FileCheck, RULES_FILE, rulesOf } from "./makefiles.ts";
import { type Placement, packageNames } from "./module-names.ts";

/** What an exporter has made of each module. The maps are in dependency order. */
export interface Writings {
  readonly snapshots: ReadonlyMap<Module, Described>;
  readonly written: ReadonlyMap<Module, Pick<ExportResult, "files" | "notes">>;
}

export interface Packed {
  /** The blobs of each file, by its path. */
  readonly blobs: ReadonlyMap<string, readonly Hash[]>;
  /** For each module, the files that only it has written to. */
  readonly paths: ReadonlyMap<Module, readonly string[]>;
}

export function infosOf({ snapshots, written }: Writings): Map<Module, ModuleInfo> {
  const byHash = new Map([...snapshots.values()].map(({ snapshot, subject }) => [subject.snapshot, snapshot]));
  return new Map(
    [...snapshots].map(([module, { snapshot }]) => [
      module,
      { ...moduleInfo(snapshot, (hash) => byHash.get(hash)!), notes: written.get(module)!.notes },
    ]),
  );
}

/** The files of some modules, with those that `finish` adds to make a package of them. */
export async function pack(
  store: Store,
  modules: readonly Module[],
  { written }: Writings,
  finish: (output: Packer) => void,
): Promise<Packed> {
  const packer = new Packer();
  finish(packer);
  packer.file("names.tsv");
  const added = await packer.finish();
  await store.putBlobs(added.blobs);

  const byUri = modules.toSorted((left, right) => compareText(left.record.uri, right.record.uri));
  const blobs = new Map<string, Hash[]>();
  for (const { path, blob } of [...added.files, ...byUri.flatMap((module) => written.get(module)!.files)]) {
    if (!blobs.has(path)) blobs.set(path, []);
    blobs.get(path)!.push(blob);
  }
  const isOwn = (path: string): boolean => blobs.get(path)!.length === 1 && !/\.(tsv|rel)$|\.obligations\//.test(path);
  const pathsOf = (module: Module): string[] => written.get(module)!.files.map(({ path }) => path);
  return { blobs, paths: new Map(byUri.map((module) => [module, pathsOf(module).filter(isOwn)])) };
}

/** Packs the packages of a linked run. Its paths start at the top of the output. */
export class LinkedPacker {
  private readonly level: Level;
  private readonly exporter: Exporter;
  private readonly writings: Writings;
  private readonly placements: ReadonlyMap<Module, Placement>;
  private readonly infos: ReadonlyMap<Module, ModuleInfo>;
  private readonly byUri: ReadonlyMap<ModuleUri, Module>;
  private readonly packages: ReadonlyMap<Member, LinkedPackage>;
  /** The modules of each package, in a dependency order that the other packages have no say in. */
  private readonly modules = new Map<Member, Module[]>();
  /** For each module, the packages of itself and of all that it depends on. */
  private readonly reach = new Map<Module, ReadonlySet<Member>>();

  constructor(level: Level, linked: Linked, exporter: Exporter, writings: Writings, placements: ReadonlyMap<Module, Placement>) {
    this.level = level;
    this.exporter = exporter;
    this.writings = writings;
    this.placements = placements;
    this.infos = infosOf(writings);
    this.byUri = new Map([...placements.keys()].map((module) => [module.record.uri, module]));
    const names = [...packageNames(linked, exporter)];
    this.packages = new Map(names.map(([member, name]) => [member, { name, folder: `${member.name}/${exporter.name}` }]));
    for (const member of this.packages.keys()) this.modules.set(member, []);
    const depthOf = (module: Module): number => writings.snapshots.get(module)!.snapshot.depth;
    const ordered = [...placements.keys()].sort(
      (left, right) => depthOf(left) - depthOf(right) || compareText(left.record.uri, right.record.uri),
    );
    for (const module of ordered) {
      const { writer } = placements.get(module)!;
      this.modules.get(writer)!.push(module);
      const reach = new Set([writer]);
      for (const included of this.includesOf(module)) for (const member of this.reach.get(included)!) reach.add(member);
      this.reach.set(module, reach);
    }
  }

  async packAll(): Promise<Packed & { readonly checks: readonly FileCheck[] }> {
    const checks = this.checks();
    const blobs = new Map<string, readonly Hash[]>();
    const paths = new Map<Module, readonly string[]>();
    for (const [member, { name, folder }] of this.packages) {
      const modules = this.modules.get(member)!;
      const infos = modules.map((module) => this.infos.get(module)!);
      const own = checks.filter((check) => check.package === member.name);
      const packed = await pack(this.level.checking.scheduler.store, modules, this.writings, (output) => {
        this.exporter.finish(name, infos, output, this.linksOf(member));
        if (this.exporter.checking !== undefined) output.file(RULES_FILE).text(rulesOf(folder, own));
      });
      const fromTop = (path: string): string => `${folder}/${path}`;
      for (const [path, hashes] of packed.blobs) blobs.set(fromTop(path), hashes);
      for (const [module, files] of packed.paths) paths.set(module, files.map(fromTop));
    }
    return { blobs, paths, checks };
  }

  private includesOf(module: Module): Module[] {
    return this.infos.get(module)!.includes.map((uri) => this.byUri.get(uri)!);
  }

  /** The other packages that some modules of `own` depend on, by their names. */
  private below(own: Member, modules: readonly Module[]): Member[] {
    const members = new Set(modules.flatMap((module) => [...this.reach.get(module)!]));
    members.delete(own);
    return [...members].sort((left, right) => compareText(left.name, right.name));
  }

  private linksOf(own: Member): Links {
    const logicsOf = (member: Member): Set<ModuleUri> => new Set(this.modules.get(member)!.map(({ imported }) => imported.meta));
    return {
      below: this.below(own, this.modules.get(own)!).map((member) => ({
        ...this.packages.get(member)!,
        logics: logicsOf(member),
      })),
      packageOf: (uri) => (this.byUri.has(uri) ? this.placements.get(this.byUri.get(uri)!)!.package : undefined),
    };
  }

  private checks(): FileCheck[] {
    const { checking, judge } = this.exporter;
    if (checking === undefined) return [];
    const flags = judge?.flags?.(this.level.checking.options) ?? [];
    const all: FileCheck[] = [];
    /** The checks of a module; or, if it has no file to check, those that it would have needed. */
    const nearest = new Map<Module, readonly FileCheck[]>();
    for (const module of this.reach.keys()) {
      const { writer } = this.placements.get(module)!;
      const home = this.packages.get(writer)!;
      const needs = [...new Set(this.includesOf(module).flatMap((included) => nearest.get(included)!))];
      const below = this.below(writer, [module]).map((member) => this.packages.get(member)!);
      const sources = this.writings.written.get(module)!.files.filter(({ path }) => path.endsWith(checking.source));
      const own = sources.map(({ path }): FileCheck => {
        const stem = `${home.folder}/${path.slice(0, -checking.source.length)}`;
        const command = checking.command(stem, { package: home, meta: module.imported.meta, below, flags });
        return { module, package: writer.name, source: stem + checking.source, product: stem + checking.product, command, needs };
      });
      all.push(...own);
      nearest.set(module, own.length > 0 ? own : needs);
    }
    return all;
  }
}

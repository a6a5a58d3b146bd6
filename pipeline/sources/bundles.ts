/** Finds the ancestors of the inputs that are bundles, and says for each bundle what its import depends on. */

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import type { Build, ImporterManifest, Obstacle, Summary } from "../../importers/importer.ts";
import { statOf } from "../files/file-system.ts";
import { openShelf, partsOf, type Shelf } from "../files/shelves.ts";
import { unpacked } from "../files/unpacking.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { SourceFile } from "../work/tasks.ts";
import { Obstacles } from "./bundle-obstacles.ts";
import { BundleSearch } from "./bundle-search.ts";
import type { Source } from "./source.ts";
import type { Sources } from "./sources.ts";

export interface BundlePlan {
  /** The inputs that are bundles, and all their ancestors. */
  readonly sources: readonly Source[];
  /** Whether a bundle is neither to be read nor reported: another's message speaks for it, or it is a copy of one that is read. */
  isPassedOver(source: Source): boolean;
  /** What the task that imports a bundle must name. It reads all of the bundle's parts, to hash them. */
  describe(source: Source): Pick<SourceFile, "content" | "bundle" | "shelves">;
  close(): void;
}

export async function planBundles(scheduler: Scheduler, sources: Sources): Promise<BundlePlan> {
  const plan = new Plan(scheduler, sources);
  await plan.survey();
  return plan;
}

const shelfPath = ({ identity }: Source): string => (statOf(identity)?.isDirectory() ? dirname(identity) : identity);

class Plan implements BundlePlan {
  readonly sources: Source[];
  private readonly scheduler: Scheduler;
  private readonly scope: Sources;
  private readonly search: BundleSearch;
  /** The shelves of all sources, and of all builds that those rest on, each with the modules that it holds. */
  private readonly open = new Map<string, { readonly shelf: Shelf; modules?: ReadonlySet<string> }>();
  private readonly found = new Map<Source, { readonly summary: Summary; readonly parents: readonly Source[] }>();
  private readonly errors = new Map<Source, InputError>();
  private readonly obstacles = new Obstacles();
  /** For each module's name, the first source with it whose build is known. */
  private readonly firsts = new Map<string, Source>();
  private readonly copies = new Set<Source>();

  constructor(scheduler: Scheduler, scope: Sources) {
    this.scheduler = scheduler;
    this.scope = scope;
    this.search = new BundleSearch(scope);
    this.sources = scope.inputs.filter(({ importer }) => importer.bundles !== undefined);
  }

  async survey(): Promise<void> {
    const met = new Set(this.sources);
    for (const source of this.sources) {
      try {
        const obstacle = await this.examine(source);
        if (obstacle !== undefined) this.obstacles.add(source, shelfPath(source), obstacle);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.errors.set(source, error);
      }
      for (const parent of this.parentsOf(source)) {
        if (!met.has(parent)) this.sources.push(parent);
        met.add(parent);
      }
    }
    for (const [source, error] of await this.obstacles.settle(this.sources, (each) => this.parentsOf(each)))
      this.errors.set(source, error);
  }

  isPassedOver(source: Source): boolean {
    return this.copies.has(source) || (this.obstacles.has(source) && !this.errors.has(source));
  }

  describe(source: Source): ReturnType<BundlePlan["describe"]> {
    if (this.errors.has(source)) throw this.errors.get(source);
    const own = shelfPath(source);
    const paths = [own, ...[...this.open.keys()].filter((path) => path !== own && this.addsTo(source, path))];
    const shelves = paths.map((path) => this.shelfAt(path, source.importer));
    const lineage = [...reachable([source], (each) => this.parentsOf(each)).keys()];
    const summaries = lineage.flatMap((each) => this.found.get(each)?.summary ?? []);
    return {
      content: partsOf(source.module, shelves).hash(),
      bundle: this.scheduler.publish(Buffer.from(JSON.stringify(summaries))),
      shelves: paths,
    };
  }

  close(): void {
    for (const { shelf } of this.open.values()) shelf.close();
    this.open.clear();
  }

  /** Summarises a bundle and finds its parents, unless something stands in the way. */
  private async examine(source: Source): Promise<Obstacle | undefined> {
    const { module, importer } = source;
    const build = this.buildOf(source);
    const { bundles } = await importer.load();
    const summary = await bundles!.summarise(module, partsOf(module, [this.shelfAt(shelfPath(source), importer)]));
    if (summary.isUnexported) return build?.errors === undefined ? { kind: "unexported" } : failureOf(build, build.errors);
    const first = build && this.firsts.get(module);
    if (first !== undefined) {
      if (build?.id === undefined || build.id !== this.buildOf(first)?.id) return { kind: "twice", rival: first.path };
      this.copies.add(source);
    }
    const parents: Source[] = [];
    for (const parent of summary.requires.flatMap((name) => this.search.find(source, name) ?? [])) {
      if ("kind" in parent) return parent;
      parents.push(parent);
    }
    if (build !== undefined && first === undefined) this.firsts.set(module, source);
    for (const path of this.search.lineageOf(source).paths) this.shelfAt(realpathSync(path), importer);
    this.found.set(source, { summary, parents });
    return undefined;
  }

  /** A part may have been stored only when a later module needed it. It then lies with that one, in a build on the source's own. */
  private addsTo(source: Source, path: string): boolean {
    const own = this.buildOf(source);
    const other = this.scope.table.buildAt(path, source.importer);
    if (own !== undefined && other !== undefined && !other.ancestors.some(({ id }) => id === own.id)) return false;
    const entry = this.open.get(path)!;
    try {
      entry.modules ??= new Set(entry.shelf.modules());
    } catch (error) {
      // A shelf that cannot be read has a message of its own.
      if (error instanceof InputError) return false;
      throw error;
    }
    return !entry.modules.has(source.module) && entry.shelf.parts(source.module).length > 0;
  }

  private shelfAt(path: string, importer: ImporterManifest): Shelf {
    if (!this.open.has(path)) this.open.set(path, { shelf: openShelf(path, importer.bundles!) });
    return this.open.get(path)!.shelf;
  }

  private buildOf({ path, importer }: Source): Build | undefined {
    return this.scope.table.buildAt(path, importer);
  }

  private parentsOf(source: Source): readonly Source[] {
    return this.found.get(source)?.parents ?? [];
  }
}

/** That the build has failed is worth saying even if its record of the errors is damaged. */
async function failureOf(build: Build, record: Uint8Array): Promise<Obstacle> {
  const errors = await unpacked("the errors", Buffer.from(record)).catch(() => Buffer.alloc(0));
  return { kind: "failed", build, errors };
}

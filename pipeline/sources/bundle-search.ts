/** Finds the bundle of a module: by the ids of the builds, if the databases tell them, and otherwise by its name. */

import { dirname, join } from "node:path";
import type { Build, ImporterManifest, Obstacle } from "../../importers/importer.ts";
import { statOf, visibleIn } from "../files/file-system.ts";
import { isBundle } from "../files/shelves.ts";
import { pathsBelow } from "./expansion.ts";
import { holdsBundles, type SearchScope, type Source } from "./source.ts";

/** The ancestors of a database's build. */
interface Lineage {
  /** The databases of those that were found, the nearest first. */
  readonly paths: readonly string[];
  readonly missing: Build["ancestors"];
}

export class BundleSearch {
  private readonly scope: SearchScope;
  private readonly listings = new Map<string, string[]>();
  private readonly lineages = new Map<string, Lineage>();

  constructor(scope: SearchScope) {
    this.scope = scope;
  }

  /**
   * Looks in the database or folder that holds `user`, and then in the databases that it was built on. Any other is taken only if
   * its build or the user's is unknown: a database may have a copy of a module, under the same name, that fits nothing else.
   */
  find(user: Source, module: string): Source | Obstacle | undefined {
    const { paths, missing } = this.lineageOf(user);
    const at = (path: string): Source | undefined =>
      this.scope.table.bundlesAt(path, user.importer).find((each) => each.module === module);
    for (const path of [...this.neighbours(user, module), ...paths]) if (at(path)) return at(path);
    const isKnown = this.buildOf(user) !== undefined;
    for (const path of this.places(user)) if (!(isKnown && this.buildOf(user, path)) && at(path)) return at(path);
    if (missing.length === 0) return undefined;
    const isRival = (path: string): boolean =>
      missing.some(({ name }) => (name === undefined ? at(path) : name === this.buildOf(user, path)?.name));
    return { kind: "ancestors", missing, rival: [...this.places(user)].find(isRival) };
  }

  lineageOf(user: Source): Lineage {
    if (!this.lineages.has(user.identity)) {
      const ancestors = this.buildOf(user)?.ancestors ?? [];
      const places = ancestors.length === 0 ? [] : [...new Set(this.places(user))];
      // Two copies of one database may have been cut down to different modules, so each counts.
      const copiesOf = ({ id }: Build["ancestors"][number]): string[] =>
        places.filter((path) => this.buildOf(user, path)?.id === id);
      const missing = ancestors.filter((ancestor) => copiesOf(ancestor).length === 0);
      this.lineages.set(user.identity, { paths: ancestors.flatMap(copiesOf), missing });
    }
    return this.lineages.get(user.identity)!;
  }

  private buildOf(user: Source, path = user.path): Build | undefined {
    return this.scope.table.buildAt(path, user.importer);
  }

  /** The database that a source lies in; or, if the source is a folder, the one beside it that is called `module`. */
  private neighbours({ importer, path }: Source, module: string): string[] {
    if (statOf(path)?.isFile()) return [path];
    const sibling = join(dirname(path), module);
    return !/[/\\\0]/.test(module) && isBundle(sibling, importer.bundles!) ? [sibling] : [];
  }

  /** The databases and the bundles' folders among the inputs, then beside `user`, then under the `-I` folders. */
  private *places({ importer, path }: Source): Generator<string> {
    const { inputs, includeFolders, importers } = this.scope;
    yield* this.listing("inputs", importer, () => inputs.flatMap((input) => (input.importer === importer ? input.path : [])));
    yield* this.listing(`in ${dirname(path)}`, importer, () => visibleIn(dirname(path)));
    for (const folder of includeFolders) yield* this.listing(`below ${folder}`, importer, () => pathsBelow(folder, importers));
  }

  private listing(place: string, importer: ImporterManifest, list: () => readonly string[]): string[] {
    const key = `${importer.name} ${place}`;
    if (!this.listings.has(key)) {
      const paths = [...new Set(list())];
      this.listings.set(key, place === "inputs" ? paths : paths.filter((path) => holdsBundles(path, importer)));
    }
    return this.listings.get(key)!;
  }
}

/** Finds the bundle of a module by its name. */

import { dirname, join } from "node:path";
import type { ImporterManifest } from "../../importers/importer.ts";
import { statOf, visibleIn } from "../files/file-system.ts";
import { isBundle } from "../files/shelves.ts";
import { pathsBelow } from "./expansion.ts";
import { holdsBundles, type SearchScope, type Source } from "./source.ts";

export class BundleSearch {
  private readonly scope: SearchScope;
  private readonly listings = new Map<string, Source[]>();

  constructor(scope: SearchScope) {
    this.scope = scope;
  }

  /** Looks in the database or folder that holds `user`, then among the inputs, then beside `user`, then under the `-I` folders. */
  find(user: Source, module: string): Source | undefined {
    const { importer, path } = user;
    const among = (sources: readonly Source[]): Source | undefined =>
      sources.find((each) => each.module === module && each.importer === importer);
    let found = among(this.neighbours(user, module)) ?? this.scope.inputsNamed(module, importer)[0];
    found ??= among(this.listing(dirname(path), importer, "shallow"));
    for (const folder of this.scope.includeFolders) found ??= among(this.listing(folder, importer, "deep"));
    return found;
  }

  /** The bundles in the same database as a source; or, if the source is a folder, the one beside it that is called `module`. */
  private neighbours({ importer, path }: Source, module: string): Source[] {
    const { table } = this.scope;
    if (statOf(path)?.isFile()) return table.bundlesAt(path, importer);
    const sibling = join(dirname(path), module);
    return !/[/\\\0]/.test(module) && isBundle(sibling, importer.bundles!) ? table.bundlesAt(sibling, importer) : [];
  }

  private listing(folder: string, importer: ImporterManifest, depth: "shallow" | "deep"): Source[] {
    const key = `${depth} ${folder}`;
    if (!this.listings.has(key)) {
      const paths = depth === "deep" ? pathsBelow(folder, this.scope.importers) : visibleIn(folder);
      const holders = paths.filter((path) => holdsBundles(path, importer));
      this.listings.set(
        key,
        holders.flatMap((path) => this.scope.table.bundlesAt(path, importer)),
      );
    }
    return this.listings.get(key)!;
  }
}

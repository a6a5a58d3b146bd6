/** Finds the ancestors of the inputs that are bundles, and says for each bundle what its import depends on. */

import { dirname } from "node:path";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import type { Summary } from "../../importers/importer.ts";
import { statOf } from "../files/file-system.ts";
import { openShelf, partsOf, type Shelf } from "../files/shelves.ts";
import type { Scheduler } from "../work/scheduler.ts";
import type { SourceFile } from "../work/tasks.ts";
import { BundleSearch } from "./bundle-search.ts";
import type { Source } from "./source.ts";
import type { Sources } from "./sources.ts";

export interface BundlePlan {
  /** The inputs that are bundles, and all their ancestors. */
  readonly sources: readonly Source[];
  /** What the task that imports a bundle must name. It reads all of the bundle's parts, to hash them. */
  describe(source: Source): Pick<SourceFile, "content" | "bundle" | "shelves">;
  close(): void;
}

const shelfPath = ({ identity }: Source): string => (statOf(identity)?.isDirectory() ? dirname(identity) : identity);

export async function planBundles(scheduler: Scheduler, sources: Sources): Promise<BundlePlan> {
  const search = new BundleSearch(sources);
  const open = new Map<string, Shelf>();
  const shelfOf = (source: Source): Shelf => {
    const path = shelfPath(source);
    if (!open.has(path)) open.set(path, openShelf(path, source.importer.bundles!));
    return open.get(path)!;
  };
  const found = new Map<Source, { readonly summary: Summary; readonly parents: Source[] } | InputError>();
  const pending = new Set(sources.inputs.filter(({ importer }) => importer.bundles !== undefined));
  for (const source of pending) {
    try {
      const { bundles } = await source.importer.load();
      const summary = await bundles!.summarise(source.module, partsOf(source.module, [shelfOf(source)]));
      const parents = summary.requires.flatMap((name) => search.find(source, name) ?? []);
      found.set(source, { summary, parents });
      for (const parent of parents) pending.add(parent);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.set(source, error);
    }
  }
  const known = (source: Source): { readonly summary: Summary; readonly parents: Source[] }[] => {
    const entry = found.get(source)!;
    return entry instanceof InputError ? [] : [entry];
  };
  const held = new Map<Shelf, ReadonlySet<string>>();
  const holds = (shelf: Shelf, module: string): boolean => {
    if (!held.has(shelf)) held.set(shelf, new Set(shelf.modules()));
    return held.get(shelf)!.has(module);
  };
  return {
    sources: [...pending],
    describe(source) {
      if (found.get(source) instanceof InputError) throw found.get(source);
      // A part may have been stored only when a later module needed it, and then lies with that one.
      const further = [...open].filter(
        ([path, shelf]) => path !== shelfPath(source) && shelf.parts(source.module).length > 0 && !holds(shelf, source.module),
      );
      const summaries = [...reachable([source], (each) => known(each).flatMap(({ parents }) => parents)).keys()].flatMap(known);
      return {
        content: partsOf(source.module, [shelfOf(source), ...further.map(([, shelf]) => shelf)]).hash(),
        bundle: scheduler.publish(Buffer.from(JSON.stringify(summaries.map(({ summary }) => summary)))),
        shelves: [shelfPath(source), ...further.map(([path]) => path)],
      };
    },
    close() {
      for (const shelf of open.values()) shelf.close();
      open.clear();
    },
  };
}

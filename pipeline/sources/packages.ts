/** Finds the package that a source file lies in. An archive, and the root of a tree of modules, count as packages. */

import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import type { ImporterManifest } from "../../importers/importer.ts";
import { readText, statOf } from "../files/file-system.ts";
import { filesUnder } from "../files/tree-files.ts";

export interface Package {
  readonly folder: string;
  /** What the names of its modules start with. It is empty for an archive. */
  readonly root: string;
}

/** For a format whose modules are folders too: the root of the tree that holds the file `stem` of `folder`. */
export function treeAbove(folder: string, stem: string, { archives }: ImporterManifest): Package | undefined {
  const above = (count: number): string => join(folder, ...Array.from({ length: count - 1 }, () => ".."));
  const depth = archives?.tree?.depthOf([...folder.split(sep).filter(Boolean), stem], (count) => filesUnder(above(count)));
  return depth === undefined ? undefined : { folder: above(depth), root: "" };
}

/** The package of which `folder` is the top, if it is. */
export function packageAt(folder: string, { packages, archives }: ImporterManifest): Package | undefined {
  if (archives !== undefined) {
    const isArchive = archives.manifest === undefined || statOf(join(folder, archives.manifest))?.isFile();
    return isArchive ? { folder, root: "" } : undefined;
  }
  const manifest = packages && join(folder, packages.manifest);
  const root = manifest && statOf(manifest)?.isFile() ? packages.rootOf(readText(manifest)) : undefined;
  return root === undefined ? undefined : { folder, root };
}

/** The nearest package whose top is `start` or a folder above it. */
export function packageAbove(start: string, importer: ImporterManifest): Package | undefined {
  if (importer.packages === undefined && importer.archives === undefined) return undefined;
  for (let folder = start; ; folder = join(folder, "..")) {
    const found = packageAt(folder, importer);
    if (found !== undefined || realpathSync(folder) === realpathSync(join(folder, ".."))) return found;
  }
}

/** A source is a file or a bundle that an importer can read, with the name of the module that it holds. */

import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { Build, ImporterManifest } from "../../importers/importer.ts";
import { isDatabase } from "../files/database.ts";
import { COMPRESSIONS, hasExtension, statOf, uncompressedName } from "../files/file-system.ts";
import { buildAt, isBundle, modulesAt } from "../files/shelves.ts";
import { type Package, packageAbove, treeAbove } from "./packages.ts";

export interface Source {
  /** As the user would write it. */
  readonly path: string;
  /** Absolute, and the same however the file was reached. */
  readonly identity: string;
  readonly importer: ImporterManifest;
  /** What other modules call it. */
  readonly module: string;
  /** The same without the root of its package. */
  readonly name: string;
  readonly size: number;
  /** The package that it lies in, if its format has packages. */
  readonly package: Package | undefined;
}

/** Gives one `Source` for each file or bundle, however often and by whichever path it is reached. */
export class SourceTable {
  private readonly files = new Map<string, Source>();
  private readonly bundles = new Map<string, Source[]>();
  private readonly builds = new Map<string, Build | undefined>();

  file(path: string, importer: ImporterManifest): Source {
    const identity = join(realpathSync(dirname(path)), basename(path));
    if (!this.files.has(identity)) this.files.set(identity, describeFile(path, identity, importer));
    return this.files.get(identity)!;
  }

  /** The bundle that a folder is, or the bundles that a database holds. */
  bundlesAt(path: string, importer: ImporterManifest): Source[] {
    const identity = realpathSync(path);
    if (!this.bundles.has(identity)) {
      const modules = modulesAt(identity, importer.bundles!);
      this.bundles.set(
        identity,
        modules.map(({ module, size }) => ({ path, identity, importer, module, name: module, size, package: undefined })),
      );
    }
    return this.bundles.get(identity)!;
  }

  /** The build that has written a database, if that tells. A folder never does. */
  buildAt(path: string, importer: ImporterManifest): Build | undefined {
    if (!this.builds.has(path)) this.builds.set(path, buildAt(path, importer.bundles!));
    return this.builds.get(path);
  }
}

export function holdsBundles(path: string, importer: ImporterManifest): boolean {
  const { bundles } = importer;
  return bundles !== undefined && ((hasExtension(path, importer) && isDatabase(path)) || isBundle(path, bundles));
}

/** The files that there are at a path: the plain one, and then the compressed ones. */
export function filesAt(folder: string, path: string): string[] {
  return COMPRESSIONS.map((suffix) => join(folder, path + suffix)).filter((file) => statOf(file)?.isFile());
}

function describeFile(path: string, identity: string, importer: ImporterManifest): Source {
  const folder = dirname(identity);
  const stem = stemOf(path, importer);
  const inPackage = treeAbove(folder, stem, importer) ?? packageAbove(dirname(path), importer);
  const steps = inPackage === undefined ? [] : relative(realpathSync(inPackage.folder), folder).split(sep).filter(Boolean);
  const name = importer.archives === undefined ? [...steps, stem].join(".") : [...steps, stem + importer.extension].join("/");
  const module = inPackage === undefined || importer.archives !== undefined ? name : `${inPackage.root}.${name}`;
  return { path, identity, importer, module, name, size: statOf(path)?.size ?? 0, package: inPackage };
}

/** A file's name without its extension. One of the format's `furtherExtensions` stays. */
function stemOf(path: string, importer: ImporterManifest): string {
  const plain = uncompressedName(path);
  const { inputs = [], needed = [] } = importer.furtherExtensions ?? {};
  if ([...inputs, ...needed].some((extension) => plain.endsWith(extension))) return plain;
  if (hasExtension(path, importer) && plain.length > importer.extension.length) return plain.slice(0, -importer.extension.length);
  return plain.replace(/(?<=.)\.[^.]*$/s, "");
}

/** What the searches for a needed module have to go on. */
export interface SearchScope {
  readonly table: SourceTable;
  readonly inputs: readonly Source[];
  /** The folders that `-I` names. */
  readonly includeFolders: readonly string[];
  /** The importers whose files and bundles a walk through folders stops at. */
  readonly importers: readonly ImporterManifest[];
  /** The inputs of a format that the user has given, and that hold a module of this name. */
  inputsNamed(module: string, importer: ImporterManifest): Source[];
}

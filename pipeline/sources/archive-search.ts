/** Finds the files that may hold a module which is known by its URI, for the formats that have archives. */

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { ModuleUri } from "../../graph/uri.ts";
import type { ImporterManifest } from "../../importers/importer.ts";
import { hasExtension, statOf, visibleIn } from "../files/file-system.ts";
import { packageAbove } from "./packages.ts";
import { filesAt, type SearchScope, type Source } from "./source.ts";

/** The archives in a folder, and the files that lie in none. */
interface Survey {
  readonly archives: string[];
  readonly files: Source[];
}

/** How many levels below an `-I` folder archives are sought. */
const SURVEY_DEPTH = 4;

export class ArchiveSearch {
  private readonly scope: SearchScope;
  private readonly surveys = new Map<ImporterManifest, Survey>();

  constructor(scope: SearchScope) {
    this.scope = scope;
  }

  /** The files that lie where a module belongs, in the archive of the source that needs it or in one under an `-I` folder. */
  placesOf({ importer, package: own }: Source, module: ModuleUri): Source[] {
    const { archives } = importer;
    if (archives === undefined) return [];
    const roots = [
      ...(own === undefined ? [] : [own.folder]),
      ...(archives.manifest === undefined ? this.roots(importer) : this.surveyOfIncludes(importer).archives),
    ];
    const paths = roots.flatMap((root) => archives.pathsOf(module).flatMap((path) => filesAt(root, path)));
    return paths.map((path) => this.scope.table.file(path, importer));
  }

  /** The archives of a format that does not mark them with a file: those that the inputs lie in, and the `-I` folders. */
  roots(importer: ImporterManifest): string[] {
    const own = this.scope.inputs.flatMap((source) => (source.importer === importer ? [source.package!.folder] : []));
    return [...new Set([...new Set(own), ...this.scope.includeFolders].map((folder) => realpathSync(folder)))];
  }

  /** The files outside any archive that lie beside one of the sources `all` or under an `-I` folder. Any of them may hold any module. */
  looseFiles(all: readonly Source[]): Source[] {
    const users = all.filter(({ importer }) => importer.archives?.manifest !== undefined);
    const folders = new Map(
      users.filter((user) => user.package === undefined).map((user) => [dirname(user.path), user.importer]),
    );
    const beside = [...folders].flatMap(([folder, importer]) => this.survey(folder, importer, 0).files);
    return [
      ...beside,
      ...[...new Set(users.map(({ importer }) => importer))].flatMap((importer) => this.surveyOfIncludes(importer).files),
    ];
  }

  private surveyOfIncludes(importer: ImporterManifest): Survey {
    if (!this.surveys.has(importer)) {
      const found = this.scope.includeFolders.map((folder) => this.survey(folder, importer, SURVEY_DEPTH));
      this.surveys.set(importer, {
        archives: found.flatMap(({ archives }) => archives),
        files: found.flatMap(({ files }) => files),
      });
    }
    return this.surveys.get(importer)!;
  }

  private survey(folder: string, importer: ImporterManifest, depth: number): Survey {
    const archive = packageAbove(folder, importer);
    if (archive !== undefined) return { archives: [archive.folder], files: [] };
    const found: Survey = { archives: [], files: [] };
    for (const path of visibleIn(folder)) {
      const stats = statOf(path);
      if (stats?.isFile() && hasExtension(path, importer)) found.files.push(this.scope.table.file(path, importer));
      else if (stats?.isDirectory() && depth > 0) {
        const { archives, files } = this.survey(path, importer, depth - 1);
        found.archives.push(...archives);
        found.files.push(...files);
      }
    }
    return found;
  }
}

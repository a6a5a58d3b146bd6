/** The inputs of a run, and the folders in which the modules that they need are sought. */

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { ImporterManifest } from "../../importers/importer.ts";
import { hasExtension, statOf } from "../files/file-system.ts";
import { type SourceOptions, UsageError } from "../options.ts";
import { IMPORTERS } from "../registry.ts";
import { named } from "../validation.ts";
import { expand, isBundleOfAny } from "./expansion.ts";
import { lookIn } from "./name-search.ts";
import { type SearchScope, type Source, SourceTable } from "./source.ts";

export class Sources implements SearchScope {
  readonly table = new SourceTable();
  /** In an order that does not depend on the file system. */
  readonly inputs: Source[];
  /** The identities of the folders that were searched for inputs. */
  readonly folders: readonly string[];
  readonly importers: readonly ImporterManifest[];
  readonly includeFolders: readonly string[];
  private readonly inputsByModule = new Map<string, Source[]>();

  constructor({ inputs, from, include = [] }: SourceOptions) {
    this.importers = from === undefined ? IMPORTERS : [named("source format", IMPORTERS, from)];
    this.includeFolders = include;
    for (const folder of include)
      if (!statOf(folder)?.isDirectory()) throw new UsageError(`-I ${folder}: there is no such folder`);
    if (inputs.length === 0) throw new UsageError("name at least one input");
    this.inputs = [...new Set(inputs.flatMap((input) => expand(input, this, from !== undefined)))];
    const searched = inputs.filter((input) => statOf(input)?.isDirectory() && !isBundleOfAny(input, this.importers));
    this.folders = searched.map((folder) => realpathSync(folder));
    for (const source of this.inputs)
      this.inputsByModule.set(source.module, [...(this.inputsByModule.get(source.module) ?? []), source]);
  }

  inputsNamed(module: string, importer: ImporterManifest): Source[] {
    return (this.inputsByModule.get(module) ?? []).filter((source) => source.importer === importer);
  }

  /** Adds a file that a flag names, whatever `--from` says, and gives its identity. */
  addFile(flag: string, path: string): string {
    const importer = IMPORTERS.find((each) => hasExtension(path, each)) ?? IMPORTERS[0]!;
    if (!statOf(path)?.isFile()) throw new UsageError(`${flag} ${path}: there is no such file`);
    const source = this.table.file(path, importer);
    if (!this.inputs.includes(source)) this.inputs.push(source);
    return source.identity;
  }

  /** Adds the modules that are not among the inputs and lie beside `file` or in an `-I` folder. */
  addInputs(file: string, modules: readonly string[]): void {
    const isInput = (name: string): boolean => this.inputs.some((source) => source.module === name || source.name === name);
    for (const module of modules.filter((name) => !isInput(name))) {
      const folders = [dirname(file), ...this.includeFolders, ...new Set(this.inputs.map(({ path }) => dirname(path)))];
      const importers = IMPORTERS.filter(({ archives, bundles }) => archives === undefined && bundles === undefined);
      const [found] = folders.flatMap((folder) =>
        importers.flatMap((importer) => lookIn(this.table, folder, importer, module) ?? []),
      );
      if (found !== undefined) this.inputs.push(found);
    }
  }
}

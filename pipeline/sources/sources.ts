/** Finds source files: those that the inputs name, and those that hold the modules they need. */

import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { ModuleUri } from "../../graph/uri.ts";
import type { ImporterManifest } from "../../importers/importer.ts";
import { COMPRESSIONS, hasExtension, readText, statOf, uncompressedName, visibleIn } from "../files/file-system.ts";
import { OWNERSHIP_FILE } from "../files/output.ts";
import { isBundle, isDatabase, modulesAt } from "../files/shelves.ts";
import { filesUnder } from "../files/tree-files.ts";
import { type SourceOptions, UsageError } from "../options.ts";
import { IMPORTERS } from "../registry.ts";
import { named } from "../validation.ts";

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

interface Package {
  readonly folder: string;
  readonly root: string;
}

/** The archives in a folder, and the files that lie in none. */
interface Survey {
  readonly archives: string[];
  readonly files: Source[];
}

/** How many levels below an `-I` folder archives are sought. */
const SURVEY_DEPTH = 4;

export class Sources {
  /** In an order that does not depend on the file system. */
  readonly inputs: Source[];
  /** The identities of the folders that were searched. */
  readonly folders: string[] = [];
  private readonly importers: readonly ImporterManifest[];
  private readonly includeFolders: readonly string[];
  private readonly known = new Map<string, Source>();
  private readonly surveys = new Map<ImporterManifest, Survey>();
  private readonly shelved = new Map<string, Source[]>();
  private readonly inputsByModule = new Map<string, Source[]>();

  constructor({ inputs, from, include = [] }: SourceOptions) {
    this.importers = from === undefined ? IMPORTERS : [named("source format", IMPORTERS, from)];
    this.includeFolders = include;
    for (const folder of include)
      if (!statOf(folder)?.isDirectory()) throw new UsageError(`-I ${folder}: there is no such folder`);
    if (inputs.length === 0) throw new UsageError("name at least one input");
    this.inputs = [...new Set(inputs.flatMap((input) => this.expand(input, from !== undefined)))];
    for (const source of this.inputs)
      this.inputsByModule.set(source.module, [...(this.inputsByModule.get(source.module) ?? []), source]);
  }

  /** Looks beside the file or in its package, then among the inputs, then in the `-I` folders. A text says why there is none. */
  resolve(user: Source, module: string): Source | string {
    const { importer } = user;
    if (importer.pathsOf !== undefined) return this.seek(user, module);
    const inputs = (this.inputsByModule.get(module) ?? []).filter((source) => source.importer === importer);
    let found =
      this.lookIn(user.package?.folder ?? dirname(user.path), importer, module) ?? (inputs.length === 1 ? inputs[0] : undefined);
    for (const folder of this.includeFolders) found ??= this.lookIn(folder, importer, module);
    if (found !== undefined) return found;
    if (inputs.length > 1)
      return `module ${module} is ambiguous between ${inputs.map(({ path }) => path).join(" and ")}; choose a folder with -I`;
    if (importer.packages !== undefined)
      return `module ${module} is missing: give its package as an input, or name the package's folder with -I`;
    return `module ${module} is missing: put ${module}${importer.extension} beside this file, or name its folder with -I`;
  }

  /** Adds a file that a flag names, whatever `--from` says, and gives its identity. */
  addFile(flag: string, path: string): string {
    const importer = IMPORTERS.find((each) => hasExtension(path, each)) ?? IMPORTERS[0]!;
    if (!statOf(path)?.isFile()) throw new UsageError(`${flag} ${path}: there is no such file`);
    const source = this.source(path, importer);
    if (!this.inputs.includes(source)) this.inputs.push(source);
    return source.identity;
  }

  /** Adds the modules that are not among the inputs and lie beside `file` or in an `-I` folder. */
  addInputs(file: string, modules: readonly string[]): void {
    for (const module of modules.filter(
      (name) => !this.inputs.some((source) => source.module === name || source.name === name),
    )) {
      const folders = [dirname(file), ...this.includeFolders, ...new Set(this.inputs.map(({ path }) => dirname(path)))];
      const importers = IMPORTERS.filter(({ archives, bundles }) => archives === undefined && bundles === undefined);
      const [found] = folders.flatMap((folder) => importers.flatMap((importer) => this.lookIn(folder, importer, module) ?? []));
      if (found !== undefined) this.inputs.push(found);
    }
  }

  /** The files that lie where a module belongs, in the archive of `user` or in one under an `-I` folder. */
  placesOf({ importer, package: own }: Source, module: ModuleUri): Source[] {
    const { archives } = importer;
    if (archives === undefined) return [];
    const roots = [
      ...(own === undefined ? [] : [own.folder]),
      ...(archives.manifest === undefined ? this.roots(importer) : this.under(importer).archives),
    ];
    const paths = roots.flatMap((root) =>
      archives.pathsOf(module).flatMap((path) => COMPRESSIONS.map((suffix) => join(root, path + suffix))),
    );
    return paths.filter((path) => statOf(path)?.isFile()).map((path) => this.source(path, importer));
  }

  /** Looks on the shelf of `user`, then among the inputs, then beside that shelf, then under the `-I` folders. */
  bundleNamed(user: Source, module: string): Source | undefined {
    const { importer, path } = user;
    const inFolder = (folder: string, deep: boolean): Source[] => {
      const key = `${deep} ${folder}`;
      if (!this.shelved.has(key)) {
        const paths = deep ? this.search(folder, new Set(), false) : visibleIn(folder);
        this.shelved.set(
          key,
          paths.filter((each) => this.holdsBundles(each, importer)).flatMap((each) => this.bundlesAt(each, importer)),
        );
      }
      return this.shelved.get(key)!;
    };
    const among = (sources: readonly Source[]): Source | undefined =>
      sources.find((each) => each.module === module && each.importer === importer);
    const sibling = join(dirname(path), module);
    const near = statOf(path)?.isFile()
      ? path
      : !/[/\\\0]/.test(module) && isBundle(sibling, importer.bundles!)
        ? sibling
        : undefined;
    let found = among(near === undefined ? [] : this.bundlesAt(near, importer)) ?? among(this.inputsByModule.get(module) ?? []);
    found ??= among(inFolder(dirname(path), false));
    for (const folder of this.includeFolders) found ??= among(inFolder(folder, true));
    return found;
  }

  /** For a format whose archives have no manifest: those of the inputs, and the `-I` folders. */
  roots(importer: ImporterManifest): string[] {
    const own = this.inputs.flatMap((source) => (source.importer === importer ? [source.package!.folder] : []));
    return [...new Set([...new Set(own), ...this.includeFolders].map((folder) => realpathSync(folder)))];
  }

  /** The files outside any archive that lie beside some of `users` or under an `-I` folder. Any of them may hold any module. */
  looseFiles(all: readonly Source[]): Source[] {
    const users = all.filter(({ importer }) => importer.archives?.manifest !== undefined);
    const folders = new Map(
      users.filter((user) => user.package === undefined).map((user) => [dirname(user.path), user.importer]),
    );
    const beside = [...folders].flatMap(([folder, importer]) => this.survey(folder, importer, 0).files);
    return [...beside, ...[...new Set(users.map(({ importer }) => importer))].flatMap((importer) => this.under(importer).files)];
  }

  private under(importer: ImporterManifest): Survey {
    if (!this.surveys.has(importer)) {
      const found = this.includeFolders.map((folder) => this.survey(folder, importer, SURVEY_DEPTH));
      this.surveys.set(importer, {
        archives: found.flatMap(({ archives }) => archives),
        files: found.flatMap(({ files }) => files),
      });
    }
    return this.surveys.get(importer)!;
  }

  private survey(folder: string, importer: ImporterManifest, depth: number): Survey {
    const archive = this.packageAbove(folder, importer);
    if (archive !== undefined) return { archives: [archive.folder], files: [] };
    const found: Survey = { archives: [], files: [] };
    for (const path of visibleIn(folder)) {
      const stats = statOf(path);
      if (stats?.isFile() && hasExtension(path, importer)) found.files.push(this.source(path, importer));
      else if (stats?.isDirectory() && depth > 0) {
        const { archives, files } = this.survey(path, importer, depth - 1);
        found.archives.push(...archives);
        found.files.push(...files);
      }
    }
    return found;
  }

  /** For a format that says where its modules may lie. None is sought above the folder of its user's folder. */
  private seek({ importer, path }: Source, module: string): Source | string {
    const names = importer.pathsOf!(module, () => []);
    const inFolder = (folder: string, nested: boolean): Source | undefined => {
      const paths = importer.pathsOf!(module, () => visibleIn(folder).map((each) => basename(each))).filter(
        (each) => !nested || each.includes("/"),
      );
      const files = paths
        .filter((each) => !each.split("/").includes(".."))
        .flatMap((each) => COMPRESSIONS.map((suffix) => join(folder, each + suffix)));
      const file = files.find((each) => statOf(each)?.isFile());
      return file === undefined ? undefined : this.source(file, importer);
    };
    const inputs = names.flatMap((name) => this.inputsByModule.get(name) ?? []).filter((source) => source.importer === importer);
    const { homeVariable } = importer;
    const home = homeVariable === undefined ? undefined : process.env[homeVariable];
    let found = inFolder(dirname(path), false);
    if (home) found ??= inFolder(home, false);
    found ??= inFolder(join(dirname(path), ".."), true) ?? inputs[0];
    for (const folder of this.includeFolders) found ??= inFolder(folder, false);
    if (names[0]!.split("/").includes(".."))
      return `${names[0]} is not sought, as its path leads out of its folder; shorten it, and use -I`;
    const root = homeVariable === undefined ? "its folder or its repository with -I" : `its root with -I or $${homeVariable}`;
    return found ?? `${names[0]} is missing: put it beside this file, or name ${root}`;
  }

  private lookIn(folder: string, importer: ImporterManifest, module: string): Source | undefined {
    if (/[/\\\0]/.test(module)) return undefined;
    let stem = module;
    if (importer.packages !== undefined) {
      const root = this.packageAt(folder, importer)?.root;
      if (root !== undefined && !module.startsWith(`${root}.`)) return undefined;
      // Without a manifest, the first step of a module's path is taken for the root.
      stem = module.slice(root === undefined ? module.indexOf(".") + 1 : root.length + 1).replaceAll(".", sep);
    }
    const path = COMPRESSIONS.map((suffix) => join(folder, stem + importer.extension + suffix)).find((file) =>
      statOf(file)?.isFile(),
    );
    return path === undefined ? undefined : this.source(path, importer);
  }

  private expand(input: string, formatGiven: boolean): Source[] {
    const stats = statOf(input);
    if (stats === undefined) throw new UsageError(`${input}: there is no such file or folder`);
    const extensions = this.importers.map(({ extension }) => extension).join(" or ");
    const isArchive = (path: string): boolean => /\.(tar|tgz|zip|mar)$/i.test(uncompressedName(path));
    if (stats.isDirectory()) {
      const paths = this.search(input, new Set());
      const found = paths.flatMap((path) => this.importerFor(path).flatMap((importer) => this.sourcesAt(path, importer)));
      const archive = paths.find(isArchive);
      if (found.length === 0)
        throw new UsageError(`${input} holds no ${extensions} file${archive ? `; unpack ${archive} first` : ""}`);
      return found;
    }
    if (!stats.isFile()) throw new UsageError(`${input} is neither a file nor a folder`);
    if (isArchive(input)) throw new UsageError(`${input} is an archive; unpack it first`);
    const [importer] = formatGiven ? this.importers : this.importerFor(input);
    if (importer === undefined) throw new UsageError(`${input} does not end in ${extensions}; name its format with --from`);
    return this.sourcesAt(input, importer);
  }

  private sourcesAt(path: string, importer: ImporterManifest): Source[] {
    return importer.bundles === undefined ? [this.source(path, importer)] : this.bundlesAt(path, importer);
  }

  private holdsBundles(path: string, importer: ImporterManifest): boolean {
    const { bundles } = importer;
    return bundles !== undefined && (hasExtension(path, importer) && isDatabase(path) ? true : isBundle(path, bundles));
  }

  private bundlesAt(path: string, importer: ImporterManifest): Source[] {
    const identity = realpathSync(path);
    if (!this.shelved.has(identity)) {
      const modules = modulesAt(identity, importer.bundles!);
      this.shelved.set(
        identity,
        modules.map(({ module, size }) => ({ path, identity, importer, module, name: module, size, package: undefined })),
      );
    }
    return this.shelved.get(identity)!;
  }

  private importerFor(path: string): ImporterManifest[] {
    return this.importers.filter((importer) =>
      importer.bundles ? this.holdsBundles(path, importer) : hasExtension(path, importer),
    );
  }

  /** Passes over what is hidden, and over our own output. */
  private search(folder: string, visited: Set<string>, isInput = true): string[] {
    const identity = realpathSync(folder);
    if (this.importers.some(({ bundles }) => bundles !== undefined && isBundle(folder, bundles))) return [folder];
    if (visited.has(identity) || (visited.size > 0 && existsSync(join(folder, OWNERSHIP_FILE)))) return [];
    if (visited.size === 0 && isInput) this.folders.push(identity);
    visited.add(identity);
    return visibleIn(folder).flatMap((path) => {
      const stats = statOf(path);
      // A dangling link is kept, to be reported as a file that cannot be read.
      return stats?.isDirectory() ? this.search(path, visited, isInput) : stats === undefined || stats.isFile() ? [path] : [];
    });
  }

  private source(path: string, importer: ImporterManifest): Source {
    const folder = realpathSync(dirname(path));
    const identity = join(folder, basename(path));
    let source = this.known.get(identity);
    if (source === undefined) {
      const plain = uncompressedName(path);
      const whole = hasExtension(path, importer) && plain.length > importer.extension.length;
      const isFurther = Object.values(importer.furtherExtensions ?? {}).some((extensions) =>
        extensions.some((each) => plain.endsWith(each)),
      );
      const stem = isFurther ? plain : whole ? plain.slice(0, -importer.extension.length) : plain.replace(/(?<=.)\.[^.]*$/s, "");
      const inPackage = this.treeAbove(folder, stem, importer) ?? this.packageAbove(dirname(path), importer);
      const steps = inPackage === undefined ? [] : relative(realpathSync(inPackage.folder), folder).split(sep).filter(Boolean);
      const name = importer.archives === undefined ? [...steps, stem].join(".") : [...steps, stem + importer.extension].join("/");
      const module = inPackage === undefined || importer.archives !== undefined ? name : `${inPackage.root}.${name}`;
      source = { path, identity, importer, module, name, size: statOf(path)?.size ?? 0, package: inPackage };
      this.known.set(identity, source);
    }
    return source;
  }

  private treeAbove(folder: string, stem: string, { archives }: ImporterManifest): Package | undefined {
    const above = (count: number): string => join(folder, ...Array.from({ length: count - 1 }, () => ".."));
    const depth = archives?.tree?.depthOf([...folder.split(sep).filter(Boolean), stem], (count) => filesUnder(above(count)));
    return depth === undefined ? undefined : { folder: above(depth), root: "" };
  }

  private packageAt(folder: string, { packages, archives }: ImporterManifest): Package | undefined {
    if (archives !== undefined)
      return archives.manifest === undefined || statOf(join(folder, archives.manifest))?.isFile()
        ? { folder, root: "" }
        : undefined;
    const manifest = packages && join(folder, packages.manifest);
    const root = manifest && statOf(manifest)?.isFile() ? packages.rootOf(readText(manifest)) : undefined;
    return root === undefined ? undefined : { folder, root };
  }

  private packageAbove(start: string, importer: ImporterManifest): Package | undefined {
    for (let folder = start; (importer.packages ?? importer.archives) !== undefined; folder = join(folder, "..")) {
      const found = this.packageAt(folder, importer);
      if (found !== undefined || realpathSync(folder) === realpathSync(join(folder, ".."))) return found;
    }
    return undefined;
  }
}

/** The shape of every importer: the bytes of one file in, its modules out. */
import type { Manifest, OwnOptions, Settings } from "../graph/manifest.ts";
import type { SourceMap } from "../graph/outline.ts";
import type { Finding, Place } from "../graph/problem.ts";
import type { Term } from "../graph/terms.ts";
import type { Theory } from "../graph/theory.ts";
import type { ModuleUri } from "../graph/uri.ts";

/** A stream of UTF-8 without a byte-order mark: fills `buffer` from `offset` on and returns the count, which is 0 at the end. */
export type ByteSource = (buffer: Uint8Array, offset: number) => number;

/** The values of the importers' options. An importer reads its own with `manifest.options.valuesIn`. */
export interface ImportOptions extends Settings {
  /** For each of these declarations, the importer is to say where its subterms stand. */
  readonly locate?: readonly number[];
  /** The run only writes the file back in its own format. It is set only for a file that the manifest calls `isInterpreted`. */
  readonly isCopied?: boolean;
}

export interface Imported {
  /** If the format names modules by their files, their URIs are relative. It includes every module that it mentions. */
  readonly theory: Theory;
  readonly sourceMap: SourceMap;
  readonly findings: readonly Finding[];
  /** Modules that it can do without. Those that are found join the library. */
  readonly wants?: readonly ModuleUri[];
  /** The source is known to leave things out, so a reference that dangles is only a warning. */
  readonly incomplete?: boolean;
  /** For each declaration in `locate`: where each binding first starts, and where the argument of each application does. */
  readonly sites: ReadonlyMap<number, ReadonlyMap<Term, Place>>;
}

/** It says how the files of a format are recognised, and where those that a module needs are found. */
export interface ImporterManifest extends Manifest<Importer> {
  readonly options?: OwnOptions;
  /** The target that `proofmill init` proposes for such a library, if not the default one. */
  readonly usualTarget?: string;
  /** Whether reading the file at a path in its archive drops something that a mere copy must keep. */
  isInterpreted?(path: string): boolean;
  /** With its dot. Unless there are archives, the file `m.ext` holds the module `m`. */
  readonly extension: string;
  /** Those of further files, whose modules have the extension in their names. Only `inputs` are sought in a folder that is an input. */
  readonly furtherExtensions?: { readonly inputs: readonly string[]; readonly needed: readonly string[] };
  /** The variable of the environment that names one more folder to look in. */
  readonly homeVariable?: string;
  /** Where a module may lie, below a folder with the subfolders `folders`. The folder above a file's own is searched too. */
  pathsOf?(module: string, folders: () => readonly string[]): string[];
  /** For a format whose modules are named by their path in a package: the package's manifest, and the root that its text names. */
  readonly packages?: { readonly manifest: string; rootOf(text: string): string | undefined };
  /** For a format whose files state their modules' URIs. */
  readonly archives?: Archives;
  /** For a format whose modules are bundles of named parts. */
  readonly bundles?: BundleLayout;
}

export interface Importer extends ImporterManifest {
  /** For a format with archives, `name` is the file's path in its archive; for any other, that of the module. */
  read?(source: ByteSource, name: string, options: ImportOptions, tree?: Tree): Imported[];
  /** In place of `read`, for a format with bundles. */
  readonly bundles?: Bundles;
}

/** A bundle is a folder with the module's name, or rows of an SQLite file that has the importer's extension. */
export interface BundleLayout {
  /** The table, and its columns. A body may be compressed with XZ or Zstandard. */
  readonly table: { readonly name: string; readonly module: string; readonly part: string; readonly body: string };
  /** A bundle has one of these parts. Without any, it only adds to a bundle that lies elsewhere. */
  readonly marks: readonly string[];
  /** Those whose files are read. */
  readonly folders: readonly string[];
  nameOf(module: ModuleUri): string;
  /** The message for a module that is not to be found. */
  missing(name: string): string;
  /** The table whose one row tells of the build that wrote a database. A database may lack it. */
  readonly builds: { readonly table: string; readonly columns: readonly string[]; read(row: Row): Build };
}

export type Row = Readonly<Record<string, unknown>>;

/** One run of a prover, which has written one database. Bundles fit together only if their builds do. */
export interface Build {
  readonly name: string;
  /** What later builds know it by. It has none if nothing can be built on it. */
  readonly id: string | undefined;
  /** The builds that it was made on, the nearest first. */
  readonly ancestors: readonly { readonly id: string; readonly name: string | undefined }[];
  /** If it has failed: the prover's record of the errors, which may be empty or compressed. */
  readonly errors?: Uint8Array;
}

export interface Bundles extends BundleLayout {
  summarise(name: string, parts: Parts): Promise<Summary>;
  /** The summaries are the module's own, and then those of its ancestors. */
  read(parts: Parts, summaries: readonly Summary[]): Promise<Imported>;
  /** The one message for an obstacle. `lost` are the further modules that are not read, as they need those that it concerns. */
  explain(obstacle: Obstacle, modules: readonly string[], lost: readonly string[]): string;
}

/** Why some bundles cannot be read, though each may be well formed. */
export type Obstacle =
  /** Their build has failed before it finished them. `errors` is the build's record, unpacked. */
  | { readonly kind: "failed"; readonly build: Build; readonly errors: Buffer }
  /** Their build was not told to write out what we read. */
  | { readonly kind: "unexported" }
  /** The databases of these ancestors of their build are not to be found. `rival` is one of another build, in the place of one. */
  | { readonly kind: "ancestors"; readonly missing: Build["ancestors"]; readonly rival: string | undefined }
  /** The database `rival` has modules of the same names, from another build, and those are read. */
  | { readonly kind: "twice"; readonly rival: string };

export interface Parts {
  readonly names: readonly string[];
  read(name: string): Promise<Buffer | undefined>;
}

/** What reading the modules that depend on one needs to know of it. */
export interface Summary {
  readonly name: string;
  readonly requires: readonly string[];
  readonly notes: readonly string[];
  /** The bundle has at most the names of its declarations. */
  readonly isUnexported?: true;
}

export interface Archives {
  /** The file that marks the root of an archive. Without it and without a tree, any folder is one. */
  readonly manifest?: string;
  /** Where in an archive a module may lie. */
  pathsOf(module: ModuleUri): string[];
  /** For a format in which a module is a file together with the folder of the same name. */
  readonly tree?: {
    /** How many of the last steps of a file's path, without its extension, lie in the archive. */
    depthOf(steps: readonly string[], above: (count: number) => Files): number;
    /** What reading any module needs to know of all the others. The indexes of several archives are joined. */
    indexOf(files: Files): string;
    /** Whether a file of the folder matters. */
    reads(name: string): boolean;
  };
}

/** The files below a folder. A file's path is without its `.gz`. */
export interface Files {
  /** In order. `folder` is empty or ends in a slash, and so do the names of folders. */
  list(folder: string): readonly string[];
  text(path: string): string | undefined;
  /** Whether the file is there. */
  read(path: string, use: (source: ByteSource) => void): boolean;
}

/** An importer may read only the module's own folder: nothing else is part of the unit's key. */
export interface Tree {
  readonly files: Files;
  readonly index: string;
}

/** What an exporter is told in a linked run, where each package has only its own modules and refers to those of others. */

import type { ModuleUri } from "../graph/uri.ts";

/**
 * The start of a note which says that the theory cannot be written unless a module of another package changes. The reason follows.
 * The theory's package then gets copies of its own of all that it needs.
 */
export const NEEDS_COPIES = "needs copies: ";

export interface LinkedPackage {
  /** As `ModuleInfo.package` has it. */
  readonly name: string;
  /** From the top of the output. A shell and Make take it as it is. */
  readonly folder: string;
}

/** For `finish`: the other packages that the package at hand refers to. */
export interface Links {
  /** All those with a module that one of its own depends on, directly or not. Each has the meta-theories of its modules. */
  readonly below: readonly (LinkedPackage & { readonly logics: ReadonlySet<ModuleUri> })[];
  /** The name of the package that a module is written in, if any is. */
  packageOf(uri: ModuleUri): string | undefined;
}

/** The path to a package from the folder of another. */
export const pathTo = ({ folder }: LinkedPackage): string => `../../${folder}`;

/** A module that the target's own tool is to check. */
export interface CheckedModule {
  readonly package: LinkedPackage;
  readonly meta: ModuleUri;
  /** The other packages that it depends on, directly or not. */
  readonly below: readonly LinkedPackage[];
  /** Those that the judge gives for the user's options. */
  readonly flags: readonly string[];
}

/** How the target's own tool checks one file of a linked output, once it has checked the files that this one needs. */
export interface FileChecking {
  /** The extensions of the files to check, and of the file that a successful check leaves beside each. */
  readonly source: string;
  readonly product: string;
  /** A shell command for the top of the output. `stem` is the file's path from there, without the extension. */
  command(stem: string, module: CheckedModule): string;
}

/** The shape of every exporter: one theory in, its files out; and then the files that make a package of them all. */

import type { ByteWriter } from "../graph/bytes.ts";
import type { Manifest } from "../graph/manifest.ts";
import type { Finding } from "../graph/problem.ts";
import type { Lookup, Theory } from "../graph/theory.ts";
import type { Finder } from "../graph/theory-graph.ts";
import type { ModuleUri } from "../graph/uri.ts";
import type { Judge } from "./judge.ts";
import type { FileChecking, Links } from "./links.ts";

export interface Output {
  /** Opens a file by its path in the package. An `.xz` is compressed. What several theories write to one path is joined. */
  file(path: string): ByteWriter;
}

export interface ModuleInfo {
  readonly uri: ModuleUri;
  readonly meta: ModuleUri;
  /** Unique in the package, and spelt by the exporter's `moduleName`. */
  readonly name: string;
  /** Only in a linked run: the package that it is written in. No two packages have names that `moduleName` spells alike. */
  readonly package?: string | undefined;
  /** The theories that it includes directly, each after those that it depends on. */
  readonly includes: readonly ModuleUri[];
  /** For `finish`: what writing the module has noted. */
  readonly notes?: readonly string[] | undefined;
}

export interface ExportContext extends Output {
  readonly packageName: string;
  /** Whether large repeated subterms are to be written once. */
  readonly sharing: boolean;
  readonly lookup: Lookup;
  /** The same, for a theory whose references may dangle. */
  readonly find: Finder;
  /** The steps that a kernel may spend on one declaration, to find out whether the target will accept it. */
  readonly budget: number;
  /** A stage has made the theory, so nobody's spelling of it is to be kept. */
  readonly translated?: boolean | undefined;
  /** Given if nothing vouches for what the stage has made: the steps that one declaration may take the target's own checker. */
  readonly targetBudget?: number | undefined;
  /** The files are for `--prover`, and not for the user. */
  readonly forProver?: boolean | undefined;
  note(text: string): void;
  /** Of the theory at hand, or one that it depends on. */
  module(uri: ModuleUri): ModuleInfo;
  /** The theory's constants that other theories have rules for, each with the numbers of arguments in those rules. */
  readonly furtherRules: ReadonlyMap<string, readonly number[]>;
}

/** How the declarations without a body are told in a target's files. The patterns are global, and match within a line. */
export interface PostulateSyntax {
  /** The files that hold declarations, by their paths. */
  readonly files: RegExp;
  /** It matches once for each postulate; or, if there is a pattern for `bodies`, once for each declaration. */
  readonly declarations: RegExp;
  readonly bodies?: RegExp;
  /** How many a file may have besides the theory's undefined constants: what the target can only write as a postulate. */
  further?(theory: Theory, context: ExportContext, path: string): number;
}

export interface ExporterManifest extends Manifest<Exporter> {
  /** The meta-theories of what it can write. */
  readonly logics: readonly ModuleUri[];
  /** The target's own tool, which `checkers` of a configuration can name. */
  readonly judge?: Judge;
  /** Its checker types rewrite rules as our kernel does, and so may refuse one that the source's checker has accepted. */
  readonly isStrict?: boolean;
}

export interface Exporter extends ExporterManifest {
  /** The pipeline counts the postulates in the bytes that `write` gives, and refuses a file that has too many. */
  readonly postulates: PostulateSyntax;
  /** A name that is legal both as a module and as a file. The pipeline tells apart modules for which it is the same. */
  moduleName(name: string): string;
  /** The target knows a module by its name alone, so linked packages may not have two of one name between them. */
  readonly isFlat?: boolean;
  readonly checking?: FileChecking;
  /**
   * Writes a theory that is closed: gaps stand for what was left out, and nothing needs them. An error among the findings says
   * that the target cannot express a declaration. The files are then discarded, and the theory comes back without it, unless
   * every error says that the declaration `isWritten` as an axiom.
   */
  write(theory: Theory, context: ExportContext): Finding[];
  /** Writes what the package needs besides its theories. The modules are in dependency order. A linked package has `links`. */
  finish(packageName: string, modules: readonly ModuleInfo[], output: Output, links?: Links): void;
}

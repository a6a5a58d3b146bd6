/** What the pipeline needs to know of a logic. */

import type { AssumptionKind } from "../graph/assumptions.ts";
import type { Elaboration } from "../graph/elaboration.ts";
import type { Manifest, OwnOptions, Settings } from "../graph/manifest.ts";
import type { Finding } from "../graph/problem.ts";
import type { Term } from "../graph/terms.ts";
import type { Constant, Declaration, Lookup, Theory } from "../graph/theory.ts";
import type { Finder } from "../graph/theory-graph.ts";
import type { ModuleUri } from "../graph/uri.ts";
import type { Origin } from "../graph/well-formedness.ts";
import type { Display, Displayer } from "./display.ts";

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** What the directives ask to have printed. */
  readonly answers: readonly { readonly declaration: number; readonly text: string }[];
}

/**
 * The values of the logics' `options`, with the limits of a check. A variant of a logic, such as that with η, is told by the
 * theory's meta-theory.
 */
export interface CheckOptions extends Settings {
  /** The steps that one declaration may take. */
  readonly budget: number;
}

export type Selection = (declaration: Declaration, position: number) => boolean;

/** The standing of a declaration: what its logic knows of it that the symbols which it mentions do not tell. */
export interface Standing {
  /** Its position in its theory. */
  readonly declaration: number;
  /**
   * What a reader takes it for. A `notion` is a constant that has no definition and is not taken for an assumption, in a logic
   * where that is only a guess.
   */
  readonly role?: "theorem" | "notion";
  /** It is an assumption of this kind. */
  readonly assumes?: AssumptionKind;
  /** Why it is one, as a clause: "its proof is admitted". The report has each reason, as a warning if the kind leaves it `ok`. */
  readonly reason?: string;
  /** Declarations that it rests on without mentioning them, each by its top-level module and its position there. */
  readonly relies?: readonly Origin[];
  /** The same by name, for a proof that was not recorded: each constant's name behind that of its module and a dot. */
  readonly cites?: readonly string[];
}

export interface CheckedFirst {
  /** The mark of a constant that has no proof of its own: the views about the theories around it vouch for it. */
  readonly vouched: string;
  /** The meta-theory to which a source that is `incomplete` must be taken before the kernel can read it. */
  readonly settled: ModuleUri;
}

export interface LogicManifest extends Manifest<Logic> {
  /** The meta-theories that name it. */
  readonly metaTheories: readonly ModuleUri[];
  /** The options of its kernel. */
  readonly options?: OwnOptions;
  /** The options that say, when a library is read, which variant of the logic it is in. */
  readonly variantOptions?: OwnOptions;
  /** The meta-theory of that variant, for a module to which its importer has given `meta`. */
  variantOf?(meta: ModuleUri, settings: Settings): ModuleUri;
  /** What the ledger calls `check`, when that has run with these options. A logic has this exactly if it has `check`. */
  kernelName?(options: CheckOptions): string;
  /** Its kernel checks the module system too, and runs on the source, before any stage has translated that. */
  readonly checkedFirst?: CheckedFirst;
  /** The whole logic has `standingsOf`. */
  readonly hasStandings?: boolean;
  /** The whole logic has `impliedUses`. */
  readonly hasImpliedUses?: boolean;
  /** Its theories use the module system, so only the theory graph can tell what a name in them means. */
  readonly modular?: boolean;
  /** Its libraries may refer to what is not at hand. Unless they are checked, they are written back as they were read, faults included. */
  readonly open?: boolean;
  /** It has rewrite rules, so a declaration may need a module although it mentions nothing of it. */
  readonly rewrites?: boolean;
  /** The marks of a header that binds whatever includes its theory, although nothing mentions it. */
  readonly bindingMarks?: readonly string[];
  /** Its theories declare nothing of their own, and only put other modules together. */
  readonly assembles?: boolean;
  /** Its theories are prose, and no part of the theory graph. */
  readonly narrates?: boolean;
  /** It has no propositions of its own, so its standings can only guess which constants are axioms. */
  readonly guessesAxioms?: boolean;
  /** A constant as an axiom. */
  withoutProof(constant: Constant): Constant;
}

export interface Logic extends LogicManifest {
  /** Spells out what a stored theory only implies, before it is examined. */
  elaborate?(theory: Theory, find: Finder): Elaboration;
  /** Checks the declarations that are `selected`, and takes the others on trust. A logic without it is checked after a translation. */
  check?(theory: Theory, lookup: Lookup, options: CheckOptions, selected: Selection, find: Finder): CheckResult;
  /** The standings of those declarations of a theory that have any. The theory comes without its opaque proofs. */
  standingsOf?(theory: Theory, find: Finder): Standing[];
  /** Gives the constants that a term of the theory uses although no symbol in it names them. */
  impliedUses?(theory: Theory, find: Finder): (term: Term) => Origin[];
  /** Shows the declarations of a theory as the logic's own users read them. */
  display?(theory: Theory, find: Finder, display: Display): Displayer;
}

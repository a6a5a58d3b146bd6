/** What the pipeline needs to know of a logic. */
import type { Elaboration } from "../graph/elaboration.ts";
import type { Finding } from "../graph/problem.ts";
import type { Terms } from "../graph/terms.ts";
import type { Constant, Declaration, Lookup, Theory } from "../graph/theory.ts";
import type { Finder } from "../graph/theory-graph.ts";
import type { ModuleUri } from "../graph/uri.ts";
import type { Display, Displayer } from "./display.ts";
import type { KernelOptions } from "./lambda-pi/kernel/options.ts";
import type { TargetLimit } from "./lambda-pi/models/eager-cost.ts";

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** What the directives ask to have printed. */
  readonly answers: readonly { readonly declaration: number; readonly text: string }[];
}

/** A variant of a logic, such as that with η, is told by the theory's meta-theory and not by an option. */
export type CheckOptions = Omit<KernelOptions, "eta" | "strategy"> & TargetLimit;

export type Selection = (declaration: Declaration, position: number) => boolean;

/** What a constant is to a reader, if it is more than a symbol or a definition. */
export type Role = "theorem" | "axiom" | "sealed";

export interface Logic {
  /** The meta-theories that name it. */
  readonly metaTheories: readonly ModuleUri[];
  /** Its theories use the module system, so only the theory graph can tell what a name in them means. */
  readonly modular?: boolean;
  /** Its libraries may refer to what is not at hand. Unless they are checked, they are written back as they were read, faults included. */
  readonly open?: boolean;
  /** Spells out what a stored theory only implies, before it is examined. */
  elaborate?(theory: Theory, find: Finder): Elaboration;
  /** Checks the declarations that are `selected`, and takes the others on trust. A logic without it is checked after a translation. */
  check?(theory: Theory, lookup: Lookup, options: CheckOptions, selected: Selection): CheckResult;
  /** The meta-theory that adds η-conversion to one of them. */
  withEta?(meta: ModuleUri): ModuleUri;
  roleOf?(terms: Terms, constant: Constant): Role | undefined;
  /** What a proof that was not recorded is known to use: the names of constants, each behind that of its module and a dot. */
  citedBy?(theory: Theory, constant: Constant): readonly string[] | undefined;
  /** The URIs under which the definition that a module type hides may be found. */
  behindSeal?(uri: string): string[];
  /** Shows the declarations of a theory as the logic's own users read them. */
  display?(theory: Theory, find: Finder, display: Display): Displayer;
  /** A constant as an axiom. */
  withoutProof(constant: Constant): Constant;
}

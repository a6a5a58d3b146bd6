/** The options of the operations, which the command line's flags mirror, and the error for wrong ones. */

import type { ImporterOptions, KernelOptions, StageOptions, VariantOptions } from "./registry.ts";

/** Options that make no sense. Nothing has been converted. */
export class UsageError extends Error {
  /** Each line of the message starts with a file and a line. */
  isPlaced?: boolean;
}

export interface RunOptions {
  /** The folder of the store. Default: `.proofmill`. */
  readonly store?: string;
  /** The number of worker threads. Default: the number of processors. */
  readonly jobs?: number | undefined;
  /** The megabytes that the process may use. A unit that needs more fails. Default: no limit. */
  readonly memory?: number | undefined;
  /** A file to write the report to, as JSON. */
  readonly report?: string;
  /** Names the library in URIs and in the target's package. Default: `main`. */
  readonly package?: string;
  /** Only these declarations or modules, and what they need. */
  readonly only?: readonly string[];
  /** Called whenever a unit of work is planned or finished. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface SourceOptions extends VariantOptions, ImporterOptions {
  /** Files, or folders to search. */
  readonly inputs: readonly string[];
  /** The source format. Default: by each file's extension. */
  readonly from?: string;
  /** Further folders in which to look for the modules that the inputs need. */
  readonly include?: readonly string[];
}

/** The options that the stages and the logics declare, and the budget that they all keep to. */
export interface KernelFlags extends KernelOptions, StageOptions {
  /** The steps that checking one declaration may take. */
  readonly budget?: number;
}

export interface TargetOptions {
  /** The target formats. */
  readonly to: readonly string[];
  /** Each target is written to the folder of its name in this one. */
  readonly out: string;
  /** Optional stages to pass through, in order. */
  readonly via?: readonly string[];
  /** A file that gives images for constants. The library is translated along that view. */
  readonly map?: string;
  /** The file of parameters for the stage in `via` that takes them. */
  readonly parameters?: string;
  /** Write large repeated subterms once. Default: true. */
  readonly sharing?: boolean;
  /** Type-check first, and write only what passes. A proof that fails is written as an axiom. */
  readonly check?: boolean;
}

export interface ConvertOptions extends RunOptions, SourceOptions, TargetOptions, KernelFlags {}
export interface CheckOptions extends RunOptions, SourceOptions, KernelFlags {
  /** A file that gives images for constants. It is checked as a view, and the library is checked after translation along it. */
  readonly map?: string;
  /** Provers for the obligations and conjectures of TPTP problems, to be tried in turn: `cvc5`, `eprover-ho`, or a command. */
  readonly prover?: string | readonly string[];
  /** The seconds that a prover has for one goal. Default: 5. */
  readonly proverTime?: number;
  /** Called with each answer to a directive of an input, such as `#EVAL`, in order. */
  readonly onAnswer?: (answer: string) => void;
}
export interface ImportOptions extends RunOptions, SourceOptions, KernelFlags {
  /** Type-check too. */
  readonly check?: boolean;
}
export interface ExportOptions extends RunOptions, TargetOptions, KernelFlags {}

export interface TraceOptions extends Pick<RunOptions, "jobs" | "onProgress"> {
  /** Logical names, or prefixes of them. With `project` they are optional, and narrow it. */
  readonly libraries?: readonly string[];
  /** A folder with a `_CoqProject`, a `_RocqProject` or dune's Coq stanzas; or such a file itself. */
  readonly project?: string;
  readonly out: string;
  /** Projects that are not installed: Coq's `-Q`, or with `recursive` its `-R`. */
  readonly bindings?: readonly { readonly folder: string; readonly name: string; readonly recursive?: boolean }[];
  /** Remove the traces of the libraries that are gone, among those asked for. With `false` they are only named. Default: true. */
  readonly prune?: boolean;
}

export interface WorkerOptions extends Pick<RunOptions, "store" | "jobs" | "memory"> {
  readonly queue: string;
  /** Ends the worker, once it has finished the units at hand. */
  readonly signal?: AbortSignal;
  readonly onReady?: () => void;
  readonly onUnit?: (kind: string) => void;
}

export interface DiffOptions {
  /** Output folders of `run`, or their manifests. Default: the store's last two runs. */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly store?: string | undefined;
}

/** A name is a URI, or the last steps of one with dots between. */
export type Question =
  /** `target` is the format whose output the question is about. Default: the source. */
  | { readonly ask: "show"; readonly name: string; readonly target?: string | undefined }
  /** `all` adds the other undefined constants and the rewrite rules, where what is an axiom is a guess. */
  | { readonly ask: "axioms"; readonly name: string; readonly target?: string | undefined; readonly all?: boolean | undefined }
  | { readonly ask: "deps" | "users"; readonly name: string; readonly transitive?: boolean }
  | { readonly ask: "why"; readonly from: string; readonly to: string }
  | {
      readonly ask: "search";
      readonly name?: string | undefined;
      readonly symbols?: readonly string[] | undefined;
      readonly pattern?: string | undefined;
    }
  | { readonly ask: "related"; readonly relation: string; readonly names: readonly string[] };

export interface QueryOptions extends Pick<RunOptions, "store" | "onProgress"> {
  /** At most so many results. Default: all. */
  readonly limit?: number;
}

export interface TraceResult {
  /** The libraries that Coq has loaded, dependencies included; and those of them whose trace was not up to date. */
  readonly total: number;
  readonly written: number;
  /** A library that is `stale` has a trace, but of an earlier version of its source. */
  readonly failures: readonly { readonly library: string; readonly message: string; readonly stale?: boolean }[];
  /** What the user should know though nothing has failed, such as a source that is newer than its compiled file. */
  readonly warnings?: readonly string[];
}

export interface Progress {
  /** What is going on, such as `import`, `check` or `export`. */
  readonly phase: string;
  /** Of this phase: units finished and planned so far, and the finished share of their estimated work, from 0 to 1. */
  readonly done: number;
  readonly total: number;
  readonly fraction: number;
  /** The module that was finished last. */
  readonly subject: string;
  /**
   * Of the whole run: the number of this phase, from 1; how many phases are expected, which may change on the way; and the finished
   * share of their estimated work, which never falls. It is missing where the phases are not foreseen, as in a trace or a query.
   */
  readonly run?: { readonly phase: number; readonly phases: number; readonly fraction: number };
}

export { DEFAULT_BUDGET } from "../graph/budget.ts";
export const DEFAULT_STORE = ".proofmill";
export const DEFAULT_PACKAGE = "main";
export const DEFAULT_CONFIG = "proofmill.yaml";
export const PACKAGE_NAME = /^[A-Za-z][\w-]{0,63}$/;
export const MOST_JOBS = 256;
export const SMALLEST_MEMORY = 256;

export const DEFAULT_PROVER_TIME = 5;

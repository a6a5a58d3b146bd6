/** The options of the operations, which the command line's flags mirror, and the error for wrong ones. */

import { DEFAULT_KERNEL_OPTIONS } from "../logics/lambda-pi/kernel/options.ts";
import type { CheckOptions as KernelOptions } from "../logics/logic.ts";
import { CHOICES, ENCODINGS, type StageSettings, TPTP_DIALECTS } from "../translators/stage.ts";

export { DEFAULT_KERNEL_OPTIONS };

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

export interface SourceOptions {
  /** Files, or folders to search. */
  readonly inputs: readonly string[];
  /** The source format. Default: by each file's extension. */
  readonly from?: string;
  /** Further folders in which to look for the modules that the inputs need. */
  readonly include?: readonly string[];
  /** The library needs η-conversion. */
  readonly eta?: boolean;
  /** A Dedukti module must be required before it is mentioned. */
  readonly standard?: boolean;
  /** Read Dedukti's identifiers as release 2.7 does, so that `A->B` is an arrow. */
  readonly narrowNames?: boolean;
}

export interface KernelFlags {
  /** Allow kinds as domains. */
  readonly coc?: boolean;
  /** Refuse a rule whose left side cannot be well typed. */
  readonly typeLhs?: boolean;
  /** How often the equations of a rule's left side are used again; negative for no bound. Default: 1. */
  readonly srCheck?: number;
  /** Refuse a rule in which a variable occurs twice on the left. */
  readonly leftLinear?: boolean;
  /** How Coq's cumulativity is put into λΠ. Default: `codes`. */
  readonly encoding?: "codes" | "lifts";
  /** What TPTP is written in. Default: `th0`, with copies of what is polymorphic. */
  readonly dialect?: "th0" | "th1";
  /** The rules of choice in DHOL. Default: `strong`. */
  readonly choice?: "strong" | "weak";
  /** Erasure leaves simple types their equality. Default: true. */
  readonly shortcut?: boolean;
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
  /** The file of parameters for the stage `interpret`. */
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

export interface TraceOptions extends Pick<RunOptions, "jobs"> {
  /** Logical names, or prefixes of them. */
  readonly libraries: readonly string[];
  readonly out: string;
  /** Projects that are not installed: Coq's `-Q`, or with `recursive` its `-R`. */
  readonly bindings?: readonly { readonly folder: string; readonly name: string; readonly recursive?: boolean }[];
  /** Remove the traces, under the names in `libraries`, of those that are installed no more. */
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
  readonly failures: readonly { readonly library: string; readonly message: string }[];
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
}

export const DEFAULT_STORE = ".proofmill";
export const DEFAULT_PACKAGE = "main";
export const DEFAULT_CONFIG = "proofmill.yaml";
export const PACKAGE_NAME = /^[A-Za-z][\w-]{0,63}$/;
export const MOST_JOBS = 256;
export const SMALLEST_MEMORY = 256;

export const DEFAULT_PROVER_TIME = 5;

export function validate(options: RunOptions & KernelFlags & Pick<CheckOptions, "proverTime">): void {
  const { jobs, package: name, budget, srCheck, encoding, dialect, choice, proverTime, memory } = options;
  if (memory !== undefined && !(Number.isSafeInteger(memory) && memory >= SMALLEST_MEMORY))
    throw new UsageError(`--memory must be a whole number of megabytes, from ${SMALLEST_MEMORY}`);
  if (dialect !== undefined && !TPTP_DIALECTS.includes(dialect)) throw unknownName("dialect", dialect, TPTP_DIALECTS);
  if (choice !== undefined && !CHOICES.includes(choice)) throw unknownName("choice", choice, CHOICES);
  if (proverTime !== undefined && !(Number.isInteger(proverTime) && proverTime >= 1 && proverTime <= 86_400))
    throw new UsageError("--prover-time must be a whole number of seconds, from 1 to 86400");
  if (encoding !== undefined && !ENCODINGS.includes(encoding)) throw unknownName("encoding", encoding, ENCODINGS);
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= MOST_JOBS)) {
    throw new UsageError(`--jobs must be a whole number from 1 to ${MOST_JOBS}`);
  }
  if (budget !== undefined && !(Number.isSafeInteger(budget) && budget >= 1))
    throw new UsageError("--budget must be a positive whole number");
  if (srCheck !== undefined && !Number.isSafeInteger(srCheck)) throw new UsageError("--sr-check must be a whole number");
  if (name !== undefined && !PACKAGE_NAME.test(name)) {
    throw new UsageError('--package must be a letter followed by at most 63 letters, digits, "_" or "-"');
  }
}

export function kernelOptions(flags: KernelFlags): KernelOptions {
  const defaults = DEFAULT_KERNEL_OPTIONS;
  return {
    coc: flags.coc ?? defaults.coc,
    typeLhs: flags.typeLhs ?? defaults.typeLhs,
    srCheck: flags.srCheck ?? defaults.srCheck,
    leftLinear: flags.leftLinear ?? defaults.leftLinear,
    budget: flags.budget ?? defaults.budget,
  };
}

export function stageSettings(flags: KernelFlags): StageSettings {
  const { encoding = "codes", dialect = "th0", choice = "strong", shortcut = true } = flags;
  return { encoding, dialect, choice, shortcut, budget: kernelOptions(flags).budget };
}

export function unknownName(what: string, name: string, known: readonly string[]): UsageError {
  const choices = known.length === 0 ? "there are none" : `choose from ${known.join(", ")}`;
  return new UsageError(`unknown ${what} "${name}": ${choices}`);
}

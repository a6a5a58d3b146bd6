/** Units of work, as plain data. A task names all that its result depends on, so the hash of a task is its key in the cache. */

import type { Finding, Place } from "../../graph/problem.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Examination, Origin } from "../../graph/well-formedness.ts";
import type { ImportOptions } from "../../importers/importer.ts";
import type { CheckOptions, CheckResult, Standing } from "../../logics/logic.ts";
import type { Hash } from "../../stores/store.ts";
import type { StageSettings, Translation } from "../../translators/stage.ts";

/**
 * A stored theory as a run sees it: bound to its dependencies, and without what has been left out. A snapshot is a blob that names the
 * snapshots of its includes, so its hash covers the interface of everything that the theory depends on, and none of the proofs.
 */
export interface Snapshot {
  readonly uri: ModuleUri;
  readonly meta: ModuleUri;
  /** Its name in the target, if there is one. */
  readonly name: string;
  /** In a linked run, the package of the target that it is written in. */
  readonly package?: string | undefined;
  readonly statements: Hash;
  readonly bindings: Readonly<Record<ModuleUri, ModuleUri>>;
  /** Positions of the declarations that are left out, and of the transparent definitions that have lost their bodies. */
  readonly omitted: readonly number[];
  readonly axioms: readonly number[];
  /** The snapshots of the theories that it includes. */
  readonly includes: readonly Hash[];
  /** The length of the longest chain of includes below it. */
  readonly depth: number;
}

/** The theory that a unit works on. */
export interface Subject {
  readonly snapshot: Hash;
  readonly proofs: Hash;
  /** Positions of the opaque constants that have lost their proofs. */
  readonly unproved: readonly number[];
}

export interface SourceFile {
  readonly importer: string;
  /** The module's name as the source format writes it. */
  readonly module: string;
  readonly content: Hash;
  readonly options: ImportOptions;
  /** For a module that is a folder too: the hash of that folder, and the blob with the index of the archives. */
  readonly tree?: { readonly content: Hash; readonly index: Hash };
  /** For a bundle: the blob with its summary and those of its ancestors. */
  readonly bundle?: Hash;
  /** Where the content is to be found. These are no part of the key. */
  readonly path: string;
  readonly shelves?: readonly string[];
}

/** A theory in the store, from an importer or a stage. */
export interface ImportResult {
  /** As the theory itself has it. The catalogue of a store may lack it, and the place. */
  readonly uri?: ModuleUri;
  readonly place?: Place;
  readonly meta: ModuleUri;
  readonly statements: Hash;
  readonly proofs: Hash;
  readonly outline: Hash;
  readonly requires: readonly ModuleUri[];
  readonly wants?: readonly ModuleUri[];
  readonly findings: readonly Finding[];
  /** What linking and examining it find are only warnings. */
  readonly incomplete?: boolean;
  /** If a stage has made it: for each declaration, the position of the one that it comes from. */
  readonly origins?: readonly number[];
  readonly notes?: Translation["notes"];
}

/** A theory as part of a theory graph: with its outline, and the snapshots of the implicit views that may serve it. */
export interface InGraph extends Subject {
  readonly outline: Hash;
  readonly implicit: readonly Hash[];
}

export interface ExportResult {
  readonly findings: readonly Finding[];
  readonly files: readonly PackedFile[];
  readonly notes?: readonly string[];
}

/** A file of the output. Its blob is gzipped, unless the file is an `.xz`. */
export interface PackedFile {
  readonly path: string;
  readonly blob: Hash;
}

/** A module's standings. Most say only that a declaration is a theorem or a notion, and those are kept as lists of positions. */
export interface Standings {
  readonly theorems: readonly number[];
  readonly notions: readonly number[];
  readonly others: readonly Omit<Standing, "role">[];
}

/** What a declaration uses although no symbol in it says so: in its statement, and in its body. */
export type ImpliedUses = readonly [position: number, stated: readonly Origin[], used: readonly Origin[]];

export interface Statements {
  /** By their numbers in the texts. */
  readonly symbols: readonly (readonly [module: ModuleUri, name: string])[];
  /** For each declaration, as marked text: its statement, and the body of a definition. */
  readonly texts: readonly (readonly string[])[];
}

export interface Tasks {
  /** Its blob has a `Digest` for each declaration. */
  readonly digest: { task: Pick<ImportResult, "statements" | "proofs">; result: { readonly blob: Hash } };
  /** Its blob is the `Statements`. It is given the proofs only if the logic has implied uses. */
  readonly display: {
    task: Subject | Pick<Subject, "snapshot">;
    result: { readonly blob: Hash; readonly implied: readonly ImpliedUses[] };
  };
  readonly standings: { task: Pick<InGraph, "snapshot" | "implicit">; result: Standings };
  readonly import: { task: SourceFile; result: readonly ImportResult[] };
  readonly examine: { task: InGraph; result: Examination };
  readonly survey: { task: Subject & { readonly stage: string }; result: { readonly survey: unknown } };
  readonly translate: {
    task: InGraph & {
      readonly stage: string;
      readonly settings: StageSettings;
      readonly share?: unknown;
      readonly parameter?: Subject;
    };
    result: ImportResult | null;
  };
  /** Finds the places of the subterms that findings are about. */
  readonly locate: {
    task: SourceFile & { readonly sites: readonly (readonly [declaration: number, site: number])[] };
    result: readonly (Place | null)[];
  };
  readonly check: {
    task: Subject & { readonly options: CheckOptions; readonly from: number; readonly to: number };
    result: CheckResult;
  };
  readonly export: {
    task: Subject & {
      readonly exporter: string;
      readonly packageName: string;
      readonly sharing: boolean;
      readonly budget: number;
      readonly translated: boolean;
      readonly targetBudget?: number;
      readonly forProver?: boolean;
      readonly furtherRules: readonly (readonly [name: string, arities: readonly number[]])[];
    };
    result: ExportResult;
  };
}

export type TaskKind = keyof Tasks;
export type Task = { [Kind in TaskKind]: { readonly kind: Kind; readonly task: Tasks[Kind]["task"] } }[TaskKind];

/** What a unit that gave no result has to say. It is never cached: the cause may be this machine's. */
export interface Fault {
  readonly message: string;
  readonly place?: Place;
  /** The cause is a bug of ours. */
  readonly internal?: boolean;
  /** The cause is the machine's, and may pass. */
  readonly transient?: boolean;
}

export type Reply = (
  | { readonly result: unknown; readonly blobs: ReadonlyMap<Hash, Uint8Array> }
  | { readonly fault: Fault }
  | { readonly storeError: string }
) & {
  /** The time that the worker has spent on the task. */
  readonly seconds?: number;
};

/** Runs tasks somewhere. It rejects if the worker dies. */
export interface Executor {
  run(task: Task): Promise<Reply>;
  close(): Promise<void>;
}

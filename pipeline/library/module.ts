/** A module of a linked library, and the numbers of its declarations. */

import type { Outline } from "../../graph/outline.ts";
import type { Finding } from "../../graph/problem.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Work } from "../work/scheduler.ts";
import type { Fault, ImportResult, SourceFile } from "../work/tasks.ts";

/** The declarations of a library are numbered from 0, module after module. A declaration needs only those with lower numbers. */
export type DeclarationId = number;

export interface Module extends Outline, Links {
  readonly record: ModuleRecord;
  readonly source: SourceFile;
  readonly imported: ImportResult;
  /** The number of its first declaration. */
  readonly offset: DeclarationId;
  /** An estimate of the work that it takes. */
  readonly weight: number;
  /** Modules that it does not include, and whose implicit views it uses. */
  readonly reliesOn: ModuleUri[];
}

/** A finding of an importer, a stage, a kernel or an exporter; or one of the pipeline, whose cause may be a bug of ours. */
export interface RunFinding extends Finding {
  readonly internal?: boolean | undefined;
}

/** A module that is opened; or, if it is not available, the include that has failed. That module may declare any name. */
export type Opened = Module | DeclarationId;

/** What opening a module brings into scope before the module's own constants. */
export interface Reopened {
  /** In the order in which they are opened. */
  readonly all: readonly Opened[];
  /** Those that the module names itself. They lead to all the others. */
  readonly direct: readonly Opened[];
}

/** The refused commands that are in force at some point. Each is given as the words for its place: "line 4 of m". */
export interface Refusals {
  /** By the constant that has the notation. */
  readonly notations: Map<DeclarationId, string>;
  /** By the constant that is made opaque. */
  readonly opacities: Map<DeclarationId, string>;
  /** The rules that are left out and could have fired, by the first symbol of the left side, or -1 if that is unknown. */
  readonly rules: Map<DeclarationId, string>;
  /** The includes that have failed and may alter other modules, by the module's name, or by the place if it has no name. */
  readonly includes: Map<string, string>;
}

/** What is known of a module once its refusals have been followed. */
export interface Followed {
  /** Those in force at its end. */
  readonly refusals: Refusals;
  /** The positions of the declarations that are faulty, are affected by a refusal, or mention one that is. */
  readonly lost: ReadonlySet<number>;
}

/** What linking has found out about a module. */
export interface Links extends Followed {
  /** The modules that it includes, by the position of the include. One that is missing or on a cycle is not here. */
  readonly includes: ReadonlyMap<number, Module>;
  /** The modules that opening this one opens too. */
  readonly reopened: Reopened;
  /** The position of each constant. */
  readonly constants: ReadonlyMap<string, number>;
  /** For each of the outline's symbols, its declaration; the include that failed, if its module is not there; or -1. */
  readonly targets: Int32Array;
  /** The record's bindings, and the module of each name that an opened one supplies. */
  readonly bindings: Readonly<Record<string, ModuleUri>>;
  /** The position of the container that each declaration lies in, or -1. It is empty if there are no containers. */
  readonly parents: readonly number[];
  /** What has been found wrong in importing, linking and examining it. */
  readonly findings: RunFinding[];
}

/** The progress display's view of a unit of work on a module. */
export interface ModuleWork extends Work {
  readonly module: Module;
}

/** By default, the work on a module is taken to grow with its terms. */
export function workOn(module: Module, weight = module.weight): ModuleWork {
  return { module, subject: moduleNameOf(module.record.uri), weight };
}

/** A unit that gave no result costs each of its declarations, which are by default all those of the module. */
export function faultFindings({ message, internal }: Fault, module: Module, from = 0, to = module.entries.length): RunFinding[] {
  const positions = Array.from({ length: to - from }, (_, index) => from + index);
  return positions
    .filter((position) => module.entries[position]!.kind !== "include")
    .map((declaration) => ({ declaration, severity: "error", message, internal }));
}

/** Among modules in the order of their offsets, the index of the one that holds a declaration. */
export function indexAtOffset(modules: readonly { readonly offset: DeclarationId }[], id: DeclarationId): number {
  let low = 0;
  let high = modules.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (modules[middle]!.offset <= id) low = middle;
    else high = middle - 1;
  }
  return low;
}

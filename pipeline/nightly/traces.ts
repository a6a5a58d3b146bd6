/** What all the provers' traces have in common in a run: where they are kept, and what tracing a package gives. */

import { join, resolve } from "node:path";
import { hashOf, type Store } from "../../stores/store.ts";
import type { Progress, TraceResult } from "../options.ts";
import { type Config, type Package, withNeeds } from "./config.ts";

/** What one night has found out about the installed prover and its libraries, so that each package need not look again. */
export type Scans = Map<string, Promise<unknown>>;

export function scanned<Value>(scans: Scans, question: string, scan: () => Promise<Value>): Promise<Value> {
  if (!scans.has(question)) scans.set(question, scan());
  return scans.get(question) as Promise<Value>;
}

export interface TracingOrders {
  readonly store: Store;
  readonly jobs: number;
  readonly scans: Scans;
  /** Start no prover, and only say what is out of date. */
  readonly dry?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Traces {
  /** The files and folders to convert. */
  readonly inputs: readonly string[];
  /** Why the traces are, or were, out of date. */
  readonly outdated: string | undefined;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

export const NO_TRACES: Traces = { inputs: [], outdated: undefined, errors: [], warnings: [] };

export const errorsOf = (failures: TraceResult["failures"]): string[] =>
  failures.map(({ library, message, stale }) => `${library} ${stale ? "is out of date" : "cannot be traced"}: ${message}`);

/** Each project has a folder to itself. Packages that name compiled Coq libraries share one, if their bindings are the same. */
export function traceFolder(config: Config, own: Package): string {
  const projects = withNeeds(config, own).flatMap(({ project }) => project ?? []);
  const isProject = projects.length > 0 || own.isabelle !== undefined || own.lambdapi !== undefined;
  const identity = isProject ? [resolve(config.file), own.name, kindOf(own)] : bindingsOf(config, own);
  return join(config.store, identity.length === 0 ? "traces" : `traces-${hashOf(JSON.stringify(identity)).slice(0, 8)}`);
}

/** The prover that traces a package, if one does. */
export function kindOf({ project, coq, isabelle, lambdapi }: Package): "coq" | "isabelle" | "lambdapi" | undefined {
  if (project !== undefined || coq.length > 0) return "coq";
  if (isabelle !== undefined) return "isabelle";
  return lambdapi === undefined ? undefined : "lambdapi";
}

/** The package's own, and those of the packages that it needs. */
export function bindingsOf(config: Config, own: Package): { name: string; folder: string }[] {
  return withNeeds(config, own).flatMap(({ bindings }) =>
    Object.entries(bindings).map(([name, folder]) => ({ name, folder: resolve(config.at(folder)) })),
  );
}

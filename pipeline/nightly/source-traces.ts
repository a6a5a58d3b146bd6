/**
 * The traces of an Isabelle session or a Lambdapi package, which the prover makes from the sources. Its tracer knows best what is
 * out of date, so every run asks it. A dry run may not, and goes by the files that have been touched since.
 */

import { dirname, resolve } from "node:path";
import { which } from "zx";
import { visibleIn } from "../files/file-system.ts";
import { isFolder } from "../files/folders.ts";
import type { TraceResult } from "../options.ts";
import { someOf } from "../tools/enumeration.ts";
import { sessionsIn } from "../tools/isabelle/root-file.ts";
import { rootOf } from "../tools/lambdapi/neighbours.ts";
import { buildHash } from "../work/build.ts";
import { type Config, ownFolders, type Package, withNeeds } from "./config.ts";
import { errorsOf, type Traces, type TracingOrders, traceFolder } from "./traces.ts";
import { differing, type States, statesOf } from "./watching.ts";

interface Tracer {
  readonly program: string;
  /** The files and folders with what it reads, and a pattern for the paths of those files. */
  readonly trees: readonly string[];
  readonly sources: RegExp;
  /** All else that decides what it writes. */
  readonly settings: unknown;
  trace(orders: Pick<TracingOrders, "jobs" | "onProgress"> & { readonly out: string }): Promise<TraceResult>;
}

/** What the store keeps of the last tracing. */
interface Traced {
  readonly key: string;
  readonly states: States;
  readonly errors: readonly string[];
}

export function isabelleTraces(config: Config, own: Package, orders: TracingOrders): Promise<Traces> {
  const isTheoryFile = own.isabelle!.endsWith(".thy");
  const session = isTheoryFile ? config.at(own.isabelle!) : own.isabelle!;
  const folders = [...new Set(withNeeds(config, own).flatMap(({ sessionFolders }) => sessionFolders.map(config.at)))];
  const homes = folders.flatMap((folder) => sessionsIn(folder).map((each) => each.folder));
  return tracesBy(config, own, orders, {
    program: "isabelle",
    trees: [...folders, ...homes, ...(isTheoryFile ? [dirname(session)] : [])],
    sources: /\.(thy|ML|sml)$|\/ROOTS?$/,
    settings: [session, folders],
    trace: async (given) => (await import("../tools/isabelle/trace-isabelle.ts")).traceIsabelle({ ...given, session, folders }),
  });
}

export function lambdapiTraces(config: Config, own: Package, orders: TracingOrders): Promise<Traces> {
  const folder = config.at(own.lambdapi!);
  const trees = withNeeds(config, own).flatMap(({ lambdapi }) => (lambdapi === undefined ? [] : [config.at(lambdapi)]));
  const mapDir = trees.slice(1).flatMap((other) => (rootOf(other) === undefined ? [] : [`${rootOf(other)}:${other}`]));
  return tracesBy(config, own, orders, {
    program: "lambdapi",
    trees,
    sources: /\.(lp|dk)$|\/lambdapi\.pkg$/,
    settings: trees,
    trace: async (given) => (await import("../tools/lambdapi/trace-lambdapi.ts")).traceLambdapi({ ...given, folder, mapDir }),
  });
}

async function tracesBy(
  config: Config,
  own: Package,
  { store, dry, jobs, onProgress }: TracingOrders,
  tracer: Tracer,
): Promise<Traces> {
  const out = traceFolder(config, own);
  const name = `source traces ${out}`;
  const program = which.sync(tracer.program, { nothrow: true });
  const key = JSON.stringify([buildHash(), tracer.settings, statesOf({ trees: program ? [program] : [], folders: [] })]);
  const all = statesOf({ trees: tracer.trees.map((path) => resolve(path)), folders: [] }, ownFolders(config));
  const states = Object.fromEntries(Object.entries(all).filter(([path]) => tracer.sources.test(path)));
  const last = isFolder(out) ? store.record<Traced>(name) : undefined;
  const touched = last === undefined ? [] : differing(last.states, states).map(config.at);
  const byFiles = touched.length === 0 ? undefined : `${someOf(touched)} may have changed`;
  const outdated = last?.key === key ? byFiles : `${tracer.program} has not yet made them as it would now`;
  const inputs = (): string[] => (isFolder(out) && visibleIn(out).length > 0 ? [out] : []);
  if (dry) return { inputs: inputs(), outdated, errors: outdated === undefined ? last!.errors : [], warnings: [] };

  const { failures, warnings = [] } = await tracer.trace({ jobs, ...(onProgress && { onProgress }), out });
  const value: Traced = { key, states, errors: errorsOf(failures) };
  await store.putRecords(new Map([[name, { value, blobs: [] }]]));
  return { inputs: inputs(), outdated, errors: value.errors, warnings };
}

/** The traces of a package's Coq libraries. Coq is started only if a compiled file has changed; the sources are reviewed every time. */

import { resolve } from "node:path";
import { hashOf } from "../../stores/store.ts";
import { statOf } from "../files/file-system.ts";
import { libraryFolders } from "../tools/coq/coq-installation.ts";
import { readProject } from "../tools/coq/find-project.ts";
import { chosenOfProject, isAskedFor, presentMembers, type Request, requestOf } from "../tools/coq/request.ts";
import { reviewSources } from "../tools/coq/review.ts";
import { traceRequest } from "../tools/coq/trace-coq.ts";
import { neededBy, tracedIn, traceOf } from "../tools/coq/trace-folder.ts";
import { buildHash } from "../work/build.ts";
import { type Config, ownFolders, type Package, withNeeds } from "./config.ts";
import { bindingsOf, errorsOf, type Scans, scanned, type Traces, type TracingOrders, traceFolder } from "./traces.ts";
import { statesOf } from "./watching.ts";

/** What the store keeps of the last tracing in which Coq has loaded every library. */
interface Traced {
  readonly key: string;
  readonly libraries: readonly string[];
  readonly warnings: readonly string[];
}

const ADVICE = 'compile your own project, and name it with the key "project" or "bindings"';

export async function coqTraces(config: Config, own: Package, { store, dry, scans, ...orders }: TracingOrders): Promise<Traces> {
  const request = requestFor(config, own);
  const { out, project } = request;
  const chosen = project && chosenOfProject(request, project);
  const key = await keyOf(request, config, scans);
  const name = `coq traces ${out} ${own.coq}`;
  const last = store.record<Traced>(name);
  const isCurrent = last?.key === key && last.libraries.every((library) => statOf(traceOf(out, library)) !== undefined);
  const traced = isCurrent || dry ? undefined : await traceRequest(request, orders, () => ADVICE);
  if (traced?.result.failures.length === 0) {
    const value: Traced = { key, libraries: [...traced.needed], warnings: traced.result.warnings ?? [] };
    await store.putRecords(new Map([[name, { value, blobs: [] }]]));
  }

  const members = chosen && new Set(chosen);
  const libraries = tracedIn(out).filter((library) => members?.has(library) ?? isAskedFor(request, library));
  const needed = traced?.needed ?? (isCurrent ? new Set(last.libraries) : neededBy(out, libraries));
  const review = reviewSources(request, needed);
  const ofCoq = traced === undefined ? (isCurrent ? last.warnings : []) : (traced.result.warnings ?? []);
  const change =
    last?.key === key ? "one has been deleted" : "Coq's compiled files have changed since all of them were last traced";
  return {
    inputs: libraries.map((library) => traceOf(out, library)),
    outdated: isCurrent ? undefined : change,
    errors: errorsOf([...review.failures, ...(traced?.result.failures ?? [])]),
    warnings: [...review.warnings, ...ofCoq, ...(traced?.removals ?? [])],
  };
}

function requestFor(config: Config, own: Package): Request {
  const ignored = ownFolders(config);
  const needed = withNeeds(config, own)
    .slice(1)
    .flatMap(({ project }) => (project === undefined ? [] : [readProject(config.at(project), ignored)]));
  const options = { libraries: own.coq, bindings: bindingsOf(config, own), out: traceFolder(config, own) };
  return requestOf({ ...options, ...(own.project !== undefined && { project: config.at(own.project) }) }, { needed, ignored });
}

/** Of all that decides what Coq would write. */
async function keyOf(request: Request, config: Config, scans: Scans): Promise<string> {
  const { project, bindings, pluginFolders } = request;
  const installed = await scanned(scans, "installed", () => libraryFolders([]));
  const compiledIn = async (tree: string): Promise<string> => {
    const states = Object.entries(statesOf({ trees: [tree], folders: [] }, ownFolders(config)));
    return hashOf(JSON.stringify(states.filter(([path]) => /\.(vo|glob)$/.test(path))));
  };
  const trees = [...installed, ...bindings].map(({ folder }) => resolve(folder));
  const compiled = await Promise.all(trees.map((tree) => scanned(scans, `compiled in ${tree}`, () => compiledIn(tree))));
  return hashOf(JSON.stringify([buildHash(), compiled, bindings, pluginFolders, project && presentMembers(request)]));
}

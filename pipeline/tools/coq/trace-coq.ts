/** `trace coq`: finds the compiled libraries that were asked for, has them traced, and names what is out of date. */

import { type TraceOptions, type TraceResult, UsageError } from "../../options.ts";
import { shellCommand } from "../../sources/shell-words.ts";
import { validate } from "../../validation.ts";
import { insistOnCoq, installedLibraries } from "./coq-installation.ts";
import { findProject } from "./find-project.ts";
import { chosenByName, chosenOfProject, type Request, requestOf } from "./request.ts";
import { clearLeftovers, type Leftovers, leftoversOf, reviewSources, unknownWarnings } from "./review.ts";
import { neededBy } from "./trace-folder.ts";
import { runTracer } from "./tracer-run.ts";

export async function traceCoq(options: TraceOptions): Promise<TraceResult> {
  validate(options);
  const request = requestOf(options);
  const { result, needed, leftovers, removals } = await traceRequest(request, options, () => adviceFor(options.out));
  const { failures, warnings } = reviewSources(request, needed);
  return {
    ...result,
    failures: [...failures, ...result.failures],
    warnings: [...warnings, ...(result.warnings ?? []), ...removals, ...unknownWarnings(request, leftovers)],
  };
}

export interface Traced {
  readonly result: TraceResult;
  /** The libraries that were given to Coq, and all that they require. */
  readonly needed: ReadonlySet<string>;
  readonly leftovers: Leftovers;
  /** A warning for each trace whose library has gone. */
  readonly removals: readonly string[];
}

/** Brings the folder of traces in step with the compiled files. `advice` says how to name a library that Coq does not find. */
export async function traceRequest(
  request: Request,
  { prune = true, ...orders }: Pick<TraceOptions, "jobs" | "onProgress" | "prune">,
  advice: () => string,
): Promise<Traced> {
  const { project, bindings, pluginFolders, out } = request;
  await insistOnCoq();
  const installed = [...(await installedLibraries([])), ...request.compiled];
  const libraries = project === undefined ? chosenByName(request, installed, advice) : chosenOfProject(request, project);
  const result = await runTracer(libraries, { ...orders, bindings, pluginFolders, out });
  const needed = neededBy(out, libraries);
  const leftovers = leftoversOf(request, new Set(installed), needed);
  const removals = await clearLeftovers(request, leftovers.gone, prune);
  return { result, needed, leftovers, removals };
}

function adviceFor(out: string): string {
  return isProjectHere()
    ? `for the project in this folder, run: ${shellCommand("proofmill", "trace", "coq", "--project", ".", "--out", out)}`
    : "compile your own project, and name it with --project, -Q or -R";
}

function isProjectHere(): boolean {
  try {
    return findProject(".") !== undefined;
  } catch (error) {
    // A faulty project file is there all the same, and --project will say what is wrong with it.
    if (error instanceof UsageError) return true;
    throw error;
  }
}

/** Names what is out of step between a request's sources, its compiled files and the folder of traces. */

import { rmSync } from "node:fs";
import { shown } from "../../files/folders.ts";
import type { TraceResult } from "../../options.ts";
import { someOf } from "../enumeration.ts";
import { isUnder, type LibraryFiles } from "./load-path.ts";
import { isAskedFor, presentMembers, type Request } from "./request.ts";
import { type Staleness, stalenessOf } from "./staleness.ts";
import { isOurTrace, ownersIn, recordOwner, tracedIn, traceOf } from "./trace-folder.ts";

export type Findings = Required<Pick<TraceResult, "failures" | "warnings">>;

function reasonOf(staleness: Staleness, files: LibraryFiles): string {
  const source = shown(files.source);
  const compiled = shown(files.compiled);
  switch (staleness) {
    case "no source":
      return `its source ${source} is missing`;
    case "not compiled":
      return `${source} is not compiled, as there is no ${compiled}`;
    case "changed":
      return `${source} has changed since ${compiled} was compiled`;
    case "unfinished":
      return `the last compilation of ${source} has not succeeded, and ${compiled} is from an earlier one`;
    case "newer":
      return `${source} is newer than ${compiled}`;
  }
}

/**
 * A project says which sources are its own, so each of those that is not compiled as it stands is a failure. Plain bindings and
 * the folders of dependencies may hold drafts, so there it is a warning. `needed` has the traced libraries and all that they require.
 */
export function reviewSources(request: Request, needed: ReadonlySet<string>): Findings {
  const { project, members, borrowed, orphans } = request;
  const failures: Findings["failures"][number][] = [];
  const warnings = [...(project?.warnings ?? [])];
  const concerns = ({ library }: LibraryFiles): boolean => needed.has(library) || isAskedFor(request, library);
  const review = (files: LibraryFiles, isOwn: boolean): void => {
    const staleness = stalenessOf(files);
    if (staleness === undefined) return;
    const { library } = files;
    const reason = reasonOf(staleness, files);
    const stale = staleness !== "no source" && staleness !== "not compiled";
    const advice = staleness === "no source" ? "" : `; run "${project?.builder}"`;
    if (isOwn) failures.push({ library, message: reason + advice, ...(stale && { stale }) });
    else warnings.push(`${library} is ${stale ? "out of date" : "not traced"}: ${reason}`);
  };
  for (const files of members.filter(concerns)) review(files, project !== undefined);
  for (const files of borrowed.filter(({ library }) => needed.has(library))) review(files, false);
  for (const { library, source, compiled } of orphans.filter(concerns)) {
    const message = `its source ${shown(source)} is gone, and only ${shown(compiled)} is left`;
    if (project === undefined) warnings.push(`${library} is out of date: ${message}; delete that file to leave the library out`);
    else if (needed.has(library))
      failures.push({ library, message: `${message}, which the project still requires`, stale: true });
    else warnings.push(`${library} is not traced: ${message}`);
  }
  return { failures, warnings };
}

export interface Leftovers {
  /** The libraries that were the request's, and are gone. */
  readonly gone: readonly string[];
  /** The other libraries that have a trace and that Coq does not find. They may have been traced with other bindings. */
  readonly unknown: readonly string[];
}

/** Several projects may share a folder of traces, so a trace is taken for a leftover only if it was this request's. */
export function leftoversOf(request: Request, installed: ReadonlySet<string>, needed: ReadonlySet<string>): Leftovers {
  const { project, names, out, bindings, orphans } = request;
  const owners = ownersIn(out, project?.path);
  const present = new Set(project === undefined ? [] : presentMembers(request));
  const ownNames = (project?.bindings ?? bindings)
    .map(({ name }) => name)
    .filter((name) => request.members.some(({ library }) => isUnder(library, name)));
  const formerMembers = new Set([...owners.own, ...(project === undefined ? [] : orphans.map(({ library }) => library))]);
  const isGone = (library: string): boolean =>
    installed.has(library)
      ? formerMembers.has(library) && !present.has(library) && !needed.has(library)
      : formerMembers.has(library) || [...names, ...ownNames].some((name) => isUnder(library, name));
  const traced = tracedIn(out).filter((library) => !owners.others.has(library) || isOnlyByName(request, library));
  const gone = traced.filter((library) => isGone(library) && isOurTrace(out, library));
  return { gone, unknown: traced.filter((library) => !installed.has(library) && !gone.includes(library)) };
}

/** Whether the user has asked for the library by name, and not through a project. */
const isOnlyByName = (request: Request, library: string): boolean =>
  request.project === undefined && isAskedFor(request, library);

/** Removes the traces of the libraries that are gone, if `removes`, and gives a warning for each. */
export async function clearLeftovers(request: Request, gone: readonly string[], removes: boolean): Promise<string[]> {
  const { project, out } = request;
  const former = ownersIn(out, project?.path).own;
  for (const library of removes ? gone : []) rmSync(traceOf(out, library), { force: true });
  if (project !== undefined) {
    const own = new Set([...former, ...presentMembers(request)]);
    await recordOwner(
      out,
      project.path,
      tracedIn(out).filter((library) => own.has(library)),
    );
  }
  const fate = removes ? "has been removed" : "is still there, and convert would read it";
  const loss = project === undefined ? "is gone" : "is no longer a compiled library of the project";
  return gone.map((library) => `${library} ${loss}: its trace ${traceOf(out, library)} ${fate}`);
}

export function unknownWarnings({ out }: Request, { unknown }: Leftovers): string[] {
  if (unknown.length === 0) return [];
  return [
    `${out} also holds traces of ${someOf(unknown)}, which Coq does not find from here; delete them if those libraries are gone`,
  ];
}

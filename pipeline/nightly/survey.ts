/** For `init`: the projects that lie in a folder and below it, each of which a prover can trace. */

import { join } from "node:path";
import { which } from "zx";
import { reachable } from "../../graph/order.ts";
import { foldersBelow, isFile, liesIn, shown, TOOL_FOLDERS, type WalkedFolder } from "../files/folders.ts";
import { OWNERSHIP_FILE } from "../files/output.ts";
import { UsageError } from "../options.ts";
import { findProject } from "../tools/coq/find-project.ts";
import { PROJECT_FILES, type Project } from "../tools/coq/project.ts";
import { stalenessOf } from "../tools/coq/staleness.ts";
import { someOf } from "../tools/enumeration.ts";
import { sessionsIn } from "../tools/isabelle/root-file.ts";
import { requiredIn, rootOf } from "../tools/lambdapi/neighbours.ts";

/** A project, by the absolute path of its folder, with the others whose libraries it uses. */
export interface Find {
  readonly folder: string;
  readonly needs: Find[];
}

interface CoqFind extends Find {
  /** There is none if its project file is faulty. */
  readonly project: Project | undefined;
}

export interface Survey {
  readonly coq: readonly Find[];
  /** Each with the folder whose ROOT or ROOTS declares it. */
  readonly sessions: readonly { readonly name: string; readonly folder: string }[];
  /** The packages that Lambdapi is to elaborate. */
  readonly lambdapi: readonly Find[];
  readonly warnings: readonly string[];
}

/** `home` is absolute, and so are the folders `ignored`. */
export function surveyProjects(home: string, ignored: readonly string[]): Survey {
  const isEntered = (name: string, path: string): boolean =>
    !name.startsWith(".") && !TOOL_FOLDERS.includes(name) && !ignored.includes(path) && !isFile(join(path, OWNERSHIP_FILE));
  const folders = [...foldersBelow(home, isEntered)];
  const warnings: string[] = [];
  return {
    coq: coqProjects(folders, ignored, warnings),
    sessions: isabelleSessions(folders, warnings),
    lambdapi: lambdapiPackages(folders, warnings),
    warnings,
  };
}

const having = (folders: readonly WalkedFolder[], names: readonly string[]): string[] =>
  folders.filter(({ files }) => names.some((name) => files.has(name))).map(({ path }) => path);

/** A fault in one project must not keep the user from a configuration for the others. */
function orWarning<Result>(warnings: string[], read: () => Result): Result | "faulty" {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warnings.push(error.message);
    return "faulty";
  }
}

function coqProjects(folders: readonly WalkedFolder[], ignored: readonly string[], warnings: string[]): CoqFind[] {
  const candidates = [...having(folders.slice(0, 1), ["dune"]), ...having(folders, [...PROJECT_FILES, "dune-project"])];
  const found: CoqFind[] = [];
  const taken = new Set<string>();
  for (const folder of new Set(candidates)) {
    // Dune builds all that lies in a workspace as one, and what it has left out is vendored or data.
    if (
      found.some((outer) => outer.project?.builder === "dune build" && liesIn(folder, outer.folder)) &&
      isFile(join(folder, "dune-project"))
    )
      continue;
    const project = orWarning(warnings, () => findProject(folder, ignored));
    if (project === "faulty") found.push({ folder, project: undefined, needs: [] });
    // A project file within a project may be there only for editors.
    if (project === "faulty" || project === undefined || project.members.every(({ source }) => taken.has(source))) continue;
    for (const { source } of project.members) taken.add(source);
    found.push({ folder, project, needs: [] });
    const behind = project.members.filter((member) => stalenessOf(member) !== undefined).map(({ source }) => shown(source));
    if (behind.length > 0)
      warnings.push(`compile ${someOf(behind)} before the run, as with "${project.builder}" in ${shown(folder)}`);
  }
  return withNeeds(found, binds);
}

/** Fills in what each needs, but for a need that would close a cycle. */
function withNeeds<Found extends Find>(found: Found[], uses: (user: Found, other: Found) => boolean): Found[] {
  for (const user of found)
    for (const other of found)
      if (uses(user, other) && !reachable<Find>([other], ({ needs }) => needs).has(user)) user.needs.push(other);
  return found;
}

/** Whether a project binds the compiled files of another. */
function binds({ project: user }: CoqFind, { project: other }: CoqFind): boolean {
  const borrowed = new Set(user?.borrowed.map(({ compiled }) => compiled));
  // An outer project's `-R .` covers the folders of an inner one by accident, and under other names.
  const names = new Set(user?.borrowed.map(({ library }) => library));
  return other?.members.some(({ compiled, library }) => borrowed.has(compiled) && names.has(library)) === true;
}

/** A ROOT that an outer folder's ROOTS lists is known through that one. */
function isabelleSessions(folders: readonly WalkedFolder[], warnings: string[]): Survey["sessions"] {
  const found = new Map<string, Survey["sessions"][number]>();
  for (const folder of having(folders, ["ROOT", "ROOTS"])) {
    const sessions = orWarning(warnings, () => sessionsIn(shown(folder)));
    for (const { name, folder: directory } of sessions === "faulty" ? [] : sessions)
      if (!found.has(`${name} ${directory}`)) found.set(`${name} ${directory}`, { name, folder });
  }
  return [...found.values()];
}

/** A package inside another is traced with the outer one. */
function lambdapiPackages(folders: readonly WalkedFolder[], warnings: string[]): Find[] {
  const homes = having(folders, ["lambdapi.pkg"]).filter((home) => !isFile(join(home, OWNERSHIP_FILE)));
  const below = (home: string): WalkedFolder[] => folders.filter(({ path }) => liesIn(path, home));
  const packages = homes
    .filter((home) => !homes.some((outer) => outer !== home && liesIn(home, outer)))
    .filter((home) => below(home).some(({ files }) => [...files].some((name) => name.endsWith(".lp"))));
  if (packages.length > 0 && which.sync("lambdapi", { nothrow: true }) === null) {
    warnings.push(`there is no lambdapi on the PATH, so only explicit Lambdapi can be read in ${someOf(packages.map(shown))}`);
    return [];
  }
  const found = packages.map((folder) => ({
    folder,
    needs: [],
    root: rootOf(folder),
    required: below(folder).flatMap(({ path, files }) => requiredIn(path, files)),
  }));
  return withNeeds(found, (user, { root }) => root !== user.root && user.required.some((name) => name.startsWith(`${root}.`)));
}

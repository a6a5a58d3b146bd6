/** Reads the project at a path, whether make or dune builds it. */

import { basename, dirname, join, resolve, sep } from "node:path";
import { statOf } from "../../files/file-system.ts";
import { isFile, isFolder, shown } from "../../files/folders.ts";
import { UsageError } from "../../options.ts";
import { DUNE_FILES, readDuneProject } from "./dune-project.ts";
import { readMakeProject } from "./make-project.ts";
import { PROJECT_FILES, type Project } from "./project.ts";
import { stalenessOf } from "./staleness.ts";

/** `path` is a folder, a project file of any name, or one of dune's files. `ignored` are folders of ours that hold no sources. */
export function readProject(path: string, ignored: readonly string[] = []): Project {
  if (statOf(path) === undefined) throw new UsageError(`${path}: there is no such file or folder`);
  if (!isFolder(path) && (!isFile(path) || /\.vo?$/.test(path)))
    throw new UsageError(`${path} is no project file; name the project's folder, or its ${PROJECT_FILES.join(" or ")}`);
  const project = findProject(path, ignored);
  if (project === undefined)
    throw new UsageError(`${path} is no Coq project: it has no ${PROJECT_FILES.join(", ")}, or dune file with a Coq theory`);
  if (project.members.length === 0)
    throw new UsageError(`${shown(project.path)} lists no .v file, and there is none in the folders that it names`);
  return project;
}

/** A project file that is faulty is refused, unless the folder's other build system has compiled the project. */
export function findProject(given: string, ignoredFolders: readonly string[] = []): Project | undefined {
  const path = resolve(given);
  const ignored = ignoredFolders.map((folder) => resolve(folder));
  const home = isFolder(path) ? path : dirname(path);
  const hasDune = DUNE_FILES.some((name) => isFile(join(home, name)));
  const ofDune = (): Project | undefined => (hasDune ? readDuneProject(home, ignored) : undefined);
  if (path !== home && DUNE_FILES.includes(basename(path))) return ofDune();
  const file = path === home ? PROJECT_FILES.map((name) => join(home, name)).find(isFile) : path;
  if (file === undefined) return ofDune();

  const make = attempt(() => readMakeProject(file, ignored));
  if (!(make instanceof UsageError) && isForEditors(make)) return ofDune() ?? make;
  const dune = path === home ? attempt(ofDune) : undefined;
  const best = dune !== undefined && upToDate(dune) > upToDate(make) ? dune : make;
  if (best instanceof UsageError) throw best;
  return best.members.length === 0 && !(dune instanceof UsageError) ? (dune ?? best) : best;
}

function attempt<Result>(read: () => Result): Result | UsageError {
  try {
    return read();
  } catch (error) {
    if (error instanceof UsageError) return error;
    throw error;
  }
}

/** A dune project's `_CoqProject` points into `_build`, whose sources are copies: they cannot tell that the real ones have changed. */
function isForEditors({ path, bindings }: Project): boolean {
  return bindings.some(({ folder }) => (folder + sep).startsWith(join(dirname(path), "_build", sep)));
}

function upToDate(project: Project | UsageError): number {
  return project instanceof UsageError ? 0 : project.members.filter((member) => stalenessOf(member) === undefined).length;
}

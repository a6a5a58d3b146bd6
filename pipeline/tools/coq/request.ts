/** What a `trace coq` is about: the project or the bindings, read from the disk. Making a request starts no Coq. */

import { resolve } from "node:path";
import { isFile, isFolder, shown } from "../../files/folders.ts";
import { type TraceOptions, UsageError } from "../../options.ts";
import { someOf } from "../enumeration.ts";
import type { Binding } from "./coq-installation.ts";
import { readProject } from "./find-project.ts";
import { boundFolders, isUnder, type LibraryFiles, librariesWith, orphansIn } from "./load-path.ts";
import type { Project } from "./project.ts";

export interface Request extends Pick<Project, "bindings" | "pluginFolders" | "members" | "borrowed" | "orphans"> {
  /** Without a project, the members are all the sources in the bound folders. */
  readonly project: Project | undefined;
  /** The names and prefixes that were asked for. With a project, none means all of it. */
  readonly names: readonly string[];
  /** The compiled libraries in the bound folders. */
  readonly compiled: readonly string[];
  readonly out: string;
}

/** What a configuration adds to the options of `trace coq`. */
export interface Surroundings {
  /** Other projects, whose libraries this one may require. */
  readonly needed?: readonly Project[];
  /** Folders of ours, which hold no sources. */
  readonly ignored?: readonly string[];
}

export function requestOf(options: TraceOptions, { needed = [], ignored = [] }: Surroundings = {}): Request {
  const given: Binding[] = (options.bindings ?? []).map((binding) => ({ ...binding, folder: resolve(binding.folder) }));
  for (const { folder } of given) if (!isFolder(folder)) throw new UsageError(`${folder}: there is no such folder`);
  const project = options.project === undefined ? undefined : readProject(options.project, ignored);
  const projects = [...needed, ...(project === undefined ? [] : [project])];
  const stated = [...needed.flatMap((other) => other.bindings), ...given, ...(project?.bindings ?? [])];
  // Of two equal bindings the later one counts, and Coq would walk the folder for both.
  const keys = stated.map(({ folder, name }) => `${name} ${folder}`);
  const bindings = stated.filter((_, index) => keys.lastIndexOf(keys[index]!) === index);
  const skipped = ignored.map((folder) => resolve(folder));
  const folders = [...boundFolders(bindings, skipped).values()];
  const givenFolders = folders.filter(({ binding }) => given.includes(binding));
  const givenSources = librariesWith(".v", givenFolders);
  const members = project?.members ?? givenSources;
  const others = [...givenSources, ...projects.flatMap((each) => [...each.members, ...each.borrowed])];
  return {
    project,
    names: options.libraries ?? [],
    out: options.out,
    bindings,
    pluginFolders: [...new Set(projects.flatMap((each) => each.pluginFolders))],
    compiled: librariesWith(".vo", folders).map(({ library }) => library),
    members,
    borrowed: without(others, members),
    orphans: project?.orphans ?? orphansIn(givenFolders),
  };
}

/** Each library once. */
function without(libraries: readonly LibraryFiles[], excluded: readonly LibraryFiles[]): LibraryFiles[] {
  const byName = new Map(libraries.map((each) => [each.library, each]));
  for (const { library } of excluded) byName.delete(library);
  return [...byName.values()];
}

export const isAskedFor = ({ names }: Request, library: string): boolean =>
  names.length === 0 || names.some((name) => isUnder(library, name));

/** The members that have both a source and a compiled file. */
export const presentMembers = ({ members }: Request): string[] =>
  members.filter(({ source, compiled }) => isFile(source) && isFile(compiled)).map(({ library }) => library);

/** The libraries of a project that are asked for and can be traced. It refuses a project that has none. */
export function chosenOfProject(request: Request, { path, builder, members }: Project): string[] {
  const all = members.map(({ library }) => library);
  for (const name of request.names.filter((each) => !all.some((library) => isUnder(library, each))))
    throw new UsageError(
      `no library of the project ${shown(path)} is called ${name}, or starts with that: it has ${someOf(all)}`,
    );
  const chosen = presentMembers(request).filter((library) => isAskedFor(request, library));
  if (chosen.length > 0) return chosen;
  const sources = members.filter(({ library }) => isAskedFor(request, library)).map(({ source }) => shown(source));
  throw new UsageError(`the project ${shown(path)} is not compiled: build ${someOf(sources)} first, as with "${builder}"`);
}

/** The compiled libraries that the names stand for. `advice` says how to name one that Coq does not find. */
export function chosenByName(request: Request, installed: readonly string[], advice: () => string): string[] {
  if (request.names.length === 0) throw new UsageError(`name at least one library; ${advice()}`);
  const found = request.names.flatMap((prefix) => {
    const matching = installed.filter((name) => isUnder(name, prefix));
    if (matching.length > 0) return matching;
    const refusal = (reason: string) => new UsageError(`no compiled library is called ${prefix}, or starts with that: ${reason}`);
    const sources = request.members.filter(({ library }) => isUnder(library, prefix)).map(({ source }) => shown(source));
    if (sources.length > 0) throw refusal(`compile ${someOf(sources)} first`);
    const similar = installed.find((name) => `.${name}.`.includes(`.${prefix}.`));
    const roots = [...new Set(installed.map((name) => name.split(".")[0]))].join(", ");
    throw refusal(`${similar === undefined ? `Coq finds ${roots}` : `give the whole name, as in ${similar}`}; ${advice()}`);
  });
  return [...new Set(found)];
}

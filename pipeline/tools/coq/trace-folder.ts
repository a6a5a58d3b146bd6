/** The traces that a folder holds already: what they require, and which project has put them there. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { reachable } from "../../../graph/order.ts";
import { partOf } from "../../files/file-part.ts";
import { isFolder } from "../../files/folders.ts";
import { writeWhole } from "../../files/output.ts";
import { TRACE_IMPORTER } from "../../registry.ts";

const { extension } = TRACE_IMPORTER;

/** For each project that has been traced into the folder, by its path from there, the libraries that were its own. */
export const OWNERS_FILE = ".proofmill-projects.json";

export const traceOf = (out: string, library: string): string => join(out, library + extension);

/** The libraries that have a trace in the folder, by the names of the files. */
export function tracedIn(out: string): string[] {
  const files = isFolder(out) ? readdirSync(out).sort() : [];
  return files.filter((file) => file.endsWith(extension)).map((file) => file.slice(0, -extension.length));
}

/** Whether the file is what our tracer has written for this library, and not a user's file or copy that is only called so. */
export function isOurTrace(out: string, library: string): boolean {
  const [header = ""] = partOf(traceOf(out, library), 4096).split("\n");
  return header.startsWith('{"format":"proofmill coq trace"') && header.includes(`"library":${JSON.stringify(library)}`);
}

/** A trace's second line starts with what it requires, which fits in this many bytes. */
const HEAD_BYTES = 1 << 16;

/** The libraries, and all that their traces require. */
export function neededBy(out: string, libraries: readonly string[]): Set<string> {
  const requiredBy = (library: string): string[] => {
    const list = /"requires":\[([^\]]*)\]/.exec(partOf(traceOf(out, library), HEAD_BYTES))?.[1] ?? "";
    return [...list.matchAll(/"([^"/]+)"/g)].map(([, name]) => name!);
  };
  return new Set(reachable(libraries, requiredBy).keys());
}

export interface Owners {
  /** What was this project's when it was last traced here. */
  readonly own: ReadonlySet<string>;
  /** What belongs to another project, which is still there. */
  readonly others: ReadonlySet<string>;
}

function ownersTable(out: string): Map<string, string[]> {
  try {
    const entries = Object.entries(JSON.parse(readFileSync(join(out, OWNERS_FILE), "utf8")) as object);
    return new Map(entries.filter(([, libraries]) => Array.isArray(libraries)));
  } catch {
    return new Map();
  }
}

/** `project` is the path of the project at hand, if there is one. */
export function ownersIn(out: string, project: string | undefined): Owners {
  const table = ownersTable(out);
  const key = project === undefined ? undefined : relative(out, project);
  const isOther = (owner: string): boolean => owner !== key && existsSync(join(out, owner));
  const others = [...table].flatMap(([owner, libraries]) => (isOther(owner) ? libraries : []));
  return { own: new Set(key === undefined ? [] : table.get(key)), others: new Set(others) };
}

/** A library that another project had is this one's from now on, as happens when a project has moved. */
export async function recordOwner(out: string, project: string, libraries: readonly string[]): Promise<void> {
  const taken = new Set(libraries);
  const table = ownersTable(out);
  for (const [owner, theirs] of table) {
    const left = theirs.filter((library) => !taken.has(library));
    if (left.length === 0) table.delete(owner);
    else table.set(owner, left);
  }
  table.set(relative(out, project), libraries.toSorted());
  await writeWhole(join(out, OWNERS_FILE), `${JSON.stringify(Object.fromEntries(table), undefined, 2)}\n`);
}

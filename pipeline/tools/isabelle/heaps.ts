/** Finds sessions' databases, which lie beside the heaps: in the user's tree of heaps, or in the stock one. */
import { createHash } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Build } from "../../../importers/importer.ts";
import { digestsIn, SESSION_INFO } from "../../../importers/isabelle/session-info.ts";
import { firstRow, openForReading } from "../../files/database.ts";
import { statOf, visibleIn } from "../../files/file-system.ts";
import type { Installation } from "./installation.ts";
import { expandPath } from "./paths.ts";

/** The database of a build that has succeeded. */
export interface SessionDatabase {
  readonly path: string;
  readonly build: Build;
  /** The files that were read, in Isabelle's notation, each with its SHA-1 or SHA-256. Releases before Isabelle2023 list none. */
  readonly sources: readonly { readonly path: string; readonly digest: string }[];
}

/** A tree of heaps has one folder for each ML system. */
function pathsIn(tree: string, session: string): string[] {
  const paths = statOf(tree)?.isDirectory() ? visibleIn(tree).map((system) => join(system, "log", `${session}.db`)) : [];
  return paths.filter((path) => statOf(path)?.isFile());
}

/** The latest comes first. */
export function databasesOf({ settings }: Installation, session: string): SessionDatabase[] {
  const paths = [settings.ISABELLE_HEAPS, settings.ISABELLE_HEAPS_SYSTEM].flatMap((tree) => pathsIn(tree, session));
  return paths.sort((left, right) => statOf(right)!.mtimeMs - statOf(left)!.mtimeMs).flatMap((path) => succeeded(path) ?? []);
}

function succeeded(path: string): SessionDatabase | undefined {
  try {
    const { database, close } = openForReading(path);
    try {
      const row = firstRow(database, SESSION_INFO.table, [...SESSION_INFO.columns, "sources"]);
      const build = row && SESSION_INFO.read(row);
      if (build === undefined || build.errors !== undefined) return undefined;
      const files = digestsIn(row!.sources).filter(({ name }) => name !== undefined && !name.startsWith("<"));
      return { path, build, sources: files.map(({ id, name }) => ({ path: name!, digest: id })) };
    } finally {
      close();
    }
  } catch {
    // A build that was killed may leave a damaged database, which counts as none.
    return undefined;
  }
}

/** Removes what is left of an earlier wrapping session of this name, so that its database is not taken for the new one's. */
export function forgetBuild({ settings }: Installation, session: string): void {
  for (const path of pathsIn(settings.ISABELLE_HEAPS, session)) rmSync(path, { force: true });
}

/**
 * The databases of as many of `sessions` as have been built on each other, by their heaps' hashes. The first session is Pure, and each
 * of the others has the one before it as its parent.
 */
export function builtChain(installation: Installation, sessions: readonly string[]): SessionDatabase[] {
  let chains = databasesOf(installation, sessions[0]!).map((database) => [database]);
  for (const session of sessions.slice(1)) {
    const longer = databasesOf(installation, session).flatMap((database) => {
      const isAncestor = ({ build }: SessionDatabase): boolean => database.build.ancestors.some(({ id }) => id === build.id);
      return chains.filter((chain) => chain.every(isAncestor)).map((chain) => [...chain, database]);
    });
    if (longer.length === 0) break;
    chains = longer;
  }
  return chains[0] ?? [];
}

/** Whether each file that the build has read is known to be the same still. That takes in ML files, which no header names. */
export function isCurrent({ settings }: Installation, { sources }: SessionDatabase): boolean {
  try {
    const isSame = ({ path, digest }: SessionDatabase["sources"][number]): boolean => {
      const bytes = readFileSync(expandPath("/", path, settings, (message) => new Error(message)));
      const hash = createHash(digest.length === 40 ? "sha1" : "sha256");
      return hash.update(bytes).digest("hex") === digest;
    };
    return sources.length > 0 && sources.every(isSame);
  } catch {
    return false;
  }
}

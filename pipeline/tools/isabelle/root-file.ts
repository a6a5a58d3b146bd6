/** Finds the sessions that a folder declares, in its ROOT and in the folders that its ROOTS lists. It runs no prover. */
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { readUserText, statOf } from "../../files/file-system.ts";
import { expandPath, type Settings } from "./paths.ts";
import { parseRoot, type SessionEntry } from "./root-syntax.ts";
import { PlacedError } from "./tokens.ts";

const LARGEST_ROOT = 2 ** 24;

export interface Session extends SessionEntry {
  /** The ROOT file that declares it. */
  readonly root: string;
  /** The absolute path of the session's directory. */
  readonly folder: string;
}

/** The sessions in the order of their declaration, each with the absolute path of its directory. */
export function sessionsIn(folder: string): { name: string; folder: string }[] {
  return readSessions([folder], process.env).map((session) => ({ name: session.name, folder: session.folder }));
}

export function declaresSessions(folder: string): boolean {
  return ["ROOT", "ROOTS"].some((name) => statOf(join(folder, name))?.isFile());
}

/** A folder that is reached twice counts once. Two sessions of one name are refused, as Isabelle refuses them. */
export function readSessions(folders: readonly string[], settings: Settings): Session[] {
  const sessions = new Map<string, Session>();
  const visited = new Set<string>();
  const visit = (folder: string): void => {
    if (visited.has(realpathSync(folder))) return;
    visited.add(realpathSync(folder));
    for (const session of declaredIn(folder, settings)) {
      const first = sessions.get(session.name);
      if (first !== undefined)
        throw new PlacedError(
          session.root,
          session.line,
          `session ${session.name} is declared already, at ${first.root}:${first.line}`,
        );
      sessions.set(session.name, session);
    }
    for (const listed of listedIn(folder, settings)) visit(listed);
  };
  for (const folder of folders.filter(declaresSessions)) visit(folder);
  return [...sessions.values()];
}

function declaredIn(folder: string, settings: Settings): Session[] {
  const root = join(folder, "ROOT");
  return parseRoot(root, textOf(root)).map((entry) => ({
    ...entry,
    root,
    folder: expandPath(folder, entry.path, settings, (message) => new PlacedError(root, entry.line, message)),
  }));
}

function listedIn(folder: string, settings: Settings): string[] {
  const file = join(folder, "ROOTS");
  return textOf(file)
    .split("\n")
    .flatMap((line, index) => {
      const path = line.trim();
      if (path === "" || path.startsWith("#")) return [];
      const listed = expandPath(folder, path, settings, (message) => new PlacedError(file, index + 1, message));
      if (!declaresSessions(listed)) throw new PlacedError(file, index + 1, `${path} is not a folder with a ROOT or ROOTS file`);
      return listed;
    });
}

const textOf = (file: string): string => (statOf(file)?.isFile() ? readUserText(file, LARGEST_ROOT) : "");

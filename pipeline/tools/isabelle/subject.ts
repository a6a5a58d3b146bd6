/** Works out which theories the user's word stands for: those of a session, or a theory file with all that it imports. */
import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { closest, distance } from "fastest-levenshtein";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import type { Installation } from "./installation.ts";
import { insistOnPlainPath } from "./paths.ts";
import { declaresSessions, type Session } from "./root-file.ts";
import type { TheoryEntry } from "./root-syntax.ts";
import { PURE, sourceOf, Theories, type Theory, withImports } from "./theories.ts";
import { usesSorry } from "./theory-header.ts";
import { PlacedError } from "./tokens.ts";

/** What is to be traced. */
export interface Subject {
  readonly session: Session;
  /** No ROOT declares the session: we have made it up for a theory file. */
  readonly isLoose: boolean;
  /** The theory file, if the user has named one. */
  readonly file?: string;
  /** All that is needed, each theory after its imports. */
  readonly needed: readonly Theory[];
  readonly theories: Theories;
  readonly warnings: readonly string[];
}

/** The session of the theory files that belong to none. */
const LOOSE_SESSION = "Local";

export function findSubject(word: string, installation: Installation): Subject {
  if (word.endsWith(".thy")) return fileSubject(word, installation);
  const { sessions, settings } = installation;
  const session = sessions.get(word);
  if (session === undefined)
    throw new UsageError(`Isabelle knows no session ${JSON.stringify(word)}; ${advice(word, installation)}`);
  const theories = new Theories(sessions, settings);
  const warnings: string[] = [];
  const isWanted = ({ name, options }: TheoryEntry): boolean => {
    const condition = new Map([...session.options, ...options]).get("condition") ?? "";
    const unset = condition.split(",").find((setting) => /^\w+$/.test(setting) && !settings[setting]);
    if (unset !== undefined) warnings.push(`theory ${name} is left out, since its condition ${unset} is not set`);
    return unset === undefined;
  };
  const roots = session.theories.filter(isWanted).map((entry) => theories.listed(session, entry));
  if (roots.length === 0) throw new PlacedError(session.root, session.line, `session ${word} has no theories to trace`);
  return { session, isLoose: false, needed: withImports(roots), theories, warnings };
}

function advice(word: string, { sessions, folders }: Installation): string {
  if (statOf(`${word}.thy`)?.isFile()) return `for the theory file, write ${word}.thy`;
  const similar = sessions.size === 0 ? undefined : closest(word, [...sessions.keys()]);
  if (similar !== undefined && distance(word, similar) <= word.length / 3) return `did you mean ${similar}?`;
  const own = [...sessions.values()].filter(({ root }) => folders.some((folder) => root.startsWith(`${folder}/`)));
  const names = own.slice(0, 10).map(({ name }) => name);
  if (names.length > 0) return `the folders of -d declare ${names.join(", ")}${own.length > names.length ? " and more" : ""}`;
  if (declaresSessions(word)) return `give the name of a session, and its folder with -d ${word}`;
  return declaresSessions(".") ? 'for those of this folder, add "-d ."' : "name the folder of its ROOT with -d";
}

/** A file in the folder of a session is a theory of that session, since Isabelle gives no folder to two sessions. */
function fileSubject(path: string, installation: Installation): Subject {
  if (!statOf(path)?.isFile()) throw new UsageError(`${path}: there is no such file`);
  const folder = realpathSync(dirname(path));
  const file = join(folder, basename(path));
  const entry = { name: basename(path, ".thy"), line: 1, isGlobal: false, options: [] };
  if (!/^[^\s.\\$:"'<>|?*]+$/.test(entry.name)) throw new UsageError(`${path}: Isabelle takes no theory with such a name`);
  insistOnPlainPath(folder);
  const owners = ownersOfFolders(installation);
  const session = owners.get(folder) ?? looseSession(file, installation);
  const theories = new Theories(new Map([...installation.sessions, [session.name, session]]), installation.settings);
  const theory = theories.listed(session, entry);
  if (theory.session !== session)
    throw new UsageError(`${path}: ${entry.name} is the name of a global theory of ${theory.session.name}; rename yours`);
  const subject = { session, isLoose: !owners.has(folder), file, needed: withImports([theory]), theories, warnings: [] };
  for (const own of subject.isLoose ? subject.needed.filter((each) => each.session === session) : []) {
    const home = realpathSync(dirname(own.file));
    insistOnPlainPath(home);
    const owner = owners.get(home)?.name;
    if (owner !== undefined)
      throw new UsageError(`${own.file} is of session ${owner}; import it as "${owner}.${basename(own.file, ".thy")}"`);
  }
  return subject;
}

function ownersOfFolders({ sessions, settings }: Installation): Map<string, Session> {
  const theories = new Theories(sessions, settings);
  const owners = new Map<string, Session>();
  for (const session of sessions.values())
    for (const folder of theories.foldersOf(session)) if (statOf(folder)) owners.set(realpathSync(folder), session);
  return owners;
}

function looseSession(file: string, { sessions }: Installation): Session {
  let name = LOOSE_SESSION;
  while (sessions.has(name)) name += "_";
  const clauses = { options: [], sessions: [], directories: [], theories: [] };
  return { name, root: file, line: 1, path: ".", folder: dirname(file), parent: PURE, ...clauses };
}

/**
 * Whether a theory that no ROOT speaks for is to be built with `quick_and_dirty`. That option lets `sorry` pass, but it also makes
 * packages such as `datatype` skip their proofs, so a theory without `sorry` does not get it.
 */
export function mayCheat({ session, isLoose }: Subject, theory: Theory): boolean {
  return isLoose && theory.session === session && usesSorry(theory.file, sourceOf(theory.file).toString());
}

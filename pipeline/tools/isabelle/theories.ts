/** Follows imports from theory to theory, and finds their files as Isabelle does. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Hash, hashOf } from "../../../stores/store.ts";
import { statOf } from "../../files/file-system.ts";
import { expandPath, type Settings } from "./paths.ts";
import type { Session } from "./root-file.ts";
import { type Import, importsOf } from "./theory-header.ts";
import { PlacedError } from "./tokens.ts";

export const PURE = "Pure";

export interface Theory {
  /** `Session.Theory`, or a global name such as `Main`. */
  readonly name: string;
  readonly session: Session;
  readonly file: string;
  readonly size: number;
  readonly hash: Hash;
  readonly imports: readonly Theory[];
}

/** A file that names theories: a ROOT, or a theory that imports them. Paths are relative to `folder`. */
interface Importer {
  readonly file: string;
  readonly folder: string;
  readonly session: Session;
}

const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export class Theories {
  private readonly sessions: ReadonlyMap<string, Session>;
  private readonly settings: Settings;
  /** The session of each global theory. */
  private readonly globals = new Map<string, string>();
  private readonly loaded = new Map<string, Theory>();
  /** The theories whose imports are being followed, the outermost first. */
  private readonly open: string[] = [];

  constructor(sessions: ReadonlyMap<string, Session>, settings: Settings) {
    this.sessions = sessions;
    this.settings = settings;
    for (const session of sessions.values())
      for (const { name, isGlobal } of session.theories) if (isGlobal) this.globals.set(baseOf(name), session.name);
  }

  /** The theory that a name in a session's ROOT stands for. */
  listed(session: Session, entry: Import): Theory {
    return this.resolve({ file: session.root, folder: session.folder, session }, entry);
  }

  /** The same for a theory that may not be needed: there is none if it, or one that it imports, is missing or faulty. */
  ifSound(session: Session, entry: Import): Theory | undefined {
    try {
      return this.listed(session, entry);
    } catch (error) {
      if (error instanceof PlacedError) return undefined;
      throw error;
    }
  }

  /** The folders in which a session's theories lie. */
  foldersOf({ folder, directories, root, line }: Session): string[] {
    const refuse = (message: string): Error => new PlacedError(root, line, message);
    return [folder, ...directories.map((path) => expandPath(folder, path, this.settings, refuse))];
  }

  private resolve(importer: Importer, { name: written, line }: Import): Theory {
    const refuse = (message: string): Error => new PlacedError(importer.file, line, message);
    const base = baseOf(written);
    const name = base.includes(".") || this.globals.has(base) ? base : `${importer.session.name}.${base}`;
    if (this.loaded.has(name)) return this.loaded.get(name)!;
    if (this.open.includes(name))
      throw refuse(`theories import each other in a cycle: ${[...this.open.slice(this.open.indexOf(name)), name].join(" -> ")}`);
    if (name.endsWith(".thy")) throw refuse(`${written} must be named without ".thy"`);
    const qualifier = this.globals.get(name) ?? name.slice(0, name.lastIndexOf("."));
    const session = this.sessions.get(qualifier);
    if (session === undefined) throw refuse(`${written} is of session ${qualifier}, which is unknown; name its folder with -d`);
    const places = this.foldersOf(session).map((folder) => join(folder, `${name.slice(name.lastIndexOf(".") + 1)}.thy`));
    if (session === importer.session) places.push(expandPath(importer.folder, `${written}.thy`, this.settings, refuse));
    const file = places.find((place) => statOf(place)?.isFile());
    if (file === undefined && qualifier !== PURE) throw refuse(`theory ${written} is missing: there is no file ${places.at(-1)}`);
    const theory = qualifier === PURE ? this.inPure(name, session) : this.read(name, session, file!);
    this.loaded.set(name, theory);
    return theory;
  }

  /** The theories of session Pure are never loaded from source, since the stock database has them. */
  private inPure(name: string, session: Session): Theory {
    const imports = name === PURE ? [] : [this.listed(session, { name: PURE, line: session.line })];
    return { name, session, file: "", size: 0, hash: "", imports };
  }

  private read(name: string, session: Session, file: string): Theory {
    const bytes = sourceOf(file);
    this.open.push(name);
    try {
      const importer = { file, folder: dirname(file), session };
      const imports = importsOf(file, bytes.toString()).map((each) => this.resolve(importer, each));
      return { name, session, file, size: bytes.length, hash: hashOf(bytes), imports };
    } finally {
      this.open.pop();
    }
  }
}

/** The bytes of a theory file or a ROOT. Isabelle stumbles over a byte-order mark and over UTF-16 without saying why. */
export function sourceOf(file: string): Buffer {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new PlacedError(file, 1, `the file cannot be read: ${(error as Error).message}`);
  }
  if (/^(efbbbf|fffe|feff|00|..00)/.test(bytes.toString("hex", 0, 3)))
    throw new PlacedError(file, 1, "Isabelle reads neither UTF-16 nor a byte-order mark; save the file as plain UTF-8");
  return bytes;
}

/** The theories and all that they import, each after its imports. */
export function withImports(roots: readonly Theory[]): Theory[] {
  const found = new Set<Theory>();
  const visit = (theory: Theory): void => {
    if (found.has(theory)) return;
    for (const imported of theory.imports) visit(imported);
    found.add(theory);
  };
  for (const root of roots) visit(root);
  return [...found];
}

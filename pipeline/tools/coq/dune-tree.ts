/** The folders of a dune workspace that dune reads, each with its stanzas. */

import { basename, dirname, join, resolve } from "node:path";
import { readUserText } from "../../files/file-system.ts";
import { foldersBelow, isFile, shown } from "../../files/folders.ts";
import { OWNERSHIP_FILE } from "../../files/output.ts";
import { type Expression, headOf, isAtom, type List, parseDune, setHas } from "./dune-syntax.ts";
import { faultAt, LARGEST_PROJECT_FILE, quoted } from "./project.ts";

export interface Stanza extends List {
  readonly kind: string;
  readonly file: string;
}

export interface DuneFolder {
  readonly path: string;
  readonly parent: DuneFolder | undefined;
  readonly files: ReadonlySet<string>;
  readonly stanzas: readonly Stanza[];
  /** It is someone else's code, of which dune builds only what is needed. */
  readonly isVendored: boolean;
}

/** Each folder comes after its parent. `unread` is told of a `dune` file that is an OCaml program. */
export function duneFolders(root: string, ignored: readonly string[], unread: (file: string) => void): DuneFolder[] {
  const folders = new Map<string, DuneFolder>();
  const fromAbove = new Map<string, Stanza[]>();
  const isEntered = (name: string, path: string): boolean => {
    const parent = folders.get(dirname(path))!;
    const isRead = ofKind(parent, "dirs").length === 0 ? isStandard(name) : names(parent, "dirs", name);
    const isData = names(parent, "data_only_dirs", name) || names(parent, "ignored_subdirs", name);
    return isRead && !isData && name !== "_build" && !ignored.includes(path) && !isFile(join(path, OWNERSHIP_FILE));
  };
  for (const { path, files } of foldersBelow(root, isEntered)) {
    const own = files.has("dune") ? stanzasIn(join(path, "dune"), unread) : [];
    const stanzas = [...(fromAbove.get(path) ?? []), ...own];
    for (const { file, line, items } of stanzas.filter(({ kind }) => kind === "subdir")) {
      const [, name, ...inner] = items;
      if (name === undefined || !isAtom(name)) throw faultAt(file, line, "subdir takes the name of a folder");
      const below = resolve(path, name.text);
      fromAbove.set(below, [...(fromAbove.get(below) ?? []), ...asStanzas(file, inner)]);
    }
    const parent = folders.get(dirname(path));
    const isVendored = parent !== undefined && (parent.isVendored || names(parent, "vendored_dirs", basename(path)));
    folders.set(path, { path, parent, files, stanzas, isVendored });
  }
  return [...folders.values()];
}

export const ofKind = ({ stanzas }: DuneFolder, ...kinds: readonly string[]): Stanza[] =>
  stanzas.filter(({ kind }) => kinds.includes(kind));

const isStandard = (name: string): boolean => !/^[._]/.test(name);

/** Whether a stanza of this kind names the subfolder, by a set of globs. */
function names(folder: DuneFolder, kind: string, name: string): boolean {
  const element = { isStandard: isStandard(name), isNamedBy: (glob: string) => matches(name, glob) };
  return ofKind(folder, kind).some(({ file, items }) => setHas(file, items.slice(1), element));
}

/** Dune's globs have `*`, `?`, `[a-z]` and `{a,b}`. This keeps the positions in the name that the glob so far can reach. */
function matches(name: string, glob: string): boolean {
  let reached = [0];
  for (const [part] of glob.matchAll(/\{[^{}]*\}|\[[^[\]]+\]|./gs)) {
    const after = (at: number): number[] => {
      if (part === "*") return Array.from({ length: name.length - at + 1 }, (_, more) => at + more);
      if (part === "?" || /^\[./.test(part)) return at < name.length && isInClass(name[at]!, part) ? [at + 1] : [];
      const choices = part.length > 1 ? part.slice(1, -1).split(",") : [part];
      return choices.filter((choice) => name.startsWith(choice, at)).map((choice) => at + choice.length);
    };
    reached = [...new Set(reached.flatMap(after))];
  }
  return reached.includes(name.length);
}

function isInClass(character: string, part: string): boolean {
  if (part === "?") return true;
  const isNegated = part[1] === "!";
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gs)];
  return ranges.some(([, first, last = first]) => first! <= character && character <= last!) !== isNegated;
}

/** With those of the files that it includes. `seen` are the files that have been read for this folder. */
function stanzasIn(file: string, unread: (file: string) => void, seen = new Set([file])): Stanza[] {
  const text = readUserText(shown(file), LARGEST_PROJECT_FILE);
  if (text.startsWith("(* -*- tuareg -*- *)")) {
    unread(file);
    return [];
  }
  return asStanzas(file, parseDune(file, text)).flatMap((stanza) => {
    const [, name] = stanza.items;
    if (stanza.kind !== "include" || name === undefined || !isAtom(name)) return [stanza];
    const included = resolve(dirname(file), name.text);
    if (!isFile(included)) throw faultAt(file, stanza.line, `there is no file ${quoted(name.text)} to include`);
    if (seen.has(included)) throw faultAt(file, stanza.line, `${quoted(name.text)} is included more than once`);
    return stanzasIn(included, unread, seen.add(included));
  });
}

function asStanzas(file: string, expressions: readonly Expression[]): Stanza[] {
  return expressions.map((expression) => {
    if (isAtom(expression)) throw faultAt(file, expression.line, `${quoted(expression.text)} stands outside any stanza`);
    const kind = headOf(expression);
    if (kind === undefined || !/^[\w.-]+$/.test(kind))
      throw faultAt(
        file,
        expression.line,
        `a stanza starts with its kind${kind === undefined ? "" : `, and ${quoted(kind)} is none`}`,
      );
    return { ...expression, kind, file };
  });
}

/** The project that dune's stanzas `coq.theory` and `rocq.theory` describe. Its compiled files lie in the workspace's `_build`. */

import { readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { distance } from "fastest-levenshtein";
import { reachable } from "../../../graph/order.ts";
import { isFile, isFolder, liesIn, shown } from "../../files/folders.ts";
import { atomsIn, fieldOf, headOf, isAtom, setHas, unevaluated } from "./dune-syntax.ts";
import { type DuneFolder, duneFolders, ofKind, type Stanza } from "./dune-tree.ts";
import { isIdentifier, isLogicalName, type LibraryFiles, qualified, stemsOf } from "./load-path.ts";
import { faultAt, type Project, quoted } from "./project.ts";

/** The files by which a folder is known for a part of a dune workspace. */
export const DUNE_FILES: readonly string[] = ["dune-project", "dune-workspace", "dune"];

interface Theory {
  readonly name: string;
  readonly stanza: Stanza;
  readonly folder: DuneFolder;
}

interface Workspace {
  readonly folders: readonly DuneFolder[];
  /** The folder in which dune builds a folder of sources. */
  readonly built: (folder: string) => string;
}

/** The theories in `home` and below, which is absolute. There is no project if there are none. */
export function readDuneProject(home: string, ignored: readonly string[]): Project | undefined {
  const root = workspaceRoot(home);
  const warnings: string[] = [];
  const folders = duneFolders(root, ignored, (file) => {
    if (liesIn(file, home)) warnings.push(`${shown(file)} is an OCaml program, so any theory that it declares is not traced`);
  });
  const workspace = { folders, built: (folder: string) => join(buildFolder(root), "default", relative(root, folder)) };
  const theories = folders.flatMap((folder) => ofKind(folder, "coq.theory", "rocq.theory").map((each) => theoryOf(each, folder)));
  const isAskedFor = folders.find(({ path }) => path === home)?.isVendored;
  const own = theories.filter(({ folder }) => liesIn(folder.path, home) && (isAskedFor || !folder.isVendored));
  if (own.length === 0) return undefined;

  const used = reachable(own, (theory) => dependenciesOf(theory, theories));
  // An outer theory is bound before an inner one, which so keeps its own name.
  const bound = theories.filter((theory) => used.has(theory));
  const members = own.flatMap((theory) => librariesOf(theory, workspace));
  return {
    path: home,
    builder: "dune build",
    bindings: bound
      .map(({ name, folder }) => ({ name, folder: workspace.built(folder.path) }))
      .filter(({ folder }) => isFolder(folder)),
    pluginFolders: pluginFoldersOf(bound, workspace, join(buildFolder(root), "install/default/lib")),
    members,
    borrowed: bound.filter((theory) => !own.includes(theory)).flatMap((theory) => librariesOf(theory, workspace)),
    orphans: own.flatMap((theory) => orphansOf(theory, workspace, members)),
    warnings,
  };
}

const buildFolder = (root: string): string => resolve(root, process.env.DUNE_BUILD_DIR || "_build");

/**
 * Dune's root is the outermost folder with a `dune-workspace`, or else with a `dune-project`. Users override that with `--root`,
 * and keep one project inside another, so a root in which this folder has been built is preferred. Without one, the nearest serves.
 */
function workspaceRoot(home: string): string {
  const above = [home];
  while (dirname(above[0]!) !== above[0]) above.unshift(dirname(above[0]!));
  const having = (name: string): string[] => above.filter((folder) => isFile(join(folder, name)));
  const roots = [...having("dune-workspace"), ...having("dune-project")];
  return roots.find((root) => isFolder(join(buildFolder(root), "default", relative(root, home)))) ?? roots.at(-1) ?? home;
}

function theoryOf(stanza: Stanza, folder: DuneFolder): Theory {
  const [name] = fieldOf(stanza, "name") ?? [];
  if (name === undefined || !isAtom(name)) throw faultAt(stanza.file, stanza.line, `${stanza.kind} needs a field (name …)`);
  if (!isLogicalName(name.text)) throw faultAt(stanza.file, name.line, `${quoted(name.text)} is no logical name`);
  checkFields(stanza);
  return { name: name.text, stanza, folder };
}

/** The fields that decide which libraries a theory has. Any other is passed over, as dune keeps adding some. */
const FIELDS = ["name", "modules", "theories"];

/** A field that is mistyped would silently change the theory's libraries. */
function checkFields(stanza: Stanza): void {
  const { file, kind, items } = stanza;
  for (const item of items.slice(1)) {
    const word = isAtom(item) ? item.text : (headOf(item) ?? "");
    const isMistyped = !FIELDS.includes(word) && FIELDS.some((field) => word.length < 20 && distance(field, word) === 1);
    if (isAtom(item) || !/^[\w-]+$/.test(word) || isMistyped)
      throw faultAt(file, item.line, `${kind} has no field ${quoted(word)}`);
  }
  for (const { text, line } of atomsIn(fieldOf(stanza, "modules") ?? [])) {
    if (text.includes("%{") || text === ":include") throw unevaluated(file, { text, line });
    if (!isLogicalName(text) && text !== ":standard" && text !== "\\")
      throw faultAt(file, line, `${quoted(text)} is no name of a module; the file a/B.v is the module a.B`);
  }
}

const wordsIn = ({ stanza }: { readonly stanza: Stanza }, field: string): string[] =>
  atomsIn(fieldOf(stanza, field) ?? []).map(({ text }) => text);

/** Those in the workspace; Coq finds the installed ones by itself. Of two private theories of one name, the nearer is meant. */
function dependenciesOf(theory: Theory, theories: readonly Theory[]): Theory[] {
  const stepsTo = ({ folder }: Theory): number => relative(theory.folder.path, folder.path).split(sep).length;
  return wordsIn(theory, "theories").flatMap((name) =>
    theories
      .filter((other) => other.name === name)
      .sort((left, right) => stepsTo(left) - stepsTo(right))
      .slice(0, 1),
  );
}

/** The folders whose sources are a theory's, each with the prefix that its modules have within the theory. */
function foldersOf({ folder: top }: Theory, { folders }: Workspace): Map<DuneFolder, string> {
  const modeOf = (folder: DuneFolder): string | undefined =>
    ofKind(folder, "include_subdirs").map(({ items }) => atomsIn(items)[1]?.text)[0];
  const prefixes = new Map([[top, ""]]);
  for (const folder of modeOf(top) === "qualified" ? folders : []) {
    const prefix = folder.parent && prefixes.get(folder.parent);
    const step = basename(folder.path);
    if (prefix !== undefined && modeOf(folder) === undefined && isIdentifier(step)) prefixes.set(folder, qualified(prefix, step));
  }
  return prefixes;
}

function librariesOf(theory: Theory, workspace: Workspace): LibraryFiles[] {
  const { stanza } = theory;
  const files = new Map<string, Omit<LibraryFiles, "library">>();
  for (const [folder, prefix] of foldersOf(theory, workspace)) {
    const built = workspace.built(folder.path);
    const add = (stem: string, home: string): unknown =>
      files.set(qualified(prefix, stem), { source: join(home, `${stem}.v`), compiled: join(built, `${stem}.vo`) });
    for (const stem of generatedIn(folder, built)) add(stem, built);
    for (const stem of stemsOf(folder.files, ".v")) add(stem, folder.path);
  }
  const modules = fieldOf(stanza, "modules");
  // A module that is named and has no source is still the theory's, to be reported as missing.
  const named = new Set(wordsIn(theory, "modules").filter(isLogicalName));
  const isChosen = (module: string): boolean =>
    modules === undefined ||
    setHas(stanza.file, modules, { isStandard: files.has(module), isNamedBy: (word) => word === module });
  return [...new Set([...files.keys(), ...named])].filter(isChosen).map((module) => {
    const path = join(theory.folder.path, ...module.split("."));
    const missing = { source: `${path}.v`, compiled: `${workspace.built(path)}.vo` };
    return { library: qualified(theory.name, module), ...(files.get(module) ?? missing) };
  });
}

const namesIn = (folder: string): string[] => (isFolder(folder) ? readdirSync(folder).sort() : []);

/** The sources that only `_build` has, because a rule makes them or `copy_files` brings them. */
function generatedIn(folder: DuneFolder, built: string): string[] {
  const present = stemsOf(namesIn(built), ".v");
  if (ofKind(folder, "copy_files").length > 0) return present;
  const rules = ofKind(folder, "rule");
  const mentioned = new Set(atomsIn(rules).map(({ text }) => text));
  const targets = rules.flatMap((stanza) => [...wordsIn({ stanza }, "target"), ...wordsIn({ stanza }, "targets")]);
  return [...stemsOf(targets, ".v"), ...present.filter((stem) => mentioned.has(`${stem}.v`))];
}

/** Dune removes the compiled file of a deleted source, but only when it next runs. */
function orphansOf(theory: Theory, workspace: Workspace, members: readonly LibraryFiles[]): LibraryFiles[] {
  const known = new Set(members.map(({ compiled }) => compiled));
  return [...foldersOf(theory, workspace)].flatMap(([{ path }, prefix]) =>
    stemsOf(namesIn(workspace.built(path)), ".vo")
      .map((stem) => ({
        library: qualified(theory.name, qualified(prefix, stem)),
        source: join(path, `${stem}.v`),
        compiled: join(workspace.built(path), `${stem}.vo`),
      }))
      .filter(({ source, compiled }) => !known.has(compiled) && !isFile(source)),
  );
}

/** Where the workspace's own plugins are built, and where findlib finds them. The field `plugins` was once called `libraries`. */
function pluginFoldersOf(theories: readonly Theory[], { folders, built }: Workspace, installed: string): string[] {
  const wanted = new Set(theories.flatMap((theory) => [...wordsIn(theory, "plugins"), ...wordsIn(theory, "libraries")]));
  const isWanted = (stanza: Stanza): boolean =>
    [...wordsIn({ stanza }, "public_name"), ...wordsIn({ stanza }, "name")].some((name) => wanted.has(name));
  const homes = folders.filter((folder) => ofKind(folder, "library").some(isWanted)).map(({ path }) => built(path));
  return homes.length === 0 ? [] : [installed, ...homes].filter(isFolder);
}

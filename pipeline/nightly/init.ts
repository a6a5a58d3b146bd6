/** `proofmill init`: a starting configuration, with a package for each project that it finds, and for each other folder and format. */

import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { stringify } from "yaml";
import { dataPath } from "../files/data.ts";
import { statOf, visibleIn } from "../files/file-system.ts";
import { isFile, isFolder, liesIn, shown, TOOL_FOLDERS } from "../files/folders.ts";
import { DEFAULT_CONFIG, DEFAULT_STORE, UsageError } from "../options.ts";
import { DEFAULT_TARGET, JUDGES } from "../registry.ts";
import { pathsBelow } from "../sources/expansion.ts";
import { isIsabelleTheory } from "../sources/prover-sources.ts";
import type { Source } from "../sources/source.ts";
import { Sources } from "../sources/sources.ts";
import { OWNERS_FILE } from "../tools/coq/trace-folder.ts";
import { someOf } from "../tools/enumeration.ts";
import { usualTarget as lambdapiTarget } from "../tools/lambdapi/neighbours.ts";
import { DEFAULT_OUT, DEFAULT_REPORTS } from "./config.ts";
import { type Find, type Survey, surveyProjects } from "./survey.ts";

const SCHEMA = dataPath("proofmill.schema.json");

export interface Initialised {
  readonly file: string;
  readonly packages: readonly string[];
  /** What the user should see to before the first run. */
  readonly warnings: readonly string[];
}

/** The packages of a configuration, as they are written, by their names. */
type Packages = Map<string, Record<string, unknown>>;

export function writeConfig(folder: string): Initialised {
  const file = join(folder, DEFAULT_CONFIG);
  if (statOf(file) !== undefined) throw new UsageError(`${file} exists already, and is left as it is`);
  const home = resolve(folder);
  const ignored = [DEFAULT_OUT, DEFAULT_REPORTS, DEFAULT_STORE].map((name) => join(home, name));
  const survey = surveyProjects(home, ignored);
  const packages: Packages = new Map();
  addProjects(packages, home, survey);
  const entries = isFolder(home) ? visibleIn(home).filter((path) => !ignored.includes(path) && !leadsBack(path)) : [];
  addPlainFiles(packages, home, entries, survey);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, configText(packages), { flag: "wx" });
  } catch (error) {
    throw new UsageError(`${file} cannot be written: ${(error as Error).message}`);
  }
  const warnings = [...survey.warnings];
  const theories = survey.sessions.length === 0 ? entries.flatMap(theoriesAt) : [];
  if (theories.length > 0)
    warnings.push(`no ROOT declares a session for ${someOf(theories.map(shown))}; name a theory file with the key "isabelle"`);
  return { file, packages: [...packages.keys()], warnings };
}

/** Whether a path is a link to its own folder, or to one above. All would be found through it a second time. */
const leadsBack = (path: string): boolean => isFolder(path) && liesIn(realpathSync(dirname(path)), realpathSync(path));

/** Adds a package under a name that is made from `title`, and gives that name. */
function add(packages: Packages, title: string, own: Record<string, unknown>): string {
  const stem = title
    .replace(/[^\w-]+/g, "-")
    .replace(/^(?![a-z])/i, "p")
    .slice(0, 50);
  let name = stem;
  for (let number = 2; packages.has(name); number++) name = `${stem}-${number}`;
  packages.set(name, own);
  return name;
}

function addProjects(packages: Packages, home: string, { coq, sessions, lambdapi }: Survey): void {
  const pathOf = (folder: string): string => relative(home, folder) || ".";
  const addAll = (found: readonly Find[], key: string, target: string): void => {
    const named = (each: Find): string => add(packages, basename(each.folder), { [key]: pathOf(each.folder), targets: [target] });
    const names = new Map(found.map((each) => [each, named(each)]));
    for (const [{ needs }, name] of names)
      if (needs.length > 0) packages.get(name)!.needs = needs.map((other) => names.get(other));
  };
  addAll(coq, "project", DEFAULT_TARGET.name);
  for (const { name, folder } of sessions)
    add(packages, name, { isabelle: name, sessionFolders: [pathOf(folder)], targets: [DEFAULT_TARGET.name] });
  addAll(lambdapi, "lambdapi", lambdapiTarget);
}

function sourcesAt(path: string): readonly Source[] {
  try {
    return TOOL_FOLDERS.includes(basename(path)) ? [] : new Sources({ inputs: [path] }).inputs;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return [];
  }
}

function theoriesAt(path: string): string[] {
  if (TOOL_FOLDERS.includes(basename(path))) return [];
  return (isFolder(path) ? pathsBelow(path, []) : [path]).filter(isIsabelleTheory);
}

/** Adds a package for each folder and format whose files no project accounts for. */
function addPlainFiles(packages: Packages, home: string, entries: readonly string[], survey: Survey): void {
  const isAccountedFor = ({ path }: Source): boolean =>
    relative(home, path)
      .split(sep)
      .some((step) => TOOL_FOLDERS.includes(step)) ||
    (/\.(lp|dk)$/.test(path) && survey.lambdapi.some(({ folder }) => liesIn(path, folder))) ||
    (survey.coq.length > 0 && isFile(join(dirname(path), OWNERS_FILE)));
  const pathsOfPackages = new Map<string, string[]>();
  for (const entry of entries) {
    const sources = sourcesAt(entry);
    const free = sources.filter((source) => !isAccountedFor(source));
    for (const importer of new Set(free.map((source) => source.importer))) {
      const { name: from, usualTarget = DEFAULT_TARGET.name } = importer;
      const folder = isFolder(entry) && sources[0]!.path !== entry ? entry : home;
      const key = `${from} ${folder}`;
      if (!pathsOfPackages.has(key)) {
        pathsOfPackages.set(key, []);
        add(packages, basename(folder), { path: pathsOfPackages.get(key), targets: [usualTarget], options: { from } });
      }
      const own = free.filter((source) => source.importer === importer);
      const isWhole = own.length === sources.filter((source) => source.importer === importer).length;
      for (const path of new Set(isWhole ? [entry] : own.map(({ path }) => path)))
        pathsOfPackages.get(key)!.push(relative(home, path));
    }
  }
}

function configText(found: Packages): string {
  const packages = found.size > 0 ? Object.fromEntries(found) : { library: { path: "library", targets: [DEFAULT_TARGET.name] } };
  const checkers = JUDGES.slice(0, 2).map(({ name }) => name);
  return `# yaml-language-server: $schema=${SCHEMA}
# Run it with "proofmill run". Paths start at the folder of this file.
out: ${DEFAULT_OUT}
linked: true                 # a package refers to those that it needs, and has no copy of them
# checkers: [${checkers.join(", ")}]   # the real tools, run on the output
# memory: 4096               # megabytes
# site: true                 # one site for all packages

# A package may also have
#   project: my-project      a compiled Coq project to trace, in place of a path
#   coq: [mathcomp]          installed libraries to trace, likewise
#   needs: [other]           packages whose modules it uses
#   axioms: [classic]        the axioms that are allowed
#   baseline: known.txt      failures that do not fail the run; "run --update-baseline" writes it
${stringify({ packages }, { aliasDuplicateObjects: false })}`;
}

/** `proofmill init`: a starting configuration, with a package for each folder and format that it finds. */

import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { stringify } from "yaml";
import { dataPath } from "../files/data.ts";
import { statOf, visibleIn } from "../files/file-system.ts";
import { DEFAULT_CONFIG, UsageError } from "../options.ts";
import { DEFAULT_TARGET, JUDGES } from "../registry.ts";
import type { Source } from "../sources/source.ts";
import { Sources } from "../sources/sources.ts";

const SCHEMA = dataPath("proofmill.schema.json");

function sourcesAt(path: string): readonly Source[] {
  try {
    return new Sources({ inputs: [path] }).inputs;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return [];
  }
}

export function writeConfig(folder: string): { readonly file: string; readonly packages: readonly string[] } {
  const file = join(folder, DEFAULT_CONFIG);
  if (statOf(file) !== undefined) throw new UsageError(`${file} exists already, and is left as it is`);
  const found = new Map<string, { path: string[]; targets: string[]; options: { from: string } }>();
  const names = new Map<string, string>();
  for (const path of statOf(folder) === undefined ? [] : visibleIn(folder)) {
    for (const { name: from, usualTarget = DEFAULT_TARGET.name } of new Set(sourcesAt(path).map(({ importer }) => importer))) {
      const home = statOf(path)!.isDirectory() && sourcesAt(path)[0]!.path !== path ? path : folder;
      const stem = basename(resolve(home))
        .replace(/[^\w-]+/g, "-")
        .replace(/^(?![a-z])/i, "p")
        .slice(0, 50);
      let name = names.get(`${from} ${home}`) ?? stem;
      for (let number = 2; found.has(name) && !names.has(`${from} ${home}`); number++) name = `${stem}-${number}`;
      names.set(`${from} ${home}`, name);
      if (!found.has(name)) found.set(name, { path: [], targets: [usualTarget], options: { from } });
      found.get(name)!.path.push(basename(path));
    }
  }
  const packages = found.size > 0 ? Object.fromEntries(found) : { library: { path: "library", targets: [DEFAULT_TARGET.name] } };
  const checkers = JUDGES.slice(0, 2).map(({ name }) => name);
  const text = `# yaml-language-server: $schema=${SCHEMA}
# Run it with "proofmill run". Paths start at the folder of this file.
out: out
# checkers: [${checkers.join(", ")}]   # the real tools, run on the output
# memory: 4096               # megabytes
# site: true                 # one site for all packages

# A package may also have
#   coq: [Coq.Lists]         installed libraries to trace, in place of a path
#   needs: [other]           packages whose modules it uses
#   axioms: [classic]        the axioms that are allowed
#   baseline: known.txt      failures that do not fail the run; "run --update-baseline" writes it
${stringify({ packages }, { aliasDuplicateObjects: false })}`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    throw new UsageError(`${file} cannot be written: ${(error as Error).message}`);
  }
  return { file, packages: [...found.keys()] };
}

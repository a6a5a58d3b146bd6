/** `--to html`: gathers what the site shows, from the indexes and from the results of other targets. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pagesOf } from "../../exporters/html/index.ts";
import type { Coverage, Site } from "../../exporters/html/site.ts";
import { symbolUri } from "../../graph/names.ts";
import type { Store } from "../../stores/store.ts";
import type { OutputFile } from "../files/output.ts";
import { CHECK, contentOf, type Result } from "../ledger/results.ts";
import type { Module } from "../library/library.ts";
import type { Level } from "../steps/levels.ts";
import type { Indexed } from "./indexing.ts";

const ASSETS = ["site.css", "search.js", "graph.js"];

export function siteFiles(
  store: Store,
  source: Level,
  { encyclopedia: index, level }: Indexed,
  results: readonly Result[],
): OutputFile[] {
  const { library } = level.verdicts;
  const sourceOf = (node: number): number => {
    let id = node;
    for (let upper = level; upper !== source && id >= 0; upper = upper.below!.level) id = upper.below!.origins[id]!;
    return id;
  };
  const sources = source.verdicts.library;
  const homes = library.modules.map(({ record }) => sources.module(record.origin ?? record.uri)!);
  const tables = results.map((result) => ({
    result,
    modules: new Map(result.modules.map(([uri, content, paths]) => [uri, { content, paths }])),
    problems: new Map(result.problems.map(([uri, outcome, message]) => [uri, { outcome, message }])),
    dropped: new Map(result.dropped.map(([uri, positions]) => [uri, new Set(positions)])),
  }));
  const folders = new Map<Result, string>();
  const folderOf = (result: Result): string => {
    const rivals = [...folders.keys()].filter((other) => other.package === result.package && other.target === result.target);
    if (!folders.has(result))
      folders.set(result, `files/${result.package}${rivals.length > 0 ? `.${rivals.length + 1}` : ""}/${result.target}`);
    return folders.get(result)!;
  };
  /** For each target, a result for the module as it is now. That of its own package is the best, and then the smallest. */
  const coverageOf = (home: Module): Coverage[] => {
    const { uri, package: name } = home.record;
    const fitting = tables
      .filter(({ modules }) => modules.get(uri)?.content === contentOf(home))
      .sort(
        (left, right) =>
          Number(left.result.package === name) - Number(right.result.package === name) || right.modules.size - left.modules.size,
      );
    return [...new Map(fitting.map((table) => [table.result.target, table])).values()].map(
      ({ result, modules, problems, dropped }) => ({
        target: result.target,
        files: result.target === CHECK ? [] : modules.get(uri)!.paths.map((path) => `${folderOf(result)}/${path}`),
        outcomeOf(node) {
          const id = sourceOf(node);
          return id < 0 || dropped.get(uri)?.has(id - home.offset)
            ? undefined
            : (problems.size > 0 && problems.get(sources.uriOf(id))) || { outcome: "ok" };
        },
      }),
    );
  };

  let byUri: Map<string, number> | undefined;
  const site: Site = {
    index,
    coverage: homes.map(coverageOf),
    sourceUriOf: (node) => (sourceOf(node) < 0 ? index.uriOf(node) : sources.uriOf(sourceOf(node))),
    symbolsOf(home) {
      byUri ??= new Map(Array.from({ length: index.size }, (_, node) => [index.uriOf(node), node]));
      const { symbols, targets } = library.modules[home]!;
      const traced = new Map(symbols.map(({ module, name }, use) => [`${module} ${name}`, targets[use]!]));
      return index
        .statementsOf(index.modules[home]!)
        .symbols.map(
          ([module, name]) => byUri!.get(name === "" ? module : symbolUri(module, name)) ?? traced.get(`${module} ${name}`) ?? -1,
        );
    },
  };
  const miniSearch = join(createRequire(import.meta.url).resolve("minisearch"), "../../..");
  return [
    ...pagesOf(site),
    ...ASSETS.map((name) => ({
      path: `assets/${name}`,
      content: () => readFileSync(new URL(`../../../data/site/${name}`, import.meta.url)),
    })),
    {
      path: "assets/minisearch.js",
      content: () =>
        `/*\n${readFileSync(join(miniSearch, "LICENSE.txt"))}*/\n${readFileSync(join(miniSearch, "dist/umd/index.js"), "utf8").replace(/^\/\/# sourceMappingURL.*/m, "")}`,
    },
    ...[...folders].flatMap(([{ files }, folder]) =>
      files.map(([path, blobs]) => ({ path: `${folder}/${path}`, pieces: blobs.map((blob) => () => store.blob(blob)) })),
    ),
  ];
}

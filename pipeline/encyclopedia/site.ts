/** `--to html`: gathers what the site shows, from the indexes and from the ledger. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pagesOf } from "../../exporters/html/index.ts";
import type { Coverage, Site, Status } from "../../exporters/html/site.ts";
import { symbolUri } from "../../graph/names.ts";
import type { Store } from "../../stores/store.ts";
import { dataPath } from "../files/data.ts";
import type { OutputFile } from "../files/output.ts";
import type { Account } from "../ledger/account.ts";
import { wording } from "../ledger/basis.ts";
import type { Ledger, Output } from "../ledger/ledger.ts";
import type { Sheet } from "../ledger/sheets.ts";
import type { Library } from "../library/library.ts";
import type { Encyclopedia } from "./encyclopedia.ts";
import type { Indexed } from "./indexing.ts";

const LONGEST_MESSAGE = 300;
const ASSETS = ["site.css", "search.js", "graph.js"];

/** `sources` is the library that the ledger is about. */
export function siteFiles(store: Store, sources: Library, { encyclopedia: index, level }: Indexed, ledger: Ledger): OutputFile[] {
  const { library } = level.verdicts;
  const byUri = new Map(ledger.basis.modules.map((module) => [module.uri, module]));
  const homes = library.modules.map(({ record }) => byUri.get(record.origin ?? record.uri)!);
  const folders = new Map<Sheet, string>();
  const folderOf = (sheet: Sheet): string => {
    if (sheet.isLinked) return folders.set(sheet, "files").get(sheet)!;
    const rivals = [...folders.keys()].filter((other) => other.package === sheet.package && other.target === sheet.target);
    const suffix = rivals.length > 0 ? `.${rivals.length + 1}` : "";
    if (!folders.has(sheet)) folders.set(sheet, `files/${sheet.package}${suffix}/${sheet.target}`);
    return folders.get(sheet)!;
  };
  const coverageOf = ({ sheet, account, paths }: Output): Coverage => ({
    target: sheet.target,
    via: sheet.via,
    files: paths.map((path) => `${folderOf(sheet)}/${path}`),
    statusOf: (node) => (account.covers(index.sourceOf(node)) ? statusOf(index, account, node) : undefined),
  });
  const site: Site = {
    index,
    coverage: homes.map((home) => ledger.outputsOf(home).map(coverageOf)),
    statusOf: (node) => statusOf(index, ledger.source, node),
    wasChecked: (node) => ledger.source.covers(index.sourceOf(node)),
    isKnown: (module) => !homes[module]!.isOutdated,
    sourceUriOf: (node) => (index.sourceOf(node) < 0 ? index.uriOf(node) : sources.uriOf(index.sourceOf(node))),
    symbolsOf: symbolFinder(index, library),
  };
  const packages = new Set(homes.map((home) => home.package));
  const outputs = [...folders].flatMap(([{ files, isLinked }, folder]) =>
    files
      .filter(([path]) => !isLinked || packages.has(path.slice(0, path.indexOf("/"))))
      .map(([path, blobs]) => ({ path: `${folder}/${path}`, pieces: blobs.map((blob) => () => store.blob(blob)) })),
  );
  // An earlier night may have left a linked sheet with some of the same paths. The first counts.
  const distinct = new Map(outputs.toReversed().map((file) => [file.path, file]));
  return [...pagesOf(site), ...assets(), ...distinct.values()];
}

function statusOf(index: Encyclopedia, account: Account, node: number): Status {
  const id = index.sourceOf(node);
  const { outcome, loss, assumption, checkedBy } = account.entry(id);
  const { assumptions, isCut } = account.summary()(id);
  const restsOn = assumptions
    .filter((other) => other !== id)
    .map((other) => ({ node: index.nodeOf(other), uri: index.uriOfSource(other), kind: account.kindOf(other)! }));
  return { outcome, assumption, message: loss && wording(loss).slice(0, LONGEST_MESSAGE), checkedBy, restsOn, hasMore: isCut };
}

function symbolFinder(index: Encyclopedia, library: Library): Site["symbolsOf"] {
  let byUri: Map<string, number> | undefined;
  return (home) => {
    byUri ??= new Map(Array.from({ length: index.size }, (_, node) => [index.uriOf(node), node]));
    const { symbols, targets } = library.modules[home]!;
    const traced = new Map(symbols.map(({ module, name }, use) => [`${module} ${name}`, targets[use]!]));
    const nodeOf = (module: string, name: string): number =>
      byUri!.get(name === "" ? module : symbolUri(module, name)) ?? traced.get(`${module} ${name}`) ?? -1;
    return index.statementsOf(index.modules[home]!).symbols.map(([module, name]) => nodeOf(module, name));
  };
}

function assets(): OutputFile[] {
  const miniSearch = join(createRequire(import.meta.url).resolve("minisearch"), "../../..");
  return [
    ...ASSETS.map((name) => ({
      path: `assets/${name}`,
      content: () => readFileSync(dataPath(`site/${name}`)),
    })),
    {
      path: "assets/minisearch.js",
      content: () =>
        `/*\n${readFileSync(join(miniSearch, "LICENSE.txt"))}*/\n${readFileSync(join(miniSearch, "dist/umd/index.js"), "utf8").replace(/^\/\/# sourceMappingURL.*/m, "")}`,
    },
  ];
}

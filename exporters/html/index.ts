/** The site: static pages for a whole library. It needs all theories at once, so it is no `Exporter`, and the pipeline calls it itself. */
import { graphPages } from "./graph.ts";
import { libraryPage, overviewPage } from "./overview.ts";
import { searchFiles } from "./search.ts";
import { Layout, PAGE_SIZE, type Site } from "./site.ts";
import { theoryPage } from "./theory.ts";

export interface Page {
  readonly path: string;
  content(): string;
}

export function pagesOf(site: Site): Page[] {
  const layout = new Layout(site);
  const graphs = layout.libraries.map((library) => graphPages(layout, library));
  const drawnIn = new Map(graphs.flat().flatMap(({ path, modules }) => modules.map((module) => [module, path] as const)));
  return [
    { path: "index.html", content: () => overviewPage(layout, graphs) },
    ...layout.libraries.map((library, at) => ({
      path: `library/${library.slug}.html`,
      content: () => libraryPage(layout, library, graphs[at]!),
    })),
    ...graphs.flat(),
    ...layout.libraries
      .flatMap(({ modules }) => modules)
      .flatMap((module) =>
        Array.from({ length: Math.ceil(layout.members[module]!.length / PAGE_SIZE) || 1 }, (_, number) => ({
          path: `theory/${layout.pageOf(module, number)}`,
          content: () => theoryPage(layout, module, number, drawnIn.get(module)),
        })),
      ),
    ...searchFiles(layout),
  ];
}

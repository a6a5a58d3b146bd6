/** The front page and the page of each library, with their tables of coverage. */
import { compareText } from "../../graph/uri.ts";
import type { GraphPage } from "./graph.ts";
import { counted, html, type Markup, page } from "./markup.ts";
import type { Layout, Library } from "./site.ts";

/** The column for the check of the source. */
const CHECK = "check";

function targetsOf({ site, members }: Layout, modules: readonly number[]): string[] {
  const targets = new Set(modules.flatMap((module) => site.coverage[module]!.map(({ target }) => target)));
  const wasChecked = modules.some((module) => members[module]!.some(site.wasChecked));
  return [...(wasChecked ? [CHECK] : []), ...[...targets].sort(compareText)];
}

/** A narrow page breaks a long name at its dots. */
const breakable = (name: string): Markup[] => name.split(/(?<=\.)/).map((step) => html`${step}<wbr>`);

const heads = (targets: readonly string[]): Markup[] =>
  targets.map((target) => html`<th scope="col">${target === CHECK ? "Checked" : target}</th>`);

/**
 * Whether a declaration has passed the check, or has come whole through to a target. It is `not run` if no run has tried, and
 * `undefined` if the target has no counterpart for it.
 */
function fateOf({ site }: Layout, module: number, node: number, target: string): "whole" | "lost" | "not run" | undefined {
  const untried = site.index.isGeneric(node) ? undefined : "not run";
  if (target === CHECK) {
    const { outcome, checkedBy } = site.statusOf(node);
    if (!site.wasChecked(node)) return untried;
    return outcome !== "ok" ? "lost" : checkedBy.length > 0 ? "whole" : undefined;
  }
  const coverage = site.coverage[module]!.find((each) => each.target === target);
  if (coverage === undefined) return untried;
  const outcome = coverage.statusOf(node)?.outcome;
  return outcome === undefined ? undefined : outcome === "ok" ? "whole" : "lost";
}

/** The declarations and the axioms of some modules, and how many each target has whole. */
function cells(layout: Layout, modules: readonly number[], targets: readonly string[]): Markup {
  const { index } = layout.site;
  const declared = (module: number): number[] => layout.members[module]!.filter((node) => index.kindOf(node) !== "theory");
  const all = modules.flatMap(declared);
  const shares = targets.map((target) => {
    const fates = modules.flatMap((module) => declared(module).flatMap((node) => fateOf(layout, module, node, target) ?? []));
    const total = fates.length;
    const whole = fates.filter((fate) => fate === "whole").length;
    if (fates.every((fate) => fate === "not run")) return html`<td class="none">not run</td>`;
    const meter = html`<meter value="${whole}" max="${total}" low="${total * 0.9}" high="${total - 0.5}" optimum="${total}"></meter>`;
    const percentage = whole === total ? 100 : (Math.floor((1000 * whole) / total) / 10).toFixed(1);
    return html`<td title="${counted(whole)} of ${counted(total)}">${meter} ${percentage}%</td>`;
  });
  const axioms = all.filter((node) => index.kindOf(node) === "axiom");
  return html`<td>${counted(all.length)}</td><td class="wide">${counted(axioms.length)}</td>${shares}`;
}

const graphLinks = (root: string, graphs: readonly GraphPage[]): Markup[] =>
  graphs.map(({ path }, at) => html`<a href="${root}${path}">${graphs.length > 1 ? `graph ${at + 1}` : "graph"}</a> `);

export function overviewPage(layout: Layout, graphs: readonly (readonly GraphPage[])[]): string {
  const { libraries, site } = layout;
  const targets = targetsOf(
    layout,
    libraries.flatMap(({ modules }) => modules),
  );
  const rows = libraries.map(
    ({ title, slug, modules }, at) =>
      html`<tr><th scope="row"><a href="library/${slug}.html">${title}</a></th><td class="text wide">${site.index.modules[modules[0]!]!.format}</td><td class="text wide">${graphLinks("", graphs[at]!)}</td><td class="wide">${counted(modules.length)}</td>${cells(layout, modules, targets)}</tr>\n`,
  );
  const note =
    targets.length === 0
      ? "No library has been checked or written for a target yet."
      : "A percentage is the share of declarations that came through whole, proof included, of those that the target has a counterpart for.";
  const body = html`<h1>Proof libraries</h1>
<p>Search all of them by name, or browse one. Every symbol leads to its declaration.</p>
<div class="scrolls" tabindex="0"><table><thead><tr><th scope="col">Library</th><th scope="col" class="text wide">Source</th><th scope="col" class="text wide">Drawn</th><th scope="col" class="wide">Modules</th><th scope="col">Declarations</th><th scope="col" class="wide">Axioms</th>${heads(targets)}</tr></thead>
<tbody>${rows}</tbody></table></div>
<p class="note">${note}</p>`;
  return page("", "Proof libraries", [], body);
}

export function libraryPage(layout: Layout, { title, modules }: Library, graphs: readonly GraphPage[]): string {
  const { index } = layout.site;
  const targets = targetsOf(layout, modules);
  const rows = modules.map(
    (module) =>
      html`<tr><th scope="row"><a href="../theory/${layout.pageOf(module)}">${breakable(layout.titleOf(module))}</a>${index.kindOf(index.firstModule + module) === "view" && html` <span class="kind">view</span>`}</th>${cells(layout, [module], targets)}</tr>\n`,
  );
  const body = html`<h1>${title}</h1><p>${counted(modules.length)} modules. See how they depend on each other: ${graphLinks("../", graphs)}</p>
<div class="scrolls" tabindex="0"><table><thead><tr><th scope="col">Module</th><th scope="col">Declarations</th><th scope="col" class="wide">Axioms</th>${heads(targets)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
  return page("../", title, [html`${title}`], body);
}

/**
 * A library's theory graph as SVG, laid out by dagre. An include that others imply is left out, which is what keeps a large one
 * legible.
 */
import dagre from "@dagrejs/dagre";
import type { Page } from "./index.ts";
import { counted, html, type Markup, page } from "./markup.ts";
import type { Layout, Library } from "./site.ts";

export interface GraphPage extends Page {
  readonly modules: readonly number[];
}

interface Edge {
  /** From what is used to what uses it. */
  readonly from: number;
  readonly to: number;
  readonly kind: "include" | "structure" | "view";
  /** The first view or structure that it stands for. */
  readonly node?: number;
}

/** A larger library is drawn in parts, by the order of its names. */
const MOST_NODES = 800;
const [HEIGHT, CHARACTER, PADDING, LONGEST_LABEL] = [26, 7.3, 16, 30];

export function graphPages(layout: Layout, library: Library): GraphPage[] {
  const { index } = layout.site;
  const theories = library.modules.filter((module) => index.kindOf(index.firstModule + module) === "theory");
  const count = Math.ceil(theories.length / MOST_NODES) || 1;
  return Array.from({ length: count }, (_, part) => {
    const modules = theories.slice(
      Math.floor((part * theories.length) / count),
      Math.floor(((part + 1) * theories.length) / count),
    );
    return {
      path: `graph/${library.slug}${part > 0 ? `~${part + 1}` : ""}.html`,
      modules,
      content: () => graphPage(layout, library, modules),
    };
  });
}

function edgesOf(layout: Layout, library: Library, drawn: readonly number[]): Edge[] {
  const { index } = layout.site;
  const [shown, edges] = [new Set(drawn), new Map<string, Edge>()];
  const add = (kind: Edge["kind"], source: number, target: number, node?: number): void => {
    const [from, to] = [index.homeOf(source), index.homeOf(target)];
    if (from !== to && shown.has(from) && shown.has(to) && !edges.has(`${kind} ${from} ${to}`))
      edges.set(`${kind} ${from} ${to}`, { kind, from, to, ...(node !== undefined && { node }) });
  };
  for (const module of library.modules) {
    for (const node of [index.firstModule + module, ...layout.members[module]!]) {
      for (const included of index.related("includes", node)) add("include", included, node);
      for (const domain of index.related("domain", node))
        add(index.kindOf(node) as "view", domain, index.related("codomain", node)[0]!, node);
    }
  }
  // Modules are numbered in the order of their dependencies.
  const includes = [...edges.values()]
    .filter(({ kind }) => kind === "include")
    .sort((left, right) => left.to - right.to || right.from - left.from);
  const below = new Map(drawn.map((module) => [module, new Set<number>()]));
  const needed = includes.filter(({ from, to }) => {
    if (below.get(to)!.has(from)) return false;
    for (const module of [from, ...below.get(from)!]) below.get(to)!.add(module);
    return true;
  });
  return [...needed, ...[...edges.values()].filter(({ kind }) => kind !== "include")];
}

function drawing(layout: Layout, modules: readonly number[], edges: readonly Edge[]): Markup {
  const label = (module: number): string =>
    layout.shortName(layout.site.index.firstModule + module).replace(new RegExp(`^(.{${LONGEST_LABEL}}).+`, "su"), "$1…");
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: "LR",
    nodesep: 10,
    ranksep: 56,
    marginx: 16,
    marginy: 16,
  });
  for (const module of modules)
    graph.setNode(`m${module}`, { width: Math.round([...label(module)].length * CHARACTER + PADDING), height: HEIGHT });
  // Views would pull far theories together and make cycles, so they are drawn over a layout of the rest.
  const joined = new Set(edges.flatMap(({ kind, from, to }) => (kind === "view" ? [] : [from, to])));
  for (const { kind, from, to } of edges)
    if (kind !== "view" || !joined.has(from) || !joined.has(to)) graph.setEdge(`m${from}`, `m${to}`, {});
  if (modules.length > 0) dagre.layout(graph);
  const box = (module: number): { x: number; y: number; width: number } => {
    const { x, y, width } = graph.node(`m${module}`);
    return { x: Math.round(x - width / 2), y: Math.round(y), width };
  };
  const paths = edges.map(({ from, to, kind, node }) => {
    const [start, end] = [box(from), box(to)];
    const bends = (graph.edge(`m${from}`, `m${to}`)?.points ?? []).slice(1, -1) as { x: number; y: number }[];
    const offset = { include: 0, structure: -6, view: 6 }[kind];
    const points = [
      { x: start.x + start.width, y: start.y + offset },
      ...(bends.length > 1 && end.x > start.x ? bends : []),
      { x: end.x, y: end.y + offset },
    ].map(({ x, y }) => [Math.round(x), Math.round(y)] as const);
    const curves = points.slice(1).map(([x, y], at) => {
      const [[lastX, lastY], reach] = [points[at]!, Math.min(120, Math.max(12, Math.abs(x - points[at]![0]) >> 1))];
      return lastY === y && x > lastX ? `H${x}` : `C${lastX + reach} ${lastY} ${x - reach} ${y} ${x} ${y}`;
    });
    const path = html`<path class="${kind}" data-ends="m${from} m${to}" d="M${points[0]!.join(" ")}${curves.join("")}"/>`;
    return node === undefined
      ? path
      : html`<a href="../theory/${layout.hrefOf(node)}" tabindex="-1"><title>${kind} ${layout.shortName(node)}</title>${path}</a>`;
  });
  const nodes = modules.map((module) => {
    const { x, y, width } = box(module);
    return html`<a class="node" id="m${module}" href="../theory/${layout.pageOf(module)}"><title>${layout.titleOf(module)}</title><rect x="${x}" y="${y - HEIGHT / 2}" width="${width}" height="${HEIGHT}" rx="5"/><text x="${x + width / 2}" y="${y + 4}">${label(module)}</text></a>\n`;
  });
  const [width, height] = [graph.graph().width, graph.graph().height].map((length) => Math.ceil(length ?? 1));
  const markers = ["include", "structure", "view"].map(
    (kind) =>
      html`<marker id="${kind}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>`,
  );
  return html`<svg id="drawing" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" aria-label="The theory graph"><defs>${markers}</defs>${paths}${nodes}</svg>`;
}

function graphPage(layout: Layout, library: Library, modules: readonly number[]): string {
  const keys = ["include", "structure", "view"].map(
    (kind) => html`<span><svg width="40" height="10" aria-hidden="true"><path class="${kind}" d="M0 5H38"/></svg> ${kind}</span>`,
  );
  const body = html`<h1>${library.title}: ${counted(modules.length)} theories</h1>
<div class="tools"><input id="find" list="theories" aria-label="Find a theory in the graph" placeholder="Find a theory"><datalist id="theories">${modules.map((module) => html`<option data-node="m${module}" value="${layout.titleOf(module)}">`)}</datalist>
<button type="button" data-zoom="in" aria-label="Zoom in">+</button><button type="button" data-zoom="out" aria-label="Zoom out">−</button><button type="button" data-zoom="fit">Fit</button>${keys}</div>
<p id="neighbours" class="note" aria-live="polite"></p>
<div class="canvas" tabindex="0">${drawing(layout, modules, edgesOf(layout, library, modules))}</div>
<p class="note">An arrow leads from a theory to one that builds on it. Includes that others imply are not drawn. Find a theory, or point at one, to see its neighbours.</p>`;
  return page(
    "../",
    `Graph of ${library.title}`,
    [html`<a href="../library/${library.slug}.html">${library.title}</a>`, html`graph`],
    body,
    "graph.js",
  );
}

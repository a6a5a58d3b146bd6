/** The page of a module: its declarations, each with its statement, its neighbours, its status and its files. */

import { withLinks } from "../../logics/display.ts";
import { counted, escaped, fileHref, html, Markup, MOST_LISTED, page, quoted } from "./markup.ts";
import { type Layout, PAGE_SIZE } from "./site.ts";
import { trustOf } from "./trust.ts";

export function theoryPage(layout: Layout, module: number, number: number, graph: string | undefined): string {
  const { index, coverage } = layout.site;
  const own = index.firstModule + module;
  const title = layout.titleOf(module);
  const library = layout.libraryOf(module);
  const members = layout.members[module]!;
  const writer = new DeclarationWriter(layout, module);
  const count = Math.ceil(members.length / PAGE_SIZE);
  const pager =
    count > 1 &&
    html`<nav class="pager" aria-label="Pages">${Array.from({ length: count }, (_, at) => html`<a href="${layout.pageOf(module, at)}"${at === number && html` aria-current="page"`}>${at + 1}</a>`)}</nav>`;
  const files = coverage[module]!.flatMap(({ target, files }) =>
    files.map((path) => html`<a href="${fileHref(path)}" title="${path}">${target}</a> `),
  );
  const body = html`<h1><span class="kind">${index.kindOf(own)}</span> ${title}</h1>
<p class="note"><code>${index.uriOf(own)}</code> · ${counted(members.length)} declarations${graph !== undefined && html` · <a href="../${graph}#m${module}">show in the graph</a>`}</p>
<dl>${writer.links(own)}${writer.row("Included by", index.related("^includes", own))}${files.length > 0 && html`<dt>Files</dt><dd>${files}</dd>`}</dl>
${pager}${members.slice(number * PAGE_SIZE, (number + 1) * PAGE_SIZE).map((node) => writer.declaration(node))}${pager}`;
  return page("../", `${title} · ${library.title}`, [html`<a href="../library/${library.slug}.html">${library.title}</a>`], body);
}

class DeclarationWriter {
  private readonly layout: Layout;
  private readonly module: number;
  private readonly symbols: readonly (string | undefined)[];

  constructor(layout: Layout, module: number) {
    this.layout = layout;
    this.module = module;
    this.symbols = layout.site.symbolsOf(module).map((node) => layout.hrefOf(node));
  }

  row(label: string, nodes: Int32Array, ask?: string, node?: number): Markup | false {
    const { layout } = this;
    const links = Array.from(
      nodes.subarray(0, MOST_LISTED),
      (each) => html`<a href="${layout.hrefOf(each)}">${layout.shortName(each)}</a> `,
    );
    const command = ask !== undefined && html`: <code>proofmill query ${ask} ${quoted(layout.site.index.uriOf(node!))}</code>`;
    return (
      nodes.length > 0 &&
      html`<dt>${label}</dt><dd>${links}${nodes.length > MOST_LISTED && html`<span class="note">and ${counted(nodes.length - MOST_LISTED)} more${command}</span>`}</dd>`
    );
  }

  /** What a theory includes, or what a link leads from and to. */
  links(node: number): Markup {
    const { index } = this.layout.site;
    const isView = index.kindOf(node) === "view";
    return html`${this.row("Includes", index.related("includes", node))}${this.row("From", index.related("domain", node))}${isView && this.row("To", index.related("codomain", node))}`;
  }

  declaration(node: number): Markup {
    const { layout, module } = this;
    const { index } = layout.site;
    const kind = index.kindOf(node);
    const anchor = layout.anchorOf(node);
    const heading = html`<span class="kind ${kind}">${kind}</span> <a href="#${anchor}">${layout.localName(node)}</a>`;
    if (["theory", "view", "structure"].includes(kind))
      return html`<section id="${anchor}"><h2>${heading}</h2><dl>${this.links(node)}</dl></section>\n`;
    const [statement, body] = index.textsOf(node).map((text) => this.linked(text));
    const uses = index.related("uses", node);
    const users = index.related("^uses", node);
    const { badges, axiomCount, rows } = trustOf(layout, module, node);
    const texts = html`${statement?.text ? html`<pre>${statement}</pre>` : ""}${body && html`<pre class="body">${body}</pre>`}`;
    const summary = html`<summary>uses ${counted(uses.length)} · used by ${counted(users.length)} · axioms ${axiomCount}</summary>`;
    const neighbours = html`${this.row("Uses", uses, "deps", node)}${this.row("Used by", users, "users", node)}`;
    const extract = !index.isGeneric(node) && html`<dt>Extract</dt><dd><code>${this.extraction(node)}</code></dd>`;
    return html`<article id="${anchor}"><h3>${heading}${badges}</h3>
${texts}<details>${summary}<dl>${neighbours}${rows}${extract}</dl></details></article>\n`;
  }

  /** The command that writes a declaration with all that it needs. */
  private extraction(node: number): string {
    const { site } = this.layout;
    const { package: name, format } = site.index.modules[this.module]!;
    const written = site.coverage[this.module]!.find((each) => each.statusOf(node) !== undefined);
    const target = written?.target ?? (format === "tptp" ? "tptp" : "lambdapi");
    return `proofmill export --package ${name} --to ${target} --out out --only ${quoted(site.sourceUriOf(node))}`;
  }

  private linked(marked: string): Markup {
    return new Markup(
      withLinks(
        marked,
        (symbol, text) =>
          this.symbols[symbol] === undefined ? escaped(text) : `<a href="${escaped(this.symbols[symbol])}">${escaped(text)}</a>`,
        escaped,
      ),
    );
  }
}

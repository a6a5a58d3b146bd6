/** The page of a module: its declarations, each with its statement, its neighbours, its status and its files. */
import { withLinks } from "../../logics/display.ts";
import { counted, escaped, html, Markup, page } from "./markup.ts";
import { type Layout, PAGE_SIZE } from "./site.ts";

const MOST_LISTED = 16;
const quoted = (word: string): string => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const fileHref = (path: string): string => `../${path.split("/").map(encodeURIComponent).join("/")}`;

export function theoryPage(layout: Layout, module: number, number: number, graph: string | undefined): string {
  const { index, coverage } = layout.site;
  const [own, title, library, members] = [
    index.firstModule + module,
    layout.titleOf(module),
    layout.libraryOf(module),
    layout.members[module]!,
  ];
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
    [this.layout, this.module] = [layout, module];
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
    const { index, coverage } = layout.site;
    const [kind, anchor] = [index.kindOf(node), layout.anchorOf(node)];
    const heading = html`<span class="kind ${kind}">${kind}</span> <a href="#${anchor}">${layout.localName(node)}</a>`;
    if (["theory", "view", "structure"].includes(kind))
      return html`<section id="${anchor}"><h2>${heading}</h2><dl>${this.links(node)}</dl></section>\n`;
    const [statement, body] = index.textsOf(node).map((text) => this.linked(text));
    const outcomes = coverage[module]!.flatMap((each) => {
      const found = each.outcomeOf(node);
      return found === undefined ? [] : [{ ...each, ...found }];
    });
    const check = outcomes.find(({ target }) => target === "check");
    const written = outcomes.filter(({ target }) => target !== "check");
    const status = written.map(
      ({ target, outcome, files: [file] }) =>
        html`${file === undefined || !["ok", "axiomatised"].includes(outcome) ? target : html`<a href="${fileHref(file)}">${target}</a>`}${outcome !== "ok" && ` (${outcome})`} `,
    );
    const [uses, users, axioms] = [
      index.related("uses", node),
      index.related("^uses", node),
      index.axiomsOf(node).filter((axiom) => axiom !== node),
    ];
    const problem = outcomes.find(({ message }) => message !== undefined)?.message;
    const target = written[0]?.target ?? (index.modules[module]!.format === "tptp" ? "tptp" : "lambdapi");
    const command = `proofmill export --package ${index.modules[module]!.package} --to ${target} --out out --only ${quoted(layout.site.sourceUriOf(node))}`;
    return html`<article id="${anchor}"><h3>${heading}${check !== undefined && html` <span class="status ${check.outcome}">${check.outcome === "ok" ? "checked" : check.outcome}</span>`}</h3>
${statement?.text ? html`<pre>${statement}</pre>` : ""}${body && html`<pre class="body">${body}</pre>`}<details><summary>uses ${counted(uses.length)} · used by ${counted(users.length)} · axioms ${counted(axioms.length)}</summary><dl>${this.row("Uses", uses, "deps", node)}${this.row("Used by", users, "users", node)}${this.row("Axioms", axioms, "axioms", node)}${check === undefined && html`<dt>Check</dt><dd>not run</dd>`}${problem !== undefined && html`<dt>Problem</dt><dd>${problem}</dd>`}${status.length > 0 && html`<dt>Files</dt><dd>${status}</dd>`}${!index.isGeneric(node) && html`<dt>Extract</dt><dd><code>${command}</code></dd>`}</dl></details></article>\n`;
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

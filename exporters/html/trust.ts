/** What a page says of a declaration from the ledger: its outcome, who has checked it, and what it rests on. */

import type { Markup } from "./markup.ts";
import { counted, fileHref, html, MOST_LISTED, quoted } from "./markup.ts";
import type { Assumed, Coverage, Layout, Status } from "./site.ts";

export interface Trust {
  /** For the heading. */
  readonly badges: Markup;
  readonly axiomCount: string;
  /** For the list of details. */
  readonly rows: Markup;
}

/** Whoever states an axiom, or uses a machine's integers, means to. A reader must see any other assumption without opening anything. */
const MEANT = ["axiom", "primitive"];

export function trustOf(layout: Layout, module: number, node: number): Trust {
  const { site } = layout;
  const source = site.statusOf(node);
  const isKnown = site.isKnown(module);
  const outputs = site.coverage[module]!.flatMap((coverage) => {
    const status = coverage.statusOf(node);
    return status === undefined ? [] : [{ coverage, status }];
  });
  const count = `${counted(source.restsOn.length)}${source.hasMore ? "+" : ""}`;
  const checkers =
    source.checkedBy.join(", ") || (site.wasChecked(node) ? "none has vouched for it" : isKnown ? "not run" : "not known");
  const problem = source.message ?? outputs.find(({ status }) => status.message !== undefined)?.status.message;
  const files = outputs.map(({ coverage, status }) => output(coverage, status));
  const rows = [
    assumptionRow(layout, "Axioms", source, node),
    ...outputs.map(({ coverage: { target }, status }) => assumptionRow(layout, `In ${target} also`, status, node, target)),
    source.outcome === "ok" && html`<dt>Check</dt><dd>${checkers}</dd>`,
    problem !== undefined && html`<dt>Problem</dt><dd>${problem}</dd>`,
    files.length > 0 && html`<dt>Files</dt><dd>${files}</dd>`,
  ];
  return { badges: badgesOf(source, outputs), axiomCount: isKnown ? count : "not known", rows: html`${rows}` };
}

function badgesOf(source: Status, outputs: readonly { readonly coverage: Coverage; readonly status: Status }[]): Markup {
  const badge = (style: string, text: string): Markup => html` <span class="status ${style}">${text}</span>`;
  const doubts = [...new Set(source.restsOn.map(({ kind }) => kind))].filter((kind) => !MEANT.includes(kind));
  const rejected = outputs.filter(({ status }) => status.outcome === "failed").map(({ coverage }) => coverage.target);
  if (source.outcome !== "ok") return badge(source.outcome, source.outcome);
  if (source.assumption !== undefined && !MEANT.includes(source.assumption)) return badge("doubt", source.assumption);
  if (doubts.length > 0) return badge("doubt", `rests on: ${doubts.join(", ")}`);
  if (source.checkedBy.length > 0) return badge("ok", "checked");
  return rejected.length > 0 ? badge("failed", `failed in ${rejected.join(", ")}`) : html``;
}

function assumptionRow(
  layout: Layout,
  label: string,
  { restsOn, hasMore }: Status,
  node: number,
  target?: string,
): Markup | false {
  const link = ({ node: other, uri, kind }: Assumed): Markup => {
    const href = layout.hrefOf(other);
    const name = href === undefined ? uri : html`<a href="${href}">${layout.shortName(other)}</a>`;
    return html`${name}${kind !== "axiom" && ` (${kind})`} `;
  };
  const rest = restsOn.length - MOST_LISTED;
  const command = `proofmill query axioms ${quoted(layout.site.index.uriOf(node))}${target === undefined ? "" : ` --target ${target}`}`;
  const more =
    rest > 0 && html`<span class="note">and ${hasMore && "over "}${counted(rest)} more: <code>${command}</code></span>`;
  return restsOn.length > 0 && html`<dt>${label}</dt><dd>${restsOn.slice(0, MOST_LISTED).map(link)}${more}</dd>`;
}

/** The target's name, as a link to the file if the declaration is in it. */
function output({ target, via, files: [file] }: Coverage, { outcome, checkedBy }: Status): Markup {
  const isWritten = file !== undefined && (outcome === "ok" || outcome === "axiomatised");
  const remarks = [
    ...(via.length > 0 ? [`via ${via.join(", ")}`] : []),
    ...(outcome === "ok" ? [] : [outcome]),
    ...(checkedBy.length > 0 ? [`accepted by ${checkedBy.join(" and ")}`] : []),
  ];
  return html`${isWritten ? html`<a href="${fileHref(file)}">${target}</a>` : target}${remarks.length > 0 && ` (${remarks.join("; ")})`} `;
}

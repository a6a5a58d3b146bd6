/** HTML in which every value is text, unless it has been made here. */

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Value = Markup | string | number | false | undefined | readonly Value[];

export const escaped = (text: string): string =>
  text.replace(/[&<>"\p{Cc}]/gu, (character) => (/[&<>"]/.test(character) ? `&#${character.charCodeAt(0)};` : " "));

function textOf(value: Value): string {
  if (value === false || value === undefined) return "";
  return value instanceof Markup ? value.text : typeof value === "object" ? value.map(textOf).join("") : escaped(`${value}`);
}

export function html(pieces: TemplateStringsArray, ...values: Value[]): Markup {
  return new Markup(pieces.reduce((text, piece, index) => text + textOf(values[index - 1]) + piece));
}

export const counted = (count: number): string => `${count}`.replace(/\B(?=(\d{3})+$)/g, ",");

/** `root` leads from the page to the top of the site. The policy lets it load nothing from elsewhere. */
export function page(root: string, title: string, trail: readonly Markup[], body: Markup, script?: string): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'self' file:; img-src data:">
<title>${title}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="${root}assets/site.css">
<script defer src="${root}assets/search.js"></script>${script && html`<script defer src="${root}assets/${script}"></script>`}</head>
<body><a class="skip" href="#~main">Skip to the content</a>
<header><nav aria-label="Where this page is"><a href="${root}index.html">Libraries</a>${trail.map((step) => html` / ${step}`)}</nav>
<search><input type="search" role="combobox" aria-label="Search all libraries" aria-expanded="false" aria-controls="~results" placeholder="Search by name (press /)" autocomplete="off" autocapitalize="off" spellcheck="false">
<div id="~results" role="listbox" aria-label="Results" hidden></div></search></header>
<main id="~main">${body}</main></body></html>
`.text;
}

/** A word for a command that a page shows. */
export const quoted = (word: string): string => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** From a page in `theory/`. */
export const fileHref = (path: string): string => `../${path.split("/").map(encodeURIComponent).join("/")}`;

/** A list of links has at most so many. */
export const MOST_LISTED = 16;

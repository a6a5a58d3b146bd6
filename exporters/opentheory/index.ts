/**
 * The OpenTheory exporter: an article of version 6 for each theory, and one theory file. A theory with lemmas that the package should not
 * show has a second article, which passes on its other theorems.
 */

import { reachable } from "../../graph/order.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, PART, proofOf, type Theory } from "../../graph/theory.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import { Replay } from "../../logics/hol/replay.ts";
import { ABSTRACTS, factOf, HIDDEN, HOL, Hol, REPRESENTS, WITNESS } from "../../logics/hol/syntax.ts";
import type { ExportContext, Exporter, ModuleInfo, Output } from "../exporter.ts";
import { type Links, NEEDS_COPIES } from "../links.ts";
import { writeNames } from "../naming.ts";
import { ArticleWriter } from "./article.ts";
import { manifest } from "./manifest.ts";

/** Words of lower-case letters and digits, each starting with a letter, with hyphens between. */
function wordsOf(name: string): string {
  const words =
    name
      .replace(/(?<=[a-z])(?=[A-Z])/g, "-")
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return words
    .join("-")
    .replace(/-(?=\d)/g, "")
    .replace(/^(?=\d|$)/, "a")
    .slice(0, 100)
    .replace(/-$/, "");
}

export const opentheory: Exporter = {
  ...manifest,
  moduleName: (name) => wordsOf(name).replace(/^main$|-(public|imports)$/, "$&-theory"),
  postulates: { files: /\.art$/, declarations: /^axiom$/gm, further: citations },
  write(theory, context) {
    write(theory, context);
    return [];
  },
  checking: {
    source: ".art",
    product: ".thm",
    // The tool replays one article, and needs no repository for that. It only warns of some faults.
    command: (stem) =>
      `said=$(opentheory info --theorems -o ${stem}.thm ${stem}.art 2>&1); status=$?; test -z "$said" && exit $status; echo "$said"; false`,
  },
  finish,
};

/**
 * What a theory tells `finish`: that it exports theorems itself or through a second article, that it has undefined symbols, and that its
 * statements have connectives. Any other note is the URI of a theory whose exports it needs.
 */
const [SHOWS, HIDES, OPEN, CONNECTIVES] = ["shows", "hides", "open", "connectives"];

/** A module's name has a digit at the start of no word but the one that the pipeline adds for a clash, as in `_2`. */
const labelOf = ({ name }: ModuleInfo): string => name.replace("_", "-n");

const has = (constant: Constant, key: string): boolean => attributeOf(constant, key) !== undefined;
const isDefined = (constant: Constant): boolean =>
  constant.definiens !== NONE || [WITNESS, ABSTRACTS, REPRESENTS].some((key) => has(constant, key));
const isExported = (theorem: Constant): boolean => !has(theorem, HIDDEN) || (theorem.opaque && !has(theorem, PART));

/** An article cites a theorem of another by assuming it, and the package binds the two. A public article cites its own theory's. */
function citations({ terms, uri, declarations }: Theory, { find }: ExportContext, path: string): number {
  if (path.endsWith("-public.art")) return declarations.length;
  const mentioned = new SymbolFinder(terms).symbolsOf(declarations.map(proofOf)).map((symbol) => terms.symbolName(symbol));
  return mentioned.filter(({ module, name }) => {
    const home = module === uri || isFoundation(module) ? undefined : find(module);
    const constant = home && findConstant(home, name);
    return constant !== undefined && new Hol(home!.terms).kindOf(constant) === "theorem";
  }).length;
}

function write(theory: Theory, context: ExportContext): void {
  const replay = new Replay(theory, context.find);
  const { terms, hol } = replay.kernel;
  const [inner, outer, label] = [new ArticleWriter(replay), new ArticleWriter(replay), labelOf(context.module(theory.uri))];
  const { package: own } = context.module(theory.uri);
  // A later package may cite any lemma that a stage has made, and can only cite what this package shows.
  const showsLemmas = own !== undefined && context.translated === true;
  const isShown = (theorem: Constant): boolean => (showsLemmas ? isExported(theorem) : !has(theorem, HIDDEN));
  let hides = false;
  for (const constant of theory.declarations) {
    if (constant.kind !== "constant") continue;
    const symbol = terms.symbol(theory.uri, constant.name);
    const declared = replay.declarationOf(symbol);
    if (hol.kindOf(declared) !== "theorem") {
      inner.define(symbol);
      if (!isDefined(declared)) context.note(OPEN);
      continue;
    }
    if (constant.opaque) inner.prove(symbol, replay.copy(constant.definiens));
    if (isShown(declared)) outer.export(symbol, declared);
    if (isExported(declared)) inner.export(symbol, declared);
    hides ||= !isShown(declared) && isExported(declared);
  }
  const stated = (article: ArticleWriter): Term[] =>
    new SymbolFinder(terms).symbolsOf([...article.exported]).filter((symbol) => terms.symbolName(symbol).module !== HOL);
  const cited = [...inner.cited].filter((symbol) => isExported(replay.declarationOf(symbol)));
  for (const symbol of cited.filter((each) => !isShown(replay.declarationOf(each)))) {
    const { package: other } = context.module(terms.symbolName(symbol).module);
    if (other !== own) context.note(`${NEEDS_COPIES}it cites theorems that the OpenTheory package ${other} does not show`);
  }
  const needed = [...cited, ...stated(inner).filter((symbol) => isDefined(replay.declarationOf(symbol)))];
  for (const { module } of needed.map((symbol) => terms.symbolName(symbol))) if (module !== theory.uri) context.note(module);
  if (stated(outer).some((symbol) => factOf(terms, replay.declarationOf(symbol), "spelling")!.startsWith("Data.Bool.")))
    context.note(CONNECTIVES);
  if (inner.exported.size > 0) inner.program.write(context.file(`${label}.art`));
  if (outer.exported.size > 0) context.note(hides ? HIDES : SHOWS);
  if (outer.exported.size > 0 && hides) outer.program.write(context.file(`${label}-public.art`));
  writeNames(
    theory,
    context,
    (name) => factOf(terms, replay.declarationOf(terms.symbol(theory.uri, name)), "spelling") ?? `${label}.${name}`,
  );
}

/** The tool warns of a block or an import that nothing needs. What one import passes on may cover another, but not within a union. */
function finish(packageName: string, modules: readonly ModuleInfo[], output: Output, links?: Links): void {
  const name = wordsOf(packageName);
  const byUri = new Map(modules.map((module) => [module.uri, module]));
  const needs = ({ notes = [] }: ModuleInfo): ModuleInfo[] => notes.flatMap((note) => byUri.get(note) ?? []);
  const having = (...wanted: string[]): ModuleInfo[] =>
    modules.filter(({ notes }) => wanted.some((note) => notes?.includes(note)));
  const out = output.file(`${name}.thy`);
  out.text(
    `name: ${name}\nversion: 1.0\ndescription: ${name}, as proofmill has translated it\nauthor: proofmill <proofmill@example.org>\nlicense: MIT\n`,
  );
  const others = modules.flatMap(({ notes = [] }) => notes.flatMap((note) => links?.packageOf(note) ?? []));
  const required = new Set([...(having(OPEN).length > 0 ? ["base"] : []), ...others.map(wordsOf).sort()]);
  for (const other of required) if (other !== name) out.text(`requires: ${other}\n`);
  if (having(CONNECTIVES).length > 0) out.text('show: "Data.Bool"\n');
  const block = (label: string, imports: readonly string[], hasArticle = false): string => {
    out.text(
      `\n${label} {\n${imports.map((each) => `  import: ${each}\n`).join("")}${hasArticle ? `  article: "${label}.art"\n` : ""}}\n`,
    );
    return label;
  };
  const [live, shown] = [reachable(having(SHOWS, HIDES), needs), [] as string[]];
  for (const module of modules.filter((each) => live.has(each))) {
    const [label, imports] = [labelOf(module), needs(module).map(labelOf)];
    block(label, imports.length > 1 ? [block(`${label}-imports`, imports)] : imports, true);
    if (module.notes!.includes(HIDES)) shown.push(block(`${label}-public`, [label], true));
    else if (module.notes!.includes(SHOWS)) shown.push(label);
  }
  block("main", shown);
}

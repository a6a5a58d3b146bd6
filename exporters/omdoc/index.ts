/** The OMDoc exporter: an MMT archive, with its content, its narration and its relational index. */

import { symbolUri } from "../../graph/names.ts";
import type { Finding } from "../../graph/problem.ts";
import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import { NONE, Terms } from "../../graph/terms.ts";
import { type Declaration, interfaceTerms, type Theory } from "../../graph/theory.ts";
import { treeSizes } from "../../graph/traversal.ts";
import { LOGICS, moduleNameOf, moduleUri, namespaceOf } from "../../graph/uri.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { MANIFEST } from "../../logics/mmt/archive.ts";
import { DEFAULT_NARRATION_BASE, FLAT_MMT, NARRATION, OBLIGATION } from "../../logics/mmt/manifest.ts";
import type { ExportContext, Exporter, ModuleInfo, Output } from "../exporter.ts";
import type { Links } from "../links.ts";
import { fileName, writeName, writeNames } from "../naming.ts";
import { ContentWriter } from "./content.ts";
import { DIALECTS, dialectOf } from "./dialects.ts";
import { manifest } from "./manifest.ts";
import { documentOf, writeDocument } from "./narration.ts";

export const omdoc: Exporter = {
  ...manifest,
  postulates: {
    files: /^content\//,
    declarations: /^<constant /gm,
    bodies: /<definition>/g,
    // A rule is written as a constant, and so is whatever a remark holds.
    further: ({ declarations }) =>
      declarations.reduce(
        (count, each) => count + (each.kind === "remark" ? each.markup.split("<constant ").length : Number(each.kind === "rule")),
        0,
      ),
  },
  // Names a narration document, whose URI must be ASCII.
  moduleName: (name) => fileName(name).replace(/[^\w-]/gu, "_"),
  write,
  finish,
};

/** OMDoc has no sharing, and a morphism may have made a small term astronomical. */
const LARGEST_TERM = 10_000_000;

function write(source: Theory, context: ExportContext): Finding[] {
  const { uri, meta, declarations } = source;
  if (meta === NARRATION) {
    // Documents of several archives may have one path. Then each has the name that the pipeline has made unique.
    const [path, { name }] = [moduleNameOf(uri), context.module(uri)];
    const unique = name.replace(/_\d+$/, "") === omdoc.moduleName(path).replace(/_\d+$/, "");
    writeDocument(namespaceOf(uri), unique ? path : `${name}.omdoc`, source, context);
    return [];
  }
  if (declarations[headerPosition(source)]?.kind === "gap") return [];
  const isLambdaPi = meta === LAMBDA_PI || meta === LAMBDA_PI_ETA;
  const findings = meta === FLAT_MMT ? oversized(source) : [];
  if (findings.length > 0) return findings;
  const { complete, share } = dialectOf(meta);
  const spelt = complete?.(source, context.find) ?? source;
  new ContentWriter((context.sharing ? share?.(spelt) : undefined) ?? spelt, context).write();
  if (isLambdaPi) writeNames(source, context, (name) => symbolUri(uri, name));
  else {
    const { homes } = scopesOf(source);
    for (const [position, declaration] of declarations.entries()) {
      const home = homes[position];
      if (declaration.kind === "constant" && home?.kind === "theory")
        writeName(source, home.uri, declaration, context, symbolUri(home.uri, declaration.name));
    }
  }
  const message = "OMDoc has no directives, so this one is not written";
  return declarations.flatMap((declaration, position) =>
    declaration.kind === "directive" && declaration.verb !== OBLIGATION
      ? [{ declaration: position, severity: "warning", message }]
      : [],
  );
}

function oversized({ terms, declarations }: Theory): Finding[] {
  const sizes = treeSizes(terms);
  const message = `written out, it is larger than the limit of ${LARGEST_TERM} names`;
  return declarations.flatMap((declaration, position) =>
    declaration.kind === "constant" && interfaceTerms(declaration).some((term) => sizes[term]! > LARGEST_TERM)
      ? [{ declaration: position, severity: "error", message }]
      : [],
  );
}

function finish(packageName: string, modules: readonly ModuleInfo[], output: Output, links?: Links): void {
  const below = links?.below ?? [];
  const bases = new Set(modules.flatMap(({ uri, meta }) => (meta === NARRATION ? [namespaceOf(uri)] : [])));
  const base = bases.size === 1 ? [...bases][0]! : `${DEFAULT_NARRATION_BASE}/${packageName}`;
  const dependencies = ["MMT/urtheories", ...below.map(({ name }) => name)];
  output.file(MANIFEST).text(`id: ${packageName}\nnarration-base: ${base}\ndependencies: ${dependencies.join(",")}\n`);
  for (const { uri, name } of bases.size === 0 ? modules : [])
    writeDocument(base, `${name}.omdoc`, { declarations: documentOf(uri) }, output);
  const inherited = new Set(below.flatMap(({ logics }) => [...logics]));
  writeMetaTheories(modules, inherited, output);
}

/** The theories of the modules' logics, and the views between them. An archive that this one depends on has those of `inherited`. */
function writeMetaTheories(modules: readonly ModuleInfo[], inherited: ReadonlySet<string>, output: Output): void {
  const dialectsOf = (logics: ReadonlySet<string>) => DIALECTS.filter((each) => each.logics.some((logic) => logics.has(logic)));
  const present = dialectsOf(inherited);
  const used = dialectsOf(new Set(modules.map(({ meta }) => meta))).filter((dialect) => !present.includes(dialect));
  const needed = new Map(used.flatMap(({ metaTheories }) => metaTheories).map((each) => [each[0], each]));
  for (const [uri] of present.flatMap(({ metaTheories }) => metaTheories)) needed.delete(uri);
  for (const [name, source, target] of used.flatMap(({ views = [] }) => views)) {
    const terms = new Terms();
    const [from, to] = [terms.symbol(source, ""), terms.symbol(target, "")];
    const view: Declaration = { kind: "view", name: "", from, to, definiens: NONE, attributes: [], extent: 0 };
    new ContentWriter({ uri: moduleUri(LOGICS, name), meta: FLAT_MMT, terms, declarations: [view] }, output).write();
  }
  for (const [uri, meta, names] of needed.values()) {
    const declarations = names.map(
      (name): Declaration => ({ kind: "constant", name, type: NONE, definiens: NONE, opaque: false, attributes: [] }),
    );
    if (!modules.some((module) => module.uri === uri))
      new ContentWriter({ uri, meta, terms: new Terms(), declarations }, output).write();
  }
}

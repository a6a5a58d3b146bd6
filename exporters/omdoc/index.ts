/** The OMDoc exporter: an MMT archive with one content file and one narration document for each theory. */
import type { ByteWriter } from "../../graph/bytes.ts";
import type { Finding } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import { type Attribute, type Constant, constantPositions, type Theory } from "../../graph/theory.ts";
import { encodeStep, type ModuleUri, namespaceOf, symbolUri } from "../../graph/uri.ts";
import { withSharing } from "../../logics/lambda-pi/sharing.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA, LambdaPi, URTHEORIES } from "../../logics/lambda-pi/syntax.ts";
import type { ExportContext, Exporter, ModuleInfo, Output } from "../exporter.ts";
import { fileName, writeNames } from "../naming.ts";
import { attribute, CONTENT_START, contentPath, narration, narrationBase } from "./archive.ts";
import { ObjectWriter } from "./objects.ts";

export const omdoc: Exporter = {
  name: "omdoc",
  description: "an MMT archive",
  logics: [LAMBDA_PI, LAMBDA_PI_ETA],
  // Names a narration document, whose URI must be ASCII.
  moduleName: (name) => fileName(name).replace(/[^\w-]/gu, "_"),
  write,
  finish,
};

/** What λΠ modulo adds to LF: the binder and the relation of rules, guards, and the marks on constants. */
const LOGIC_SYMBOLS = [
  "rule",
  "rewrites",
  "guard",
  "joined",
  "opaque",
  "definable",
  "injective",
  "private",
  "ac",
  "neutral",
  "auxiliary",
];

function openTheory(output: Output, uri: ModuleUri, meta: ModuleUri): ByteWriter {
  const out = output.file(contentPath(uri));
  const name = uri.slice(uri.indexOf("?") + 1);
  out.text(`${CONTENT_START}<theory name=${attribute(name)} base=${attribute(namespaceOf(uri))} meta=${attribute(meta)}>\n`);
  return out;
}

const CONTENT_END = "</theory>\n</omdoc>\n";

function write(source: Theory, context: ExportContext): Finding[] {
  const theory = context.sharing ? withSharing(source) : source;
  const out = openTheory(context, theory.uri, theory.meta);
  const objects = new ObjectWriter(new LambdaPi(theory.terms), out);
  const metadata = (attributes: readonly Attribute[]): void => {
    if (attributes.length === 0) return;
    out.text("<metadata>");
    for (const { key, value } of attributes) {
      const property = ` property=${attribute(symbolUri(LAMBDA_PI, key))}`;
      if (value === NONE) out.text(`<tag${property}/>`);
      else objects.component("meta", value, property);
    }
    out.text("</metadata>");
  };
  const constant = ({ name, type, definiens, opaque, attributes }: Constant): void => {
    out.text(`<constant name=${attribute(encodeStep(name))}>`);
    metadata(opaque ? [{ key: "opaque", value: NONE }, ...attributes] : attributes);
    objects.component("type", type);
    objects.component("definition", definiens);
    out.text("</constant>\n");
  };
  const taken = new Set(constantPositions(theory).keys());
  let rules = 0;
  for (const declaration of theory.declarations) {
    if (declaration.kind === "include") out.text(`<import from=${attribute(declaration.theory)} implicit="true"/>\n`);
    else if (declaration.kind === "constant") constant(declaration);
    else if (declaration.kind === "rule") {
      let name = declaration.name;
      while (name === "" || taken.has(name)) name = `${declaration.name || "rule"}_${++rules}`;
      taken.add(name);
      out.text(`<constant name=${attribute(encodeStep(name))} role="RewriteRule">`);
      metadata(declaration.joined ? [{ key: "joined", value: NONE }] : []);
      objects.rule(declaration);
      out.text("</constant>\n");
    }
  }
  out.text(CONTENT_END);
  const { name: document } = context.module(theory.uri);
  context.file(`narration/${document}.omdoc`).text(narration(context.packageName, document, [theory.uri]));
  writeNames(source, context, (name) => symbolUri(theory.uri, name));
  const message = "OMDoc has no directives, so this one is not written";
  return source.declarations.flatMap(({ kind }, declaration) =>
    kind === "directive" ? [{ declaration, severity: "warning", message }] : [],
  );
}

function finish(packageName: string, modules: readonly ModuleInfo[], output: Output): void {
  output
    .file("META-INF/MANIFEST.MF")
    .text(`id: ${packageName}\nnarration-base: ${narrationBase(packageName)}\ndependencies: MMT/urtheories\n`);
  const symbols = LOGIC_SYMBOLS.map((name) => `<constant name="${name}"/>\n`).join("");
  openTheory(output, LAMBDA_PI, `${URTHEORIES}?LF`).text(symbols + CONTENT_END);
  if (modules.some(({ meta }) => meta === LAMBDA_PI_ETA)) openTheory(output, LAMBDA_PI_ETA, LAMBDA_PI).text(CONTENT_END);
}

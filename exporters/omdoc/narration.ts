/** Narration documents, which say in what order and with what text modules are read. */
import { NONE } from "../../graph/terms.ts";
import { attributeOf, type Declaration, type Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { attribute, confined, moduleReference } from "../../logics/mmt/archive.ts";
import type { Output } from "../exporter.ts";
import { OPENMATH_PREFIX, XML_HEADER } from "./content.ts";
import { RelationalIndex } from "./relational.ts";

/** `path` is below `narration/`. */
export function writeDocument(
  base: string,
  path: string,
  { declarations, terms }: Pick<Theory, "declarations"> & Partial<Theory>,
  output: Output,
): void {
  const uri = `${base}/${path}`;
  const out = output.file(`narration/${confined(path)}`);
  const index = new RelationalIndex(output.file(`relational/${confined(path).replace(/\.omdoc$/i, "")}.rel`));
  index.declare("document", uri);
  out.text(XML_HEADER);
  const ends: number[] = [];
  for (const [position, declaration] of declarations.entries()) {
    if (declaration.kind === "section") {
      const level = attributeOf(declaration, "level") ?? NONE;
      const start = position === 0 ? `${OPENMATH_PREFIX} base=${attribute(uri)}` : `name=${attribute(declaration.name)}`;
      out.text(`<omdoc ${start}${level === NONE ? "" : ` level=${attribute(terms!.literalValue(level))}`}>\n`);
      ends.push(position + declaration.extent);
    } else if (declaration.kind === "remark") {
      out.text(`${declaration.markup}\n`);
      const target = /^<[md]ref [^>]*?\btarget="([^"]*)"/.exec(declaration.markup)?.[1];
      index.relate(
        "Declares",
        uri,
        target?.replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code))),
      );
    }
    for (; ends.at(-1) === position; ends.pop()) out.text("</omdoc>\n");
  }
}

/** The document that holds one module and says nothing else. */
export function documentOf(module: ModuleUri): Declaration[] {
  return [
    { kind: "section", name: "", from: NONE, to: NONE, definiens: NONE, attributes: [], extent: 1 },
    { kind: "remark", markup: moduleReference(module) },
  ];
}

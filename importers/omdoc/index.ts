/** The OMDoc importer. Each top-level module of a file becomes a unit, and so does what the file says around them. */

import { OpenMath } from "../../graph/openmath.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import { moduleUri } from "../../graph/uri.ts";
import { moduleReference } from "../../logics/mmt/archive.ts";
import { DEFAULT_NARRATION_BASE, MMT, NARRATION } from "../../logics/mmt/manifest.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, IGNORE, readXml } from "../xml.ts";
import { manifest } from "./manifest.ts";
import { markupReader } from "./markup.ts";
import { ModuleReader } from "./modules.ts";
import { UriResolver } from "./uris.ts";

export const omdoc: Importer = {
  ...manifest,
  read: (source, path, options) => new FileReader(path, options).read(source),
};

const NARRATIVE = new Set(["metadata", "opaque", "instruction", "mref", "dref", "sref", "derived"]);

class FileReader {
  /** Of the document, below the archive's narration folder. */
  private readonly path: string;
  private readonly options: ImportOptions;
  private readonly modules: TheoryBuilder[] = [];
  private reader: ModuleReader | undefined;
  private document: TheoryBuilder | undefined;
  /** The document says more than which modules it holds. */
  private narrates = false;

  constructor(path: string, options: ImportOptions) {
    this.path = path.replace(/^narration\//, "");
    this.options = options;
  }

  read(source: ByteSource): Imported[] {
    try {
      readXml(source, { child: (element) => this.root(element) });
    } catch (error) {
      // What was complete before the fault is kept.
      const last = this.modules.at(-1);
      if (last === undefined || !(error instanceof InputError)) throw error;
      last.fail(error, { standsFor: "remark", name: "", subject: NONE }, error.place ?? { line: 1, column: 1 });
      this.reader!.cutShort();
      this.narrates = false;
    }
    const documents = this.narrates || this.modules.length === 0 ? [this.document!.finish(NARRATION)] : [];
    return [...this.modules.map((builder) => builder.finish(MMT)), ...documents];
  }

  private root(element: Element): ContentReader {
    const { name, attributes, place } = element;
    if (this.document !== undefined) throw new InputError("the XML is not well-formed: it has a second root element", place);
    const prefixes = new Map(
      Object.entries(attributes).flatMap(([key, value]) => (key.startsWith("xmlns:") ? [[key.slice(6), value] as const] : [])),
    );
    const uris = new UriResolver(prefixes, `${(attributes.base ?? "").split("?")[0] || DEFAULT_NARRATION_BASE}?`);
    const namespace = uris.namespace();
    const base = namespace.endsWith(`/${this.path}`) ? namespace.slice(0, -this.path.length - 1) : DEFAULT_NARRATION_BASE;
    this.document = new TheoryBuilder(moduleUri(base, this.path), this.options);
    if (name === "theory" || name === "view") return this.module(element, uris);
    if (name !== "omdoc") throw new InputError(`the root element is <${name}>, and not <omdoc>`, place);
    return this.section(element, uris, "");
  }

  private section(element: Element, uris: UriResolver, name: string): ContentReader {
    const document = this.document!;
    const close = document.open("section", name, element.place);
    const level = element.attributes.level;
    return {
      child: (child) => {
        if (child.name === "theory" || child.name === "view") return this.module(child, uris);
        // MMT passes over the logical relations that Twelf writes.
        if (child.name === "rel") return IGNORE;
        this.narrates = true;
        if (child.name === "omdoc") return this.section(child, uris, child.attributes.name ?? "");
        if (NARRATIVE.has(child.name))
          return markupReader(child, uris.prefixes, (markup) => document.add({ kind: "remark", markup }, child.place));
        const error = new InputError(`<${child.name}> is not an element that MMT knows in a document`);
        document.fail(error, { standsFor: "remark", name: "", subject: NONE }, child.place);
        return IGNORE;
      },
      close: () => {
        const attributes = level === undefined ? [] : [{ key: "level", value: new OpenMath(document.terms).text(level) }];
        close({ name, from: NONE, to: NONE, definiens: NONE, attributes });
      },
    };
  }

  private module(element: Element, uris: UriResolver): ContentReader {
    const { attributes, place } = element;
    try {
      if (!attributes.name) throw new InputError(`<${element.name}> has no name`);
      const { module } = uris.symbolOf(uris.namespace(attributes.base), attributes.name);
      const builder = new TheoryBuilder(module, this.options);
      const moduleReader = new ModuleReader(builder);
      const reader = moduleReader.root(element, uris.within(module));
      this.reader = moduleReader;
      this.modules.push(builder);
      this.document!.add({ kind: "remark", markup: moduleReference(module) }, place);
      return reader;
    } catch (error) {
      this.narrates = true;
      this.document!.fail(error, { standsFor: "remark", name: "", subject: NONE }, place);
      return IGNORE;
    }
  }
}

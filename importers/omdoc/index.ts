/** The OMDoc importer. Each top-level module of a file becomes a unit, and so does what the file says around them. */

import { ONE_WAY } from "../../graph/link-marks.ts";
import { OpenMath } from "../../graph/openmath.ts";
import { InputError } from "../../graph/problem.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { NONE } from "../../graph/terms.ts";
import { isFoundation, LOGICS, type ModuleUri, moduleUri } from "../../graph/uri.ts";
import { COQ, IMPREDICATIVE_COQ, INCONSISTENT_COQ } from "../../logics/cic/declarations.ts";
import { COQ_SYNTAX } from "../../logics/cic/syntax.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { moduleReference } from "../../logics/mmt/archive.ts";
import { DEFAULT_NARRATION_BASE, MMT, NARRATION } from "../../logics/mmt/manifest.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, IGNORE, readXml } from "../xml.ts";
import { asCoq } from "./coq.ts";
import { manifest } from "./manifest.ts";
import { markupReader } from "./markup.ts";
import { ModuleReader } from "./modules.ts";
import { UriResolver } from "./uris.ts";

export const omdoc: Importer = {
  ...manifest,
  read: (source, path, options) => new FileReader(path, options).read(source),
};

const NARRATIVE = new Set(["metadata", "opaque", "instruction", "mref", "dref", "sref", "derived"]);

/** Whether a module has been written from one of our logics, and is read as plain OMDoc all the same. */
function isOneWay(module: ModuleUri, meta: ModuleUri): boolean {
  return meta.startsWith(`${LOGICS}?`) && !isFoundation(module) && ![LAMBDA_PI, LAMBDA_PI_ETA].includes(meta);
}

function markedOneWay(imported: Imported): Imported {
  return { ...imported, sourceMap: { ...imported.sourceMap, marks: new Map([[headerPosition(imported.theory), [ONE_WAY]]]) } };
}

class FileReader {
  /** Of the document, below the archive's narration folder. */
  private readonly path: string;
  private readonly options: ImportOptions;
  private readonly modules: TheoryBuilder[] = [];
  /** For each module, the meta-theory that it names, or the empty text. */
  private readonly metaTheories = new Map<TheoryBuilder, ModuleUri>();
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
    // Coq's meta-theories are built in, and each archive gets them anew.
    const own = this.modules.filter(({ uri }) => !this.readsAsCoq(uri === COQ_SYNTAX ? COQ : uri));
    return [...own.map((builder) => this.finish(builder)), ...documents];
  }

  private finish(builder: TheoryBuilder): Imported {
    const read = builder.finish(MMT);
    const meta = this.metaTheories.get(builder)!;
    if (!this.readsAsCoq(meta)) return isOneWay(builder.uri, meta) ? markedOneWay(read) : read;
    const { imported, isNumbered } = asCoq(read, this.options);
    return isNumbered ? markedOneWay(imported) : imported;
  }

  private readsAsCoq(meta: ModuleUri): boolean {
    return [COQ, IMPREDICATIVE_COQ, INCONSISTENT_COQ].includes(meta) && this.options.isCopied !== true;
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
      const meta = element.name === "theory" && attributes.meta ? uris.within(module).symbol(attributes.meta).module : "";
      const moduleReader = new ModuleReader(builder, this.readsAsCoq(meta));
      const reader = moduleReader.root(element, uris.within(module));
      this.reader = moduleReader;
      this.modules.push(builder);
      this.metaTheories.set(builder, meta);
      this.document!.add({ kind: "remark", markup: moduleReference(module) }, place);
      return reader;
    } catch (error) {
      this.narrates = true;
      this.document!.fail(error, { standsFor: "remark", name: "", subject: NONE }, place);
      return IGNORE;
    }
  }
}

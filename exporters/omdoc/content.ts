/** The content file of one top-level module, and its part of the relational index. */
import type { ByteWriter } from "../../graph/bytes.ts";
import { encodeName, nestedModule, parseName, symbolUri, theoryStep } from "../../graph/names.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import {
  attributeOf,
  type Constant,
  type Container,
  constantPositions,
  ORIGIN,
  type Rule,
  type Theory,
} from "../../graph/theory.ts";
import { type ModuleUri, namespaceOf } from "../../graph/uri.ts";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import { attribute, modulePath } from "../../logics/mmt/archive.ts";
import type { Output } from "../exporter.ts";
import { dialectOf } from "./dialects.ts";
import type { LfObjectWriter } from "./lf-objects.ts";
import type { ObjectWriter } from "./objects.ts";
import { RelationalIndex } from "./relational.ts";

export const XML_HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n';
export const OPENMATH_PREFIX = 'xmlns:om="http://www.openmath.org/OpenMath"';

/** The attributes that OMDoc has its own syntax for. Any other becomes a piece of metadata. */
const BUILT_IN = new Set(["alias", "role", "metadata", "notations", "implicit", "total", ORIGIN]);

/** The container that declarations are being written into. */
interface Home {
  readonly kind: Exclude<Container["kind"], "section">;
  /** MMT names what is in a structure as if the structure were a nested module. */
  readonly uri: ModuleUri;
}

export class ContentWriter {
  private readonly theory: Theory;
  private readonly out: ByteWriter;
  private readonly index: RelationalIndex;
  private readonly objects: ObjectWriter;
  /** The theory that the keys of attributes are symbols of. */
  private readonly vocabulary: ModuleUri;
  private readonly takenNames: Set<string>;
  private rules = 0;

  constructor(theory: Theory, output: Output) {
    this.theory = theory;
    this.out = output.file(`content/${modulePath(theory.uri)}.omdoc.xz`);
    this.index = new RelationalIndex(output.file(`relational/${modulePath(theory.uri)}.rel`));
    const dialect = dialectOf(theory.meta);
    this.vocabulary = dialect.vocabulary;
    this.objects = dialect.objects(theory.terms, this.out);
    this.takenNames = new Set(constantPositions(theory).keys());
  }

  write(): void {
    const { theory, out } = this;
    out.text(`${XML_HEADER}<omdoc xmlns="http://omdoc.org/ns" ${OPENMATH_PREFIX}>\n`);
    const position = headerPosition(theory);
    const from = theory.terms.symbol(theory.meta, "");
    const plain: Container = {
      kind: "theory",
      name: "",
      from,
      to: NONE,
      definiens: NONE,
      attributes: [],
      extent: theory.declarations.length,
    };
    this.container((theory.declarations[position] as Container | undefined) ?? plain, position, undefined);
    out.text("</omdoc>\n");
  }

  private members(from: number, to: number, home: Home): void {
    const { declarations, terms } = this.theory;
    for (let position = from; position < to; position++) {
      const declaration = declarations[position]!;
      if ("extent" in declaration) {
        this.container(declaration, position, home);
        position += declaration.extent;
      } else if (declaration.kind === "include") {
        const [name, from] = [theoryStep(declaration.theory), terms.symbol(declaration.theory, "")];
        this.container({ kind: "structure", name, from, to: NONE, definiens: NONE, attributes: [], extent: 0 }, position, home);
      } else if (declaration.kind === "constant") this.constant(declaration, home);
      else if (declaration.kind === "rule") this.rule(declaration, home);
      else if (declaration.kind === "remark") this.out.text(`${declaration.markup}\n`);
    }
  }

  private container(container: Container, position: number, outer: Home | undefined): void {
    const { out, objects } = this;
    const { kind, name, from, to, definiens, extent } = container;
    const uri = outer === undefined ? this.theory.uri : nestedModule(outer.uri, name);
    const [domain, codomain] = [this.moduleOf(from), this.moduleOf(to)];
    const isInclude = kind === "structure" && name === theoryStep(domain ?? "");
    const marked = (key: string): boolean => attributeOf(container, key) !== undefined;
    const written = {
      name: isInclude
        ? undefined
        : kind === "section"
          ? name
          : outer === undefined
            ? uri.slice(uri.indexOf("?") + 1)
            : encodeName(name),
      base: kind === "theory" || kind === "view" ? namespaceOf(uri) : undefined,
      [kind === "theory" ? "meta" : "from"]: domain,
      to: codomain,
      // Without the attribute MMT takes an include for implicit, and then refuses it inside a link.
      implicit: isInclude ? `${outer!.kind === "theory"}` : marked("implicit") ? "true" : undefined,
      total: marked("total") ? "true" : undefined,
    };
    const tag = { theory: "theory", view: "view", structure: "import", section: "omdoc" }[kind];
    const pairs = Object.entries(written).flatMap(([key, value]) => (value === undefined ? [] : [` ${key}=${attribute(value)}`]));
    const empty = !this.holdsAnything(position + 1, position + 1 + extent);
    const bare = kind === "structure" && empty && domain !== undefined && definiens === NONE && container.attributes.length === 0;
    out.text(`<${tag}${pairs.join("")}${bare ? "/" : ""}>`);
    this.metadata(container);
    if (domain === undefined) objects.part("from", from);
    if (codomain === undefined) objects.part("to", to);
    objects.part("definition", definiens);
    out.text(`${this.text(container, "notations")}${bare || !empty ? "\n" : ""}`);
    this.indexContainer(container, uri, outer, isInclude);
    this.members(position + 1, position + 1 + extent, kind === "section" ? outer! : { kind, uri });
    if (!bare) out.text(`</${tag}>\n`);
  }

  private holdsAnything(from: number, to: number): boolean {
    for (let position = from; position < to; position++) if (this.theory.declarations[position]!.kind !== "gap") return true;
    return false;
  }

  private indexContainer(container: Container, uri: ModuleUri, outer: Home | undefined, isInclude: boolean): void {
    const { index } = this;
    const { kind, name } = container;
    const from = this.moduleOf(container.from);
    if (kind === "section") return;
    if (isInclude && outer!.kind === "theory") {
      index.relate("Includes", outer!.uri, from);
      return;
    }
    const [own, to] = kind === "structure" ? [symbolUri(outer!.uri, name), outer!.uri] : [uri, this.moduleOf(container.to)];
    index.declare(kind, own, outer?.uri);
    index.relate(kind === "theory" ? "HasMeta" : "HasDomain", own, from);
    index.relate("HasCodomain", own, to);
    if (kind === "view") index.relate("HasViewFrom", to, from);
    if (attributeOf(container, "implicit") !== undefined) index.relate("IsImplicitly", to, from);
  }

  private constant(constant: Constant, home: Home, statement = (): void => this.objects.component("type", constant.type)): void {
    const { out, index } = this;
    const [aliases, role] = [this.text(constant, "alias"), this.text(constant, "role")];
    const further = `${aliases && ` alias=${attribute(aliases)}`}${role && ` role=${attribute(role)}`}`;
    out.text(`<constant name=${attribute(encodeName(constant.name))}${further}>`);
    this.metadata(
      constant.opaque ? { ...constant, attributes: [{ key: "opaque", value: NONE }, ...constant.attributes] } : constant,
    );
    statement();
    this.objects.component("definition", constant.definiens);
    out.text(`${this.text(constant, "notations")}</constant>\n`);
    const uri = symbolUri(home.uri, constant.name);
    index.declare("constant", uri, home.uri);
    for (const alias of aliases.split(/\s+/).filter(Boolean))
      index.relate("IsAliasFor", symbolUri(home.uri, parseName(alias)), uri);
  }

  private rule(rule: Rule, home: Home): void {
    let name = rule.name;
    while (name === "" || this.takenNames.has(name)) name = `${rule.name || "rule"}_${++this.rules}`;
    this.takenNames.add(name);
    const { terms } = this.theory;
    const role = { key: "role", value: terms.literal(terms.symbol(LAMBDA_PI, "rule"), "RewriteRule") };
    const attributes = [role, ...(rule.joined ? [{ key: "joined", value: NONE }] : [])];
    this.constant({ kind: "constant", name, type: NONE, definiens: NONE, opaque: false, attributes }, home, () =>
      (this.objects as LfObjectWriter).rule(rule),
    );
  }

  private metadata(declaration: Constant | Container): void {
    const { out } = this;
    const [marks, kept] = [declaration.attributes.filter(({ key }) => !BUILT_IN.has(key)), this.text(declaration, "metadata")];
    if (marks.length === 0 && kept === "") return;
    out.text("<metadata>");
    for (const { key, value } of marks) {
      const property = ` property=${attribute(symbolUri(this.vocabulary, key))}`;
      if (value === NONE) out.text(`<tag${property}/>`);
      else this.objects.component("meta", value, property);
    }
    out.text(`${kept}</metadata>`);
  }

  private text(declaration: Constant | Container, key: string): string {
    const value = attributeOf(declaration, key);
    return value === undefined ? "" : this.theory.terms.literalValue(value);
  }

  /** The URI that an expression is, if it is one. */
  private moduleOf(expression: Term): ModuleUri | undefined {
    const { terms } = this.theory;
    return terms.shape(expression) === SYMBOL && terms.symbolName(expression).name === ""
      ? terms.symbolName(expression).module
      : undefined;
  }
}

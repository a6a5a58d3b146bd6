/** Terms as OpenMath objects. */
import type { ByteWriter } from "../../graph/bytes.ts";
import { encodeName, symbolUri } from "../../graph/names.ts";
import { type BoundVariable, type Construct, OpenMath } from "../../graph/openmath.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { encodeStep, type ModuleUri, namespaceOf } from "../../graph/uri.ts";
import { VariableScope } from "../../graph/variable-scope.ts";
import { attribute } from "../../logics/mmt/archive.ts";
import { type Binding, Occurrences } from "./occurrences.ts";

/** The start tag of a symbol, without its end. */
export function symbolTag(module: ModuleUri, name: string): string {
  const [base, moduleName] = [namespaceOf(module), module.slice(module.indexOf("?") + 1)];
  return `<om:OMS base=${attribute(base)} module=${attribute(moduleName)}${name === "" ? "" : ` name=${attribute(encodeName(name))}`}`;
}

const START_VARIABLE = Buffer.from("<om:OMV name=");
const END_EMPTY = Buffer.from("/>");

/** Writes the objects of graph/openmath.ts as they were read. A logic with a syntax of its own overrides the parts that differ. */
export class ObjectWriter {
  protected readonly terms: Terms;
  protected readonly out: ByteWriter;
  /** Its identifiers are in quotes. */
  protected readonly scope = new VariableScope({
    variable: (name, suffix) => attribute(encodeStep(name) + suffix),
    isTaken: () => false,
  });
  private readonly objects: OpenMath;
  private readonly occurrences: Occurrences;
  private readonly symbols = new Map<Term, Uint8Array>();

  constructor(terms: Terms, out: ByteWriter) {
    this.terms = terms;
    this.out = out;
    this.objects = new OpenMath(terms);
    this.occurrences = new Occurrences(this.objects);
  }

  /** `<element><OMOBJ>…</OMOBJ></element>`, or nothing for `NONE`. */
  component(element: string, term: Term, attributes = ""): void {
    if (term === NONE) return;
    this.out.text(`<${element}${attributes}><om:OMOBJ>`);
    if (element === "meta" && this.terms.shape(term) === LITERAL) this.leaf(this.leafTag(term), "");
    else this.term(term);
    this.out.text(`</om:OMOBJ></${element}>`);
  }

  /** The same without `OMOBJ`. */
  part(element: string, term: Term): void {
    if (term === NONE) return;
    this.out.text(`<${element}>`);
    this.term(term);
    this.out.text(`</${element}>`);
  }

  protected term(term: Term): void {
    const { out, terms } = this;
    switch (terms.shape(term)) {
      case SYMBOL:
        if (!this.symbols.has(term)) this.symbols.set(term, Buffer.from(`${this.leafTag(term)}/>`));
        out.bytes(this.symbols.get(term)!);
        return;
      case VARIABLE:
        out.bytes(START_VARIABLE);
        out.bytes(this.scope.at(terms.variableIndex(term))!.bytes);
        out.bytes(END_EMPTY);
        return;
      case LITERAL:
        this.literal(term);
        return;
      case APPLICATION:
        this.application(term);
        return;
      case BINDING:
        this.binding(term);
        return;
    }
  }

  protected literal(term: Term): void {
    this.out.text(`${this.leafTag(term)}/>`);
  }

  protected application(term: Term): void {
    this.construct(this.objects.construct(term), "");
  }

  protected binding(term: Term): void {
    const { out, scope, terms } = this;
    const identifier = scope.reserve(terms.boundName(term));
    out.text("<om:OMBIND>");
    this.term(terms.binder(term));
    out.text("<om:OMBVAR>");
    this.variable("OMV", identifier.text, { type: terms.domain(term), definiens: NONE, markup: "" });
    out.text("</om:OMBVAR>");
    scope.enter(identifier);
    this.term(terms.body(term));
    scope.leave();
    out.text("</om:OMBIND>");
  }

  protected variable(tag: string, quotedName: string, { type, definiens, markup }: Omit<BoundVariable, "name">): void {
    const empty = type === NONE && definiens === NONE && markup === "";
    this.out.text(`<om:${tag} name=${quotedName}${empty ? "/" : ""}>${markup}`);
    if (empty) return;
    this.part("type", type);
    this.part("definition", definiens);
    this.out.text(`</om:${tag}>`);
  }

  private leafTag(term: Term): string {
    const { terms } = this;
    if (terms.shape(term) === VARIABLE) return `<om:OMV name=${this.scope.at(terms.variableIndex(term))!.text}`;
    const { module, name } = terms.symbolName(terms.shape(term) === SYMBOL ? term : terms.literalType(term));
    if (terms.shape(term) === SYMBOL) return symbolTag(module, name);
    return `<om:OMLIT type=${attribute(name === "" ? module : symbolUri(module, name))} value=${attribute(terms.literalValue(term))}`;
  }

  private leaf(tag: string, metadata: string): void {
    this.out.text(metadata === "" ? `${tag}/>` : `${tag}>${metadata}</${tag.slice(1, tag.indexOf(" "))}>`);
  }

  /** Writes one variable of a binding and puts it in scope. It keeps its name, unless a morphism has put that name under it. */
  private declare(binding: Binding, position: number): void {
    const variable = binding.variables[position]!;
    this.scope.bindHiding(
      (suffix) => attribute(variable.name + suffix),
      (suffix, index) =>
        index === undefined
          ? this.occurrences.hasFree(binding, position, variable.name + suffix)
          : this.occurrences.hasOuter(binding, position, index),
      ({ text }) => this.variable("OMV", text, variable),
    );
  }

  private construct(construct: Construct, metadata: string): void {
    const { out, terms, scope } = this;
    switch (construct.kind) {
      case "application":
        out.text(`<om:OMA>${metadata}`);
        for (const part of [construct.head, ...construct.operands]) this.term(part);
        out.text("</om:OMA>");
        return;
      case "binding":
        out.text(`<om:OMBIND>${metadata}`);
        this.term(construct.binder);
        out.text("<om:OMBVAR>");
        for (const position of construct.variables.keys()) this.declare(construct, position);
        out.text("</om:OMBVAR>");
        for (const body of construct.bodies) this.term(body);
        for (const _ of construct.variables) scope.leave();
        out.text("</om:OMBIND>");
        return;
      case "annotated": {
        // After a morphism, the metadata of a symbol may stand on an image that has its own. The outer ones count.
        const term = this.objects.bare(construct.term);
        if (terms.shape(term) === APPLICATION) this.construct(this.objects.construct(term), construct.metadata);
        else if (terms.shape(term) === BINDING) this.term(term);
        else this.leaf(this.leafTag(term), construct.metadata);
        return;
      }
      case "attribution":
        out.text(`<om:OMATTR>${metadata}<om:OMATP>`);
        for (const part of construct.pairs) this.term(part);
        out.text("</om:OMATP>");
        this.term(construct.term);
        out.text("</om:OMATTR>");
        return;
      case "label":
        this.variable("OML", attribute(construct.variable.name), construct.variable);
        return;
      case "free":
        this.leaf(`<om:OMV name=${attribute(construct.name)}`, metadata);
        return;
      case "literal":
        out.text(`<om:OMLIT value=${attribute(construct.value)}>${metadata}`);
        this.part("type", construct.type);
        out.text("</om:OMLIT>");
        return;
      case "verbatim":
        out.text(construct.markup);
        return;
    }
  }
}

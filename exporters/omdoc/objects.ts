/** λΠ terms as OpenMath objects, in the dialect that MMT reads for LF. */
import type { ByteWriter } from "../../graph/bytes.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { encodeStep, type ModuleUri, namespaceOf } from "../../graph/uri.ts";
import { VariableScope } from "../../graph/variable-scope.ts";
import { LAMBDA_PI, type LambdaPi, URTHEORIES } from "../../logics/lambda-pi/syntax.ts";
import { attribute } from "./archive.ts";

function symbolElement(module: ModuleUri, name: string): string {
  const moduleName = module.slice(module.indexOf("?") + 1);
  return `<om:OMS base=${attribute(namespaceOf(module))} module=${attribute(moduleName)} name=${attribute(encodeStep(name))}/>`;
}

const APPLY = Buffer.from(`<om:OMA>${symbolElement(`${URTHEORIES}?LambdaPi`, "apply")}`);
const ARROW = Buffer.from(`<om:OMA>${symbolElement(`${URTHEORIES}?LambdaPi`, "arrow")}`);
const END_APPLICATION = Buffer.from("</om:OMA>");
const START_VARIABLE = Buffer.from("<om:OMV name=");
const END_EMPTY = Buffer.from("/>");

export class ObjectWriter {
  private readonly logic: LambdaPi;
  private readonly out: ByteWriter;
  private readonly symbols = new Map<Term, Uint8Array>();
  private readonly scope = new VariableScope({
    variable: (name, suffix) => attribute(encodeStep(name) + suffix),
    isTaken: () => false,
  });

  constructor(logic: LambdaPi, out: ByteWriter) {
    this.logic = logic;
    this.out = out;
  }

  /** `<element><OMOBJ>…</OMOBJ></element>`, or nothing for `NONE`. */
  component(element: string, term: Term, attributes = ""): void {
    if (term === NONE) return;
    this.out.text(`<${element}${attributes}><om:OMOBJ>`);
    this.term(term);
    this.out.text(`</om:OMOBJ></${element}>`);
  }

  /** A rule as a statement: its variables are bound by `rule`, around `rewrites` applied to the two sides. */
  rule({ variables, left, right }: Rule): void {
    const { out, scope } = this;
    out.text("<type><om:OMOBJ>");
    const identifiers = variables.map(({ name }) => scope.bind(name));
    if (variables.length > 0) {
      out.text(`<om:OMBIND>${symbolElement(LAMBDA_PI, "rule")}<om:OMBVAR>`);
      for (const [position, { type }] of variables.entries()) this.variableDeclaration(identifiers[position]!, type);
      out.text("</om:OMBVAR>");
    }
    out.text(`<om:OMA>${symbolElement(LAMBDA_PI, "rewrites")}`);
    this.term(left);
    this.term(right);
    out.text(`</om:OMA>${variables.length > 0 ? "</om:OMBIND>" : ""}</om:OMOBJ></type>`);
    for (const _ of variables) scope.leave();
  }

  private term(term: Term): void {
    const { out, scope } = this;
    const { terms } = this.logic;
    switch (terms.shape(term)) {
      case SYMBOL:
        if (!this.symbols.has(term)) {
          const { module, name } = terms.symbolName(term);
          this.symbols.set(term, Buffer.from(symbolElement(module, name)));
        }
        out.bytes(this.symbols.get(term)!);
        return;
      case VARIABLE:
        out.bytes(START_VARIABLE);
        out.bytes(scope.at(terms.variableIndex(term))!.bytes);
        out.bytes(END_EMPTY);
        return;
      case APPLICATION:
        out.bytes(APPLY);
        this.spine(term);
        out.bytes(END_APPLICATION);
        return;
      case BINDING:
        this.binding(term);
        return;
      case LITERAL:
        throw new Error("the λΠ-calculus has no literals");
    }
  }

  private spine(term: Term): void {
    const { terms } = this.logic;
    if (terms.shape(term) !== APPLICATION) this.term(term);
    else {
      this.spine(terms.operator(term));
      this.term(terms.argument(term));
    }
  }

  private binding(term: Term): void {
    const { out, scope, logic } = this;
    const { terms } = logic;
    const arrow = logic.isProduct(term) && terms.boundName(term) === "";
    if (arrow) {
      out.bytes(ARROW);
      this.term(terms.domain(term));
      scope.enter(undefined);
    } else {
      const identifier = scope.reserve(terms.boundName(term));
      out.text("<om:OMBIND>");
      this.term(terms.binder(term));
      out.text("<om:OMBVAR>");
      this.variableDeclaration(identifier.text, terms.domain(term));
      out.text("</om:OMBVAR>");
      scope.enter(identifier);
    }
    this.term(terms.body(term));
    scope.leave();
    out.text(arrow ? "</om:OMA>" : "</om:OMBIND>");
  }

  private variableDeclaration(quotedName: string, type: Term): void {
    const { out } = this;
    out.text(`<om:OMV name=${quotedName}${type === NONE ? "/>" : "><type>"}`);
    if (type === NONE) return;
    this.term(type);
    out.text("</type></om:OMV>");
  }
}

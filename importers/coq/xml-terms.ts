/** The terms of the XML export, put into the arena as their elements close. */
import { InputError, MAXIMUM_DEPTH, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Cic } from "../../logics/cic/syntax.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import type { ContentReader, Element } from "../xml.ts";
import type { XmlNames } from "./xml-names.ts";

/** An element that holds one term or more, with the element of each part that is not a term itself, such as `<decl>`. */
interface Parts {
  readonly terms: Term[];
  readonly holders: Element[];
}

/** Reads the terms of one object's file. A fault is an `InputError`, and costs the object. */
export class XmlTerms {
  /** Something that the export has lost. */
  warning: string | undefined;
  /** The section variables in scope, by name. */
  readonly variables = new Map<string, Term>();
  private readonly builder: TheoryBuilder;
  private readonly cic: Cic;
  private readonly names: XmlNames;
  private readonly folder: string;
  private readonly place: Place;
  private readonly symbols = new Map<string, Term>();
  private depth = 0;

  /** `place` is that of the object in the theory file. */
  constructor(builder: TheoryBuilder, cic: Cic, names: XmlNames, folder: string, place: Place) {
    this.builder = builder;
    this.cic = cic;
    this.names = names;
    this.folder = folder;
    this.place = place;
  }

  symbol(uri: string, type = 0, constructorNumber = 0): Term {
    const key = `${type} ${constructorNumber} ${uri}`;
    let symbol = this.symbols.get(key);
    if (symbol === undefined) {
      symbol = this.builder.symbol(
        ...this.names.object(this.names.pathOf(uri, this.folder), type, constructorNumber),
        this.place,
      );
      this.symbols.set(key, symbol);
    }
    return symbol;
  }

  /** An element with one closed term in it. */
  holder(element: Element, done: (term: Term) => void): ContentReader {
    return this.collect({ terms: [], holders: [] }, ({ terms }) => {
      if (terms.length !== 1) throw new InputError(`<${element.name}> must hold one term`, element.place);
      if (this.cic.terms.looseRange(terms[0]!) > 0) throw new InputError("a variable is not bound", element.place);
      done(terms[0]!);
    });
  }

  private collect(parts: Parts, close?: (parts: Parts) => void): ContentReader {
    return {
      child: (element) => {
        // Only the elements of terms are in capitals, but for this one.
        if (!/^(?:[A-Z]+|instantiate)$/.test(element.name)) {
          parts.holders.push(element);
          return this.collect(parts);
        }
        if (++this.depth + parts.terms.length > MAXIMUM_DEPTH)
          throw new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`, element.place);
        return this.collect({ terms: [], holders: [] }, (inner) => {
          this.depth--;
          parts.terms.push(this.term(element, inner));
        });
      },
      close: () => close?.(parts),
    };
  }

  private term({ name: tag, attributes, place }: Element, { terms: parts, holders }: Parts): Term {
    const { cic } = this;
    const number = (text: string | undefined, least = 0): number => {
      if (!/^\d{1,6}$/.test(text ?? "") || Number(text) < least)
        throw new InputError(`<${tag}> lacks a number, or has a wrong one`, place);
      return Number(text);
    };
    const part = (index: number): Term => {
      if (parts.at(index) === undefined) throw new InputError(`<${tag}> lacks a part`, place);
      return parts.at(index)!;
    };
    const reference = (symbol: Term): Term =>
      cic.build({ kind: "reference", symbol, levels: (attributes.univparams ?? "").split(" ").filter(Boolean) });
    const nameOf = (index: number): string => holders[index]?.attributes.binder || "_";
    const { uri = "" } = attributes;
    switch (tag) {
      case "REL":
        return cic.terms.variable(number(attributes.value, 1) - 1);
      case "APPLY":
        return cic.terms.apply(part(0), parts.slice(1));
      case "CONST":
        return reference(this.symbol(uri));
      case "MUTIND":
        return reference(this.symbol(uri, number(attributes.noType)));
      case "MUTCONSTRUCT":
        return reference(this.symbol(uri, number(attributes.noType), number(attributes.noConstr, 1)));
      case "VAR": {
        const name = uri.replace(/^.*\/|\.var$/g, "");
        return this.variables.get(name) ?? this.symbol(`${this.folder}${name}.var`);
      }
      case "SORT":
        return cic.build({ kind: "sort", sort: attributes.value || "Type" });
      case "PROD":
      case "LAMBDA": {
        const kind = tag === "PROD" ? "product" : "abstraction";
        return parts
          .slice(0, -1)
          .reduceRight((body, domain, index) => cic.build({ kind, name: nameOf(index), domain, body }), part(-1));
      }
      case "LETIN":
        return parts
          .slice(0, -1)
          .reduceRight(
            (body, value, index) => cic.build({ kind: "let", name: nameOf(index), value, type: NONE, body }),
            part(-1),
          );
      case "CAST":
        return cic.build({ kind: "cast", term: part(0), type: part(1) });
      case "MUTCASE": {
        const family = this.symbol(attributes.uriType ?? "", number(attributes.noType));
        return cic.build({ kind: "match", family, motive: part(0), subject: part(1), branches: parts.slice(2) });
      }
      case "FIX":
      case "COFIX": {
        const functions = holders.filter(({ name }) => name.endsWith("ixFunction")).map((each) => each.attributes);
        const chosen = number(attributes.noFun);
        if (chosen >= functions.length) throw new InputError(`<${tag}> lacks the function that it means`, place);
        return cic.build({
          kind: tag === "FIX" ? "fix" : "cofix",
          names: functions.map(({ name }) => name || "_"),
          types: functions.map((_, index) => part(2 * index)),
          bodies: functions.map((_, index) => part(2 * index + 1)),
          chosen,
          decreasing: tag === "FIX" ? functions.map(({ recIndex }) => number(recIndex)) : [],
        });
      }
      case "PROJ":
        this.warning = "the export does not say which field its projection takes";
        return cic.build({ kind: "project", record: this.symbol(uri, number(attributes.noType)), field: -1, subject: part(0) });
      case "instantiate":
        return cic.build({ kind: "instantiate", term: part(0), values: parts.slice(1) });
      default:
        throw new InputError(`<${tag}> is not a term of a finished library`, place);
    }
  }
}

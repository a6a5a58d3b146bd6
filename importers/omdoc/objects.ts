/** OpenMath objects, put into the arena as their elements close. */
import { type BoundVariable, OpenMath } from "../../graph/openmath.ts";
import { InputError, MAXIMUM_DEPTH, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { variableKey } from "../../logics/mmt/variables.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, IGNORE } from "../xml.ts";
import { markupReader } from "./markup.ts";
import type { UriResolver } from "./uris.ts";

/** `unreadable`: the term is lost. `unsolved`: it is there, and is not one that a logic could accept. */
export type FaultReport = (kind: "unreadable" | "unsolved", message: string, place: Place) => void;

type Done = (term: Term, height: number) => void;

const UNSOLVED = /^http:\/\/cds\.omdoc\.org\/mmt\?(mmt\?(unknown|free)|Errors\?.+)$/;

/** Reads the terms of one declaration. */
export class ObjectReader {
  private readonly builder: TheoryBuilder;
  private readonly uris: UriResolver;
  private readonly report: FaultReport;
  private readonly objects: OpenMath;
  /** The levels at which each name is bound, by its key. */
  private readonly levels = new Map<string, number[]>();
  private depth = 0;
  /** The theory has parameters, so a variable may be free. */
  private readonly parametric: boolean;

  constructor(builder: TheoryBuilder, uris: UriResolver, report: FaultReport, parametric: boolean) {
    this.builder = builder;
    this.uris = uris;
    this.report = report;
    this.parametric = parametric;
    this.objects = new OpenMath(builder.terms);
  }

  symbol({ module, name }: SymbolName, place: Place): Term {
    if (UNSOLVED.test(`${module}?${name}`)) this.report("unsolved", "MMT has left an unknown in this term unsolved", place);
    this.builder.require(module, place);
    return this.builder.symbol(module, name, place);
  }

  /** An element such as `<type>`, which holds exactly one object. */
  holder(element: Element, done: Done): ContentReader {
    return this.composite(element, done, (parts) => {
      if (parts.length !== 1) throw new InputError(`<${element.name}> must hold one object, and holds ${parts.length}`);
      return parts[0]!;
    });
  }

  private object(element: Element, done: Done): ContentReader {
    const { objects } = this;
    const { terms } = objects;
    const { attributes, place } = element;
    if (element.name !== "OMS" && attributes.cdbase !== undefined) {
      this.report("unreadable", `a cdbase on <${element.name}> is not read; give each <OMS> its own`, place);
      return IGNORE;
    }
    switch (element.name) {
      case "OMOBJ":
        return this.holder(element, done);
      case "OMS":
        return this.composite(element, done, () =>
          this.symbol(
            this.uris.symbolOf(attributes.base ?? attributes.cdbase, attributes.module ?? attributes.cd, attributes.name),
            place,
          ),
        );
      case "OMV":
        return this.composite(element, done, () => {
          const { name = "" } = attributes;
          const level = this.levels.get(variableKey(name))?.at(-1);
          if (level !== undefined) return terms.variable(this.depth - 1 - level);
          if (!this.parametric) this.report("unsolved", `the variable ${name} is not bound`, place);
          return objects.build({ kind: "free", name });
        });
      case "OMA":
        return this.composite(element, done, ([head, ...operands]) => {
          if (head === undefined) throw new InputError("<OMA> is empty");
          return objects.build({ kind: "application", head, operands });
        });
      case "OMBIND":
        return this.binding(element, done);
      case "OMLIT":
        return this.composite(
          element,
          done,
          ([type]) => {
            const { value = "" } = attributes;
            if (type !== undefined) return objects.build({ kind: "literal", type, value });
            const { module, name } = this.uris.symbol(attributes.type ?? "?");
            return terms.literal(terms.symbol(module, name), value);
          },
          (child, add) => (child.name === "type" ? this.holder(child, add) : undefined),
        );
      case "OMATTR":
        return this.composite(
          element,
          done,
          (parts) => {
            if (parts.length < 3 || parts.length % 2 === 0) throw new InputError("<OMATTR> must hold pairs, and then one object");
            return objects.build({ kind: "attribution", pairs: parts.slice(0, -1), term: parts.at(-1)! });
          },
          (child, add) => (child.name === "OMATP" ? { child: (part) => this.object(part, add) } : undefined),
        );
      case "OML":
        return this.variable(element, (variable, height) => done(objects.build({ kind: "label", variable }), height));
      case "OMSF":
      case "OMFOREIGN":
      case "OMI":
      case "OMF":
      case "OMSTR":
        if (element.name === "OMSF") this.report("unsolved", "MMT has left a part of this term unparsed", place);
        return markupReader(element, this.uris.prefixes, (markup) => done(objects.build({ kind: "verbatim", markup }), 1));
      default:
        this.report("unreadable", `<${element.name}> is not an object that MMT knows`, place);
        return IGNORE;
    }
  }

  /** An element whose children are objects and metadata, but for those that `special` takes. */
  private composite(
    element: Element,
    done: Done,
    build: (parts: readonly Term[]) => Term,
    special?: (child: Element, add: Done) => ContentReader | undefined,
  ): ContentReader {
    const parts: Term[] = [];
    let [metadata, height] = ["", 0];
    const add: Done = (term, below) => {
      // Each operand puts those before it one level down.
      height = Math.max(height, below) + (parts.push(term) > 1 ? 1 : 0);
    };
    return {
      child: (child) => {
        if (child.name !== "metadata") return special?.(child, add) ?? this.object(child, add);
        return markupReader(child, this.uris.prefixes, (markup) => {
          metadata = markup;
        });
      },
      close: () => {
        try {
          if (height > MAXIMUM_DEPTH)
            throw new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`);
          const term = build(parts);
          const annotated = metadata !== "" && metadata !== "<metadata/>";
          done(annotated ? this.objects.build({ kind: "annotated", metadata, term }) : term, height);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          this.report("unreadable", error.message, element.place);
        }
      },
    };
  }

  private binding(element: Element, done: Done): ContentReader {
    const variables: BoundVariable[] = [];
    let [binders, seen, tallest] = [-1, 0, 0];
    const bind = (variable: BoundVariable, height: number): void => {
      const key = variableKey(variable.name);
      if (!this.levels.has(key)) this.levels.set(key, []);
      this.levels.get(key)!.push(this.depth++);
      variables.push(variable);
      tallest = Math.max(tallest, height);
    };
    return this.composite(
      element,
      (term, height) => done(term, Math.max(height, tallest) + variables.length),
      ([binder, ...bodies]) => {
        for (const { name } of variables) this.levels.get(variableKey(name))!.pop();
        this.depth -= variables.length;
        if (binders !== 1 || binder === undefined) throw new InputError("<OMBIND> must hold a binder, and then <OMBVAR>");
        return this.objects.build({ kind: "binding", binder, variables, bodies });
      },
      (child) => {
        if (child.name === "OMBVAR") binders = seen;
        seen++;
        return child.name === "OMBVAR" ? { child: (variable) => this.variable(variable, bind) } : undefined;
      },
    );
  }

  private variable(element: Element, done: (variable: BoundVariable, height: number) => void): ContentReader {
    const { name = "" } = element.attributes;
    if (name === "") this.report("unreadable", `<${element.name}> stands where a variable with a name is needed`, element.place);
    const parts = { type: NONE, definition: NONE };
    let [markup, height] = ["", 0];
    return {
      child: (child) => {
        const part = child.name;
        if (part !== "type" && part !== "definition")
          return markupReader(child, this.uris.prefixes, (piece) => {
            markup += piece === "<metadata/>" ? "" : piece;
          });
        return this.holder(child, (term, below) => {
          parts[part] = term;
          height = Math.max(height, below);
        });
      },
      close: () => done({ name, type: parts.type, definiens: parts.definition, markup }, height + 1),
    };
  }
}

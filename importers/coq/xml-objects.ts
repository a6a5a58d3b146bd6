/** The files beside a theory file: one or two for each constant, block and variable, and those with a module's expressions. */
import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Attribute } from "../../graph/theory.ts";
import { type Constraint, fact, OVER } from "../../logics/cic/declarations.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Files } from "../importer.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, IGNORE, readXml } from "../xml.ts";
import { blockFields, type ConstantField, constantField, type InductiveType, type ModuleExpression } from "./library.ts";
import type { XmlNames } from "./xml-names.ts";
import { XmlTerms } from "./xml-terms.ts";

/** What the theory file says of an object. */
export interface Listing {
  readonly place: Place;
  /** Its `as`, and whether it is listed as a theorem. */
  readonly kind?: string | undefined;
  readonly theorem?: boolean;
}

const RELATIONS: Readonly<Record<string, Constraint[1]>> = { lt: "<", le: "<=", eq: "=" };

export class ObjectReader {
  /** Those that are not a polymorphic object's own. */
  readonly constraints = new Map<string, Constraint>();
  readonly cic: Cic;
  private readonly builder: TheoryBuilder;
  private readonly files: Files;
  private readonly names: XmlNames;

  constructor(builder: TheoryBuilder, files: Files, names: XmlNames) {
    this.builder = builder;
    this.files = files;
    this.names = names;
    this.cic = new Cic(builder.terms);
  }

  /** `file` ends in `.con`, `.ind` or `.var`, and `folder` in a slash. */
  object(folder: string, file: string, listing: Listing): ConstantField[] {
    const { place } = listing;
    const [path, name] = [folder + file, file.slice(0, -".con".length)];
    const reader = new XmlTerms(this.builder, this.cic, this.names, folder, place);
    try {
      const fields = file.endsWith(".ind") ? this.block(path, reader, listing) : [this.constant(path, name, reader, listing)];
      const warnings = reader.warning === undefined ? [] : [{ severity: "warning", message: reader.warning } as const];
      return fields.map((field) => ({ ...field, findings: [...(field.findings ?? []), ...warnings] }));
    } catch (error) {
      return [{ ...constantField(name, NONE, place), findings: [failure(error)] }];
    }
  }

  /** The expressions in a file `M.expr.xml`, `M.impl.expr.xml` or `M.sub.xml`; none if there is no such file. */
  expressions(path: string, place: Place): ModuleExpression[] {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const found: ModuleExpression[] = [];
    const terms = new XmlTerms(this.builder, this.cic, this.names, folder, place);
    const module = (uri = ""): Term => this.builder.symbol(this.names.module(this.names.pathOf(uri, folder)), "", place);
    const uriOf = (uri: string | undefined): string => this.builder.terms.symbolName(module(uri)).module;
    const reader = ({ name, attributes }: Element, done: (expression: ModuleExpression) => void): ContentReader => {
      if (name === "MODULE") done({ head: uriOf(attributes.uri), operands: [], fixed: [] });
      if (name === "ABS" || name === "supertypes") return { child: (child) => reader(child, done) };
      const [parts, fixed]: [ModuleExpression[], [string, Term][]] = [[], []];
      return {
        child: (child) => {
          const field = child.attributes.relURI?.replaceAll("/", ".");
          if (field === undefined) return reader(child, (part) => parts.push(part));
          if (child.name === "DEFINITION") return terms.holder(child, (term) => fixed.push([field, term]));
          fixed.push([field, module(child.attributes.to)]);
          return IGNORE;
        },
        close: () => {
          const [first, ...operands] = parts;
          if (first !== undefined)
            done({
              head: first.head,
              operands: [...first.operands, ...operands.map(({ head }) => head)],
              fixed: [...first.fixed, ...fixed],
            });
        },
      };
    };
    this.read(path, (root) => reader(root, (expression) => found.push(expression)));
    return found;
  }

  addConstraint({ lhs = "", rel = "", rhs = "" }: Element["attributes"], own?: Constraint[]): void {
    const relation = RELATIONS[rel];
    if (relation === undefined) return;
    if (own !== undefined) own.push([lhs, relation, rhs]);
    else if (!`${lhs} ${rhs}`.includes("Var(")) this.constraints.set(`${lhs} ${rel} ${rhs}`, [lhs, relation, rhs]);
  }

  /** Whether the file is there. A fault names it. */
  private read(path: string, root: (element: Element) => ContentReader): boolean {
    try {
      return this.files.read(path, (source) => readXml(source, { child: root }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${path}${error.place ? `:${error.place.line}:${error.place.column}` : ""}: ${error.message}`);
    }
  }

  /** Reads the object's own file, and gives the attributes that its root element and its constraints make. */
  private statement(
    path: string,
    reader: XmlTerms,
    content: (root: Element) => ContentReader,
  ): { attributes: Attribute[]; variance: string[] } {
    const { cic } = this;
    let [over, levels]: [Term[], number] = [[], 0];
    const found = this.read(`${path}.xml`, (root) => {
      over = (root.attributes.params ?? "")
        .split(" ")
        .filter(Boolean)
        .map((uri) => reader.symbol(uri));
      for (const symbol of over) reader.variables.set(cic.terms.symbolName(symbol).name, symbol);
      levels = (root.attributes.univparams ?? "").split(" ").filter(Boolean).length;
      return content(root);
    });
    if (!found) throw new InputError(`the file ${path}.xml is missing`);
    const [constraints, variance]: [Constraint[], string[]] = [[], []];
    this.read(`${path}.constraints.xml`, () => ({
      child: ({ name, attributes }) => {
        if (name === "VARIANCE") variance.push(attributes.value ?? "invariant");
        else this.addConstraint(attributes, levels > 0 ? constraints : undefined);
        return IGNORE;
      },
    }));
    const polymorphic = fact(cic.terms, "polymorphic", levels > 0 ? { levels, constraints } : undefined);
    return {
      attributes: [...polymorphic, ...(over.length > 0 && !path.endsWith(".var") ? [{ key: OVER, value: cic.list(over) }] : [])],
      variance,
    };
  }

  private constant(path: string, name: string, reader: XmlTerms, { place, kind, theorem }: Listing): ConstantField {
    const parts = { type: NONE, body: NONE };
    const holder = (element: Element, part: keyof typeof parts): ContentReader =>
      reader.holder(element, (term) => {
        parts[part] = term;
      });
    const isVariable = path.endsWith(".var");
    const { attributes } = this.statement(path, reader, (root) =>
      isVariable ? { child: (child) => holder(child, child.name === "body" ? "body" : "type") } : holder(root, "type"),
    );
    const field = constantField(name, parts.type, place, [...fact(this.cic.terms, "kind", kind), ...attributes]);
    try {
      if (!isVariable) this.read(`${path}.body.xml`, (root) => holder(root, "body"));
    } catch (error) {
      return { ...field, findings: [{ ...failure(error), statementHolds: true }] };
    }
    // The export does not say whether a proof ends in Qed. Most theorems do.
    return { ...field, definiens: parts.body, opaque: theorem === true && parts.body !== NONE };
  }

  private block(path: string, reader: XmlTerms, { place, kind }: Listing): ConstantField[] {
    const types: InductiveType[] = [];
    let [parameters, finite] = [0, true];
    const { attributes, variance } = this.statement(path, reader, (root) => {
      parameters = Number(root.attributes.noParams) || 0;
      return {
        child: ({ attributes: { name = "", inductive } }) => {
          const type = { name, arity: NONE, constructors: [] as { name: string; type: Term }[] };
          types.push(type);
          finite = inductive !== "false";
          return {
            child: (part) =>
              reader.holder(part, (term) => {
                if (part.name === "arity") type.arity = term;
                else type.constructors.push({ name: part.attributes.name ?? "", type: term });
              }),
          };
        },
      };
    });
    const recursion = kind === "Record" ? "none" : finite ? "inductive" : "coinductive";
    return blockFields(this.cic, types, { parameters, recursion, ...(variance.length > 0 && { variance }) }, attributes, place);
  }
}

function failure(error: unknown): Omit<Finding, "declaration"> {
  if (!(error instanceof InputError)) throw error;
  return { severity: "error", message: error.message };
}

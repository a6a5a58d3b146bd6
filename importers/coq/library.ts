import type { Finding, Place } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Attribute, type Constant, GENERIC, LOCAL, SEPARATE } from "../../graph/theory.ts";
import { encodeStep, type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import {
  BY_NAME,
  CANONICAL,
  type Constraint,
  type Facts,
  fact,
  type Inductive,
  metaTheoryFor,
  WITH,
} from "../../logics/cic/declarations.ts";
import type { Elimination } from "../../logics/cic/instances.ts";
import { CIC, SEALED } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Imported } from "../importer.ts";
import type { TheoryBuilder } from "../theory-builder.ts";

export type Field = ConstantField | ModuleField;

export interface ConstantField extends Omit<Constant, "attributes"> {
  readonly attributes: Attribute[];
  readonly place: Place;
  /** With an error that is not the proof's alone, it becomes a gap. */
  readonly findings?: readonly Omit<Finding, "declaration">[];
}

/** `T args with k := K …`, to which every module expression and module type expression comes down. */
export interface ModuleExpression {
  readonly head: ModuleUri;
  readonly operands: readonly ModuleUri[];
  /** The path of a field, with dots, and a term or the symbol of a module. */
  readonly fixed: readonly (readonly [string, Term])[];
}

export interface ModuleField {
  readonly kind: "module";
  readonly name: string;
  readonly nests: Facts["nests"];
  /** Parameters first. A section has its variables and the sections in it; what else it declares belongs to the module. */
  readonly fields: Field[];
  readonly place: Place;
  /** `: T`, `:= E` and each `<: T`. */
  type?: ModuleExpression | undefined;
  definition?: ModuleExpression | undefined;
  readonly supertypes: ModuleExpression[];
  /** For a hidden body: the sealed modules that its functor has been taken out of, each with its `M.impl` if it has one. */
  unseals?: readonly { readonly module: ModuleUri; readonly body: ModuleUri | undefined }[];
}

export interface CoqLibrary {
  readonly requires: readonly (readonly [ModuleUri, Place])[];
  /** The source leaves things out, so it may mention files that those do not bring along, and names that no file has. */
  readonly incomplete: boolean;
  readonly flags: ReadonlySet<string>;
  readonly constraints: readonly Constraint[];
  readonly eliminations?: readonly Elimination[];
  readonly fields: readonly Field[];
  /** About the file as a whole. */
  readonly findings: readonly Omit<Finding, "declaration">[];
}

export interface InductiveType extends Pick<Inductive, "eliminates" | "squashedBy" | "projections" | "eta"> {
  readonly name: string;
  readonly arity: Term;
  readonly constructors: readonly { readonly name: string; readonly type: Term }[];
}

export function constantField(name: string, type: Term, place: Place, attributes: Attribute[] = []): ConstantField {
  return { kind: "constant", name, type, definiens: NONE, opaque: false, attributes, place };
}

/** The types of a block, and then their constructors. Each has the attributes `shared`. */
export function blockFields(
  { terms }: Cic,
  types: readonly InductiveType[],
  block: Omit<Inductive, "block" | "constructors">,
  shared: readonly Attribute[],
  place: Place,
): ConstantField[] {
  const names = types.map(({ name }) => name);
  return [
    ...types.map(({ name, arity, constructors, ...own }) => {
      const inductive = { block: names, constructors: constructors.map((each) => each.name), ...block, ...own };
      return constantField(name, arity, place, [...fact(terms, "inductive", inductive), ...shared]);
    }),
    ...types.flatMap(({ name: type, constructors }) =>
      constructors.map((each, index) =>
        constantField(each.name, each.type, place, [...fact(terms, "constructs", { type, index }), ...shared]),
      ),
    ),
  ];
}

export function intoGraph(builder: TheoryBuilder, library: CoqLibrary): Imported {
  return new GraphWriter(builder, library.flags).write(library);
}

/**
 * Whether a module that is given as `M : T := N` only has other names for earlier fields. So has a sealed module inside the alias
 * of another. Functors have no such names. A module of functors alone is a copy if `N` lies elsewhere than in `parent`, since a
 * trace has the hidden body of any other module of that form.
 */
function isCopy(module: ModuleField, parent: ModuleUri): boolean {
  const constantsIn = ({ fields }: ModuleField): ConstantField[] =>
    fields.flatMap((field) =>
      field.kind === "constant" ? [field] : field.nests === "module" && !hasParameters(field) ? constantsIn(field) : [],
    );
  const constants = constantsIn(module);
  if (hasParameters(module) || !constants.every(({ attributes }) => attributes.some(({ key }) => key === CANONICAL)))
    return false;
  return constants.length > 0 || !module.definition!.head.startsWith(`${parent}/`);
}

function hasParameters({ fields }: ModuleField): boolean {
  return fields.some((field) => field.kind === "module" && field.nests === "parameter");
}

/** Whether a functor can be named from outside a module, at any depth. */
function offersFunctor({ fields }: ModuleField): boolean {
  return fields.some(
    (field) => field.kind === "module" && field.nests === "module" && (hasParameters(field) || offersFunctor(field)),
  );
}

const TOP: Place = { line: 1, column: 1 };

class GraphWriter {
  private readonly builder: TheoryBuilder;
  private readonly cic: Cic;

  /** MMT wants it said of every nested theory too. */
  private readonly meta: Term;

  constructor(builder: TheoryBuilder, flags: ReadonlySet<string>) {
    this.builder = builder;
    this.meta = builder.terms.symbol(metaTheoryFor(flags), "");
    this.cic = new Cic(builder.terms);
  }

  write({ requires, incomplete, constraints, eliminations = [], fields, findings }: CoqLibrary): Imported {
    const { builder } = this;
    const { terms } = builder;
    for (const [uri, place] of requires) builder.require(uri, place);
    for (let term = 1 as Term; term < terms.size; term++)
      if (terms.shape(term) === SYMBOL) builder.require(terms.symbolName(term).module, builder.placeOf(term) ?? TOP);
    for (const finding of findings) builder.note(finding);
    const close = builder.open("theory", "", TOP);
    for (const [uri, place] of incomplete ? builder.required : requires) builder.includeAsStructure(uri, place);
    this.fields(fields, builder.uri, false);
    const attributes = [
      ...fact(terms, "constraints", constraints.length === 0 ? undefined : constraints),
      ...fact(terms, "eliminations", eliminations.length === 0 ? undefined : eliminations),
    ];
    close({ name: "", from: this.meta, to: NONE, definiens: NONE, attributes });
    return { ...builder.finish(CIC), incomplete };
  }

  private fields(fields: readonly Field[], home: ModuleUri, sealed: boolean, inSection = false): void {
    const constants = new Set(fields.flatMap((field) => (field.kind === "constant" ? [field.name] : [])));
    const implemented = new Set(
      fields.flatMap((field) => (field.kind === "module" && field.nests === "implementation" ? [field.name] : [])),
    );
    for (const field of fields) {
      if (field.kind === "constant") this.constant(field, sealed, inSection);
      else
        this.module(field, home, { sealed, hidden: implemented.has(`${field.name}.impl`), clashes: constants.has(field.name) });
    }
  }

  private constant({ place, findings = [], ...constant }: ConstantField, sealed: boolean, inSection: boolean): void {
    const { builder } = this;
    for (const finding of findings) builder.note(finding);
    const isAbstract =
      constant.definiens === NONE && !constant.attributes.some(({ key }) => key === "inductive" || key === "constructs");
    const marks = [...(inSection ? [LOCAL] : []), ...(sealed && isAbstract ? [SEALED] : [])];
    const lost = findings.some(({ severity, statementHolds }) => severity === "error" && statementHolds !== true);
    const attributes = [...constant.attributes, ...marks.map((key) => ({ key, value: NONE }))];
    builder.add(
      lost ? { kind: "gap", standsFor: "constant", name: constant.name, subject: NONE } : { ...constant, attributes },
      place,
    );
  }

  /** `hidden`: its body is the module before it, `M.impl`. */
  private module(module: ModuleField, parent: ModuleUri, outer: { sealed: boolean; hidden: boolean; clashes: boolean }): void {
    const { builder } = this;
    const { name, nests, fields, place, type, definition, supertypes, unseals = [] } = module;
    const uri = `${parent}/${encodeStep(name)}`;
    const isFunctor = hasParameters(module);
    const marks = [
      ...(isFunctor || nests === "module type" || nests === "section" ? [GENERIC] : []),
      ...(outer.clashes ? [SEPARATE] : []),
    ];
    const close = builder.open("theory", name, place);
    const isAscribed = nests === "module" && type !== undefined && definition !== undefined;
    const seals = outer.hidden || (isAscribed && !isCopy(module, parent));
    for (const { body } of unseals) if (body !== undefined) builder.includeAsStructure(body, place);
    this.fields(fields, uri, nests !== "implementation" && (outer.sealed || seals), nests === "section");
    const isRenaming = seals && definition?.operands.length === 0 && !isFunctor;
    const hides = outer.hidden ? `${uri}.impl` : isRenaming ? definition.head : undefined;
    const attributes = [
      ...fact(builder.terms, "nests", nests),
      ...fact(builder.terms, "hides", hides),
      ...fact(builder.terms, "offersFunctor", (hides !== undefined && offersFunctor(module)) || undefined),
      ...fact(builder.terms, "unseals", unseals.length === 0 ? undefined : unseals.map((each) => each.module)),
      ...marks.map((key) => ({ key, value: NONE })),
    ];
    close({ name, from: this.meta, to: NONE, definiens: NONE, attributes });
    if (nests !== "module type" && nests !== "implementation") builder.includeAsStructure(uri, place);

    // MMT enters a nested view under its name alone, so that is the whole path.
    const path = moduleNameOf(uri).replaceAll("/", ".");
    // m : T gives T → m. If m is sealed, what it hides implements it, and `<:` is about that.
    const body = outer.hidden ? `${uri}.impl` : uri;
    // `T with Module M := N` may leave a module around `M` as the type of `M`, in the place of `T`. That says nothing.
    if (type !== undefined && !uri.startsWith(`${type.head}/`)) this.view(`${path}.type`, type, uri, place);
    if (hides !== undefined) this.view(`${path}.seal`, { head: uri, operands: [], fixed: [] }, hides, place);
    // The fields are those of the pushout already, as Coq has computed it. This is its leg from the functor.
    if (definition !== undefined && (nests !== "module" || type === undefined))
      this.view(`${path}.instance`, definition, uri, place);
    for (const [index, supertype] of seals && !outer.hidden ? [] : supertypes.entries())
      this.view(`${path}.conforms${index + 1}`, supertype, body, place);
  }

  private view(name: string, { head, operands, fixed }: ModuleExpression, codomain: ModuleUri, place: Place): void {
    const { builder, cic } = this;
    const module = (uri: ModuleUri): Term => builder.symbol(uri, "", place);
    const attributes = [
      { key: GENERIC, value: NONE },
      { key: BY_NAME, value: cic.list(operands.map(module)) },
      ...(fixed.length === 0 ? [] : [{ key: WITH, value: cic.list(fixed.flatMap(([path, value]) => [cic.text(path), value])) }]),
    ];
    builder.open("view", name, place)({ name, from: module(head), to: module(codomain), definiens: NONE, attributes });
  }
}

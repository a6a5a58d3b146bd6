/**
 * Takes a module of one of proofmill's own Coq archives back to what the importers of Coq give. Nothing is believed that a trace
 * could not claim: the marks that decide what is checked and what is counted are worked out again from the structure.
 */
import { theoryStep } from "../../graph/names.ts";
import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { headerPosition, type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import {
  type Attribute,
  attributeOf,
  type Constant,
  type Container,
  GENERATED,
  GENERIC,
  includesOf,
  LOCAL,
  PART,
  SEPARATE,
  type Theory,
  UNREADABLE,
} from "../../graph/theory.ts";
import { available } from "../../graph/theory-graph.ts";
import { type ModuleUri, moduleNameOf } from "../../graph/uri.ts";
import { ASSIGNED } from "../../logics/cic/assigned.ts";
import { BY_NAME, CANONICAL, fact, factOf, OVER } from "../../logics/cic/declarations.ts";
import { CIC, SEALED, UNPROVED } from "../../logics/cic/manifest.ts";
import type { Imported, ImportOptions } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { readFact, type SourceFact, sizeOfBlock } from "./coq-facts.ts";
import { Hiding } from "./coq-hiding.ts";
import { CoqTermReader } from "./coq-terms.ts";
import { readAssignments } from "./coq-views.ts";

const CONSTANT_FACTS: readonly SourceFact[] = [
  "kind",
  "inductive",
  "constructs",
  "polymorphic",
  "primitive",
  "flags",
  "abstracts",
  "rewritable",
];
const FILE_FACTS: readonly SourceFact[] = ["constraints", "eliminations"];
const MODULE_FACTS: readonly SourceFact[] = ["nests", "offersFunctor", "unseals"];

const marks = (...keys: (string | false)[]): Attribute[] => keys.flatMap((key) => (key === false ? [] : [{ key, value: NONE }]));
const has = (declaration: Constant | Container, key: string): boolean => attributeOf(declaration, key) !== undefined;

/** `read` is the module as plain OMDoc. `isNumbered` says that it was written after the stage `universes`. */
export function asCoq(read: Imported, options: ImportOptions): { readonly imported: Imported; readonly isNumbered: boolean } {
  return new CoqModuleReader(read, options).finish();
}

class CoqModuleReader {
  private readonly read: Imported;
  private readonly source: Theory;
  private readonly builder: TheoryBuilder;
  private readonly reader: CoqTermReader;
  private readonly hiding: Hiding;
  /** What reading the XML has found, by position. */
  private readonly findings = new Map<number, Finding[]>();
  private isFromXml = false;

  constructor(read: Imported, options: ImportOptions) {
    this.read = read;
    this.source = read.theory;
    this.builder = new TheoryBuilder(read.theory.uri, options);
    this.reader = new CoqTermReader(read.theory.terms, this.builder.terms, (symbol) => this.symbol(symbol));
    this.hiding = new Hiding(read.theory);
    for (const finding of read.findings)
      this.findings.set(finding.declaration, [...(this.findings.get(finding.declaration) ?? []), finding]);
  }

  finish(): ReturnType<typeof asCoq> {
    const { source, builder, reader } = this;
    for (const [position, uri] of includesOf(source).entries()) builder.require(uri, this.placeAt(position));
    this.members(headerPosition(source), source.declarations.length);
    return {
      imported: { ...builder.finish(CIC), incomplete: this.isFromXml || reader.isFromXml },
      isNumbered: reader.isNumbered,
    };
  }

  private placeAt(position: number): Place {
    return this.read.sourceMap.declarations[position]!;
  }

  private symbol(stored: Term): Term {
    const { module, name } = this.source.terms.symbolName(stored);
    return this.builder.symbol(module, name, this.read.sourceMap.mentions.get(stored) ?? this.placeAt(0));
  }

  /** The module that a part of a header names. */
  private module(stored: Term): Term {
    const { terms } = this.source;
    if (terms.shape(stored) !== SYMBOL || terms.symbolName(stored).name !== "") throw new InputError("it must name a module");
    return this.symbol(stored);
  }

  private facts(declaration: Constant | Container, keys: readonly string[]): Attribute[] {
    return declaration.attributes.flatMap(({ key, value }) =>
      keys.includes(key) ? readFact(this.source.terms, this.builder.terms, key as SourceFact, value) : [],
    );
  }

  private members(from: number, to: number): void {
    const { source, builder } = this;
    let blockEnd = from;
    for (let position = from; position < to; position++) {
      const declaration = source.declarations[position]!;
      if (declaration.kind === "constant" && declaration.type === NONE && has(declaration, "auxiliary")) {
        this.reader.define(source.terms.symbol(scopesOf(source).homes[position]!.uri, declaration.name), declaration.definiens);
        continue;
      }
      for (const finding of this.findings.get(position) ?? []) builder.note(finding);
      if (declaration.kind === "constant") {
        if (position >= blockEnd) blockEnd = position + this.sizeOfBlockAt(position);
        this.constant(declaration, position, position < blockEnd);
      } else if ("extent" in declaration) {
        this.container(declaration, position);
        position += declaration.extent;
      } else if (declaration.kind !== "remark") builder.add(declaration, this.placeAt(position));
    }
  }

  /** 0 unless a well-formed block starts there. Its facts are relied on only once their shapes have been checked. */
  private sizeOfBlockAt(start: number): number {
    const { terms, declarations } = this.source;
    if (!has(declarations[start] as Constant, "inductive")) return 0;
    return sizeOfBlock(terms, start, (position) => {
      const member = declarations[position];
      const isReadable = member?.kind === "constant" && available(() => [this.facts(member, CONSTANT_FACTS)]).length > 0;
      return isReadable ? member : undefined;
    });
  }

  private constant(constant: Constant, position: number, isInBlock: boolean): void {
    const { builder, reader } = this;
    const { name } = constant;
    const place = this.placeAt(position);
    const isLocal = this.roleOf(scopesOf(this.source).homes[position]!) === "section";
    let statement: Constant;
    try {
      const attributes = [...this.constantAttributes(constant), ...marks(isLocal && LOCAL)];
      if (!isInBlock && (has(constant, "inductive") || has(constant, "constructs")))
        throw new InputError("the facts of its block of inductive types do not agree with each other");
      if (constant.type === NONE && !isLocal) throw new InputError("it has no type");
      statement = { kind: "constant", name, type: reader.read(constant.type), definiens: NONE, opaque: false, attributes };
    } catch (error) {
      builder.fail(error, { standsFor: "constant", name, subject: NONE }, place);
      return;
    }
    try {
      if (constant.definiens === NONE && (has(constant, UNPROVED) || has(constant, "opaque")))
        throw new InputError("the archive lacks its proof, which was lost or refused when that was written");
      builder.add({ ...statement, definiens: reader.read(constant.definiens), opaque: has(constant, "opaque") }, place);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      builder.note({ severity: "error", message: error.message, place, statementHolds: true });
      builder.add(statement, place);
    }
  }

  private constantAttributes(constant: Constant): Attribute[] {
    const { reader } = this;
    const facts = this.facts(constant, CONSTANT_FACTS);
    const canonical = attributeOf(constant, CANONICAL);
    const over = attributeOf(constant, OVER);
    this.isFromXml ||=
      over !== undefined || (factOf(this.source.terms, constant, "inductive") ?? { uniform: 0 }).uniform === undefined;
    // The stage `modules` adds the key of a lock. No name in Coq has an exclamation mark.
    const isKey = constant.name.endsWith("!key") && constant.definiens !== NONE;
    return [
      ...facts,
      ...(canonical === undefined ? [] : [{ key: CANONICAL, value: reader.reference(canonical) }]),
      ...(over === undefined
        ? []
        : [{ key: OVER, value: reader.cic.list(reader.items(over).map((each) => reader.reference(each))) }]),
      ...marks(has(constant, SEALED) && constant.definiens === NONE && SEALED, isKey && GENERATED, isKey && PART),
    ];
  }

  private roleOf({ header, parent }: Scope): string | undefined {
    const attributes = parent === undefined ? [] : available(() => this.facts(header!, ["nests"]));
    return factOf(this.builder.terms, { ...header!, attributes }, "nests");
  }

  private container(container: Container, position: number): void {
    const { builder } = this;
    const place = this.placeAt(position);
    const scope = scopesOf(this.source).opened.get(position);
    const close = builder.open(container.kind, container.name, place);
    // Its fault has been reported with the XML.
    if (has(container, UNREADABLE)) return;
    try {
      if (scope === undefined || container.definiens !== NONE) throw new InputError("no module of Coq has this form");
      const header =
        container.kind === "theory" ? this.theory(scope) : container.kind === "view" ? this.view(scope) : this.include(scope);
      close({ name: container.name, from: this.module(container.from), definiens: NONE, ...header });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      close(error);
      return;
    }
    const unstated = this.hiding.unstatedSeal(scope);
    if (unstated !== undefined) this.seal(scope.uri, unstated, place);
  }

  private theory(scope: Scope): Pick<Container, "to" | "attributes"> {
    const { header, parent, position, end, members } = scope;
    const facts = this.facts(header!, parent === undefined ? FILE_FACTS : MODULE_FACTS);
    const role = this.roleOf(scope);
    if (parent !== undefined && role === undefined)
      throw new InputError('it lacks the fact "nests", which says what it is in Coq');
    this.members(position + 1, end);
    const inner = members.flatMap((member) => scopesOf(this.source).opened.get(member) ?? []);
    const isFunctor = parent !== undefined && inner.some((each) => each.kind === "theory" && this.roleOf(each) === "parameter");
    const isGeneric = isFunctor || role === "module type" || role === "section";
    const hides = fact(this.builder.terms, "hides", this.hiding.bodyOf(scope));
    return { to: NONE, attributes: [...facts, ...hides, ...marks(isGeneric && GENERIC, has(header!, SEPARATE) && SEPARATE)] };
  }

  private include({ header, members }: Scope): Pick<Container, "to" | "attributes"> {
    const { module } = this.builder.terms.symbolName(this.module(header!.from));
    if (header!.name !== theoryStep(module) || members.length > 0 || has(header!, "total"))
      throw new InputError("of all structures, a module of Coq has only plain includes");
    return { to: NONE, attributes: [] };
  }

  private view({ header, position, end }: Scope): Pick<Container, "to" | "attributes"> {
    const { source, builder, reader } = this;
    const to = this.module(header!.to);
    const ends = { from: builder.terms.symbolName(this.module(header!.from)).module, to: builder.terms.symbolName(to).module };
    const assigned = readAssignments(source.terms, reader, ends, source.declarations.slice(position + 1, end));
    return { to, attributes: [...this.byName(), { key: ASSIGNED, value: assigned }] };
  }

  private byName(): Attribute[] {
    return [...marks(GENERIC), { key: BY_NAME, value: this.reader.cic.list([]) }];
  }

  /** Adds the view that the kernel checks a seal by. */
  private seal(sealed: ModuleUri, body: ModuleUri, place: Place): void {
    const { builder } = this;
    const name = `${moduleNameOf(sealed).replaceAll("/", ".")}.seal`;
    const [from, to] = [sealed, body].map((uri) => builder.symbol(uri, "", place));
    builder.open("view", name, place)({ name, from: from!, to: to!, definiens: NONE, attributes: this.byName() });
  }
}

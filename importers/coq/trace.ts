/** The importer for the traces that `proofmill trace coq` writes. A faulty line costs its declaration, and reading goes on behind it. */

import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Attribute } from "../../graph/theory.ts";
import { encodeStep, type ModuleUri } from "../../graph/uri.ts";
import { ADMITTED, CANONICAL, type Constraint, coqModule, fact, libraryOf } from "../../logics/cic/declarations.ts";
import type { Elimination } from "../../logics/cic/instances.ts";
import { constraints, eliminations, type Json, list, natural, oneOf, quality, record, text } from "../coq-shapes.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import {
  blockFields,
  type ConstantField,
  constantField,
  type Field,
  intoGraph,
  type ModuleExpression,
  type ModuleField,
} from "./library.ts";
import { traceManifest } from "./manifest.ts";
import { moduleOf, TraceNodes } from "./trace-nodes.ts";
import { recordsOf } from "./trace-records.ts";
import { addSections } from "./trace-sections.ts";

/** Each version only adds to the one before it, so one reader serves all. */
const VERSIONS: readonly unknown[] = [1, 2];

export const coqTrace: Importer = {
  ...traceManifest,
  read: (source, _name, options) => [readTrace(source, options)],
};

function readTrace(source: ByteSource, options: ImportOptions): Imported {
  const records = recordsOf(source);
  const [header] = (records.next().value as [Json | InputError, Place] | undefined) ?? [];
  if (header === undefined || header instanceof InputError || header.format !== "proofmill coq trace")
    throw new InputError('the file does not start as a trace does; write it with "proofmill trace coq"');
  if (!VERSIONS.includes(header.version))
    throw new InputError(
      `the trace has version ${header.version}, and this proofmill reads versions ${VERSIONS.join(" and ")}; upgrade it`,
    );
  const reader = new TraceReader(new TheoryBuilder(coqModule(text(header.library).split(".")), options));
  for (const [line, place] of records) reader.read(line, place);
  return reader.finish();
}

class TraceReader {
  private readonly builder: TheoryBuilder;
  private readonly nodes: TraceNodes;
  private readonly fields: Field[] = [];
  private readonly open: ModuleField[] = [];
  private readonly requires: [ModuleUri, Place][] = [];
  private readonly flags = new Set<string>();
  private readonly constraints: Constraint[] = [];
  private readonly eliminations: Elimination[] = [];
  private readonly declared: [Term, ConstantField][] = [];
  private place: Place = { line: 1, column: 1 };
  private complete = false;
  /** A line that could not be read may have held nodes, and then the numbers of all later ones are wrong. */
  private derailed = false;

  constructor(builder: TheoryBuilder) {
    this.builder = builder;
    this.nodes = new TraceNodes(builder);
  }

  read(line: Json | InputError, place: Place): void {
    this.place = place;
    try {
      if (this.derailed) return;
      this.derailed = line instanceof InputError;
      if (line instanceof InputError) throw new InputError(`${line.message}; nothing behind it is read`);
      this.record(line);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error, line instanceof InputError ? "" : (this.nameIn(line) ?? ""));
    }
  }

  finish(): Imported {
    const { requires, flags, constraints, eliminations, fields, nodes } = this;
    if (!this.complete && !this.derailed) this.fail(new InputError("the trace ends early; write it again"), "");
    for (const [symbol, field] of this.declared)
      if (nodes.canonical.has(symbol)) field.attributes.push({ key: CANONICAL, value: nodes.canonical.get(symbol)! });
    return intoGraph(this.builder, { requires, incomplete: false, flags, constraints, eliminations, fields, findings: [] });
  }

  private fail({ message, place }: InputError, name: string): void {
    const finding: Omit<Finding, "declaration"> = { severity: "error", message, place: place ?? this.place };
    this.add({ ...constantField(name, NONE, this.place), findings: [finding] });
  }

  private nameIn(line: Json): string | undefined {
    try {
      return this.builder.terms.symbolName(this.nodes.symbol(line.constant)).name;
    } catch {
      return undefined;
    }
  }

  private add(field: Field): void {
    (this.open.at(-1)?.fields ?? this.fields).push(field);
  }

  private record(line: Json): void {
    const { place } = this;
    if ("nodes" in line) this.nodes.add(line.nodes, place);
    else if ("constant" in line) this.constant(line);
    else if ("inductive" in line) this.inductive(line);
    else if ("begin" in line) {
      const nests = oneOf(line.role, ["module", "module type", "parameter", "implementation"]);
      if (this.open.length >= 1000) throw new InputError("modules are nested deeper than the limit of 1000 levels");
      const module: ModuleField = { kind: "module", name: text(line.begin), nests, fields: [], place, supertypes: [] };
      this.add(module);
      this.open.push(module);
    } else if ("end" in line) {
      if (this.open.at(-1)?.name !== line.end) throw new InputError(`${line.end} ends, and is not the module that is open`);
      const module = this.open.pop()!;
      module.type = line.type === undefined ? undefined : this.expression(line.type);
      module.definition = line.definition === undefined ? undefined : this.expression(line.definition);
      module.unseals = list(line.unseals ?? [], record).map((opened) => ({
        module: this.module(opened.module),
        body: opened.body === undefined ? undefined : this.module(opened.body),
      }));
    } else if ("requires" in line) {
      for (const library of list(line.requires, text)) this.requires.push([coqModule(library.split(".")), place]);
      for (const constraint of constraints(line.constraints)) this.constraints.push(constraint);
      for (const elimination of eliminations(line.eliminations ?? [])) this.eliminations.push(elimination);
    } else if ("rules" in line) this.rules(line);
    else if ("sections" in line) this.outline(line);
    else if (line.complete === true) this.complete = true;
    else throw new InputError(`no line of a trace has the keys ${Object.keys(line).join(", ")}`);
  }

  /** The attributes that constants and blocks have alike. */
  private shared(line: Json): Attribute[] {
    const { terms } = this.builder;
    const flags = line.flags === undefined ? undefined : list(line.flags, text);
    for (const flag of flags ?? []) this.flags.add(flag);
    const bound = line.polymorphic === undefined ? undefined : record(line.polymorphic);
    const polymorphic = bound && {
      levels: natural(bound.levels),
      ...(bound.qualities !== undefined && { qualities: natural(bound.qualities) }),
      ...(bound.eliminations !== undefined && { eliminations: eliminations(bound.eliminations) }),
      constraints: [...constraints(bound.constraints), ...constraints(line.private ?? [])],
      ...(line.privateLevels !== undefined && { privateLevels: list(line.privateLevels, text) }),
    };
    return [...fact(terms, "polymorphic", polymorphic), ...fact(terms, "flags", flags)];
  }

  private declare(field: ConstantField, symbol: Term): void {
    this.add(field);
    this.declared.push([symbol, field]);
  }

  private constant(line: Json): void {
    const { nodes, place } = this;
    const { terms } = this.builder;
    const symbol = nodes.symbol(line.constant);
    const words = (["kind", "primitive"] as const).flatMap((key) =>
      fact(terms, key, line[key] === undefined ? undefined : text(line[key])),
    );
    const attributes = [...words, ...fact(terms, "rewritable", line.symbol === true || undefined), ...this.shared(line)];
    const field = constantField(terms.symbolName(symbol).name, nodes.closed(line.type), place, attributes);
    const body = line.proof ?? line.body;
    try {
      if (line.lost !== undefined) throw new InputError(`Coq cannot load its proof: ${line.lost}`);
      this.declare({ ...field, definiens: body === undefined ? NONE : nodes.closed(body), opaque: "proof" in line }, symbol);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.declare(
        {
          ...field,
          findings: [{ severity: "error", message: error.message, place: error.place ?? place, statementHolds: true }],
        },
        symbol,
      );
    }
  }

  private inductive(line: Json): void {
    const { nodes } = this;
    const { terms } = this.builder;
    const symbols = new Map<string, Term>();
    const nameOf = (number: unknown): string => {
      const { name } = terms.symbolName(nodes.symbol(number));
      symbols.set(name, nodes.symbol(number));
      return name;
    };
    const types = list(line.inductive, record).map((type) => ({
      name: nameOf(type.name),
      arity: nodes.closed(type.type),
      constructors: list(type.constructors, record).map((each) => ({ name: nameOf(each.name), type: nodes.closed(each.type) })),
      eliminates: oneOf(type.eliminates, ["SProp", "Prop", "Set", "Type"]),
      ...(type.squashedBy !== undefined && { squashedBy: list(type.squashedBy, quality) }),
      ...(type.projections !== undefined && { projections: list(type.projections, text) }),
      ...(type.eta === false && { eta: false as const }),
    }));
    const block = {
      parameters: natural(line.parameters),
      uniform: natural(line.uniform),
      recursion: oneOf(line.recursion, ["inductive", "coinductive", "none"]),
      ...(line.template !== undefined && { template: list(line.template, (level) => (level === null ? null : text(level))) }),
      ...(line.templateBounds !== undefined && { templateBounds: constraints(line.templateBounds) }),
      ...(line.variance !== undefined && { variance: list(line.variance, text) }),
    };
    for (const field of blockFields(nodes.cic, types, block, this.shared(line), this.place))
      this.declare(field, symbols.get(field.name)!);
  }

  /** A trace has only the names in a group of rewrite rules. The group counts as a declaration that is lost. */
  private rules(line: Json): void {
    const { terms } = this.builder;
    const symbols = new Set(list(line.symbols, (each) => terms.symbolName(this.nodes.symbol(each)).name));
    const message = `these rewrite rules for ${[...symbols].join(", ")} are left out, so a proof that computes with them is refused`;
    this.fail(new InputError(message), text(line.rules));
  }

  private module(path: unknown): ModuleUri {
    const uri = moduleOf(path);
    this.builder.symbol(uri, "", this.place);
    return uri;
  }

  private expression(value: unknown): ModuleExpression {
    const expression = record(value);
    if ("apply" in expression) {
      const functor = this.expression(expression.apply);
      return { ...functor, operands: [...functor.operands, this.module(expression.to)] };
    }
    if (!("with" in expression)) return { head: this.module(expression.module), operands: [], fixed: [] };
    const inner = this.expression(expression.with);
    const given =
      "term" in expression ? this.nodes.closed(expression.term) : this.builder.terms.symbol(this.module(expression.module), "");
    return { ...inner, fixed: [...inner.fixed, [list(expression.field, text).join("."), given]] };
  }

  /** The path is as the source has it, so it leads into the body of a sealed module. */
  private moduleAt(path: readonly string[]): { fields: Field[]; uri: ModuleUri; field?: ModuleField } | undefined {
    let found: { fields: Field[]; uri: ModuleUri; field?: ModuleField } = { fields: this.fields, uri: this.builder.uri };
    for (const step of path) {
      const named = (name: string) =>
        found.fields.find((each): each is ModuleField => each.kind === "module" && each.name === name);
      const body = named(`${step}.impl`) ?? named(step);
      if (body === undefined) return undefined;
      found = { fields: body.fields, uri: `${found.uri}/${encodeStep(body.name)}`, field: named(step) ?? body };
    }
    return found;
  }

  private outline(line: Json): void {
    addSections(this.nodes.cic, line.sections, (path) => this.moduleAt(path), this.place);
    for (const path of list(line.admitted ?? [], (each) => list(each, text))) this.admit(path);
    const own = libraryOf(this.builder.uri).join(".");
    for (const { module, supertype } of list(line.supertypes, record)) {
      const paths = list(supertype, (path) => list(path, text));
      const [head, ...operands] = paths.map((path) =>
        path[0] === own ? this.uriAt(path.slice(1), list(module, text)) : this.module(path),
      );
      if (head !== undefined && operands.every((uri) => uri !== undefined))
        this.moduleAt(list(module, text))?.field?.supertypes.push({ head, operands, fixed: [] });
    }
  }

  /** What the source says of a constant counts for more than its `kind`, which Coq may have taken from a module type. */
  private admit(path: readonly string[]): void {
    const field = this.moduleAt(path.slice(0, -1))?.fields.find((each) => each.kind === "constant" && each.name === path.at(-1));
    if (field?.kind !== "constant" || field.definiens !== NONE) return;
    const others = field.attributes.filter(({ key }) => key !== "kind");
    field.attributes.splice(0, field.attributes.length, ...fact(this.builder.terms, "kind", ADMITTED), ...others);
  }

  /** What a path of this file means to the module at `user`, which sees the bodies of the sealed modules that it lies in. */
  private uriAt(path: readonly string[], user: readonly string[]): ModuleUri | undefined {
    // The path of a parameter starts at the parameter.
    for (let length = user.length; length > 0; length--) {
      const outer = user.slice(0, length);
      if (this.moduleAt([...outer, ...path.slice(0, 1)])?.field?.nests === "parameter")
        return this.moduleAt([...outer, ...path])?.uri;
    }
    let shared = 0;
    while (shared < Math.min(path.length, user.length - 1) && path[shared] === user[shared]) shared++;
    const start = this.moduleAt(path.slice(0, shared));
    return start && this.moduleAt(path) && [start.uri, ...path.slice(shared).map(encodeStep)].join("/");
  }
}

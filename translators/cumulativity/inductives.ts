/**
 * Inductive types in the encoding `codes`. A type `I` is one code, with its parameters at the largest universes that they allow, and has:
 *
 *   I!type     the type as a value, by the certificate I!in; each template instance in use has its own pair
 *   I!case     the match, with a rule for each constructor
 *   I!cases    what I!case unfolds to, if an index is a function or its type depends on another. I!goal gives its type
 *   I!pack0 …  the branches of a wide match, in groups of the types I!group0 …
 *   I!guard    gives the key for a value that shows a constructor
 *   I!field0 … the primitive projections
 *   I!delay    a cofixpoint that has not been unfolded
 *
 * A narrow copy of a cumulative type has only a certificate. It is its wide copy as a value of a smaller sort.
 */
import { joinSteps } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { hasEta } from "../../logics/cic/declarations.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import { type Binder, type Context, EMPTY_CONTEXT, levelOfSort, NO_SORT } from "../../logics/cic/inference.ts";
import { STRICT_SORT, TYPE_QUALITY } from "../../logics/cic/instances.ts";
import type { CicTerm } from "../../logics/cic/syntax.ts";
import { lacks, trait } from "../../logics/lambda-pi/syntax.ts";
import type { Codes } from "./codes.ts";
import { generate, variablesOf } from "./declarations.ts";
import { declareElimination, inGroups } from "./elimination.ts";
import { CODE_SORT, widened } from "./open-templates.ts";

/** An inductive type, as the symbols that take it apart need it. */
export interface Shape {
  readonly entry: Entry;
  readonly sort: number;
  readonly parameters: readonly Binder[];
  /** They lie under the parameters. */
  readonly indices: readonly Binder[];
  /** The type of a branch lies under the parameters and the motive. */
  readonly constructors: readonly { readonly entry: Entry; readonly fields: number; readonly branch: Term }[];
  /** The sort that a motive ends in: SProp, Prop or Set if Coq allows no more, and otherwise `CODE_SORT`. */
  readonly motiveSort: number;
  /** Π parameters, P, indices, x, branches. P indices x */
  readonly caseType: Term;
}

const CUMULATIVITY = "the cumulativity of this inductive type, where it is not seen at the end of an argument's type";

export class Inductives {
  private readonly codes: Codes;
  private readonly shapes = new Map<Entry, Shape>();
  private readonly wideTypes = new Map<Entry, Term>();

  constructor(codes: Codes) {
    this.codes = codes;
  }

  /** The symbols for a whole block follow its last member, so that they can mention all of it. */
  declare(entry: Entry): boolean {
    const { codes } = this;
    const { environment, inference, target } = codes;
    const { inductive, constructs, constant } = entry;
    if (entry.wide !== NONE) {
      this.declareNarrow(entry, environment.entry(entry.wide));
      return true;
    }
    const type = constructs === undefined ? entry : environment.sibling(entry, constructs.type);
    if (type.inductive === undefined) return false;
    const { binders } = inference.telescope(entry.type);
    const declared = inductive === undefined ? entry.type : inference.bind("product", binders, inference.sort(CODE_SORT));
    // The η-rule of a record rewrites its constructor.
    const traits = constructs !== undefined && hasEta(type.inductive) ? [trait("definable")] : [];
    target.emit({
      ...constant,
      type: codes.type(widened(inference, type, declared), EMPTY_CONTEXT),
      definiens: NONE,
      attributes: [...traits, ...(type.inductive.variance?.length ? [lacks(target.terms, CUMULATIVITY)] : [])],
    });
    if (inductive !== undefined)
      this.declareValue(entry, this.arityAsValue(entry, entry.type), codes.symbol(entry, "!in"), codes.symbol(entry, "!type"));
    const block = type.inductive.block.map((name) => environment.sibling(type, name));
    const last = block.flatMap((each) => each.inductive?.constructors ?? []).at(-1) ?? type.inductive.block.at(-1)!;
    if (environment.sibling(type, last) === entry) for (const each of block) declareElimination(codes, this.shapeOf(each));
    return true;
  }

  /** What a head with so many arguments is written as. A narrow constructor that has its parameters is the wide one. */
  entryFor(head: Term, operands: number): Entry | undefined {
    const { environment } = this.codes;
    const wide = environment.wideAtHead(head);
    return wide?.constructs !== undefined && operands >= this.parametersOf(wide) ? wide : environment.atHead(head);
  }

  /** The symbol that stands for an inductive type as a value, at the instance that its arguments decide. */
  asValue(entry: Entry, operands: readonly Term[], context: Context): { symbol: Term; arity: Term } {
    const { codes } = this;
    const { target } = codes;
    const instance = codes.inference.instanceOf(entry, operands, context);
    if (instance === undefined) return { symbol: codes.symbol(entry, "!type"), arity: this.arityAsValue(entry, entry.type) };
    const arity = this.arityAsValue(entry, instance.arity);
    const { module, name } = codes.environment.terms.symbolName(entry.symbol);
    const key = `${module} ${name} ${instance.levels}`;
    if (!target.made.has(key)) {
      // A certificate is thrown away, so each module can have its own.
      const named = (stem: string, what: string): Term =>
        target.terms.symbol(target.uri, `${stem}!${what}${instance.levels.join("!")}`);
      const taken = new Set(target.made.values());
      let stem = name;
      while (taken.has(named(stem, "type"))) stem = joinSteps([moduleNameOf(module), stem]);
      this.declareValue(entry, arity, named(stem, "in"), named(stem, "type"));
      target.made.set(key, named(stem, "type"));
    }
    return { symbol: target.made.get(key)!, arity };
  }

  /** The type that an inductive type or a constructor is declared with, but for the sort that it ends in. */
  wideType(entry: Entry): Term {
    const { environment, inference } = this.codes;
    const family = entry.constructs === undefined ? entry : environment.sibling(entry, entry.constructs.type);
    if (!this.wideTypes.has(entry)) this.wideTypes.set(entry, widened(inference, family, entry.type));
    return this.wideTypes.get(entry)!;
  }

  /** As a value, a type has the parameters that decide its sort at just the sorts of its instance. */
  private arityAsValue(entry: Entry, arity: Term): Term {
    return entry.template === undefined
      ? this.wideType(entry)
      : widened(this.codes.inference, entry, arity, entry.template.deciding);
  }

  match(view: Extract<CicTerm, { motive: Term }>, context: Context): Term {
    const { codes } = this;
    const { environment, inference } = codes;
    const entry = environment.wideAtHead(view.family);
    const given = environment.terms.arguments(view.family);
    if (entry?.inductive === undefined) throw new InputError("it matches on a type that is not inductive");
    const { parameters, indices, constructors, caseType } = this.shapeOf(entry);
    if (view.branches.length !== constructors.length) throw new InputError("a match has the wrong number of branches");
    const inferred =
      given.length === parameters.length + indices.length ? undefined : inference.family(inference.typeOf(view.subject, context));
    const family = given.length >= parameters.length ? given : inferred!.parameters;
    const before = [
      ...family.slice(0, parameters.length),
      view.motive,
      ...(inferred?.indices ?? given.slice(parameters.length)),
      view.subject,
    ];
    const small = inference.endOf(inference.typeOf(view.motive, context), context) <= 1;
    const operands = [...before, ...view.branches];
    const symbol = codes.symbol(entry, "!case");
    const whole = codes.applied(symbol, caseType, operands, context, small ? before.length - 1 : operands.length);
    const { terms } = codes.target;
    const translated = terms.arguments(whole);
    const packs = inGroups(translated.slice(before.length))?.map((group, index) =>
      terms.apply(codes.symbol(entry, `!pack${index}`), [...translated.slice(0, parameters.length + 1), ...group]),
    );
    return packs === undefined ? whole : terms.apply(symbol, [...translated.slice(0, before.length), ...packs]);
  }

  project({ field, subject }: Extract<CicTerm, { kind: "project" }>, context: Context): Term {
    const { codes } = this;
    const { entry, parameters } = codes.inference.family(codes.inference.typeOf(subject, context));
    if (field < 0 || (entry.inductive!.recursion === "inductive" && entry.inductive!.projections === undefined))
      throw new InputError("it is not known which field its projection takes");
    const projection = codes.applied(codes.symbol(entry, `!field${field}`), this.wideType(entry), parameters, context);
    return codes.target.terms.application(projection, codes.value(subject, context));
  }

  private parametersOf(member: Entry): number {
    return this.codes.environment.sibling(member, member.constructs!.type).inductive!.parameters;
  }

  private declareNarrow({ constant, type, symbol }: Entry, wide: Entry): void {
    const { codes } = this;
    const { environment, inference, target } = codes;
    const widened = (): Term => {
      const { binders } = inference.telescope(type, this.parametersOf(wide));
      const applied = environment.terms.apply(wide.symbol, variablesOf(environment.terms, binders.length));
      return codes.bind("abstraction", binders, EMPTY_CONTEXT, (context) => codes.value(applied, context));
    };
    const declared = codes.type(type, EMPTY_CONTEXT);
    const definiens = wide.inductive ? this.certify(wide, type, codes.symbol(environment.entry(symbol), "!in")) : widened();
    target.emit({ ...constant, type: declared, definiens, attributes: [] });
  }

  private declareValue(entry: Entry, arity: Term, certificate: Term, symbol: Term): void {
    const type = this.codes.type(arity, EMPTY_CONTEXT);
    generate(this.codes.target, symbol, type, { definiens: this.certify(entry, arity, certificate) });
  }

  /** Declares certificate : Πx…. In s (I x…), and gives λx…. certified s (I x…) (certificate x…). */
  private certify(entry: Entry, arity: Term, certificate: Term): Term {
    const { codes } = this;
    const { inference, target, environment } = codes;
    const { binders, rest } = inference.telescope(arity);
    const level = inference.endOf(rest, EMPTY_CONTEXT);
    if (level === NO_SORT) throw new InputError("its arity does not end in a sort");
    const sort = codes.numeral(level);
    const code = (context: Context): Term =>
      codes.code(environment.terms.apply(entry.symbol, variablesOf(environment.terms, binders.length)), context);
    const proof = target.terms.apply(certificate, variablesOf(target.terms, binders.length));
    // Both are translated before either is added, as that may add others.
    const claim = codes.bind("product", binders, EMPTY_CONTEXT, (context) => codes.prelude("In", sort, code(context)));
    const definiens = codes.bind("abstraction", binders, EMPTY_CONTEXT, (context) =>
      codes.prelude("certified", sort, code(context), proof),
    );
    generate(target, certificate, claim, { certificate: "sort" });
    return definiens;
  }

  private shapeOf(entry: Entry): Shape {
    if (this.shapes.has(entry)) return this.shapes.get(entry)!;
    const { environment, inference } = this.codes;
    const { terms, substitution } = environment;
    const inductive = entry.inductive!;
    const { binders, rest } = inference.telescope(this.wideType(entry));
    const [parameters, indices] = [binders.slice(0, inductive.parameters), binders.slice(inductive.parameters)];
    const members = inductive.constructors.map((name) => environment.sibling(entry, name));
    const sort = inference.endOf(rest, EMPTY_CONTEXT);
    const isSquashed = inductive.squashedBy !== undefined && sort <= (inductive.squashedBy[0] === TYPE_QUALITY ? 0 : STRICT_SORT);
    const eliminates = inductive.eliminates ?? (sort === 0 && !this.isSingleton(members, parameters.length) ? "Prop" : "Type");
    const motiveSort = isSquashed ? sort : eliminates === "Type" ? CODE_SORT : levelOfSort(eliminates);

    // Each part is made under the parameters and `depth` further binders.
    const parametersAt = (depth: number): Term[] => variablesOf(terms, parameters.length, depth);
    const subjectAt = (depth: number): Binder[] => [
      ...inference.telescope(inference.applied(entry.type, parametersAt(depth))).binders,
      {
        name: "x",
        domain: terms.apply(entry.symbol, [...parametersAt(depth + indices.length), ...variablesOf(terms, indices.length)]),
      },
    ];
    const motive = { name: "P", domain: inference.bind("product", subjectAt(0), inference.sort(motiveSort)) };
    const constructors = members.map((member) => {
      const own = inference.telescope(inference.applied(member.type, parametersAt(1)));
      const fields = own.binders.length;
      const value = terms.apply(member.symbol, [...parametersAt(fields + 1), ...variablesOf(terms, fields)]);
      const goal = terms.apply(terms.variable(fields), [...terms.arguments(own.rest).slice(parameters.length), value]);
      return { entry: member, fields, branch: inference.bind("product", own.binders, goal) };
    });
    const between = indices.length + 1;
    // Where it types a rule, dk knows the value of an index that is a function only if that index is applied.
    const expanded = subjectAt(1).map(({ domain }, position) => {
      const own =
        inductive.recursion === "coinductive" ? inference.telescope(substitution.shift(domain, between - position)).binders : [];
      const variable = terms.variable(between - 1 - position + own.length);
      return inference.bind("abstraction", own, terms.apply(variable, variablesOf(terms, own.length)));
    });
    const result = substitution.shift(terms.apply(terms.variable(between), expanded), members.length);
    const branches = constructors.map(({ branch }, index) => ({
      name: "_",
      domain: substitution.shift(branch, between + index),
    }));
    const caseType = inference.bind("product", [...parameters, motive, ...subjectAt(1), ...branches], result);
    this.shapes.set(entry, { entry, sort, parameters, indices, constructors, motiveSort, caseType });
    return this.shapes.get(entry)!;
  }

  /** Coq's condition for taking a proof apart into any sort: one constructor at most, whose fields are all proofs. */
  private isSingleton(members: readonly Entry[], parameters: number): boolean {
    const { inference } = this.codes;
    let context = EMPTY_CONTEXT;
    const isProof = ({ domain }: Binder, position: number): boolean => {
      const holds = position < parameters || inference.sortOf(domain, context) === 0;
      context = inference.extend(context, domain);
      return holds;
    };
    return members.length <= 1 && members.every(({ type }) => inference.telescope(type).binders.every(isProof));
  }
}

/**
 * Module subtyping, as in the chapter "The Module System" of Coq's reference manual. One check serves `<:`, seals, and the
 * application of functors: the arguments must be subtypes of the parameters, and the result that the source has written out must
 * be a subtype of the functor's body. Nothing is copied for that. The machine is told which field takes the place of which.
 */
import { Wanting } from "../../../graph/theory-graph.ts";
import { isPolymorphic, ownInstance } from "../instances.ts";
import { BELOW, EQUAL } from "./conversion.ts";
import { type Field, type Global, type Inductive, type Module, nameOf } from "./globals.ts";
import { NO_PREMISES } from "./premises.ts";
import { Refusal } from "./refusal.ts";
import { eliminatesAsFreely } from "./squashing.ts";
import type { Term } from "./terms.ts";
import { type Replacement, Typing, type World } from "./typing.ts";

/** The claim that `module` is a subtype of `type` applied to `operands`, with some fields fixed. */
export interface Link {
  /** That of the claim itself. */
  readonly age: number;
  /** `type` is a module whose fields rest on those of `module`. */
  readonly isSeal: boolean;
  readonly module: Module;
  readonly type: Module;
  /** One that is not known leaves the fields of its parameter as they are. */
  readonly operands: readonly (Module | undefined)[];
  /** What `with` gives, by the path of the field. */
  readonly fixed: readonly (readonly [path: readonly string[], value: Term | Module])[];
  /**
   * The module is defined as the expression, so it has no other fields. It may have fewer: in the included result of a functor, the
   * expression names the argument, and the module has only the fields of the parameter.
   */
  readonly isDefinition: boolean;
  /** The expression is a plain module, whose fields stay in scope and are the very fields of `module`. */
  readonly isAlias: boolean;
}

/** Runs the check of one field of the type, or with `undefined` one that is about the link as a whole. */
export type Attempt = (field: Global | undefined, check: () => void) => void;

export function checkLink(world: World, link: Link, attempt: Attempt): void {
  const { module, type, operands } = link;
  // What a seal hides must be a module, and must be complete before anything can use what the seal shows.
  if (link.isSeal && (module.isType || module.until <= link.age || module.end > type.age))
    throw new Refusal("out-of-scope", undefined, module.name);
  if (link.isSeal && module.parameters.length !== type.parameters.length)
    throw new Refusal("functor-arity", undefined, module.name, type.name);
  const comparison = new Comparison(world, attempt, link.isDefinition, undefined);
  const remaining = type.parameters.length - operands.length;
  if (remaining < 0 || remaining > module.parameters.length)
    throw new Refusal("functor-arity", undefined, module.name, type.name);
  for (const [at, operand] of operands.entries())
    if (operand !== undefined) comparison.pair(operand, type.parameters[at]!, "parameter");
  comparison.pairParameters(
    module.parameters.slice(module.parameters.length - remaining),
    type.parameters.slice(operands.length),
  );
  comparison.pairFields(module, type, link.isAlias ? "alias" : "field");
  for (const [path, value] of link.fixed) comparison.fix(module, path, value);
  comparison.run();
  const extra = link.isDefinition ? module.labels.find((label) => type.field(label) === undefined) : undefined;
  if (extra !== undefined) throw new Refusal("extra-field", undefined, module.name, extra, type.name);
}

/** That an alias declares nothing but what its canonical name declares already. */
export function checkAlias(world: World, plain: Typing, { declared, meant }: Field): void {
  const isPlain = !isPolymorphic(declared) && declared.constraints.length === 0 && !meant.flags.skipsUniverses;
  const typing = isPlain ? plain : new Typing(world, { ...declared, flags: meant.flags });
  // Once modules are eliminated, the alias of an inductive type or of a constructor is a definition.
  const isDefinition = declared.kind === "constant" && declared.body !== undefined;
  if (meant.kind !== declared.kind && !isDefinition) throw new Refusal("field-kind", undefined, nameOf(meant), nameOf(declared));
  checkField(typing, meant, declared);
}

/** Why two modules are compared. A fault in a `parameter` is one of the whole link. The fields of an `alias` are not replaced. */
type Purpose = "field" | "parameter" | "alias";

/** Modules are paired first, and compared when every replacement is known, since the machine remembers what it has computed. */
class Comparison {
  private readonly world: World;
  private readonly attempt: Attempt;
  private readonly mayLackFields: boolean;
  private readonly replacements = new Map<Global, Global>();
  private readonly replacement: Replacement;
  private readonly checks: (() => void)[] = [];
  private plain: Typing | undefined;

  constructor(world: World, attempt: Attempt, mayLackFields: boolean, outer: Replacement | undefined) {
    this.mayLackFields = mayLackFields;
    this.world = world;
    this.attempt = attempt;
    this.replacement = (global) => this.replacements.get(global) ?? outer?.(global);
  }

  run(): void {
    for (const check of this.checks) check();
  }

  /** The rules MSUB-FUN and MODTYPE-MODTYPE. What they replace is replaced only while those two modules are compared. */
  pair(sub: Module, type: Module, purpose: Purpose): void {
    if (sub.parameters.length !== type.parameters.length || sub.isType !== type.isType)
      throw new Refusal("functor-arity", undefined, sub.name, type.name);
    if (type.parameters.length === 0 && !type.isType) {
      this.pairFields(sub, type, purpose);
      return;
    }
    const compare = (lower: Module, upper: Module): void => {
      const inner = new Comparison(this.world, this.attempt, this.mayLackFields, this.replacement);
      inner.pairParameters(lower.parameters, upper.parameters);
      inner.pairFields(lower, upper, purpose === "alias" ? "field" : purpose);
      inner.run();
    };
    this.checks.push(() => compare(sub, type));
    if (type.isType) this.checks.push(() => compare(type, sub));
  }

  /** A functor may ask less of its parameters than its type does. */
  pairParameters(own: readonly Module[], promised: readonly Module[]): void {
    for (const [at, parameter] of own.entries()) this.pair(promised[at]!, parameter, "parameter");
  }

  /** The rule MSUB-STR. */
  pairFields(sub: Module, type: Module, purpose: Purpose): void {
    const isOptional = this.mayLackFields && purpose !== "parameter";
    for (const label of type.labels) {
      const wanted = type.field(label)!;
      const attempt = (check: () => void): void => this.attempt(purpose === "parameter" ? undefined : wanted.declared, check);
      attempt(() => {
        const found = sub.field(label)?.meant;
        if (found === undefined && isOptional) return;
        if (found === undefined) throw new Refusal("missing-field", undefined, sub.name, label, type.name);
        const isFixed = wanted.meant !== wanted.declared || purpose === "alias";
        if (!isFixed && found !== wanted.declared) this.replacements.set(wanted.declared, found);
        this.checks.push(() => attempt(() => this.compare(found, wanted, isFixed)));
      });
    }
    for (const [label, wanted] of type.modules) {
      const found = sub.modules.get(label);
      if (found === undefined && isOptional) continue;
      if (found === undefined && sub.lostLabels.has(label))
        throw new Wanting(`it needs ${sub.name}.${label}, which is not available`);
      if (found === undefined) throw new Refusal("missing-field", undefined, sub.name, label, type.name);
      this.pair(found, wanted, purpose);
    }
  }

  /** The rules WEVAL-WITH-DEF and WEVAL-WITH-MOD. */
  fix(module: Module, path: readonly string[], value: Term | Module): void {
    const missing = (): Refusal => new Refusal("missing-field", undefined, module.name, path.join("."), "its type");
    const descend = (steps: readonly string[]): Module | undefined =>
      steps.reduce<Module | undefined>((outer, step) => outer?.modules.get(step), module);
    if ("labels" in value) {
      const found = descend(path);
      if (found === undefined) throw missing();
      this.pair(found, value, "alias");
      return;
    }
    const found = descend(path.slice(0, -1))?.field(path.at(-1)!)?.meant;
    if (found === undefined) throw missing();
    this.checks.push(() => insistOnBody(this.typingFor(found, found), found, value));
  }

  private compare(found: Global, { declared, meant }: Field, isFixed: boolean): void {
    if (found === meant) return;
    const typing = this.typingFor(found, meant);
    if (!isFixed) checkField(typing, found, declared);
    else if (!bindAlike(found, meant)) throw new Refusal("field-universes", undefined, nameOf(found), nameOf(declared));
    else insistOnBody(typing, found, typing.terms.reference(meant, ownInstance(meant)));
  }

  private typingFor(found: Global, wanted: Global): Typing {
    const skipsUniverses = found.flags.skipsUniverses || wanted.flags.skipsUniverses;
    if (isPolymorphic(wanted) || wanted.constraints.length > 0 || skipsUniverses)
      return new Typing(this.world, { ...wanted, flags: { ...wanted.flags, skipsUniverses } }, this.replacement);
    this.plain ??= new Typing(this.world, NO_PREMISES, this.replacement);
    return this.plain;
  }
}

const bindAlike = (left: Global, right: Global): boolean => left.levels === right.levels && left.qualities === right.qualities;

/** The rules ASSUM-ASSUM, DEF-ASSUM, ASSUM-DEF, DEF-DEF and IND-IND. `typing` has the premises of `wanted`. */
function checkField(typing: Typing, found: Global, wanted: Global): void {
  const refusal = (rule: "field-universes" | "field-kind" | "field-block"): Refusal =>
    new Refusal(rule, undefined, nameOf(found), nameOf(wanted));
  const isImplied = typing.flags.skipsUniverses || found.constraints.every((constraint) => typing.universes.holds(constraint));
  if (!bindAlike(found, wanted) || !isImplied) throw refusal("field-universes");
  switch (wanted.kind) {
    case "constant":
      if (wanted.primitive !== undefined && (found.kind !== "constant" || found.primitive !== wanted.primitive))
        throw refusal("field-kind");
      break;
    case "inductive":
      if (found.kind !== "inductive") throw refusal("field-kind");
      if (!areAlike(typing, found, wanted)) throw refusal("field-block");
      break;
    case "constructor":
      if (found.kind !== "constructor") throw refusal("field-kind");
      if (found.index !== wanted.index || found.inductive.name !== wanted.inductive.name) throw refusal("field-block");
  }
  if (!typing.areConvertible(found.type(), wanted.type(), typing.empty, wanted.kind === "constructor" ? EQUAL : BELOW))
    throw new Refusal("field-type", typing.empty, nameOf(found), found.type(), wanted.type(), typing.unmet);
  if (wanted.kind === "constant" && wanted.body !== undefined) insistOnBody(typing, found, wanted.body());
}

function insistOnBody(typing: Typing, found: Global, body: Term): void {
  const reference = typing.terms.reference(found, ownInstance(found));
  const isSame = found.kind === "constant" && found.body?.() === body;
  if (!isSame && !typing.areConvertible(reference, body, typing.empty))
    throw new Refusal("field-body", typing.empty, nameOf(found), body);
}

/** Whether two inductive types have the same form, and all that may be done with `wanted` may be done with `found`. */
function areAlike(typing: Typing, found: Inductive, wanted: Inductive): boolean {
  const formOf = ({ block, constructors, hasProjections }: Inductive): string => {
    const names = [block.types, constructors].map((members) => members.map(({ name }) => name));
    return JSON.stringify([names, block.parameters, block.recursion, hasProjections]);
  };
  const variesAsFreely = (wanted.block.variance ?? []).every(
    (variance, at) => variance === "invariant" || [variance, "irrelevant"].includes(found.block.variance?.[at] ?? "invariant"),
  );
  const isCumulative = wanted.block.variance === undefined || found.block.variance !== undefined;
  return (
    formOf(found) === formOf(wanted) &&
    isCumulative &&
    variesAsFreely &&
    (found.hasEta || !wanted.hasEta) &&
    eliminatesAsFreely(typing, found, wanted)
  );
}

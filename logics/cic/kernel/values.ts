/**
 * What the machine computes with: suspended terms, environments, and weak head normal forms.
 * Fields are only declared, since to define them before the constructor sets them doubles the cost of an allocation.
 */
import type { Scalar } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import type { PersistentArray } from "./persistent-array.ts";
import type { Lambda, Match, Product, Projection, Recursion, Reference, SortTerm, Term } from "./terms.ts";

/** What the variables of a term stand for: some thunks, and beyond those the variables of a context. */
export type Environment = Cell | Context;

export class Cell {
  declare readonly first: Thunk;
  declare readonly rest: Environment;

  constructor(first: Thunk, rest: Environment) {
    this.first = first;
    this.rest = rest;
  }
}

/** A term that is evaluated when it is first needed. It has a term with an environment, or a value, or both. */
export class Thunk {
  declare term: Term | undefined;
  declare environment: Environment | undefined;
  declare value: Value | undefined;
  /** Given by conversion, when it first remembers something of the thunk. */
  declare id: number;

  constructor(term: Term | undefined, environment: Environment | undefined, value: Value | undefined) {
    this.term = term;
    this.environment = environment;
    this.value = value;
    this.id = 0;
  }
}

/** A variable of a context, or one that conversion has made to go under a binder. It is identified by this object. */
export interface Unknown {
  /** The depth of its entry, or 0 if it has none. */
  readonly depth: number;
  readonly type: Thunk;
  readonly definition: Thunk | undefined;
}

interface Form<Kind extends string, Head, Detail> {
  readonly kind: Kind;
  readonly term: Head;
  /** That of `term`. */
  readonly environment: Environment;
  readonly detail: Detail;
  /** What the head is applied to. */
  readonly operands: readonly Thunk[];
  /**
   * A value is folded if only a definition that has not been unfolded keeps it from reducing further. This is the age of that
   * definition, and 0 for a value that is not folded.
   */
  readonly folded: number;
  /** Of a folded value: itself with that one definition unfolded, and with all that are in the way. */
  unfolded: Value | undefined;
  forced: Value | undefined;
}

export type SortValue = Form<"sort", SortTerm, undefined>;
export type Closure = Form<"product", Product, undefined> | Form<"lambda", Lambda, undefined>;
export type VariableValue = Form<"variable", undefined, Unknown>;
export type GlobalValue = Form<"reference", Reference, undefined>;
/** The term is its type. */
export type LiteralValue = Form<"literal", Reference, Scalar>;
/** The term is the type of arrays. The operands are the type of the elements, and the default. */
export type ArrayValue = Form<"array", Term, PersistentArray<Thunk>>;
/** The detail is the environment of its bodies. */
export type RecursiveValue = Form<"fix" | "cofix", Recursion, Environment>;
/** The detail is the value of the subject. */
export type StuckMatch = Form<"match", Match, Value>;
export type StuckProjection = Form<"projection", Projection, Value>;
export type StuckInversion = Form<"invert", Match, undefined>;

export type Value =
  | SortValue
  | Closure
  | VariableValue
  | GlobalValue
  | LiteralValue
  | ArrayValue
  | RecursiveValue
  | StuckMatch
  | StuckProjection
  | StuckInversion;

export const NO_OPERANDS: readonly Thunk[] = [];

/** Every value is made here, so that all have one layout in memory. */
export function makeValue<Made extends Value>(
  kind: Made["kind"],
  term: Made["term"],
  environment: Environment,
  detail: Made["detail"],
  operands = NO_OPERANDS,
  folded = 0,
): Made {
  return new AnyValue(kind, term, environment, detail, operands, folded) as Made;
}

/** It is a class because the engine would move all later objects of a literal to its old space, once some have lived long. */
class AnyValue implements Form<string, unknown, unknown> {
  declare readonly kind: string;
  declare readonly term: unknown;
  declare readonly environment: Environment;
  declare readonly detail: unknown;
  declare readonly operands: readonly Thunk[];
  declare readonly folded: number;
  declare unfolded: Value | undefined;
  declare forced: Value | undefined;

  constructor(
    kind: string,
    term: unknown,
    environment: Environment,
    detail: unknown,
    operands: readonly Thunk[],
    folded: number,
  ) {
    this.kind = kind;
    this.term = term;
    this.environment = environment;
    this.detail = detail;
    this.operands = operands;
    this.folded = folded;
    this.unfolded = undefined;
    this.forced = undefined;
  }
}

export const evaluated = (value: Value): Thunk => new Thunk(undefined, undefined, value);

export const isConstructed = (value: Value): value is GlobalValue =>
  value.kind === "reference" && value.term.global.kind === "constructor";

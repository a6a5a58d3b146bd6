/** The global environment, as the kernel sees it: constants, blocks of inductive types, and modules. `signature.ts` reads them. */
import type { Constraint, Level } from "./sorts.ts";
import type { Term } from "./terms.ts";

/** The settings that a declaration was made under. Whoever reports on one that has any must say so. */
export interface Flags {
  readonly skipsGuard: boolean;
  readonly skipsPositivity: boolean;
  readonly skipsUniverses: boolean;
  readonly isSetImpredicative: boolean;
  readonly allowsUip: boolean;
}

/** What a declaration is checked under, beyond the constraints of its file. */
export interface Premises {
  /** How many levels `Var(n)` and qualities `@Var(n)` it has. */
  readonly levels: number;
  readonly qualities: number;
  /** What an instance must satisfy. */
  readonly constraints: readonly Constraint[];
  readonly flags: Flags;
}

interface Declared extends Premises {
  /** The URI of its module, and its name there. */
  readonly module: string;
  readonly name: string;
  /** No two have the same, and a declaration mentions only those with smaller ones, or those of its own block. */
  readonly age: number;
  /** The age at which it goes out of scope. */
  readonly until: number;
  type(): Term;
}

export interface Constant extends Declared {
  readonly kind: "constant";
  /** Absent for an assumption and for an opaque constant. */
  readonly body: (() => Term) | undefined;
  /** The name of the machine operation or machine type that it is. */
  readonly primitive: string | undefined;
}

export interface Inductive extends Declared {
  readonly kind: "inductive";
  readonly block: Block;
  readonly constructors: readonly Constructor[];
  /** Whether it is a primitive record. */
  readonly hasProjections: boolean;
  /** Whether a value of the record equals the tuple of its fields. */
  readonly hasEta: boolean;
}

export interface Constructor extends Declared {
  readonly kind: "constructor";
  readonly inductive: Inductive;
  readonly index: number;
}

export type Global = Constant | Inductive | Constructor;

export type Variance = "irrelevant" | "covariant" | "invariant";

/** Mutually inductive types. All but `types` is the source's claim, which `inductives.ts` verifies. */
export interface Block extends Premises {
  readonly types: readonly Inductive[];
  /** Without those that are `let`s. */
  readonly parameters: number;
  readonly recursion: "inductive" | "coinductive" | "none";
  /** If it is template polymorphic: the level that each parameter decides. The XML export does not say, and its Coq took any. */
  readonly template: readonly (Level | null)[] | "any";
  /** From Rocq 9 on, an argument may lie above a template level, as far as these constraints on that level allow. */
  readonly templateBounds: readonly Constraint[] | undefined;
  /** For each of its own levels, if it is cumulative. */
  readonly variance: readonly Variance[] | undefined;
}

/** A field of a module. An alias is another name for a global that was declared before. */
export interface Field {
  /** The field as it is declared. Terms never mention an alias in this form. */
  readonly declared: Global;
  /** What its name means: `declared`, unless it is an alias. */
  readonly meant: Global;
}

/** A module, a module type, or a parameter of a functor. Its fields are written out, whatever expression has defined it. */
export interface Module {
  readonly name: string;
  readonly isType: boolean;
  /** The ages of its first declaration and of the first after it, and that at which it goes out of scope. */
  readonly age: number;
  readonly end: number;
  readonly until: number;
  readonly parameters: readonly Module[];
  readonly modules: ReadonlyMap<string, Module>;
  /** The names of its constants, inductive types and constructors, in their order. */
  readonly labels: readonly string[];
  /** The names of what it declares that could not be read or was left out. */
  readonly lostLabels: ReadonlySet<string>;
  field(label: string): Field | undefined;
}

/** With the name of its file and of its modules. */
export function nameOf({ module, name }: Global): string {
  return `${module.slice(module.indexOf("?") + 1).replaceAll("/", ".")}.${name}`;
}

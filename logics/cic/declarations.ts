/**
 * What Coq knows of a declaration beyond its type and body. A block of inductive types is one constant for each type, and then one for
 * each constructor. Each fact is an attribute whose value is a literal in JSON.
 */

import { factTable } from "../../graph/facts.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { NONE } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Theory } from "../../graph/theory.ts";
import { encodeStep, LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { Elimination, Quality } from "./instances.ts";
import { COQ_SYNTAX } from "./syntax.ts";

export type Constraint = readonly [left: string, relation: "<" | "<=" | "=", right: string];

/** The other names are those of constants in the same module. What the XML export does not say is absent. */
export interface Inductive {
  readonly block: readonly string[];
  readonly constructors: readonly string[];
  /** Without those that are `let`s. The first `uniform` are the same in every recursive occurrence. */
  readonly parameters: number;
  readonly uniform?: number;
  readonly recursion: "inductive" | "coinductive" | "none";
  /** The largest sort of a motive. */
  readonly eliminates?: "SProp" | "Prop" | "Set" | "Type";
  /** `eliminates` holds only at instances where the type's quality eliminates into each of these. At others, that is the largest. */
  readonly squashedBy?: readonly Quality[];
  /** If it is template polymorphic: for each parameter, the level that it decides. */
  readonly template?: readonly (string | null)[];
  /** If an argument may lie above the level that it decides: all the upper bounds on those levels. */
  readonly templateBounds?: readonly Constraint[];
  readonly variance?: readonly string[];
  /** If it is a primitive record. */
  readonly projections?: readonly string[];
  /** A primitive record has η unless it is recursive, or says so here. */
  readonly eta?: false;
}

export function hasEta({ recursion, projections, eta }: Inductive): boolean {
  return recursion === "none" && (projections?.length ?? 0) > 0 && eta !== false;
}

export interface Facts {
  /** The source's word for it, such as `Lemma`. */
  readonly kind: string;
  readonly inductive: Inductive;
  /** Once levels are numerals: the sort of the type is the greatest of `least` and of the sorts of these parameters. */
  readonly template: { readonly least: number; readonly deciding: readonly number[] };
  /**
   * Once levels are numerals: the parameters whose arguments may lie above the declared sort, each with the largest sort that they
   * may have, if there is one.
   */
  readonly unbounded: readonly (readonly [position: number, largest: number | null])[];
  readonly constructs: { readonly type: string; readonly index: number };
  /** Its terms mention `Var(0)` and so on, and a reference gives a level for each. */
  readonly polymorphic: {
    readonly levels: number;
    /** With sort polymorphism it has `@Var(0)` and so on too: see instances.ts. */
    readonly qualities?: number;
    readonly constraints: readonly Constraint[];
    readonly eliminations?: readonly Elimination[];
    /** The levels that only its opaque proof has, if the source says. Some of the constraints are about those. */
    readonly privateLevels?: readonly string[];
  };
  readonly primitive: string;
  /** The checks that were switched off for it, and the like. */
  readonly flags: readonly string[];
  /** The section variables that its leading binders were. */
  readonly abstracts: readonly string[];
  /** Of a file: what it adds to the one graph of universes. */
  readonly constraints: readonly Constraint[];
  /** Of a file: what it says of global qualities. */
  readonly eliminations: readonly Elimination[];
  /** It is a `Symbol`, which rewrite rules may be given for. A theory has none of those rules. */
  readonly rewritable: true;
  /** Of a sealed module: the module that implements it. Its view `.seal` says so too, but a run may leave the views out. */
  readonly hides: ModuleUri;
  /** Of a sealed module: its signature has a functor, so the hidden body of an instance may need the value of any of its fields. */
  readonly offersFunctor: true;
  /** Of the hidden body of such an instance: the sealed modules whose fields stand for the hidden ones in it. */
  readonly unseals: readonly ModuleUri[];
  /** Of a nested theory. */
  readonly nests: "module" | "module type" | "parameter" | "implementation" | "section";
}

export const { fact, factOf } = factTable<Facts>(COQ_SYNTAX);

/** The attribute of an alias. Its value is the constant that conversion takes it for. */
export const CANONICAL = "canonical";
/**
 * Once levels are numerals: the attribute of a narrow copy of a cumulative type or of its constructor. Its value is the wide copy,
 * whose irrelevant levels are higher, and which conversion takes it for.
 */
export const WIDENED = "widened";
/** The attribute of a constant that stands in a section. Its value lists the section variables that it really uses. */
export const OVER = "over";
/**
 * The attributes of a view that maps each field to the one of the same name. The first lists the modules for the domain's parameters.
 * The second lists what `with` gives: the path of a field as a text, and then a term or a module, for each.
 */
export const BY_NAME = "by-name";
export const WITH = "with";

/** `coq:/r/d1/…/dr?f/m1/…/ms`, as in section 4.1 of the paper. `library` is the logical name of the file, step by step. */
export function coqModule(library: readonly string[], modules: readonly string[] = []): ModuleUri {
  const folders = library
    .slice(0, -1)
    .map((step) => step.replace(/[^\w'.-]/gu, (character) => `~${character.codePointAt(0)!.toString(16)}~`));
  return `coq:/${folders.join("/")}?${[library.at(-1) ?? "", ...modules].map(encodeStep).join("/")}`;
}

/** The logical name of the file that a top-level module is. */
export function libraryOf(module: ModuleUri): string[] {
  const [namespace = "", name = ""] = module.replace(/^coq:\//, "").split("?");
  const folders = namespace.split("/").filter(Boolean);
  return [
    ...folders.map((step) => step.replace(/~([\da-f]+)~/g, (_, code: string) => String.fromCodePoint(Number.parseInt(code, 16)))),
    name,
  ];
}

/**
 * Where a module lies in the standard library, such as `Init?Logic`; or nothing, if it lies elsewhere. Rocq has split Coq's root
 * `Coq` into `Corelib` and `Stdlib`.
 */
export function standardPathOf(module: ModuleUri): string | undefined {
  return /^coq:\/(?:Coq|Corelib|Stdlib)(?:\/|(?=\?))(.*)$/.exec(module)?.[1];
}

/** The meta-theory that a file's header names, by the flags that it was compiled with (section 3 of the paper). */
export const COQ: ModuleUri = `${LOGICS}?Coq`;
export const IMPREDICATIVE_COQ: ModuleUri = `${LOGICS}?ImpredicativeCoq`;
export const INCONSISTENT_COQ: ModuleUri = `${LOGICS}?InconsistentCoq`;

export function metaTheoryFor(flags: ReadonlySet<string>): ModuleUri {
  return flags.has("type-in-type") ? INCONSISTENT_COQ : flags.has("impredicative-set") ? IMPREDICATIVE_COQ : COQ;
}

const flagsOfFiles = new WeakMap<Theory, readonly string[]>();

/** A trace has flags for each declaration, and then the file's header only sums them up. The XML export has only the header. */
export function flagsOf(file: Theory, constant: Constant): readonly string[] {
  const { terms, declarations } = file;
  if (!flagsOfFiles.has(file)) {
    const header = declarations[headerPosition(file)];
    const hasOwn = declarations.some((each) => each.kind === "constant" && attributeOf(each, "flags") !== undefined);
    const meta = hasOwn || header?.kind !== "theory" || header.from === NONE ? COQ : terms.symbolName(header.from).module;
    flagsOfFiles.set(
      file,
      meta === INCONSISTENT_COQ ? ["type-in-type"] : meta === IMPREDICATIVE_COQ ? ["impredicative-set"] : [],
    );
  }
  return factOf(terms, constant, "flags") ?? flagsOfFiles.get(file)!;
}

/** The `kind` of a constant that was stated to be proved, and was not. Coq does not tell a `Conjecture` from one. */
export const ADMITTED = "Admitted";

/** Theories and their declarations. What the attributes and directives mean is up to the logic that the meta-theory names. */
import { NONE, type Term, type Terms } from "./terms.ts";
import type { ModuleUri } from "./uri.ts";

/**
 * A top-level module with all that is nested in it: a unit. Its declarations are one list, in which a container is followed by what
 * it holds. A unit whose first declaration after the includes is a container without a name is that theory or view, and those
 * includes only say which units it mentions. Any other unit is one plain theory.
 */
export interface Theory {
  readonly uri: ModuleUri;
  /** Names the logic. */
  readonly meta: ModuleUri;
  /** The arena of every term in the declarations. */
  readonly terms: Terms;
  readonly declarations: readonly Declaration[];
}

/** The read-only view of a library that stages, exporters and checkers are handed. It gives statements and transparent bodies. */
export type Lookup = (uri: ModuleUri) => Theory;

/** Every consumer switches on `kind` exhaustively, so the compiler shows each place that a new kind must reach. */
export type Declaration = Include | Constant | Rule | Directive | Container | Remark | Gap;

export interface Include {
  readonly kind: "include";
  readonly theory: ModuleUri;
  /** The source may name the theory's symbols without saying that they are its. */
  readonly opened: boolean;
}

/** In a view or structure, it assigns its definiens to the constant that it is named after. */
export interface Constant {
  readonly kind: "constant";
  readonly name: string;
  readonly type: Term;
  /** `NONE` too for an opaque constant whose proof was not loaded. */
  readonly definiens: Term;
  /** The definiens is a proof that nothing may look into. It is kept out of the theory's interface. */
  readonly opaque: boolean;
  readonly attributes: readonly Attribute[];
}

/** A mark on a constant, with a term as its value or `NONE`. */
export interface Attribute {
  readonly key: string;
  readonly value: Term;
}

/** A rewrite rule. Both sides and the variables' types lie under all the variables: the last one has index 0. */
export interface Rule {
  readonly kind: "rule";
  /** Empty unless the source names the rule. */
  readonly name: string;
  readonly variables: readonly RuleVariable[];
  readonly left: Term;
  readonly right: Term;
  /** The rule forms a group with the one before it: all of a group are typed before any takes effect. */
  readonly joined: boolean;
}

export interface RuleVariable {
  /** Empty for a wildcard. */
  readonly name: string;
  readonly type: Term;
}

/** A request to the checker that declares nothing, such as an assertion. */
export interface Directive {
  readonly kind: "directive";
  readonly verb: string;
  readonly options: readonly string[];
  readonly operands: readonly Term[];
}

/**
 * A theory, a view, a structure, or a section, which only groups declarations. As in MMT, a structure named `[S]` is an include of
 * `S`, and one in a view or another structure assigns a morphism. The attributes `implicit` and `total` mean what they do there.
 */
export interface Container {
  readonly kind: "theory" | "view" | "structure" | "section";
  readonly name: string;
  /** Module expressions, or `NONE`: a link's domain or a theory's meta-theory; a view's codomain; what the module abbreviates. */
  readonly from: Term;
  readonly to: Term;
  readonly definiens: Term;
  readonly attributes: readonly Attribute[];
  /** How many of the declarations that follow lie in it, at any depth. */
  readonly extent: number;
}

/** Marks a container whose header could not be read. It counts as a gap, and so does all that is in it. */
export const UNREADABLE = "unreadable";
/** Marks a constant that only its own theory's neighbours use. It may mention what comes later, and no morphism needs to map it. */
export const LOCAL = "variable";
/** Marks a module whose name is also a constant's, in a logic that keeps the two apart. */
export const SEPARATE = "separate";
/** Marks a module that is there only to be instantiated, or conformed to: a functor, a module type, a locale, or a view between such. */
export const GENERIC = "generic";
/** Marks a constant that is a piece of the proofs that mention it, and no declaration to a user. What becomes of it, becomes of them. */
export const PART = "part";
/** The attribute of a view that need not be total on some theories of its domain. Its value is applied to their symbols. */
export const UNMAPPED = "unmapped";
/** Marks a constant that a stage has added, and that has no name in the source. */
export const GENERATED = "generated";
/** The attribute of a constant that a stage has renamed. Its value is a literal: the URI in the source. */
export const ORIGIN = "origin";

/** XML that is kept for OMDoc and declares nothing that we can see: informal text, or what only a plugin of MMT understands. */
export interface Remark {
  readonly kind: "remark";
  readonly markup: string;
}

/** The place of a declaration that could not be read or was left out. It keeps the positions of the others stable. */
export interface Gap {
  readonly kind: "gap";
  readonly standsFor: Exclude<Declaration["kind"], "gap">;
  /** Empty if unknown. */
  readonly name: string;
  /** The symbol that a rule was about, or `NONE`. */
  readonly subject: Term;
}

export function gapFor(declaration: Exclude<Declaration, Gap>): Gap {
  const name = "name" in declaration ? declaration.name : "";
  return { kind: "gap", standsFor: declaration.kind, name, subject: NONE };
}

/** The terms of a declaration that belong to the theory's interface. */
export function interfaceTerms(declaration: Declaration): readonly Term[] {
  switch (declaration.kind) {
    case "include":
    case "remark":
      return [];
    case "theory":
    case "view":
    case "structure":
    case "section":
      return [declaration.from, declaration.to, declaration.definiens, ...declaration.attributes.map(({ value }) => value)];
    case "constant": {
      // An opaque constant without a stated type has no statement but its proof.
      const hidden = declaration.opaque && declaration.type !== NONE;
      return [declaration.type, hidden ? NONE : declaration.definiens, ...declaration.attributes.map(({ value }) => value)];
    }
    case "rule":
      return [declaration.left, declaration.right, ...declaration.variables.map(({ type }) => type)];
    case "directive":
      return declaration.operands;
    case "gap":
      return [declaration.subject];
  }
}

/** A declaration with the image of each of its terms. `image` must keep `NONE`. */
export function mapTerms(declaration: Declaration, image: (term: Term) => Term): Declaration {
  const attributes = (given: readonly Attribute[]): Attribute[] => given.map(({ key, value }) => ({ key, value: image(value) }));
  switch (declaration.kind) {
    case "include":
    case "remark":
      return declaration;
    case "constant": {
      const { type, definiens } = declaration;
      return { ...declaration, type: image(type), definiens: image(definiens), attributes: attributes(declaration.attributes) };
    }
    case "rule": {
      const variables = declaration.variables.map(({ name, type }) => ({ name, type: image(type) }));
      return { ...declaration, variables, left: image(declaration.left), right: image(declaration.right) };
    }
    case "directive":
      return { ...declaration, operands: declaration.operands.map(image) };
    case "gap":
      return { ...declaration, subject: image(declaration.subject) };
    default: {
      const [from, to, definiens] = [image(declaration.from), image(declaration.to), image(declaration.definiens)];
      return { ...declaration, from, to, definiens, attributes: attributes(declaration.attributes) };
    }
  }
}

/** The value of an attribute, which is `NONE` for a bare mark; `undefined` if there is no such attribute. */
export function attributeOf({ attributes }: Constant | Container, key: string): Term | undefined {
  return attributes.find((attribute) => attribute.key === key)?.value;
}

/** The one term of a declaration that is not part of the interface, or `NONE`. */
export function proofOf(declaration: Declaration): Term {
  return declaration.kind === "constant" && declaration.opaque && declaration.type !== NONE ? declaration.definiens : NONE;
}

/** Whether a declaration is a constant without a body. An opaque one has a proof, even if that was not loaded. */
export function isUndefined(declaration: Declaration): boolean {
  return declaration.kind === "constant" && declaration.definiens === NONE && !declaration.opaque;
}

export function asAxiom(constant: Constant): Constant {
  return { ...constant, definiens: NONE, opaque: false };
}

const positions = new WeakMap<Theory, Map<string, number>>();

/** Where each constant stands among the declarations. Of two with one name, the first counts. */
export function constantPositions(theory: Theory): ReadonlyMap<string, number> {
  let found = positions.get(theory);
  if (found === undefined) {
    found = new Map();
    for (const [position, declaration] of theory.declarations.entries()) {
      if (declaration.kind === "constant" && !found.has(declaration.name)) found.set(declaration.name, position);
    }
    positions.set(theory, found);
  }
  return found;
}

export function findConstant(theory: Theory, name: string): Constant | undefined {
  const position = constantPositions(theory).get(name);
  return position === undefined ? undefined : (theory.declarations[position] as Constant);
}

export function includesOf(theory: Theory): ModuleUri[] {
  return theory.declarations.flatMap((declaration) => (declaration.kind === "include" ? [declaration.theory] : []));
}

/** The λΠ-calculus modulo rewriting as a meta-theory: its symbols, and typed views of terms and declarations. */
import { APPLICATION, BINDING, type Label, NONE, type Term, type Terms } from "../../graph/terms.ts";
import type { Attribute, Constant, Directive } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri, URTHEORIES } from "../../graph/uri.ts";

export const LAMBDA_PI: ModuleUri = `${LOGICS}?LambdaPiModulo`;
/** The same logic with η-conversion. Source files do not say which of the two they need. */
export const LAMBDA_PI_ETA: ModuleUri = `${LOGICS}?LambdaPiModuloEta`;

/** Sorts and binders are those of LF in MMT. */
export class LambdaPi {
  readonly terms: Terms;
  readonly type: Term;
  readonly kind: Term;
  readonly pi: Term;
  readonly lambda: Term;
  /** Heads `{t}` in the left side of a rule: matched like a wildcard, and then required to be convertible with `t`. */
  readonly guard: Term;
  private readonly arrowLabel: Label;

  constructor(terms: Terms) {
    this.terms = terms;
    this.type = terms.symbol(`${URTHEORIES}?Typed`, "type");
    this.kind = terms.symbol(`${URTHEORIES}?Kinded`, "kind");
    this.pi = terms.symbol(`${URTHEORIES}?LambdaPi`, "Pi");
    this.lambda = terms.symbol(`${URTHEORIES}?LambdaPi`, "lambda");
    this.guard = terms.symbol(LAMBDA_PI, "guard");
    this.arrowLabel = terms.label(this.pi, "");
  }

  isProduct(term: Term): boolean {
    return this.terms.shape(term) === BINDING && this.terms.binder(term) === this.pi;
  }

  isAbstraction(term: Term): boolean {
    return this.terms.shape(term) === BINDING && this.terms.binder(term) === this.lambda;
  }

  isGuard(term: Term): boolean {
    return this.terms.shape(term) === APPLICATION && this.terms.operator(term) === this.guard;
  }

  product(name: string, domain: Term, body: Term): Term {
    return this.terms.binding(this.terms.label(this.pi, name), domain, body);
  }

  abstraction(name: string, domain: Term, body: Term): Term {
    return this.terms.binding(this.terms.label(this.lambda, name), domain, body);
  }

  /** A product whose variable does not occur in `body`, which still lies under the binder. */
  arrow(domain: Term, body: Term): Term {
    return this.terms.binding(this.arrowLabel, domain, body);
  }
}

/**
 * The attributes of a constant. With none, a constant without a definiens is static: no rule may rewrite it.
 * An `ac` constant has a type `A → A → A`, and may have a `neutral` element as that attribute's value.
 * The rules of a `sequential` constant overlap, so that their order matters.
 * An `auxiliary` constant is not from the source: it names a subterm that would otherwise be written many times.
 */
export type Trait = (typeof TRAITS)[number];
const TRAITS = ["definable", "injective", "private", "ac", "neutral", "auxiliary", "sequential"] as const;

export function isTrait(key: string): key is Trait {
  return (TRAITS as readonly string[]).includes(key);
}

export function trait(key: Trait, value: Term = NONE): Attribute {
  return { key, value };
}

/** The keys of two attributes whose values are texts. They only decide how a failure is worded. */
export const VOUCHED = "vouched";
export const LACKS = "lacks";

const textOf = (terms: Terms, text: string): Term => terms.literal(terms.symbol(LAMBDA_PI, "text"), text);

/** What an encoding lacks: throughout, and where a conversion is stuck on a symbol of its prelude, by the name of that. */
export interface Lacking {
  readonly general?: string;
  readonly bySymbol?: Readonly<Record<string, string>>;
}

/** Marks the image of a declaration that a kernel for its own logic has been through. */
export function vouchedFor(terms: Terms, lacking: Lacking): Attribute {
  return { key: VOUCHED, value: textOf(terms, JSON.stringify(lacking)) };
}

/** Marks a constant that converts with less than its source does. `feature` is what it lacks. */
export function lacks(terms: Terms, feature: string): Attribute {
  return { key: LACKS, value: textOf(terms, feature) };
}

export function hasTrait(constant: Constant, key: Trait): boolean {
  return constant.attributes.some((attribute) => attribute.key === key);
}

export function neutralOf(constant: Constant): Term {
  return constant.attributes.find(({ key }) => key === "neutral")?.value ?? NONE;
}

/** Whether the definiens takes part in conversion. */
export function isTransparent(constant: Constant): boolean {
  return constant.definiens !== NONE && !constant.opaque;
}

/** Whether rules may rewrite the constant. */
export function isDefinable(constant: Constant): boolean {
  return isTransparent(constant) || hasTrait(constant, "definable");
}

/** A constant as an axiom. It stays definable if it was, since later rules may be about it. */
export function withoutProof(constant: Constant): Constant {
  const attributes = isTransparent(constant) ? [...constant.attributes, trait("definable")] : constant.attributes;
  return { ...constant, definiens: NONE, opaque: false, attributes };
}

/** The verbs of two directives that are never written: one gives a constant an image, and one claims that two terms are convertible. */
export const MAPS = "maps";
export const JOINABLE = "joinable";

/** Unlike an assertion it does not type its sides, so their variables need no domains. */
export function joinable(left: Term, right: Term): Directive {
  return { kind: "directive", verb: JOINABLE, options: [], operands: [left, right] };
}

/** A directive, read. An `assert` must hold; a `check` is only answered. */
export type Command =
  | {
      readonly verb: "assert" | "check";
      readonly negated: boolean;
      readonly relation: "has-type" | "convertible";
      readonly left: Term;
      readonly right: Term;
    }
  | { readonly verb: "evaluate" | "infer"; readonly options: readonly string[]; readonly term: Term }
  | { readonly verb: "print" | "pragma"; readonly text: string }
  | { readonly verb: "rules"; readonly symbol: Term };

export function directiveOf(command: Command): Directive {
  const directive = (options: readonly string[], operands: readonly Term[]): Directive => ({
    kind: "directive",
    verb: command.verb,
    options,
    operands,
  });
  switch (command.verb) {
    case "assert":
    case "check":
      return directive(command.negated ? [command.relation, "not"] : [command.relation], [command.left, command.right]);
    case "evaluate":
    case "infer":
      return directive(command.options, [command.term]);
    case "print":
    case "pragma":
      return directive([command.text], []);
    case "rules":
      return directive([], [command.symbol]);
  }
}

export function commandOf({ verb, options, operands }: Directive): Command {
  switch (verb) {
    case "assert":
    case "check": {
      const relation = options[0] === "has-type" ? "has-type" : "convertible";
      return { verb, negated: options[1] === "not", relation, left: operands[0]!, right: operands[1]! };
    }
    case "evaluate":
    case "infer":
      return { verb, options, term: operands[0]! };
    case "print":
    case "pragma":
      return { verb, text: options[0]! };
    case "rules":
      return { verb, symbol: operands[0]! };
    default:
      throw new Error(`"${verb}" is no directive of the λΠ-calculus`);
  }
}

/**
 * Isabelle's Pure over the five shapes. Types, terms and proofs share one de Bruijn counter. A type constructor, a constant and a
 * theorem are applied to their type arguments first. A statement is a `scheme` over its type variables, around a proposition in which
 * `Pure.all` binds the other free variables. The names of those start with a question mark.
 */
import { factTable } from "../../graph/facts.ts";
import { BINDING, type Term, type Terms } from "../../graph/terms.ts";
import { encodeStep, LOGICS, type ModuleUri, moduleNameOf, namespaceOf, type SymbolName } from "../../graph/uri.ts";

export const PURE: ModuleUri = `${LOGICS}?Pure`;
export const PURE_SYMBOLS = "type scheme lambda fix assume unrecorded text".split(" ");

/** `HOL.Set` is `isabelle:/HOL?Set`, and `Main` is `isabelle:/?Main`. */
export function isabelleModule(theory: string): ModuleUri {
  const dot = theory.lastIndexOf(".");
  const session = theory
    .slice(0, Math.max(0, dot))
    .replace(/[^\w-]/gu, (character) => `~${character.codePointAt(0)!.toString(16)}~`);
  return `isabelle:/${session}?${encodeStep(theory.slice(dot + 1))}`;
}

export function theoryNameOf(module: ModuleUri): string {
  const session = namespaceOf(module)
    .replace(/^isabelle:\//, "")
    .replace(/~([\da-f]+)~/g, (_, code: string) => String.fromCodePoint(Number.parseInt(code, 16)));
  return [session, moduleNameOf(module)].filter(Boolean).join(".");
}

export const PURE_THEORY: ModuleUri = isabelleModule("Pure");

/** Each kind has its own names. A `box` is a proof that has no name in Isabelle. */
const KINDS = ["type", "const", "axiom", "thm", "box", "class", "locale", "instance"] as const;
export type Kind = (typeof KINDS)[number];

/** `Set.insert` of the theory `Set` is `insert|const`. A theorem has no suffix, unless its own name ends like one. */
export function entityName(kind: Kind, local: string): string {
  return kind === "thm" && entityOf(local).local === local ? local : `${local}|${kind}`;
}

export function entityOf(name: string): { readonly kind: Kind; readonly local: string } {
  const bar = name.lastIndexOf("|");
  const kind = bar < 0 ? undefined : KINDS.find((each) => each === name.slice(bar + 1));
  return kind === undefined ? { kind: "thm", local: name } : { kind, local: name.slice(0, bar) };
}

export type Notation =
  | { readonly prefix: string }
  | { readonly infix: string; readonly associates: "none" | "left" | "right"; readonly priority: number };

export interface Facts {
  readonly notation: Notation;
  /** The offset counts Isabelle's symbols, from 1. */
  readonly source: { readonly file: string; readonly offset?: number };
  /** Of a theorem whose proof was not recorded: Isabelle's names of the theorems that it has used. */
  readonly uses: readonly string[];
  /** Of a theorem or a box whose proof was dropped for a hole or a fault: the axioms, theorems and boxes that it cited. */
  readonly citations: readonly SymbolName[];
  /** Of a theory. */
  readonly datatypes: readonly { readonly name: string; readonly codatatype: boolean }[];
  /** Of a view between locales. */
  readonly prefixes: readonly string[];
}

export const { fact, factOf } = factTable<Facts>(PURE);

/** The attribute of an axiom that the export lists as a definition; definitions.ts checks that. Its value is the constant. */
export const DEFINES = "defines";
/** Likewise for the axiom of a `typedef`. Its value is the type constructor applied to the constants Rep and Abs. */
export const TYPEDEF = "typedef";
/** Marks a theorem whose proof Isabelle has not recorded. */
export const UNRECORDED = "unrecorded";
export const WITHOUT_PROOFS = "run `proofmill trace isabelle <session> --out <dir>`, and read that folder";

type BinderName = "scheme" | "lambda" | "fix" | "assume";

export class Pure {
  readonly terms: Terms;
  /** What types are of. */
  readonly type: Term;
  /** The binders: of statements; of terms; of proofs, over a type or a term; and of proofs, over a hypothesis. */
  readonly scheme: Term;
  readonly lambda: Term;
  readonly fix: Term;
  readonly assume: Term;
  /** In a view, the proof of an axiom's image, which Isabelle has checked and does not export. */
  readonly unrecorded: Term;
  readonly fun: Term;
  readonly prop: Term;
  readonly imp: Term;
  readonly all: Term;

  constructor(terms: Terms) {
    this.terms = terms;
    const own = (name: string): Term => terms.symbol(PURE, name);
    [this.type, this.unrecorded] = [own("type"), own("unrecorded")];
    [this.scheme, this.lambda, this.fix, this.assume] = [own("scheme"), own("lambda"), own("fix"), own("assume")];
    [this.fun, this.prop] = [this.builtIn("type", "fun"), this.builtIn("type", "prop")];
    [this.imp, this.all] = [this.builtIn("const", "imp"), this.builtIn("const", "all")];
  }

  builtIn(kind: Kind, local: string): Term {
    return this.terms.symbol(PURE_THEORY, entityName(kind, local));
  }

  bind(binder: BinderName, name: string, domain: Term, body: Term): Term {
    return this.terms.binding(this.terms.label(this[binder], name || "x"), domain, body);
  }

  binds(term: Term, binder: Term): boolean {
    return this.terms.shape(term) === BINDING && this.terms.binder(term) === binder;
  }

  /** `head first second` */
  binary(head: Term, first: Term, second: Term): Term {
    return this.terms.application(this.terms.application(head, first), second);
  }

  /** Whether a term is `head` with exactly two arguments. `first` and `Terms.argument` give them. */
  isBinary(term: Term, head: Term): boolean {
    const { terms } = this;
    return (
      terms.head(term) === head && term !== head && terms.operator(term) !== head && terms.operator(terms.operator(term)) === head
    );
  }

  first(binary: Term): Term {
    return this.terms.argument(this.terms.operator(binary));
  }

  /** The number of a statement's type variables, and what lies under them. */
  open(statement: Term): { readonly count: number; readonly body: Term } {
    let [count, body] = [0, statement];
    for (; this.binds(body, this.scheme); count++) body = this.terms.body(body);
    return { count, body };
  }
}

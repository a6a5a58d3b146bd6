/**
 * Recognises STT∀ ("Sharing a Library between Proof Assistants: Reaching out to the HOL Family", section 2) in λΠ. Its symbols have
 * other names in the paper than in Logipedia, so they are known by their types.
 */
import { readableSymbol } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { type Constant, constantPositions, findConstant, includesOf, type Rule, type Theory } from "../../graph/theory.ts";
import { available, type Finder, Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { LambdaPi } from "../lambda-pi/syntax.ts";

/** `t` is the type of monotypes, `P` that of polytypes, `*` is Type, and `e` the terms of some type. Only `eta` may be missing. */
const SHAPES = {
  p: "(t>P)",
  arrow: "(t>(t>t))",
  bool: "t",
  etap: "(P>*)",
  eta: "(t>*)",
  forallK: "((t>P)>P)",
  eps: "(e>*)",
  impl: "(e>(e>e))",
  forall: "(t>((e>e)>e))",
  forallP: "((t>e)>e)",
} as const;
export type Role = keyof typeof SHAPES | "type" | "ptype";

const known = new WeakMap<Theory, ReadonlyMap<string, Role>>();

/** The roles of a theory's constants. It is empty unless the theory declares the whole signature. */
export function rolesIn(theory: Theory): ReadonlyMap<string, Role> {
  if (!known.has(theory)) known.set(theory, recognise(theory) ?? new Map());
  return known.get(theory)!;
}

function recognise({ terms, declarations, uri }: Theory): Map<string, Role> | undefined {
  const logic = new LambdaPi(terms);
  const constants = declarations.filter((each) => each.kind === "constant");
  const sorts = constants.filter(({ type }) => type === logic.type).map(({ name }) => terms.symbol(uri, name));
  const injection = constants.find(
    ({ type }) =>
      logic.isProduct(type) &&
      terms.domain(type) !== terms.body(type) &&
      [terms.domain(type), terms.body(type)].every((end) => sorts.includes(end)),
  );
  if (injection === undefined) return undefined;
  const [mono, poly] = [terms.domain(injection.type), terms.body(injection.type)];
  const shapeOf = (type: Term, depth = 0): string =>
    logic.isProduct(type) && depth < 4
      ? `(${shapeOf(terms.domain(type), depth + 1)}>${shapeOf(terms.body(type), depth + 1)})`
      : type === mono
        ? "t"
        : type === poly
          ? "P"
          : type === logic.type
            ? "*"
            : "e";
  const roles = new Map<string, Role>([
    [terms.symbolName(mono).name, "type"],
    [terms.symbolName(poly).name, "ptype"],
  ]);
  for (const [role, shape] of Object.entries(SHAPES)) {
    const found = constants.find(({ type, definiens }) => (definiens === NONE || role === "eta") && shapeOf(type) === shape);
    if (found !== undefined) roles.set(found.name, role as Role);
    else if (role !== "eta") return undefined;
  }
  return roles;
}

export interface Declared extends SymbolName {
  /** Its terms are in the arena of the theory at hand. */
  readonly constant: Constant;
  readonly sort: "type" | "term" | "proof";
  /** How many modules and declarations come before it, as far as this theory can tell. */
  readonly rank: number;
}

/** A theory over STT∀, with the declarations that it can see. */
export class Sttfa {
  readonly terms: Terms;
  readonly logic: LambdaPi;
  private readonly home: Theory;
  private readonly find: Finder;
  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private readonly depths = new Map<Theory, number>();
  private readonly declared = new Map<Term, Declared>();
  private readonly roles = new Map<Term, Role | undefined>();

  constructor(home: Theory, find: Finder) {
    this.home = home;
    this.find = find;
    this.terms = home.terms;
    this.logic = new LambdaPi(home.terms);
  }

  /** That of the symbol at the head of a term, if it is one of the signature's. */
  roleOf(term: Term): Role | undefined {
    const head = this.terms.head(term);
    if (this.terms.shape(head) !== SYMBOL || head === this.logic.type) return undefined;
    if (!this.roles.has(head)) {
      const { module, name } = this.terms.symbolName(head);
      const theory = this.theoryOf(module);
      this.roles.set(head, theory && rolesIn(theory).get(name));
    }
    return this.roles.get(head);
  }

  /** What the elements of a λΠ type are. */
  sortOf(type: Term, subject: string): Declared["sort"] {
    const { terms } = this;
    if (terms.shape(type) === BINDING) {
      this.sortOf(terms.domain(type), subject);
      return this.sortOf(terms.body(type), subject);
    }
    const role = this.roleOf(type);
    if (role === "type" || role === "eps") return role === "type" ? "type" : "proof";
    if (role === "eta" || role === "etap") return "term";
    const head = terms.head(type);
    if (terms.shape(head) !== SYMBOL || head === this.logic.type || role !== undefined)
      throw new InputError(`${subject} is outside STT∀: it is neither a type, nor a term, nor a proof of that logic`);
    throw new Wanting(
      `it needs ${readableSymbol(terms.symbolName(head).module, terms.symbolName(head).name)}, which is outside STT∀`,
    );
  }

  declarationOf(symbol: Term): Declared {
    let declared = this.declared.get(symbol);
    if (declared === undefined) {
      const { module, name } = this.terms.symbolName(symbol);
      const theory = this.theoryOf(module);
      const found = theory && findConstant(theory, name);
      if (theory === undefined || found === undefined)
        throw new Wanting(`it needs ${readableSymbol(module, name)}, which is left out`);
      if (!this.copiers.has(theory))
        this.copiers.set(theory, theory === this.home ? (term) => term : copier(theory.terms, this.terms));
      const copy = this.copiers.get(theory)!;
      const constant = { ...found, type: copy(found.type), definiens: copy(found.definiens) };
      const sort = constant.type === NONE ? this.sortOfValue(constant.definiens, name) : this.sortOf(constant.type, name);
      declared = { module, name, constant, sort, rank: this.depthOf(theory) * 2 ** 24 + constantPositions(theory).get(name)! };
      this.declared.set(symbol, declared);
    }
    return declared;
  }

  /** It fails for any rule but the signature's own. */
  checkRule({ left }: Rule): void {
    if (this.roleOf(left) !== undefined) return;
    const { module, name } = this.terms.symbolName(this.terms.head(left));
    if (available(() => [this.declarationOf(this.terms.head(left))]).length === 0)
      throw new Wanting(`it needs ${readableSymbol(module, name)}, which is outside STT∀`);
    throw new InputError("it is outside STT∀, which has no rules but those of its signature");
  }

  /** For an auxiliary definition, which states no type. */
  private sortOfValue(definiens: Term, subject: string): Declared["sort"] {
    const { terms } = this;
    const domains: Term[] = [];
    let head = terms.head(definiens);
    for (; this.logic.isAbstraction(head); head = terms.head(terms.body(head))) domains.push(terms.domain(head));
    const role = this.roleOf(head);
    if (role === "arrow" || role === "bool") return "type";
    if (role === "impl" || role === "forall") return "term";
    if (terms.shape(head) === VARIABLE) return this.sortOf(domains.at(-1 - terms.variableIndex(head))!, subject);
    return role === undefined && terms.shape(head) === SYMBOL
      ? this.declarationOf(head).sort
      : this.sortOf(this.logic.type, subject);
  }

  private depthOf(theory: Theory): number {
    if (!this.depths.has(theory))
      this.depths.set(theory, reachable([theory], (each) => includesOf(each).flatMap((uri) => this.theoryOf(uri) ?? [])).size);
    return this.depths.get(theory)!;
  }

  private theoryOf(module: string): Theory | undefined {
    return module === this.home.uri ? this.home : this.find(module);
  }
}

/** A library over STT∀: what each of its declarations is in that logic. `roles.ts` finds the logic's own symbols. */
import { readableSymbol } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { type Constant, constantPositions, findConstant, includesOf, type Rule, type Theory } from "../../graph/theory.ts";
import { available, type Finder, Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { LambdaPi } from "../lambda-pi/syntax.ts";
import { isSignatureRule, type Role, rolesIn } from "./roles.ts";

export { type Role, rolesIn } from "./roles.ts";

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
  checkRule(rule: Rule): void {
    if (isSignatureRule(this.home, rule)) return;
    const head = this.terms.head(rule.left);
    const { module, name } = this.terms.symbolName(head);
    if (this.roleOf(head) === undefined && available(() => [this.declarationOf(head)]).length === 0)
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

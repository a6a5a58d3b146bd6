/** The kernel's interface: judgements on the declarations of one theory, each under those before it. It does no I/O. */
import { type Names, NONE, type Term, Terms } from "../../../graph/terms.ts";
import type { Constant, Lookup, Rule, Theory } from "../../../graph/theory.ts";
import type { ModuleUri } from "../../../graph/uri.ts";
import { hasTrait, LambdaPi, neutralOf } from "../syntax.ts";
import type { KernelOptions } from "./options.ts";
import { Reducer } from "./reduction.ts";
import { Rejection } from "./rejection.ts";
import { RuleTyping } from "./rule-typing.ts";
import { type Copy, copyRule, Signature } from "./signature.ts";
import { STANDARD_STRATEGY } from "./strategy.ts";
import { Typing } from "./typing.ts";

/** Each judgement returns normally or throws a `Rejection`. Declarations are the theory's; other terms are in `logic.terms`. */
export class Kernel {
  readonly logic: LambdaPi;
  readonly reducer: Reducer;
  readonly typing: Typing;
  readonly copy: Copy;
  private readonly theory: Theory;
  private readonly signature: Signature;
  private readonly ruleTyping: RuleTyping;

  /** Ignoring names is faster. Keeping them gives terms that are fit to be shown. */
  constructor(theory: Theory, lookup: Lookup, options: KernelOptions, names: Names) {
    const { strategy = STANDARD_STRATEGY } = options;
    this.theory = theory;
    this.logic = new LambdaPi(new Terms(names));
    this.signature = new Signature(this.logic.terms, theory, lookup, strategy);
    this.signature.assume(this.logic.type);
    this.signature.assume(this.logic.kind);
    this.copy = this.signature.copy;
    this.reducer = new Reducer(this.logic, this.signature, options, strategy);
    this.typing = new Typing(this.reducer, options.coc);
    this.ruleTyping = new RuleTyping(this.reducer, this.typing, options);
  }

  /** Takes the declarations before `position` on trust, and starts a new budget. The position never moves back. */
  seek(position: number): void {
    this.signature.advance(position);
    this.reducer.begin();
    this.typing.reset();
  }

  /** Checks a constant's name, its stated type and its attributes. */
  checkStatement(constant: Constant): void {
    const { logic, typing } = this;
    if (this.signature.isDeclared(constant.name)) {
      throw new Rejection({ kind: "redeclared", term: logic.terms.symbol(this.theory.uri, constant.name) });
    }
    if (constant.type === NONE) return;
    const type = this.copy(constant.type);
    typing.sortOf(type);
    if (!hasTrait(constant, "ac")) return;
    const carrier = logic.isProduct(type) ? logic.terms.domain(type) : type;
    const expected = logic.arrow(carrier, logic.arrow(carrier, carrier));
    const found = typing.infer(carrier);
    if (found !== logic.type) throw new Rejection({ kind: "not-a-domain", term: carrier, found });
    if (!this.reducer.convertible(type, expected)) {
      throw new Rejection({ kind: "mismatch", term: logic.terms.symbol(this.theory.uri, constant.name), expected, found: type });
    }
    if (neutralOf(constant) !== NONE) typing.check(this.copy(neutralOf(constant)), carrier);
  }

  /** Checks a constant's definiens, and returns its type. */
  checkDefiniens(constant: Constant): Term {
    const definiens = this.copy(constant.definiens);
    const type = constant.type === NONE ? this.typing.infer(definiens) : this.copy(constant.type);
    if (type === this.logic.kind) throw new Rejection({ kind: "kind-as-value", term: definiens });
    if (constant.type !== NONE) this.typing.check(definiens, type);
    return type;
  }

  /** Returns a warning, if the rule can never fire on a well-typed term. */
  checkRule(rule: Rule): Rejection | undefined {
    return this.ruleTyping.check(copyRule(rule, this.copy));
  }

  /** Puts in force a module that a later rule of the group at hand mentions. */
  include(uri: ModuleUri): void {
    this.signature.include(uri);
    this.reducer.begin();
  }

  hasType(term: Term, type: Term): boolean {
    try {
      this.typing.check(term, type);
      return true;
    } catch (error) {
      if (error instanceof Rejection && error.reason.kind !== "budget") return false;
      throw error;
    }
  }

  /** Both terms must be well typed. Their types are compared too. */
  areConvertible(left: Term, right: Term): boolean {
    const { reducer, typing } = this;
    return reducer.convertible(typing.infer(left), typing.infer(right)) && reducer.convertible(left, right);
  }
}

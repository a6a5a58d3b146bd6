/**
 * The guard condition of fixpoints: every recursive call is on a term that is strictly smaller than the decreasing argument. Where
 * a body is not guarded as it stands, a redex around the offending call is reduced, and the result must be.
 */
import { PROP_QUALITY, type Quality } from "../instances.ts";
import type { Context } from "./context.ts";
import type { Global, Inductive } from "./globals.ts";
import { shapeOf } from "./positivity.ts";
import { Refusal, refusalOf } from "./refusal.ts";
import { type Argument, decreasingAt, type Scope, Sizes, sized, UNKNOWN } from "./sizes.ts";
import { qualityOf } from "./sorts.ts";
import {
  type Binding,
  bodiesOf,
  globalOf,
  headOf,
  isCompound,
  type Match,
  operandsOf,
  type Projection,
  type Recursion,
  type Term,
  typesOf,
  type Variable,
} from "./terms.ts";
import type { Typing } from "./typing.ts";
import { withUniformParametersOutside } from "./uniform-parameters.ts";

/** `inner` is `outer` with the functions of the group. */
export function checkGuard(typing: Typing, group: Recursion, outer: Context, inner: Context): void {
  const types = typesOf(group).map((type, index) => decreasingType(typing, group, index, type, outer));
  const guard = new Guard(typing, { group, types, depth: inner.depth });
  const scope: Scope = { context: inner, parent: undefined, size: UNKNOWN.size };
  for (const [index, body] of bodiesOf(group).entries()) {
    const own = sized(() => ({ isStrict: false, shape: shapeOf(typing, types[index]!) }));
    guard.check(body, scope, decreasingAt(group.head.decreasing[index]!, own));
  }
}

function decreasingType(typing: Typing, { head }: Recursion, index: number, type: Term, outer: Context): Inductive {
  const position = head.decreasing[index]!;
  const { context: binder } = typing.open(type, outer, position + 1);
  const found = binder.depth > outer.depth + position ? globalOf(typing.whnf(binder.type, binder.parent)) : undefined;
  if (found?.kind !== "inductive" || found.block.recursion === "coinductive")
    throw new Refusal("decreasing-argument", outer, head.names[index]!, position + 1, type);
  // Any strict proof may be taken for a constructor, so it cannot say when to stop computing something that matters.
  const own = qualityOf(typing.sortOf(binder.type, binder.parent));
  const eliminatesInto = (quality: Quality): boolean => typing.universes.qualities.eliminates(own, quality);
  if (!eliminatesInto(PROP_QUALITY) && !eliminatesInto(qualityOf(typing.sortOf(type, outer))))
    throw new Refusal("strict-recursion", outer, head.names[index]!, type);
  return found;
}

interface Functions {
  readonly group: Recursion;
  /** The type of each one's decreasing argument. */
  readonly types: readonly Global[];
  /** That of the context which ends with them. */
  readonly depth: number;
}

class Guard {
  private readonly typing: Typing;
  private readonly functions: Functions;
  private readonly sizes: Sizes;
  /**
   * A reduction discards terms, and some order of evaluation runs them all the same. So this second guard looks at each redex
   * before it is reduced. It refuses only calls that no substitution could mend. It has no second guard itself.
   */
  private readonly lenient: Guard | undefined;
  private readonly passed = new WeakMap<Scope, Set<Term>>();

  constructor(typing: Typing, functions: Functions, isLenient = false) {
    this.typing = typing;
    this.functions = functions;
    this.sizes = new Sizes(typing, isLenient ? "vacuous" : "unknown");
    this.lenient = isLenient ? undefined : new Guard(typing, functions, true);
  }

  /** Checks `term` applied to `stack`. An argument without a `failure` has been checked already. */
  check(term: Term, scope: Scope, stack: readonly Argument[] = []): void {
    const failure = stack.find((argument) => argument.failure !== undefined)?.failure;
    const { group, depth } = this.functions;
    if (failure === undefined) {
      if (!this.typing.substitution.mentions(term, scope.context.depth - depth, group.head.names.length)) return;
      if (this.passed.get(scope)?.has(term)) return;
    }
    this.typing.terms.steps.spend();
    this.clause(term, scope, stack, failure);
    if (stack.length === 0) this.passed.set(scope, (this.passed.get(scope) ?? new Set<Term>()).add(term));
  }

  /** `failure` is the first among the arguments. */
  private clause(term: Term, scope: Scope, stack: readonly Argument[], failure: Refusal | undefined): void {
    switch (term.kind) {
      case "application":
        this.check(term.head, scope, [...term.operands.map((operand) => this.argument(operand, scope)), ...stack]);
        break;
      case "lambda":
        this.binder(term, scope, stack[0], stack.slice(1));
        break;
      case "let":
        this.binder(term, scope, this.argument(term.value, scope), stack);
        break;
      case "cast":
      case "computation":
        (this.lenient ?? this).check(term.operands[0], scope);
        this.check(term.head, scope, stack);
        break;
      case "match":
      case "invert":
        this.orReduced(term, scope, stack, () => this.match(term, scope, stack));
        break;
      default:
        this.orReduced(term, scope, stack, () => {
          if (term.kind === "variable") this.call(term, scope, stack);
          else if (term.kind === "fix" || term.kind === "cofix") this.recursion(term, scope, stack);
          else if (term.kind === "product") this.binder(term, scope, undefined, []);
          else if (isCompound(term)) for (const part of [term.head, ...term.operands]) this.check(part, scope);
          if (failure !== undefined) throw failure;
        });
    }
  }

  private argument(term: Term, scope: Scope): Argument {
    const failure = refusalOf(() => this.check(term, scope));
    if (failure !== undefined) {
      if (this.lenient === undefined) throw failure;
      this.lenient.check(term, scope);
    }
    return { ...this.sizes.argument(term, scope), failure };
  }

  private binder(term: Binding, scope: Scope, argument: Argument | undefined, stack: readonly Argument[]): void {
    const value = argument && this.sizes.termOf(argument, scope);
    (value === undefined ? this : (this.lenient ?? this)).check(term.domain, scope);
    if (argument?.failure === undefined) this.check(term.body, this.sizes.bind(scope, term, argument), stack);
    else if (value === undefined) throw argument.failure;
    else this.check(this.typing.substitution.instantiate(term.body, [value]), scope, stack);
  }

  private match(term: Match, scope: Scope, stack: readonly Argument[]): void {
    const [family, motive, ...branches] = term.operands;
    for (const part of [term.head, family, motive]) this.check(part, scope);
    const failure = stack.find((argument) => argument.failure !== undefined)?.failure;
    if (failure !== undefined && branches.length === 0) throw failure;
    for (const [index, given] of this.sizes.branchArguments(term, scope, stack).entries())
      this.check(branches[index]!, scope, given);
  }

  /** An inner fixpoint only goes down from its decreasing argument, so that keeps its size. Its other arguments change freely. */
  private recursion(term: Recursion, scope: Scope, stack: readonly Argument[]): void {
    for (const type of typesOf(term)) this.check(type, scope);
    const inner = this.sizes.enter(scope, term);
    const position = term.head.decreasing[term.index];
    const given = position === undefined ? [] : decreasingAt(position, stack[position] ?? UNKNOWN);
    for (const [index, body] of bodiesOf(term).entries()) this.check(body, inner, index === term.index ? given : []);
  }

  private call(variable: Variable, scope: Scope, stack: readonly Argument[]): void {
    const { group, types, depth } = this.functions;
    const index = scope.context.depth - variable.index - 1 - (depth - types.length);
    const position = group.head.decreasing[index];
    if (position === undefined) return;
    const argument = stack[position];
    if (argument === undefined) {
      if (this.lenient === undefined) return;
      throw new Refusal("partial-call", scope.context, variable, position + 1);
    }
    const size = argument.size();
    if (size === "vacuous" || (size !== "unknown" && size.isStrict && size.shape.type === types[index])) return;
    throw new Refusal("not-smaller", scope.context, variable, this.sizes.termOf(argument, scope) ?? "its argument", position + 1);
  }

  /** Runs `asItStands`. If that refuses and the term is a redex, the reduct gets a second chance. */
  private orReduced(term: Term, scope: Scope, stack: readonly Argument[], asItStands: () => void): void {
    const failure = refusalOf(asItStands);
    if (failure === undefined) return;
    const reduct = this.lenient && this.reduct(term, scope, stack);
    if (reduct === undefined) throw failure;
    const checked = stack.map((argument) => ({ ...argument, failure: undefined }));
    this.lenient!.check(term, scope, checked);
    this.check(reduct, scope, stack);
  }

  /** One step of δ or ι at the head. A fixpoint that cannot unfold gives up its uniform parameters instead. */
  private reduct(term: Term, scope: Scope, stack: readonly Argument[]): Term | undefined {
    const { terms, substitution } = this.typing;
    switch (term.kind) {
      case "variable": {
        const { value } = scope.context.entry(term.index);
        return value && substitution.shift(value, term.index + 1);
      }
      case "reference":
        return substitution.bodyOf(term);
      case "match":
      case "projection":
        return this.chosenPart(term, scope.context);
      case "fix": {
        const argument = stack[term.head.decreasing[term.index]!];
        const decreasing = argument && this.sizes.termOf(argument, scope);
        if (decreasing === undefined || globalOf(this.typing.whnf(decreasing, scope.context))?.kind !== "constructor")
          return withUniformParametersOutside(this.typing, term, scope.context);
        return substitution.instantiate(bodiesOf(term)[term.index]!, membersOf(terms, term));
      }
      default:
        return undefined;
    }
  }

  private chosenPart(term: Match | Projection, context: Context): Term | undefined {
    const { terms, substitution } = this.typing;
    let subject = this.typing.whnf(term.head, context);
    for (let head = headOf(subject); head.kind === "cofix"; head = headOf(subject)) {
      const unfolded = substitution.instantiate(bodiesOf(head)[head.index]!, membersOf(terms, head));
      subject = this.typing.whnf(terms.apply(unfolded, operandsOf(subject)), context);
      terms.steps.spend();
    }
    const global = globalOf(subject);
    if (global?.kind !== "constructor") return undefined;
    const fields = operandsOf(subject).slice(global.inductive.block.parameters);
    return term.kind === "projection" ? fields[term.index] : terms.apply(term.operands[global.index + 2]!, fields);
  }
}

function membersOf(terms: Typing["terms"], { kind, head, operands }: Recursion): Term[] {
  return head.names.map((_, index) => terms.compound(kind, head, operands, index));
}

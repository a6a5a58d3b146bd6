/**
 * Which terms are structurally smaller than the argument that a fixpoint recurses on. It follows Giménez, "Codifying Guarded
 * Definitions with Recursive Schemes", with the restriction of later releases of Coq: what passes into or out of a match keeps
 * its size only as far as the match cannot have changed its type.
 */
import type { Context } from "./context.ts";
import type { Inductive } from "./globals.ts";
import { type Shape, shapeOf } from "./positivity.ts";
import type { Refusal } from "./refusal.ts";
import { type Binding, bodiesOf, globalOf, headOf, type Match, operandsOf, type Recursion, type Term, typesOf } from "./terms.ts";
import type { Typing } from "./typing.ts";

/** `vacuous` is the size of what can never be computed, such as a match without branches. It is smaller than anything. */
export type Size = "unknown" | "vacuous" | { readonly isStrict: boolean; readonly shape: Shape };

/** An argument that a term is applied to, or that the machine is going to apply it to. */
export interface Argument {
  /** The argument itself, in a context of this depth. It is absent if only its size may be used. */
  readonly term: Term | undefined;
  readonly depth: number;
  size(): Size;
  /** Why its recursive calls are not guarded as it stands. They may be, once it is substituted. */
  readonly failure?: Refusal | undefined;
}

/** A context, with the size of each variable that has been bound inside the fixpoint. */
export interface Scope {
  readonly context: Context;
  readonly parent: Scope | undefined;
  size(): Size;
}

export const UNKNOWN: Argument = sized(() => "unknown");

/** An argument of which only the size is known. That is worked out when it is first asked for. */
export function sized(work: () => Size): Argument {
  let size: Size | undefined;
  const once = (): Size => {
    size ??= work();
    return size;
  };
  return { term: undefined, depth: 0, size: once };
}

/** The arguments for a function of a group, if the one at `position` has a size. */
export function decreasingAt(position: number, { size }: Argument): Argument[] {
  return [...Array.from({ length: position }, () => UNKNOWN), sized(size)];
}

export class Sizes {
  private readonly typing: Typing;
  /** The size of a variable that nothing is known of. */
  private readonly unbound: Size;

  constructor(typing: Typing, unbound: Size) {
    this.typing = typing;
    this.unbound = unbound;
  }

  argument(term: Term, scope: Scope): Argument {
    return { term, depth: scope.context.depth, size: sized(() => this.of(term, scope, [])).size };
  }

  /** The term of an argument, as seen from `scope`. */
  termOf({ term, depth }: Argument, { context }: Scope): Term | undefined {
    return term && this.typing.substitution.shift(term, context.depth - depth);
  }

  bind(scope: Scope, { name, domain }: Binding, argument: Argument | undefined): Scope {
    const context = scope.context.extend(name, domain, argument && this.termOf(argument, scope));
    const size = (): Size => {
      const given = argument?.size() ?? "unknown";
      return given === "unknown" ? this.unbound : given;
    };
    return { context, parent: scope, size };
  }

  /** The scope of the bodies of a group. `sizeAt` gives the size of each function's results. */
  enter(scope: Scope, group: Recursion, sizeAt: (index: number) => Size = () => "unknown"): Scope {
    return typesOf(group).reduce((outer: Scope, type, index) => {
      const context = outer.context.extend(group.head.names[index]!, this.typing.substitution.shift(type, index));
      return { context, parent: outer, size: () => sizeAt(index) };
    }, scope);
  }

  /** For each branch of a match: its arguments, which are the fields of its constructor and then what the match is applied to. */
  branchArguments(match: Match, scope: Scope, stack: readonly Argument[]): Argument[][] {
    const { typing } = this;
    const subject = sized(() => this.of(match.head, scope, []));
    const passed = this.passing(match, scope.context, stack);
    const { constructors, block } = globalOf(match.operands[0]) as Inductive;
    return constructors.map(({ type, index }) => {
      const length = typing.open(type(), typing.empty).context.depth - block.parameters;
      return [...Array.from({ length }, (_, position) => sized(() => partOf(subject.size(), index, position))), ...passed];
    });
  }

  /** The size of `root` applied to `stack`. That of a function is the size of its results. */
  of(root: Term, scope: Scope, outer: readonly Argument[]): Size {
    const { typing } = this;
    typing.terms.steps.spend();
    const normal = typing.whnf(root, scope.context);
    const term = headOf(normal);
    const stack = [...operandsOf(normal).map((operand) => this.argument(operand, scope)), ...outer];
    switch (term.kind) {
      case "variable": {
        let binder: Scope | undefined = scope;
        for (let index = term.index; index > 0 && binder !== undefined; index--) binder = binder.parent;
        return binder?.size() ?? "unknown";
      }
      case "lambda":
        return this.of(term.body, this.bind(scope, term, stack[0]), stack.slice(1));
      case "projection":
        return partOf(this.of(term.head, scope, []), 0, term.index);
      case "reference": {
        const primitive = term.global.kind === "constant" ? term.global.primitive : undefined;
        const isElement = primitive === "arrayget" || primitive === "arraydefault";
        return isElement ? partOf(stack[1]?.size() ?? "unknown", 0, 0) : "unknown";
      }
      case "match":
      case "invert": {
        const [, , ...branches] = term.operands;
        const sizes = this.branchArguments(term, scope, stack).map((given, index) => this.of(branches[index]!, scope, given));
        const size = sizes.reduce(either, "vacuous");
        return typeof size === "string" ? size : withShape(size, restrictByMotive(typing, size.shape, term, scope.context));
      }
      case "fix":
        return this.ofFixpoint(term, scope, stack);
      default:
        return "unknown";
    }
  }

  /** By induction on the inner fixpoint: its recursive calls may be taken to give smaller results, if its body then gives one. */
  private ofFixpoint(term: Recursion, scope: Scope, stack: readonly Argument[]): Size {
    const { typing } = this;
    const result = globalOf(typing.open(typesOf(term)[term.index]!, scope.context).conclusion);
    if (result?.kind !== "inductive") return "unknown";
    const hypothesis: Size = { isStrict: true, shape: shapeOf(typing, result) };
    const inner = this.enter(scope, term, (index) => (index === term.index ? hypothesis : "unknown"));
    const position = term.head.decreasing[term.index]!;
    return this.of(bodiesOf(term)[term.index]!, inner, decreasingAt(position, stack[position] ?? UNKNOWN));
  }

  /** What the branches of a match may know of the arguments that the match is applied to. */
  private passing(match: Match, outer: Context, stack: readonly Argument[]): readonly Argument[] {
    const { typing } = this;
    const result = stack.length === 0 ? undefined : dependentResult(typing, match, outer);
    if (result === undefined) return stack;
    const binders = typing.open(result.type, result.context, stack.length).context.since(result.context);
    return stack.map((argument, position) => {
      const binder = binders[position];
      if (binder !== undefined && !typing.substitution.mentions(binder.type, 0, binder.parent.depth - outer.depth))
        return argument;
      const restricted = (): Size => {
        const size = argument.size();
        if (typeof size === "string") return size;
        return withShape(size, binder && restrict(typing, size.shape, binder.type, binder.parent));
      };
      return { ...sized(restricted), failure: argument.failure };
    });
  }
}

function partOf(whole: Size, constructorIndex: number, position: number): Size {
  return typeof whole === "string" ? whole : withShape({ isStrict: true }, whole.shape.field(constructorIndex, position));
}

function withShape({ isStrict }: { readonly isStrict: boolean }, shape: Shape | undefined): Size {
  return shape === undefined ? "unknown" : { isStrict, shape };
}

/** What is known of a term that has one of two sizes. */
function either(left: Size, right: Size): Size {
  if (left === "vacuous" || right === "unknown") return right;
  if (right === "vacuous" || left === "unknown") return left;
  return withShape({ isStrict: left.isStrict && right.isStrict }, common(left.shape, right.shape));
}

function common(left: Shape | undefined, right: Shape | undefined): Shape | undefined {
  if (left === right) return left;
  if (left === undefined || left.type !== right?.type) return undefined;
  return { type: left.type, field: (index, position) => common(left.field(index, position), right.field(index, position)) };
}

/** The result of a match's motive at variables for the indices and the subject; or nothing, if it does not depend on them. */
function dependentResult(typing: Typing, match: Match, outer: Context): { type: Term; context: Context } | undefined {
  const inductive = globalOf(match.operands[0]) as Inductive;
  const count = typing.open(inductive.type(), typing.empty).context.depth - inductive.block.parameters + 1;
  let context = outer;
  let type = match.operands[1];
  for (let taken = 0; taken < count; taken++) {
    const motive = typing.whnf(type, context);
    // A motive that is no abstraction has a neutral head, and so has its result.
    if (motive.kind !== "lambda") return { type: motive, context };
    context = context.extend(motive.name, motive.domain);
    type = motive.body;
  }
  return typing.substitution.mentions(type, 0, count) ? { type, context } : undefined;
}

/** The part of a shape that holds of a match's result, if the shape holds of each branch. */
export function restrictByMotive(typing: Typing, shape: Shape, match: Match, context: Context): Shape | undefined {
  const result = dependentResult(typing, match, context);
  return result === undefined ? shape : restrict(typing, shape, result.type, result.context);
}

/** The part of a shape that a type shows by itself. Where the type has a variable, a cast may have put anything. */
function restrict(typing: Typing, shape: Shape, type: Term, outer: Context): Shape | undefined {
  const { context, conclusion } = typing.open(type, outer);
  const head = headOf(conclusion);
  if (head.kind !== "reference" || head.global !== shape.type) return undefined;
  const { global, levels } = head;
  const field = (index: number, position: number): Shape | undefined => {
    const inner = shape.field(index, position);
    if (inner === undefined) return undefined;
    if (global.kind !== "inductive") return restrict(typing, inner, operandsOf(conclusion)[0]!, context);
    const parameters = operandsOf(conclusion).slice(0, global.block.parameters);
    const binder = typing.fieldsOf(global.constructors[index]!, levels, parameters, context).context.since(context)[position]!;
    return restrict(typing, inner, binder.type, binder.parent);
  };
  return { type: global, field };
}

/**
 * Strict positivity with nesting, as in the section "Well-formed inductive definitions" of Coq's reference manual. The same walk
 * finds which fields are recursive, for the guard conditions, and how many parameters are uniform.
 */
import { ownInstance } from "../instances.ts";
import type { Context } from "./context.ts";
import type { Block, Global, Inductive } from "./globals.ts";
import { isPrimitiveType } from "./primitive-types.ts";
import { Refusal, type Rule } from "./refusal.ts";
import { headOf, operandsOf, type Reference, somePart, type Term } from "./terms.ts";
import type { Typing } from "./typing.ts";

/**
 * Where the values of a type hold smaller ones. In `Inductive rose := node (list rose)` the field has a shape of its own, that of
 * lists whose heads are recursive too. An array counts as one constructor whose one field is its elements.
 */
export interface Shape {
  readonly type: Global;
  /** The shape of a field of a constructor, if the field is recursive. For a function, it is that of the results. */
  field(constructorIndex: number, position: number): Shape | undefined;
}

export interface Positivity {
  readonly shapes: ReadonlyMap<Inductive, Shape>;
  /** So many leading parameters are the same in every recursive occurrence. */
  readonly uniform: number;
  readonly isRecursive: boolean;
  /** The first occurrence that is not strictly positive. */
  readonly violation: Refusal | undefined;
}

/** A type that the walk is inside of, because the block occurs among its uniform parameters. */
interface Container {
  readonly shape: Shape;
  readonly parameters: readonly Term[];
  readonly depth: number;
}

const known = new WeakMap<Block, Positivity>();

export function positivityOf(typing: Typing, block: Block): Positivity {
  if (!known.has(block)) known.set(block, new Walk(typing.under(block), block).run());
  return known.get(block)!;
}

export const shapeOf = (typing: Typing, inductive: Inductive): Shape =>
  positivityOf(typing, inductive.block).shapes.get(inductive)!;

function shapeWith(type: Global, fields: readonly (readonly (Shape | undefined)[])[]): Shape {
  return { type, field: (constructorIndex, position) => fields[constructorIndex]?.[position] };
}

class Walk {
  private readonly typing: Typing;
  private readonly block: Block;
  private readonly shapes = new Map<Inductive, Shape>();
  private readonly occurrences = new Map<Term, boolean>();
  private uniform: number;
  private isRecursive = false;
  private violation: Refusal | undefined;
  private constructorName = "";

  constructor(typing: Typing, block: Block) {
    this.typing = typing;
    this.block = block;
    this.uniform = block.parameters;
  }

  run(): Positivity {
    const { typing, block, shapes } = this;
    const fields = block.types.map((): (Shape | undefined)[][] => []);
    for (const [index, type] of block.types.entries()) shapes.set(type, shapeWith(type, fields[index]!));
    for (const [index, type] of block.types.entries()) {
      for (const each of type.constructors) {
        this.constructorName = each.name;
        const { context, conclusion } = typing.open(each.type(), typing.empty, block.parameters);
        fields[index]!.push(this.constructorType(conclusion, context, block.parameters, []));
      }
    }
    return { shapes, uniform: this.uniform, isRecursive: this.isRecursive, violation: this.violation };
  }

  /** The positivity condition, nested or not. The first `exempt` arguments of the conclusion are its parameters. */
  private constructorType(type: Term, outer: Context, exempt: number, containers: readonly Container[]): (Shape | undefined)[] {
    const { context, conclusion } = this.typing.open(type, outer);
    const shapes = context.since(outer).map((field) => this.field(field.type, field.parent, containers));
    this.insistOnAbsence(operandsOf(conclusion).slice(exempt), context, "nested-argument", conclusion);
    return shapes;
  }

  /** Strict positivity. */
  private field(type: Term, outer: Context, containers: readonly Container[]): Shape | undefined {
    const { typing } = this;
    typing.terms.steps.spend();
    if (!this.occursIn(type)) return undefined;
    const { context, conclusion } = typing.open(type, outer);
    for (const binder of context.since(outer))
      if (!this.isAbsent(binder.type, binder.parent)) this.violate("negative", outer, type);
    if (!this.occursIn(conclusion)) return undefined;
    const head = headOf(conclusion);
    const operands = operandsOf(conclusion);
    if (isPrimitiveType(conclusion, "array") && operands.length === 1)
      return shapeWith((head as Reference).global, [[this.field(operands[0]!, context, containers)]]);
    if (head.kind !== "reference" || head.global.kind !== "inductive") {
      this.violate("not-strictly-positive", context, conclusion);
      return undefined;
    }
    if (head.global.block !== this.block) return this.nested(head, head.global, conclusion, context, containers);

    this.isRecursive = true;
    this.insistOnAbsence(operands, context, "nested-argument", conclusion);
    if (head !== typing.terms.reference(head.global, ownInstance(this.block)))
      this.violate("recursive-instance", context, conclusion);
    const differs = (operand: Term, position: number): boolean =>
      typing.whnf(operand, context) !== typing.terms.variable(context.depth - 1 - position);
    const first = operands.slice(0, this.uniform).findIndex(differs);
    if (first >= 0) this.uniform = first;
    return this.shapes.get(head.global);
  }

  private nested(
    head: Reference,
    inductive: Inductive,
    type: Term,
    context: Context,
    containers: readonly Container[],
  ): Shape | undefined {
    const { typing } = this;
    const { substitution } = typing;
    if (inductive.block.types.length > 1) {
      this.violate("nested-mutual", context, type);
      return undefined;
    }
    const { uniform } = positivityOf(typing, inductive.block);
    const parameters = operandsOf(type).slice(0, uniform);
    this.insistOnAbsence(operandsOf(type).slice(uniform), context, "nested-argument", type);
    const isEntered = ({ shape, parameters: earlier, depth }: Container): boolean =>
      shape.type === inductive &&
      earlier.every((each, at) =>
        typing.areConvertible(substitution.shift(each, context.depth - depth), parameters[at]!, context),
      );
    const entered = containers.find(isEntered);
    if (entered !== undefined) return entered.shape;

    const fields: (Shape | undefined)[][] = [];
    const shape = shapeWith(inductive, fields);
    const inner = [...containers, { shape, parameters, depth: context.depth }];
    for (const each of inductive.constructors) {
      const reference = typing.terms.reference(each, head.levels);
      const rest = typing.applied(reference, substitution.typeOf(reference), parameters, context);
      // The other parameters are held to the condition like fields, though they are none.
      fields.push(this.constructorType(rest, context, uniform, inner).slice(inductive.block.parameters - uniform));
    }
    return shape;
  }

  private insistOnAbsence(terms: readonly Term[], context: Context, rule: Rule, whole: Term): void {
    if (!terms.every((term) => this.isAbsent(term, context))) this.violate(rule, context, whole);
  }

  private isAbsent(term: Term, context: Context): boolean {
    return !this.occursIn(term) || !this.occursIn(this.typing.whnf(term, context));
  }

  private occursIn(term: Term): boolean {
    if (term.kind === "reference") return term.global.kind === "inductive" && term.global.block === this.block;
    if (!this.occurrences.has(term))
      this.occurrences.set(
        term,
        somePart(term, (part) => this.occursIn(part)),
      );
    return this.occurrences.get(term)!;
  }

  private violate(rule: Rule, context: Context, where: Term): void {
    this.violation ??= new Refusal(rule, context, this.constructorName, where);
  }
}

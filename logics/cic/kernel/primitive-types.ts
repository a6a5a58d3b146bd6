/** Checks that a primitive is declared with a type that its computation respects. */
import { isPolymorphic } from "../instances.ts";
import { type Kind, OPERATIONS } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import type { Constant } from "./globals.ts";
import { ARRAY_OPERATIONS, type ArrayOperand } from "./primitives.ts";
import { Refusal } from "./refusal.ts";
import { boundLevel, SET } from "./sorts.ts";
import { globalOf, headOf, operandsOf, type Term } from "./terms.ts";
import type { Typing } from "./typing.ts";

export const PRIMITIVE_TYPES = { int: "int63_type", float: "float64_type", string: "string_type", array: "array_type" } as const;

export function isPrimitiveType(term: Term, kind: keyof typeof PRIMITIVE_TYPES): boolean {
  const global = globalOf(term);
  return global?.kind === "constant" && global.primitive === PRIMITIVE_TYPES[kind];
}

export function checkPrimitive(typing: Typing, constant: Constant): void {
  const primitive = constant.primitive!;
  const { context, conclusion } = typing.open(constant.type(), typing.empty);
  const binders = context.since(typing.empty);
  const places = [...binders.map(({ type, parent }) => [type, parent] as const), [conclusion, context] as const];
  const fit = <Expected>(expected: readonly Expected[], test: (type: Term, where: Context, one: Expected) => boolean): boolean =>
    places.length === expected.length &&
    places.every(([type, where], at) => test(typing.whnf(type, where), where, expected[at]!));
  const isOwnSort = (type: Term): boolean => type.kind === "sort" && type.sort.text === boundLevel(0);

  const operation = OPERATIONS.get(primitive);
  const onArrays = ARRAY_OPERATIONS.get(primitive);
  let isRight: boolean;
  if (operation !== undefined)
    isRight = fit([...operation.takes, operation.gives], (type, where, kind) => hasKind(typing, type, where, kind));
  else if (onArrays !== undefined) isRight = fit(onArrays, (type, where, kind) => isArrayOperand(typing, type, where, kind));
  else if (primitive === PRIMITIVE_TYPES.array) isRight = fit([0, 1], isOwnSort);
  else {
    const isType = Object.values<string>(PRIMITIVE_TYPES).includes(primitive);
    isRight = isType && !isPolymorphic(constant) && fit([SET], (type, _, sort) => type.kind === "sort" && type.sort === sort);
  }
  if (!isRight || constant.body !== undefined) throw new Refusal("primitive", typing.empty, primitive, constant.type());
}

/** `type` is in weak head normal form. */
function hasKind(typing: Typing, type: Term, context: Context, kind: Kind): boolean {
  if (typeof kind === "string") return isPrimitiveType(type, kind);
  const head = headOf(type);
  if (head.kind !== "reference" || head.global.kind !== "inductive") return false;
  const { constructors, block } = head.global;
  if (constructors.length !== kind.length || operandsOf(type).length !== block.parameters) return false;
  return constructors.every((each, index) => {
    const fields = typing.fieldsOf(each, head.levels, operandsOf(type), context).context.since(context);
    const kinds = kind[index]!;
    return (
      fields.length === kinds.length &&
      fields.every((field, at) => hasKind(typing, typing.whnf(field.type, field.parent), field.parent, kinds[at]!))
    );
  });
}

function isArrayOperand(typing: Typing, type: Term, context: Context, kind: ArrayOperand): boolean {
  const isElementType = (term: Term | undefined): boolean => term?.kind === "variable" && term.index === context.depth - 1;
  switch (kind) {
    case "type":
      return type.kind === "sort" && type.sort.variable === undefined;
    case "int":
      return hasKind(typing, type, context, kind);
    case "element":
      return isElementType(type);
    case "array":
      return isPrimitiveType(type, "array") && isElementType(operandsOf(type)[0]);
  }
}

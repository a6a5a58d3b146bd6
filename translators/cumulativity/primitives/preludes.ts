/** The files of data/preludes that hold the arithmetic of Coq's primitives, and how the translation names what is in them. */
import type { Term } from "../../../graph/terms.ts";
import type { ScalarKind } from "../../../logics/cic/kernel/arithmetic.ts";
import { isPrimitiveType } from "../../../logics/cic/primitives.ts";
import { preludeUri } from "../../stage.ts";
import type { Codes } from "../codes.ts";

/** Each may require `codes`, and those before it. */
export const PRIMITIVE_PRELUDES = ["bits", "words", "doubles", "arrays", "strings"] as const;
export type PrimitivePrelude = (typeof PRIMITIVE_PRELUDES)[number];

/** The values of a primitive type other than `array` come from its *carrier*: a type of one of the preludes. */
export const SCALARS: Readonly<Record<ScalarKind, { readonly prelude: PrimitivePrelude; readonly carrier: string }>> = {
  int: { prelude: "words", carrier: "Word" },
  float: { prelude: "doubles", carrier: "Float" },
  string: { prelude: "strings", carrier: "String" },
};

/** In the order of their preludes. */
export const SCALAR_KINDS: readonly ScalarKind[] = ["int", "float", "string"];

/** A symbol of one of these preludes, applied. */
export function inPrelude({ target: { terms } }: Codes, prelude: PrimitivePrelude, name: string, ...operands: Term[]): Term {
  return terms.apply(terms.symbol(preludeUri(prelude), name), operands);
}

/** The symbol `int!of` or the like, which takes the carrier into a type of Coq. There is none unless that is the primitive type. */
export function injectionInto(codes: Codes, type: Term, kind: ScalarKind): Term | undefined {
  const normal = codes.inference.reduction.weakHeadNormalForm(type);
  return isPrimitiveType(codes.environment, normal, kind) ? codes.symbol(codes.environment.entry(normal), "!of") : undefined;
}

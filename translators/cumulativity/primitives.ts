/**
 * Primitive integers, floats, strings and arrays in the encoding `codes`. The arithmetic is in files of data/preludes. The
 * translation ties each of Coq's primitive types and operations to its counterpart there.
 */
import { NONE, type Term } from "../../graph/terms.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import { type Context, EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { PRIMITIVE_TYPES } from "../../logics/cic/kernel/primitive-types.ts";
import { trait } from "../../logics/lambda-pi/syntax.ts";
import type { Codes } from "./codes.ts";
import { generate } from "./declarations.ts";
import { ruleOf } from "./primitives/operations.ts";
import { inPrelude, SCALAR_KINDS, SCALARS } from "./primitives/preludes.ts";

export { primitiveValue } from "./primitives/literals.ts";
export { PRIMITIVE_PRELUDES } from "./primitives/preludes.ts";

/** Declares a primitive type or operation, and says whether it has. It has not if the primitive is unknown or has the wrong type. */
export function declarePrimitive(codes: Codes, entry: Entry): boolean {
  if (entry.primitive === undefined) return false;
  if (entry.primitive === PRIMITIVE_TYPES.array) return declareArrayType(codes, entry);
  return declareScalarType(codes, entry) || declareOperation(codes, entry);
}

/** int : Set    int!of : Word → int */
function declareScalarType(codes: Codes, entry: Entry): boolean {
  const { target, logic } = codes;
  const kind = SCALAR_KINDS.find((each) => PRIMITIVE_TYPES[each] === entry.primitive);
  if (kind === undefined) return false;
  const { prelude, carrier } = SCALARS[kind];
  target.emit({ ...entry.constant, type: codes.type(entry.type, EMPTY_CONTEXT), definiens: NONE, attributes: [] });
  const type = logic.arrow(inPrelude(codes, prelude, carrier), codes.type(entry.symbol, EMPTY_CONTEXT));
  generate(target, codes.symbol(entry, "!of"), type, { certificate: "literal" });
  return true;
}

/**
 * array!in : ΠA. In s (arrays.array A)    array := λA. certified s (arrays.array A) (array!in A)
 * So the copies of `array` for several universes have one code, as they are convertible in Coq.
 */
function declareArrayType(codes: Codes, entry: Entry): boolean {
  const { target, inference, environment } = codes;
  const { binders } = inference.telescope(entry.type);
  const level = inference.endOf(entry.type, EMPTY_CONTEXT);
  if (binders.length !== 1 || level < 0) return false;
  const sort = codes.numeral(level);
  const certificate = codes.symbol(entry, "!in");
  const code = (context: Context): Term =>
    inPrelude(codes, "arrays", "array", codes.code(environment.terms.variable(0), context));
  const claim = codes.bind("product", binders, EMPTY_CONTEXT, (context) => codes.prelude("In", sort, code(context)));
  const definiens = codes.bind("abstraction", binders, EMPTY_CONTEXT, (context) =>
    codes.prelude("certified", sort, code(context), target.terms.application(certificate, target.terms.variable(0))),
  );
  generate(target, certificate, claim, { certificate: "sort" });
  target.emit({ ...entry.constant, type: codes.type(entry.type, EMPTY_CONTEXT), definiens, attributes: [] });
  return true;
}

/** A definable symbol with one rule. */
function declareOperation(codes: Codes, entry: Entry): boolean {
  const rule = ruleOf(codes, entry);
  if (rule === undefined) return false;
  const type = codes.type(entry.type, EMPTY_CONTEXT);
  codes.target.emit({ ...entry.constant, type, definiens: NONE, attributes: [trait("definable")] });
  codes.target.emit(rule, "primitive");
  return true;
}

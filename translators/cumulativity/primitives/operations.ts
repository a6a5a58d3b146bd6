/**
 * The rule of a primitive operation. It waits until its integers, floats and strings are literals, and hands them to the function
 * of the same name in a prelude. A result of an inductive type is built with the constructors of the operation's declared type:
 *
 *   add (int!of x) (int!of y) ↪ int!of (words.add x y)
 *   eqb (int!of x) (int!of y) ↪ words.onTruth bool (words.eq x y) true false
 *   get A t (int!of i)        ↪ arrays.arrayget A t i
 */
import { NONE, type Term } from "../../../graph/terms.ts";
import type { Rule } from "../../../graph/theory.ts";
import type { Entry } from "../../../logics/cic/environment.ts";
import { type Binder, EMPTY_CONTEXT } from "../../../logics/cic/inference.ts";
import { type Kind, OPERATIONS, type Operation, type ScalarKind } from "../../../logics/cic/kernel/arithmetic.ts";
import { ARRAY_OPERATIONS, type ArrayOperand } from "../../../logics/cic/kernel/primitives.ts";
import type { Codes } from "../codes.ts";
import { variablesOf } from "../declarations.ts";
import { injectionInto, inPrelude, type PrimitivePrelude, SCALAR_KINDS, SCALARS } from "./preludes.ts";

/** The match that a prelude has for each kind of inductive result. A kind is spelled by the fields of each constructor. */
const MATCHES: ReadonlyMap<string, readonly [PrimitivePrelude, string]> = new Map([
  ["()()", ["words", "onTruth"]],
  ["()()()", ["words", "onOrder"]],
  ["(int)(int)", ["words", "onCarry"]],
  ["(int,int)", ["words", "onPair"]],
  ["()()()()", ["doubles", "onRelation"]],
  ["()()()()()()()()()", ["doubles", "onClass"]],
  ["(float,int)", ["doubles", "onSplit"]],
]);

const isPresent = (term: Term | undefined): term is Term => term !== undefined;
const isScalar = (kind: Kind | ArrayOperand): kind is ScalarKind => SCALAR_KINDS.some((each) => each === kind);

/** There is no rule if the operation is unknown, or if its type has another shape than Coq requires. */
export function ruleOf(codes: Codes, entry: Entry): Rule | undefined {
  const name = entry.primitive!;
  const operation = OPERATIONS.get(name);
  const takes = operation?.takes ?? ARRAY_OPERATIONS.get(name)?.slice(0, -1);
  if (takes === undefined) return undefined;
  const { binders, rest } = codes.inference.telescope(entry.type, takes.length);
  if (binders.length !== takes.length) return undefined;

  const { terms } = codes.target;
  const operands = variablesOf(terms, takes.length);
  const patterns = takes.map((kind, at) =>
    isScalar(kind) ? injected(codes, binders[at]!.domain, kind, operands[at]!) : operands[at]!,
  );
  const right =
    operation === undefined
      ? onArray(codes, name, binders, rest, operands)
      : embedded(codes, rest, operation.gives, inPrelude(codes, preludeOf(operation), name, ...operands));
  if (right === undefined || !patterns.every(isPresent)) return undefined;
  const variables = takes.map(() => ({ name: "x", type: NONE }));
  return { kind: "rule", name: "", variables, left: terms.apply(codes.symbol(entry), patterns), right, joined: false };
}

/** The last of the preludes whose types the operation takes or gives. */
function preludeOf({ takes, gives }: Operation): PrimitivePrelude {
  return SCALARS[SCALAR_KINDS.findLast((kind) => kind === gives || takes.includes(kind))!].prelude;
}

function injected(codes: Codes, type: Term, kind: ScalarKind, value: Term): Term | undefined {
  const injection = injectionInto(codes, type, kind);
  return injection && codes.target.terms.application(injection, value);
}

/** The first operand is the type of the elements, and the prelude takes its code. */
function onArray(
  codes: Codes,
  name: string,
  binders: readonly Binder[],
  type: Term,
  operands: readonly Term[],
): Term | undefined {
  const { inference, environment } = codes;
  const context = binders.reduce((outer, { domain }) => inference.extend(outer, domain), EMPTY_CONTEXT);
  const code = codes.code(environment.terms.variable(binders.length - 1), context);
  const result = inPrelude(codes, "arrays", name, code, ...operands.slice(1));
  if (ARRAY_OPERATIONS.get(name)!.at(-1) !== "int") return result;
  const injection = injectionInto(codes, type, "int");
  return injection && codes.target.terms.apply(result, [codes.code(type, context), injection]);
}

/** The result of a prelude's function, as a value of a type of Coq. */
function embedded(codes: Codes, type: Term, kind: Kind, result: Term): Term | undefined {
  if (isScalar(kind)) return injected(codes, type, kind, result);
  const { environment, inference } = codes;
  const family = inference.reduction.weakHeadNormalForm(type);
  const entry = environment.atHead(family);
  const constructors = entry?.inductive?.constructors ?? [];
  const match = MATCHES.get(kind.map((fields) => `(${fields.join()})`).join(""));
  const isClosed = environment.terms.looseRange(family) === 0;
  if (entry === undefined || match === undefined || constructors.length !== kind.length || !isClosed) return undefined;
  const branches = constructors.map((label, index) => {
    const maker = environment.terms.apply(environment.sibling(entry, label).symbol, environment.terms.arguments(family));
    return branchOf(codes, maker, kind[index]!.filter(isScalar));
  });
  return branches.every(isPresent)
    ? inPrelude(codes, ...match, codes.code(family, EMPTY_CONTEXT), result, ...branches)
    : undefined;
}

/** `λx y. pair int int (int!of x) (int!of y)` or the like, where `maker` is the constructor with its parameters. */
function branchOf(codes: Codes, maker: Term, kinds: readonly ScalarKind[]): Term | undefined {
  const { inference, logic, target } = codes;
  const { binders } = inference.telescope(inference.typeOf(maker, EMPTY_CONTEXT));
  if (binders.length !== kinds.length) return undefined;
  const fields = variablesOf(target.terms, kinds.length).map((field, at) =>
    injected(codes, binders[at]!.domain, kinds[at]!, field),
  );
  if (!fields.every(isPresent)) return undefined;
  return kinds.reduceRight(
    (body, kind) => logic.abstraction("y", inPrelude(codes, SCALARS[kind].prelude, SCALARS[kind].carrier), body),
    target.terms.apply(codes.value(maker, EMPTY_CONTEXT), fields),
  );
}

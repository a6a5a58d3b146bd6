/** The rules of a match where SProp is involved: in the fields of a constructor, or in the type that is taken apart. */
import type { Term } from "../../graph/terms.ts";
import { type Context, EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { STRICT_SORT } from "../../logics/cic/instances.ts";
import type { Codes } from "./codes.ts";
import { generate, generateRule, variablesOf } from "./declarations.ts";
import type { Shape } from "./inductives.ts";

type Constructor = Shape["constructors"][number];

/** The context of the parameters and the motive. */
export function contextOfMotive({ inference }: Codes, { parameters, caseType }: Shape): Context {
  const { binders } = inference.telescope(caseType, parameters.length + 1);
  return binders.reduce((context, { domain }) => inference.extend(context, domain), EMPTY_CONTEXT);
}

/** For each field of a constructor, whether it is a strict proof. */
export function strictFields(codes: Codes, shape: Shape, { branch, fields }: Constructor): boolean[] {
  const { inference, relevance } = codes;
  let context = contextOfMotive(codes, shape);
  return inference.telescope(branch, fields).binders.map(({ domain }) => {
    const isStrict = relevance.isStrictProposition(domain, context);
    context = inference.extend(context, domain);
    return isStrict;
  });
}

/**
 * A branch proves `P (C (irrelevant Q h))`, and the rule of the match needs `P (C h)` for whatever `h` it has matched. This gives the
 * function that carries the one to the other, field by field; or nothing, if no field needs that.
 */
export function overStrictFields(
  codes: Codes,
  shape: Shape,
  member: Constructor,
): ((parametersAndMotive: readonly Term[], fields: readonly Term[], result: Term) => Term) | undefined {
  const isStrict = strictFields(codes, shape, member);
  if (shape.sort === STRICT_SORT || !isStrict.includes(true)) return undefined;
  const { inference, environment, substitution, logic } = codes;
  const { terms } = codes.target;
  const { binders, rest } = inference.telescope(member.branch, member.fields);
  const context = binders.reduce((outer, { domain }) => inference.extend(outer, domain), contextOfMotive(codes, shape));
  const value = environment.terms.argument(rest);
  const goal = environment.terms.application(
    environment.substitution.shift(environment.terms.operator(rest), 1),
    environment.terms.variable(0),
  );
  const goalFor = codes.code(goal, inference.extend(context, inference.typeOf(value, context)));
  const built = codes.value(value, context);
  const operands = terms.arguments(built);
  const steps = [...isStrict.keys()]
    .filter((field) => isStrict[field])
    .map((field) => {
      const at = shape.parameters.length + field;
      const [proposition, variable] = terms.arguments(operands[at]!) as [Term, Term];
      const withField = (given: Term, depth: number): Term => {
        const applied = terms.apply(terms.head(built), operands.map((each) => substitution.shift(each, depth)).with(at, given));
        return substitution.instantiate(substitution.shift(goalFor, depth, 1), [applied]);
      };
      const domain = codes.prelude("T", codes.prelude("dn", codes.numeral(STRICT_SORT), proposition));
      const family = logic.abstraction("h", domain, withField(terms.variable(0), 1));
      const step = codes.prelude(
        "transport",
        withField(operands[at]!, 0),
        withField(variable, 0),
        codes.prelude("irrelevance", proposition, family, variable),
      );
      operands[at] = variable;
      return step;
    });
  return (parametersAndMotive, fields, result) =>
    steps.reduce(
      (inner, step) => terms.application(substitution.instantiate(step, [...parametersAndMotive, ...fields]), inner),
      result,
    );
}

/** Whether a type is a strict proposition that Coq takes apart by looking at its indices, as it does under `Definitional UIP`. */
export function hasUniqueProofs({ sort, motiveSort, constructors }: Shape): boolean {
  return sort === STRICT_SORT && motiveSort !== STRICT_SORT && constructors.length === 1 && constructors[0]!.fields === 0;
}

/** I!case p… P i… x b ↪ transport (P c… C) (P i… x) (I!unique p… P i… x) b, where c… are the constructor's indices. */
export function declareUniqueness(codes: Codes, { entry, parameters, indices, caseType }: Shape): void {
  const { inference, environment, target, substitution } = codes;
  const { terms } = target;
  const count = parameters.length + indices.length + 2;
  const { binders, rest } = inference.telescope(caseType, count);
  const context = binders.reduce((outer, { domain }) => inference.extend(outer, domain), EMPTY_CONTEXT);
  const branch = environment.terms.domain(rest);
  const result = environment.substitution.shift(environment.terms.body(rest), -1);
  const ends = [branch, result].map((type) => codes.code(type, context));
  const unique = codes.symbol(entry, "!unique");
  const claim = codes.bind("product", binders, EMPTY_CONTEXT, () => codes.prelude("Same", ...ends));
  generate(target, unique, claim, { certificate: "uniqueness" });
  const carried = codes.prelude("transport", ...ends, terms.apply(unique, variablesOf(terms, count)));
  generateRule(target, { before: ["p", count], chosen: ["b", 1] }, ({ before, chosen }) => [
    terms.apply(codes.symbol(entry, "!case"), [...before, ...chosen]),
    terms.apply(substitution.instantiate(carried, before), chosen),
  ]);
}

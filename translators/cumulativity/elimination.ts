/** The symbols that take the values of an inductive type apart, and their rules. inductives.ts lists them. */
import { NONE, type Term } from "../../graph/terms.ts";
import { EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { trait } from "../../logics/lambda-pi/syntax.ts";
import type { Codes } from "./codes.ts";
import { generate, generateRule, variablesOf } from "./declarations.ts";
import { hasEta, type Shape } from "./inductives.ts";

/** Lambdapi takes very long over rules with many variables, so a match with more branches than this takes them by abstraction. */
const WIDEST_RULE = 16;
const DEFINABLE = { attributes: [trait("definable")] };

export function declareElimination(codes: Codes, shape: Shape): void {
  const coinductive = shape.entry.inductive!.recursion === "coinductive";
  if (coinductive) declareDelay(codes, shape);
  else declareGuard(codes, shape);
  declareCase(codes, shape);
  if (coinductive) declareUnfolding(codes, shape);
  declareProjections(codes, shape, coinductive);
}

/** Π parameters, indices. `body`, which is given the type of the family's values. */
function overFamily(codes: Codes, { entry, parameters, indices }: Shape, body: (values: Term) => Term): Term {
  const { terms } = codes.target;
  const family = terms.apply(codes.symbol(entry), variablesOf(terms, parameters.length + indices.length));
  return codes.bind("product", [...parameters, ...indices], EMPTY_CONTEXT, () => body(codes.prelude("T", family)));
}

/** Key → A */
export function lockedType({ logic, substitution }: Codes, key: Term, type: Term): Term {
  return logic.arrow(key, substitution.shift(type, 1));
}

/** I!guard … (C …) ↪ key */
function declareGuard(codes: Codes, shape: Shape): void {
  const { target } = codes;
  const { entry, parameters, indices, constructors } = shape;
  const guard = codes.symbol(entry, "!guard");
  generate(
    target,
    guard,
    overFamily(codes, shape, (values) => codes.logic.arrow(values, codes.prelude("Key"))),
    DEFINABLE,
  );
  for (const [index, { entry: member, fields }] of constructors.entries()) {
    const groups = { family: ["", parameters.length + indices.length], value: ["", parameters.length + fields] } as const;
    generateRule(
      target,
      groups,
      ({ family, value }) => [
        target.terms.apply(guard, [...family, target.terms.apply(codes.symbol(member), value)]),
        codes.prelude("key"),
      ],
      index > 0,
    );
  }
}

/** I!case … (Cᵢ … a…) b₁ … bₖ ↪ bᵢ a… */
function declareCase(codes: Codes, { entry, parameters, indices, constructors, caseType }: Shape): void {
  const { target, logic } = codes;
  const { terms } = target;
  const symbol = codes.symbol(entry, "!case");
  generate(target, symbol, codes.type(caseType, EMPTY_CONTEXT), DEFINABLE);
  const count = constructors.length;
  const wide = count > WIDEST_RULE;
  for (const [index, { entry: member, fields: arity }] of constructors.entries()) {
    const groups = {
      before: ["", parameters.length + 1 + indices.length],
      own: ["", parameters.length],
      fields: ["a", arity],
      earlier: ["", wide ? 0 : index],
      chosen: ["b", wide ? 0 : 1],
      later: ["", wide ? 0 : count - index - 1],
    } as const;
    generateRule(
      target,
      groups,
      ({ before, own, fields, earlier, chosen, later }) => {
        const left = terms.apply(symbol, [
          ...before,
          terms.apply(codes.symbol(member), [...own, ...fields]),
          ...earlier,
          ...chosen,
          ...later,
        ]);
        if (!wide) return [left, terms.apply(chosen[0]!, fields)];
        const branch = terms.apply(terms.variable(count - 1 - index), variablesOf(terms, arity, count));
        return [left, constructors.reduce((body) => logic.abstraction("b", NONE, body), branch)];
      },
      index > 0,
    );
  }
}

function declareDelay(codes: Codes, shape: Shape): void {
  const type = overFamily(codes, shape, (values) =>
    codes.logic.arrow(lockedType(codes, codes.prelude("Key"), values), codes.substitution.shift(values, 1)),
  );
  generate(codes.target, codes.symbol(shape.entry, "!delay"), type);
}

/**
 * I!case … (I!delay … u) b… ↪ I!case … (u key) b…, but the motive may tell the two values apart. Coq's own reduction loses the type
 * here. Ours carries the result over, by an equation that goes away if the motive does not depend on the value.
 */
function declareUnfolding(codes: Codes, shape: Shape): void {
  const { target, inference } = codes;
  const { terms } = target;
  const { entry, parameters, indices, constructors, caseType, restricted } = shape;
  const [symbol, delay, unfolds, key] = [
    codes.symbol(entry, "!case"),
    codes.symbol(entry, "!delay"),
    codes.symbol(entry, "!unfolds"),
    codes.prelude("key"),
  ];
  const ends = (before: readonly Term[], locked: Term): Term[] => {
    const [motive, own] = [before[parameters.length]!, before.slice(parameters.length + 1)];
    const values = [terms.application(locked, key), terms.apply(delay, [...before.slice(0, parameters.length), ...own, locked])];
    const types = values.map((value) => terms.apply(motive, [...own, value]));
    return restricted ? types.map((type) => codes.prelude("dn", codes.numeral(0), type)) : types;
  };
  const count = parameters.length + 1 + indices.length;
  const { binders } = inference.telescope(caseType, count + 1);
  const equation = codes.bind("product", binders.slice(0, count), EMPTY_CONTEXT, (context) => {
    const locked = lockedType(codes, codes.prelude("Key"), codes.type(binders[count]!.domain, context));
    return codes.logic.product("u", locked, codes.prelude("Same", ...ends(variablesOf(terms, count, 1), terms.variable(0))));
  });
  generate(target, unfolds, equation);
  const groups = {
    before: ["p", count],
    family: ["", count - 1],
    locked: ["u", 1],
    branches: ["b", constructors.length > WIDEST_RULE ? 0 : constructors.length],
  } as const;
  if (constructors.length > WIDEST_RULE) return;
  generateRule(target, groups, ({ before, family, locked: [locked], branches }) => {
    const unfolded = terms.apply(symbol, [...before, terms.application(locked!, key), ...branches]);
    const left = terms.apply(symbol, [...before, terms.apply(delay, [...family, locked!]), ...branches]);
    return [left, codes.prelude("transport", ...ends(before, locked!), terms.apply(unfolds, [...before, locked!]), unfolded)];
  });
}

/** I!fieldᵢ … (C … a₁ … aₙ) ↪ aᵢ; and for η, C … (I!field₁ … x) … (I!fieldₙ … x) ↪ x. */
function declareProjections(codes: Codes, { entry, parameters, constructors: [only] }: Shape, coinductive: boolean): void {
  const { target, inference, environment } = codes;
  const { terms } = target;
  const count = parameters.length;
  if (only === undefined || entry.inductive!.projections === undefined) return;
  const built = codes.symbol(only.entry);
  const projections = Array.from({ length: only.fields }, (_, field) => codes.symbol(entry, `!field${field}`));
  const binders = [
    ...parameters,
    { name: "x", domain: environment.terms.apply(entry.symbol, variablesOf(environment.terms, count)) },
  ];
  for (const [field, symbol] of projections.entries()) {
    const projected = environment.cic.build({
      kind: "project",
      record: entry.symbol,
      field,
      subject: environment.terms.variable(0),
    });
    generate(
      target,
      symbol,
      codes.bind("product", binders, EMPTY_CONTEXT, (context) => codes.type(inference.typeOf(projected, context), context)),
      DEFINABLE,
    );
    generateRule(target, { outer: ["", count], own: ["", count], fields: ["a", only.fields] }, ({ outer, own, fields }) => [
      terms.apply(symbol, [...outer, terms.apply(built, [...own, ...fields])]),
      fields[field]!,
    ]);
    if (!coinductive) continue;
    generateRule(target, { outer: ["p", count], own: ["", count], locked: ["u", 1] }, ({ outer, own, locked }) => [
      terms.apply(symbol, [...outer, terms.apply(codes.symbol(entry, "!delay"), [...own, ...locked])]),
      terms.apply(symbol, [...outer, terms.application(locked[0]!, codes.prelude("key"))]),
    ]);
  }
  if (!hasEta(entry)) return;
  generateRule(target, { own: ["p", count], value: ["x", 1] }, ({ own, value }) => [
    terms.apply(built, [...own, ...projections.map((symbol) => terms.apply(symbol, [...own, ...value]))]),
    value[0]!,
  ]);
}

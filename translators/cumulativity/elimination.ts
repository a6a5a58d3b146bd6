/** The symbols that take the values of an inductive type apart, and their rules. inductives.ts lists them. */
import type { Term } from "../../graph/terms.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { hasEta } from "../../logics/cic/declarations.ts";
import { type Binder, EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { trait } from "../../logics/lambda-pi/syntax.ts";
import type { Codes } from "./codes.ts";
import { generate, generateRule, variablesOf } from "./declarations.ts";
import type { Shape } from "./inductives.ts";
import { CODE_SORT } from "./open-templates.ts";

const WIDEST_RULE = 16;
const STATIC = { certificate: "elimination" } as const;
const DEFINABLE = { ...STATIC, attributes: [trait("definable")] };

/** Lambdapi takes very long over rules with many variables, so a wide match has its branches in groups. `undefined` if it is not wide. */
export function inGroups<Item>(branches: readonly Item[]): Item[][] | undefined {
  const size = Math.max(WIDEST_RULE, Math.ceil(Math.sqrt(branches.length)));
  if (branches.length <= size) return undefined;
  return Array.from({ length: Math.ceil(branches.length / size) }, (_, group) =>
    branches.slice(group * size, (group + 1) * size),
  );
}

export function declareElimination(codes: Codes, shape: Shape): void {
  const coinductive = shape.entry.inductive!.recursion === "coinductive";
  if (coinductive) declareDelay(codes, shape);
  else declareGuard(codes, shape);
  declareCase(codes, shape);
  if (coinductive) declareUnfolding(codes, shape);
  declareProjections(codes, shape, coinductive);
}

/** Key → A */
export function lockedType({ logic, substitution }: Codes, key: Term, type: Term): Term {
  return logic.arrow(key, substitution.shift(type, 1));
}

/** ΠA : Code. T A → `type`, for a type without variables. */
function afterAnyValue(codes: Codes, type: Term): Term {
  const values = codes.prelude("T", codes.target.terms.variable(0));
  return codes.logic.product("A", codes.prelude("Code"), codes.logic.arrow(values, type));
}

/** I!guard _ (C …) ↪ key */
function declareGuard(codes: Codes, { entry, parameters, constructors }: Shape): void {
  const { target } = codes;
  const guard = codes.symbol(entry, "!guard");
  generate(target, guard, afterAnyValue(codes, codes.prelude("Key")), DEFINABLE);
  for (const [index, { entry: member, fields }] of constructors.entries()) {
    generateRule(
      target,
      { code: ["", 1], value: ["", parameters.length + fields] },
      ({ code, value }) => [
        target.terms.apply(guard, [...code, target.terms.apply(codes.symbol(member), value)]),
        codes.prelude("key"),
      ],
      index > 0,
    );
  }
}

/**
 * dk refuses a rule in which the type of a variable depends on a later one, as that of an index may on a constructor's fields. Then
 * the rules are about I!cases, which has the subject in front as well: I!case … x := I!cases (I …) x … x.
 */
function declareSubjectFirst(codes: Codes, { entry, parameters, indices, caseType }: Shape, type: Term): Term {
  const { target, inference } = codes;
  const count = parameters.length + indices.length + 2;
  const { binders } = inference.telescope(caseType, count);
  const symbol = codes.symbol(entry, "!cases");
  generate(target, symbol, afterAnyValue(codes, type), DEFINABLE);
  const definiens = codes.bind("abstraction", binders, EMPTY_CONTEXT, (context) => {
    const code = codes.code(codes.environment.substitution.shift(binders.at(-1)!.domain, 1), context);
    return target.terms.apply(symbol, [code, target.terms.variable(0), ...variablesOf(target.terms, count)]);
  });
  generate(target, codes.symbol(entry, "!case"), type, { definiens });
  return symbol;
}

/** I!case … (Cᵢ … a…) b₁ … bₖ ↪ bᵢ a…; in a wide match, bᵢ is inside its group's I!pack. */
function declareCase(codes: Codes, shape: Shape): void {
  const { target } = codes;
  const { terms } = target;
  const { entry, parameters, indices, constructors, caseType } = shape;
  const packed = inGroups(constructors);
  const type = packed ? declarePacks(codes, shape, packed) : codes.type(caseType, EMPTY_CONTEXT);
  const subjectFirst =
    entry.inductive!.recursion !== "coinductive" &&
    constructors.some(({ fields }) => fields > 0) &&
    indices.some(({ domain }, position) =>
      [...looseVariables(codes.environment.terms, domain)].some((index) => index < position),
    );
  const symbol = subjectFirst ? declareSubjectFirst(codes, shape, type) : codes.symbol(entry, "!case");
  if (!subjectFirst) generate(target, symbol, type, DEFINABLE);
  const leading = parameters.length + 1 + indices.length;
  for (const [group, members] of (packed ?? [constructors]).entries()) {
    for (const [index, { entry: member, fields: arity }] of members.entries()) {
      const variables = {
        before: ["", subjectFirst ? 1 : leading],
        own: [subjectFirst ? "p" : "", parameters.length],
        fields: ["a", arity],
        between: ["", subjectFirst ? leading : 0],
        others: ["", packed ? packed.length - 1 : 0],
        packing: ["", packed ? parameters.length + 1 : 0],
        earlier: ["", index],
        chosen: ["b", 1],
        later: ["", members.length - index - 1],
      } as const;
      generateRule(
        target,
        variables,
        ({ before, own, fields, between, others, packing, earlier, chosen, later }) => {
          const branches = [...packing, ...earlier, ...chosen, ...later];
          const rest = packed
            ? others.toSpliced(group, 0, terms.apply(codes.symbol(entry, `!pack${group}`), branches))
            : branches;
          const subject = terms.apply(codes.symbol(member), [...own, ...fields]);
          const again = subjectFirst ? [...between, subject] : [];
          return [terms.apply(symbol, [...before, subject, ...again, ...rest]), terms.apply(chosen[0]!, fields)];
        },
        group + index > 0,
      );
    }
  }
}

/** I!packᵢ : Π parameters, P, branches. I!groupᵢ parameters P. It gives the type of an I!case that takes these. */
function declarePacks(codes: Codes, { entry, parameters, indices, caseType }: Shape, packed: Shape["constructors"][]): Term {
  const { target, inference, environment, logic } = codes;
  const [leading, between] = [parameters.length + 1, indices.length + 1];
  const { binders } = inference.telescope(caseType, leading + between);
  const groupAt = (group: number, below: number): Term =>
    target.terms.apply(codes.symbol(entry, `!group${group}`), variablesOf(target.terms, leading, below));
  const over = (more: readonly Binder[], body: Term): Term =>
    codes.bind("product", [...binders.slice(0, leading), ...more], EMPTY_CONTEXT, () => body);
  for (const [group, members] of packed.entries()) {
    const branches = members.map(({ branch }, index) => ({ name: "b", domain: environment.substitution.shift(branch, index) }));
    generate(target, codes.symbol(entry, `!group${group}`), over([], logic.type), STATIC);
    generate(target, codes.symbol(entry, `!pack${group}`), over(branches, groupAt(group, members.length)), STATIC);
  }
  const goal = environment.terms.apply(environment.terms.variable(between), variablesOf(environment.terms, between));
  return codes.bind("product", binders, EMPTY_CONTEXT, (context) =>
    packed.reduceRight(
      (rest, _, group) => logic.arrow(groupAt(group, between + group), rest),
      codes.substitution.shift(codes.type(goal, context), packed.length),
    ),
  );
}

/** I!delay : Π parameters, indices. (Key → I …) → I … */
function declareDelay(codes: Codes, { entry, parameters, indices }: Shape): void {
  const { terms } = codes.target;
  const values = codes.prelude("T", terms.apply(codes.symbol(entry), variablesOf(terms, parameters.length + indices.length)));
  const type = codes.bind("product", [...parameters, ...indices], EMPTY_CONTEXT, () =>
    codes.logic.arrow(lockedType(codes, codes.prelude("Key"), values), codes.substitution.shift(values, 1)),
  );
  generate(codes.target, codes.symbol(entry, "!delay"), type, STATIC);
}

/**
 * I!case … (I!delay … u) b… ↪ I!case … (u key) b…, but the motive may tell the two values apart. Coq's own reduction loses the type
 * here. Ours carries the result over, by an equation that goes away if the motive does not depend on the value.
 */
function declareUnfolding(codes: Codes, shape: Shape): void {
  const { target, inference } = codes;
  const { terms } = target;
  const { entry, parameters, indices, constructors, caseType, motiveSort } = shape;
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
    return motiveSort === CODE_SORT ? types : types.map((type) => codes.prelude("dn", codes.numeral(motiveSort), type));
  };
  const count = parameters.length + 1 + indices.length;
  const { binders } = inference.telescope(caseType, count + 1);
  const equation = codes.bind("product", binders.slice(0, count), EMPTY_CONTEXT, (context) => {
    const locked = lockedType(codes, codes.prelude("Key"), codes.type(binders[count]!.domain, context));
    return codes.logic.product("u", locked, codes.prelude("Same", ...ends(variablesOf(terms, count, 1), terms.variable(0))));
  });
  generate(target, unfolds, equation, STATIC);
  const groups = {
    before: ["p", count],
    family: ["", count - 1],
    locked: ["u", 1],
    branches: ["b", (inGroups(constructors) ?? constructors).length],
  } as const;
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
  if (!hasEta(entry.inductive!)) return;
  generateRule(target, { own: ["p", count], value: ["x", 1] }, ({ own, value }) => [
    terms.apply(built, [...own, ...projections.map((symbol) => terms.apply(symbol, [...own, ...value]))]),
    value[0]!,
  ]);
}

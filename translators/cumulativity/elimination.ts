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
import { contextOfMotive, declareUniqueness, hasUniqueProofs, overStrictFields, strictFields } from "./strict-matches.ts";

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

/** ΠA : Code. T A → `type`, where `type` lies under the two new binders. */
function afterAnyValue(codes: Codes, type: Term): Term {
  const values = codes.prelude("T", codes.target.terms.variable(0));
  return codes.logic.product("A", codes.prelude("Code"), codes.logic.product("x", values, type));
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
 * To type the rule of a match, a checker has to solve for the indices. Neither is sure to manage where an index is a function, and dk
 * refuses a solution that puts a later variable in the type of an earlier one.
 */
function hasHardIndices({ inference, environment }: Codes, { entry, indices, constructors }: Shape): boolean {
  const isHard = ({ domain }: Binder, position: number): boolean =>
    inference.telescope(domain, 1).binders.length > 0 ||
    [...looseVariables(environment.terms, domain)].some((index) => index < position);
  return entry.inductive!.recursion !== "coinductive" && constructors.length > 0 && indices.some(isHard);
}

/**
 * For hard indices, the rules are about a symbol that has only the code of the subject's type, which is solved for as a whole:
 *
 *   I!goal p… P (I p… i…) x ↪ P i… x
 *   I!cases : Π p…, P, c : Code, x : T c, branches. T (I!goal p… P c x)
 *   I!case := λ p… P i… x. I!cases p… P (I p… i…) x
 */
function declareByCode(
  codes: Codes,
  { entry, parameters, indices, caseType }: Shape,
  type: Term,
  branches: readonly Term[],
): Term {
  const { target, inference, environment, logic, substitution } = codes;
  const { terms } = target;
  const leading = parameters.length + 1;
  const between = indices.length + 1;
  const { binders } = inference.telescope(caseType, leading + between);
  const over = (body: Term): Term =>
    codes.bind("product", binders.slice(0, leading), EMPTY_CONTEXT, () => afterAnyValue(codes, body));
  const goal = codes.symbol(entry, "!goal");
  const cases = codes.symbol(entry, "!cases");
  const context = binders.reduce((outer, { domain }) => inference.extend(outer, domain), EMPTY_CONTEXT);
  const code = codes.code(environment.substitution.shift(binders.at(-1)!.domain, 1), context);
  const operands = [...variablesOf(terms, leading, between), code, terms.variable(0)];
  const motive = codes.code(
    environment.terms.apply(environment.terms.variable(between), variablesOf(environment.terms, between)),
    context,
  );
  const result = codes.prelude("T", terms.apply(goal, variablesOf(terms, leading + 2, branches.length)));
  generate(target, goal, over(codes.prelude("Code")), DEFINABLE);
  generateRule(target, { all: ["p", leading + between] }, () => [terms.apply(goal, operands), motive]);
  generate(
    target,
    cases,
    over(branches.reduceRight((rest, branch, at) => logic.arrow(substitution.shift(branch, 2 + at), rest), result)),
    DEFINABLE,
  );
  const definiens = codes.bind("abstraction", binders, EMPTY_CONTEXT, () => terms.apply(cases, operands));
  generate(target, codes.symbol(entry, "!case"), type, { definiens });
  return cases;
}

function declareCase(codes: Codes, shape: Shape): void {
  const { target } = codes;
  const { entry, parameters, constructors, caseType } = shape;
  const packed = inGroups(constructors);
  const type = packed ? declarePacks(codes, shape, packed) : codes.type(caseType, EMPTY_CONTEXT);
  if (hasUniqueProofs(shape) || !hasHardIndices(codes, shape)) {
    generate(target, codes.symbol(entry, "!case"), type, DEFINABLE);
    if (hasUniqueProofs(shape)) declareUniqueness(codes, shape);
    else declareRules(codes, shape, codes.symbol(entry, "!case"), false);
    return;
  }
  const branches =
    packed?.map((_, group) =>
      target.terms.apply(codes.symbol(entry, `!group${group}`), variablesOf(target.terms, parameters.length + 1)),
    ) ?? constructors.map(({ branch }) => codes.type(branch, contextOfMotive(codes, shape)));
  declareRules(codes, shape, declareByCode(codes, shape, type, branches), true);
}

/** I!case … (Cᵢ … a…) b₁ … bₖ ↪ bᵢ a…; in a wide match, bᵢ is inside its group's I!pack. */
function declareRules(codes: Codes, shape: Shape, symbol: Term, isByCode: boolean): void {
  const { target } = codes;
  const { terms } = target;
  const { entry, parameters, indices, constructors } = shape;
  const packed = inGroups(constructors);
  for (const [group, members] of (packed ?? [constructors]).entries()) {
    for (const [index, member] of members.entries()) {
      const carry = overStrictFields(codes, shape, member);
      const variables = {
        outer: [isByCode || carry ? "p" : "", parameters.length],
        motive: [carry ? "P" : "", 1],
        between: ["", isByCode ? 1 : indices.length],
        own: ["", isByCode ? 0 : parameters.length],
        fields: ["a", member.fields],
        others: ["", packed ? packed.length - 1 : 0],
        packing: ["", packed ? parameters.length + 1 : 0],
        earlier: ["", index],
        chosen: ["b", 1],
        later: ["", members.length - index - 1],
      } as const;
      generateRule(
        target,
        variables,
        ({ outer, motive, between, own, fields, others, packing, earlier, chosen, later }) => {
          const branches = [...packing, ...earlier, ...chosen, ...later];
          const rest = packed
            ? others.toSpliced(group, 0, terms.apply(codes.symbol(entry, `!pack${group}`), branches))
            : branches;
          const subject = terms.apply(codes.symbol(member.entry), [...(isByCode ? outer : own), ...fields]);
          const result = terms.apply(chosen[0]!, fields);
          return [
            terms.apply(symbol, [...outer, ...motive, ...between, subject, ...rest]),
            carry?.([...outer, ...motive], fields, result) ?? result,
          ];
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
function declareProjections(codes: Codes, shape: Shape, coinductive: boolean): void {
  const { entry, parameters } = shape;
  const [only] = shape.constructors;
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
  // Any strict proof will do for a field, and where all are strict there is nothing to find the record by.
  const isStrict = strictFields(codes, shape, only);
  if (isStrict.every(Boolean)) return;
  const before = isStrict.indexOf(false);
  const groups = {
    own: ["p", count],
    first: ["", before],
    value: ["x", 1],
    later: ["", isStrict.slice(before).filter(Boolean).length],
  } as const;
  generateRule(target, groups, ({ own, first, value, later }) => {
    const wildcards = [...first, ...later];
    const fields = projections.map((symbol, at) => (isStrict[at] ? wildcards.shift()! : terms.apply(symbol, [...own, ...value])));
    return [terms.apply(built, [...own, ...fields]), value[0]!];
  });
}

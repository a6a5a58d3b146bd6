/** What the paper wants axiomatised beforehand: the laws of an inductive type, and the equations of a definition. */
import type { Term } from "../../graph/terms.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import { type Case, type Fragment, Outside, type Scope, TOP } from "./fragment.ts";

/** There is a law for each pair of constructors. */
const MOST_CONSTRUCTORS = 24;

/** By name, each to be worked out on its own, as any may be outside the fragment. */
export type Laws = readonly (readonly [name: string, formula: () => Term])[];

export function lawsOfInductive(fragment: Fragment, family: Entry): Laws {
  const { environment, inference, dhol } = fragment;
  const { terms } = environment;
  const { constructors, parameters: count } = family.inductive!;
  const { binders } = inference.telescope(family.type);
  const variables = (length: number): Term[] => Array.from({ length }, (_, position) => terms.variable(length - 1 - position));
  const shifted = (parts: readonly Term[], amount: number): Term[] => parts.map((part) => fragment.shift(part, amount));

  const cases = (): Term => {
    const all = [...binders, { name: "x", domain: terms.apply(family.symbol, variables(binders.length)) }];
    const [parameters, subject] = [variables(all.length).slice(0, count), variables(all.length).slice(count)];
    return fragment.bindAll("!", all, TOP, true, (scope) =>
      constructors
        .map((label) =>
          fragment.overFields("?", family, label, parameters, scope, (built) =>
            fragment.equations(shifted(subject, built.count), built.parts, built.scope),
          ),
        )
        .reduce((left, right, index) => (index === 0 ? right : dhol.form("|", left, right)), dhol.own("$false")),
    );
  };
  const ofTwo = (first: string, second: string, conclusion: (left: Case, right: Case) => Term) => (): Term => {
    if (constructors.length > MOST_CONSTRUCTORS) throw new Outside(`it has more than ${MOST_CONSTRUCTORS} constructors`);
    return fragment.bindAll("!", binders.slice(0, count), TOP, true, (scope) =>
      fragment.overFields("!", family, first, variables(count), scope, (left) =>
        fragment.overFields("!", family, second, shifted(variables(count), left.count), left.scope, (right) =>
          dhol.form(
            "=>",
            fragment.equations(shifted(left.parts, right.count), right.parts, right.scope),
            conclusion(left, right),
          ),
        ),
      ),
    );
  };
  const agree = (left: Case, right: Case): Term =>
    fragment.equations(shifted(left.fields, right.count), right.fields, right.scope);

  if (fragment.roleOf(family.type, TOP) === "term")
    return [
      ...constructors.map((label) => [label, () => fragment.term(environment.sibling(family, label).type, TOP, true)] as const),
      ["cases", cases],
    ];
  const hasFields = (label: string): boolean =>
    inference.telescope(environment.sibling(family, label).type).binders.length > count;
  const some = constructors.slice(0, constructors.length > MOST_CONSTRUCTORS ? 2 : undefined);
  return [
    ["cases", cases],
    ...some.filter(hasFields).map((label) => [`${label}_injective`, ofTwo(label, label, agree)] as const),
    ...some.flatMap((first, index) =>
      some.slice(index + 1).map((second) => [`${first}_not_${second}`, ofTwo(first, second, () => dhol.own("$false"))] as const),
    ),
  ];
}

/** `c x⃗ = body`, split into the cases of its matches. A fixpoint that is the whole body calls `c` itself. */
export function equationOf(fragment: Fragment, left: Term, body: Term, scope: Scope = TOP): Term {
  const { terms, cic, substitution } = fragment.environment;
  const right = fragment.simplified(body);
  const view = cic.view(right);
  if (view.kind === "abstraction")
    return fragment.bind("!", view, scope, true, (inner) =>
      equationOf(fragment, terms.application(fragment.shift(left, 1), terms.variable(0)), view.body, inner),
    );
  if (view.kind === "fix" && view.names.length === 1)
    return equationOf(fragment, left, substitution.instantiate(view.bodies[0]!, [left]), scope);
  return (
    fragment.split([left, right], scope, ([defined, branch], inner) => equationOf(fragment, defined!, branch!, inner)) ??
    fragment.equation(left, right, scope)
  );
}

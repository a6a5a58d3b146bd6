/** What the sorts of a template polymorphic type come to, once levels are numerals. */
import { BINDING, type Term } from "../../graph/terms.ts";
import type { Facts, Inductive } from "../../logics/cic/declarations.ts";
import type { Cic } from "../../logics/cic/syntax.ts";
import { type Levels, numeralOf, partsOf } from "./levels.ts";

/** The leading binders of a type as it is written, and the sort behind them, if that is one. */
function endOf(cic: Cic, type: Term): { sort: string | undefined; domains: Term[] } {
  const { terms } = cic;
  const domains: Term[] = [];
  let rest = type;
  for (; terms.shape(rest) === BINDING; rest = terms.body(rest)) domains.push(terms.domain(rest));
  const view = cic.view(rest);
  return { sort: view.kind === "sort" ? view.sort : undefined, domains };
}

/**
 * How the sort of an inductive type follows from its parameters. The XML export does not say which types are templates, so there
 * any may be.
 */
export function templateOf(cic: Cic, arity: Term, inductive: Inductive, levels: Levels): Facts["template"] | undefined {
  const { template, uniform, parameters } = inductive;
  const { sort = "Prop", domains } = endOf(cic, arity);
  const guessed = uniform === undefined ? domains.slice(0, parameters).map((domain) => endOf(cic, domain).sort) : [];
  const deciders = (template ?? guessed).map((level) => (level?.includes(".") ? level : null));
  const parts = partsOf(sort);
  const follows = ([level, plus]: readonly [string, number]): boolean => plus === 0 && deciders.includes(level);
  const deciding = deciders.flatMap((level, position) =>
    parts.some((part) => follows(part) && part[0] === level) ? [position] : [],
  );
  const fixed = parts.filter((part) => !follows(part)).map(([level, plus]) => numeralOf(`${level}+${plus}`, levels));
  return deciding.length === 0 ? undefined : { least: Math.max(0, ...fixed), deciding };
}

/** A parameter is left at its declared sort if `templateOf` cannot say how the type's sort grows with it. */
export function unboundedOf(cic: Cic, arity: Term, inductive: Inductive, levels: Levels): Facts["unbounded"] | undefined {
  const { template = [], templateBounds } = inductive;
  const { sort } = endOf(cic, arity);
  if (templateBounds === undefined || sort === undefined) return undefined;
  const open = template.flatMap((level, position): Facts["unbounded"] => {
    if (!level?.includes(".") || partsOf(sort).some(([other, plus]) => other === level && plus > 0)) return [];
    const limits = templateBounds
      .filter(([lower]) => lower === level)
      .map(([, relation, upper]) => numeralOf(upper, levels) - Number(relation === "<"));
    if (limits.length === 0) return [[position, null]];
    return Math.min(...limits) > numeralOf(level, levels) ? [[position, Math.min(...limits)]] : [];
  });
  return open.length === 0 ? undefined : open;
}

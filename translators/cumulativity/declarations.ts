/** The declarations that an encoding adds to those of the source. */

import { NONE, type Term } from "../../graph/terms.ts";
import { type Attribute, GENERATED } from "../../graph/theory.ts";
import type { Certificate, Target } from "./encoding.ts";

/** Adds a constant with a definition, or else a certificate. `symbol` is of the target's own module. */
export function generate(
  { terms, emit }: Target,
  symbol: Term,
  type: Term,
  ground: { readonly definiens: Term } | { readonly certificate: Certificate; readonly attributes?: readonly Attribute[] },
): void {
  const { name } = terms.symbolName(symbol);
  const constant = {
    kind: "constant",
    name,
    type,
    definiens: NONE,
    opaque: false,
    attributes: [{ key: GENERATED, value: NONE }],
  } as const;
  if ("definiens" in ground) emit({ ...constant, definiens: ground.definiens });
  else emit({ ...constant, attributes: [...constant.attributes, ...(ground.attributes ?? [])] }, ground.certificate);
}

/** Adds a rule with groups of variables, each of the given size. A group without a name is of wildcards. */
export function generateRule<const Group extends string>(
  { terms, emit }: Target,
  groups: Readonly<Record<Group, readonly [name: string, count: number]>>,
  sides: (variables: Record<Group, Term[]>) => readonly [left: Term, right: Term],
  joined = false,
): void {
  const entries = Object.entries<readonly [string, number]>(groups);
  const variables = entries.flatMap(([, [name, count]]) => Array.from({ length: count }, () => ({ name, type: NONE })));
  let index = variables.length;
  const [left, right] = sides(
    Object.fromEntries(
      entries.map(([group, [, count]]) => [group, Array.from({ length: count }, () => terms.variable(--index))]),
    ) as Record<Group, Term[]>,
  );
  emit({ kind: "rule", name: "", variables, left, right, joined }, "elimination");
}

/** The variables of `count` binders, the outermost first, as they are seen from under `below` more. */
export function variablesOf(terms: Target["terms"], count: number, below = 0): Term[] {
  return Array.from({ length: count }, (_, position) => terms.variable(below + count - 1 - position));
}

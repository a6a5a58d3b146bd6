/** What a view says that has been read back from OMDoc. There it has an assignment for each field, and no module expression. */
import type { Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Container } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Cic } from "./syntax.ts";

/** The attribute of such a view. It has `BY_NAME` too, with no modules. */
export const ASSIGNED = "assigned";

/** The images of the fields of `module`, which is the domain or lies in it: `terms` for some, and else their namesakes in `target`. */
export interface Assigned {
  readonly module: ModuleUri;
  readonly target: ModuleUri;
  readonly terms: ReadonlyMap<string, Term>;
}

export function assignedTerm(cic: Cic, all: readonly Assigned[]): Term {
  return cic.list(
    all.map(({ module, target, terms }) =>
      cic.list([cic.text(module), cic.terms.symbol(target, ""), ...[...terms].flatMap(([name, term]) => [cic.text(name), term])]),
    ),
  );
}

/** Nothing for a view that has not been read from OMDoc. */
export function assignedBy(terms: Terms, view: Container): Assigned[] | undefined {
  const value = attributeOf(view, ASSIGNED);
  if (value === undefined) return undefined;
  return terms.arguments(value).map((entry) => {
    const [module, target, ...images] = terms.arguments(entry);
    const pairs = images.flatMap((name, at) => (at % 2 === 0 ? [[terms.literalValue(name), images[at + 1]!] as const] : []));
    return { module: terms.literalValue(module!), target: terms.symbolName(target!).module, terms: new Map(pairs) };
  });
}

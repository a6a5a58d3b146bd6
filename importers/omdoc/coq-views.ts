/**
 * The assignments of a view in a Coq archive, in the short form of `ASSIGNED`. They are the only record there of the arguments of a
 * functor and of what `with` gives.
 */
import { startsWithTheory, stepsOf, theoryOfStep } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import type { Declaration } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { type Assigned, assignedTerm } from "../../logics/cic/assigned.ts";
import type { CoqTermReader } from "./coq-terms.ts";

export interface ViewEnds {
  readonly from: ModuleUri;
  readonly to: ModuleUri;
}

/** `members` are those of the view, with their terms in `source`. */
export function readAssignments(
  source: Terms,
  reader: CoqTermReader,
  { from, to }: ViewEnds,
  members: readonly Declaration[],
): Term {
  const byModule = new Map<ModuleUri, Map<string, Term>>();
  for (const member of members) {
    if (member.kind === "remark") continue;
    const [step = "", name, ...rest] = member.kind === "constant" ? stepsOf(member.name) : [];
    const module = theoryOfStep(step);
    const isField = startsWithTheory(step) && name !== undefined && rest.length === 0 && `${module}/`.startsWith(`${from}/`);
    if (member.kind !== "constant" || member.definiens === NONE || !isField)
      throw new InputError("each of its members must assign a term to a field of its domain");
    if (!byModule.has(module)) byModule.set(module, new Map());
    if (byModule.get(module)!.has(name)) throw new InputError(`it assigns to ${name} twice`);
    byModule.get(module)!.set(name, member.definiens);
  }
  const homeOf = ([name, image]: readonly [string, Term]): ModuleUri[] =>
    source.shape(image) === SYMBOL && source.symbolName(image).name === name ? [source.symbolName(image).module] : [];
  const assigned = [...byModule].map(([module, images]): Assigned => {
    const homes = [...images].flatMap(homeOf);
    const counterpart = to + module.slice(from.length);
    const target = homes.includes(counterpart) ? counterpart : (homes[0] ?? counterpart);
    const others = [...images].filter((image) => homeOf(image)[0] !== target);
    return { module, target, terms: new Map(others.map(([name, image]) => [name, reader.read(image)])) };
  });
  return assignedTerm(reader.cic, assigned);
}

/** How an OpenTheory package lies in the graph. An interpretation is a view between two theories of bare names. */
import { factTable } from "../../graph/facts.ts";
import { stepsOf } from "../../graph/names.ts";
import { scopesOf } from "../../graph/scopes.ts";
import type { Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { HOL } from "./syntax.ts";

export interface Block {
  readonly name: string;
  readonly imports: readonly string[];
}

export interface PackageFacts {
  /** The blocks are in an order in which each follows those that it imports. */
  readonly package: { readonly name: string; readonly requires: readonly string[]; readonly blocks: readonly Block[] };
}
export const { fact: packageFact, factOf: packageFactOf } = factTable<PackageFacts>(HOL);

/** The attributes of a package with the article or package of a block, and with a module that holds an interpretation for it. */
export const contentKey = (block: string): string => `content of ${block}`;
export const interpretationKey = (block: string): string => `interpretation of ${block}`;
/** The view with a block's own interpretation. That of a file of its own has the empty block. */
export const viewName = (block: string): string => `${block}.interpretation`;

/** What a symbol is called in an interpretation, and wherever a type operator must be told from a constant. */
export const symbolKey = (kind: "type" | "constant", spelling: string): string => `${kind} ${spelling}`;

/** For each view of a unit, the keys that it maps, each with its image. */
export function interpretationsOf(unit: Theory): Record<ModuleUri, [from: string, to: string][]> {
  const views = [...scopesOf(unit).modules.values()].filter(({ kind }) => kind === "view");
  const pairsOf = (members: readonly number[]): [string, string][] =>
    members.flatMap((position) => {
      const each = unit.declarations[position]!;
      return each.kind === "constant" ? [[stepsOf(each.name).at(-1)!, unit.terms.symbolName(each.definiens).name]] : [];
    });
  return Object.fromEntries(views.map(({ header, members }) => [header!.name, pairsOf(members)]));
}

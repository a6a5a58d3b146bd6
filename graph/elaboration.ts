/** Adds to a stored theory the assignments that its views only imply. */

import { joinSteps, theoryStep } from "./names.ts";
import { type Scope, scopesOf } from "./scopes.ts";
import { NONE, type Term } from "./terms.ts";
import type { Constant, Declaration, Theory } from "./theory.ts";
import { available } from "./theory-graph.ts";
import type { ModuleUri } from "./uri.ts";

/** A theory with more declarations, and for each of them the position in the stored theory that it comes from. */
export interface Elaboration {
  readonly theory: Theory;
  readonly origins: readonly number[];
}

/** `[theory]/name ↦ definiens` */
export function assignment(theory: ModuleUri, name: string, definiens: Term): Constant {
  return { kind: "constant", name: joinSteps([theoryStep(theory), name]), type: NONE, definiens, opaque: false, attributes: [] };
}

/** A view whose ends are at fault gets nothing. The attributes `spent` have said what was implied, and go. */
export function completeViews(
  theory: Theory,
  implied: (view: Scope) => readonly Constant[],
  spent: readonly string[] = [],
): Elaboration {
  const { opened } = scopesOf(theory);
  const declarations: Declaration[] = [];
  const origins: number[] = [];
  const copy = (from: number, to: number): void => {
    for (let position = from; position < to; position++) {
      const declaration = theory.declarations[position]!;
      const start = declarations.push(declaration);
      origins.push(position);
      if (!("extent" in declaration)) continue;
      copy(position + 1, position + 1 + declaration.extent);
      for (const each of declaration.kind === "view" ? available(() => implied(opened.get(position)!)) : []) {
        declarations.push(each);
        origins.push(position);
      }
      const attributes = declaration.attributes.filter(({ key }) => !spent.includes(key));
      declarations[start - 1] = { ...declaration, attributes, extent: declarations.length - start };
      position += declaration.extent;
    }
  };
  copy(0, theory.declarations.length);
  return { theory: { ...theory, declarations }, origins };
}

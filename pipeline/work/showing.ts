/** The statements of a theory as marked text. */

import { NONE } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { Display, type Shown } from "../../logics/display.ts";
import type { Logic } from "../../logics/logic.ts";
import type { ImpliedUses, Statements } from "./tasks.ts";

/** In subterms. */
const LONGEST_STATEMENT = 1500;
const LONGEST_BODY = 120;

export function statementsOf(logic: Logic, theory: Theory, find: Finder): Statements {
  const display = new Display();
  const displayer = logic.display?.(theory, find, display);
  const parts = (constant: Constant, limit: number, which: 0 | 1): Shown | undefined =>
    display.within(limit, () => displayer?.(constant)[which]);
  const texts = theory.declarations.map((declaration): Statements["texts"][number] => {
    if (declaration.kind === "rule") {
      const side = (type: Constant["type"]): string =>
        displayer!({ kind: "constant", name: "", type, definiens: NONE, opaque: false, attributes: [] })[0]!.text;
      const enter = (at: number): string =>
        at < declaration.variables.length
          ? display.under(declaration.variables[at]!.name, () => enter(at + 1))
          : `${side(declaration.left)} --> ${side(declaration.right)}`;
      return [display.within(LONGEST_STATEMENT, () => enter(0))];
    }
    if (declaration.kind !== "constant") return [];
    const statement = parts({ ...declaration, definiens: NONE }, LONGEST_STATEMENT, 0)?.text ?? "";
    const body =
      declaration.definiens === NONE || declaration.opaque
        ? undefined
        : parts(declaration, LONGEST_BODY + statement.length / 8, 1);
    return body === undefined ? [statement] : [statement, body.text];
  });
  return { symbols: display.symbols.map(({ module, name }) => [module, name]), texts };
}

export function impliedUsesOf(logic: Logic, theory: Theory, find: Finder): ImpliedUses[] {
  const usesIn = logic.impliedUses?.(theory, find);
  return theory.declarations.flatMap((constant, position): ImpliedUses[] => {
    if (usesIn === undefined || constant.kind !== "constant") return [];
    const stated = usesIn(constant.type);
    const used = usesIn(constant.definiens);
    return stated.length + used.length > 0 ? [[position, stated, used]] : [];
  });
}

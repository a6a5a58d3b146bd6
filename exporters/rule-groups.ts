/** Rules that are typed together are written as one command. The grouping matters: it also decides the order of rules in `dk`. */
import type { Constant, Directive, Rule, Theory } from "../graph/theory.ts";

export interface Item {
  readonly declaration: Constant | Rule | Directive;
  /** It is a rule that continues the command of the one before, and one whose command the next continues. */
  readonly continues: boolean;
  readonly continued: boolean;
}

/** What is written below a module's includes. One command has rules for one head only. */
export function itemsOf({ terms, declarations }: Theory): Item[] {
  const body = declarations.filter(({ kind }) => kind !== "include");
  const joins = (position: number): boolean => {
    const [previous, rule] = [body[position - 1], body[position]];
    return (
      previous?.kind === "rule" && rule?.kind === "rule" && rule.joined && terms.head(previous.left) === terms.head(rule.left)
    );
  };
  return body.flatMap((declaration, position) =>
    declaration.kind === "constant" || declaration.kind === "rule" || declaration.kind === "directive"
      ? [{ declaration, continues: joins(position), continued: joins(position + 1) }]
      : [],
  );
}

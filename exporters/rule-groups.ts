/** Rules that are typed together are written as one command, where the target allows that. */
import type { Theory } from "../graph/theory.ts";

/** Whether the declaration at `position` is a rule that joins the one just before it. Dedukti wants one head in a group. */
export function continuesGroup({ terms, declarations }: Theory, position: number): boolean {
  const [previous, rule] = [declarations[position - 1], declarations[position]];
  return previous?.kind === "rule" && rule?.kind === "rule" && rule.joined && terms.head(previous.left) === terms.head(rule.left);
}

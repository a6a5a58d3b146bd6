/** Names for a theory's constants that read well in λΠ: without OpenTheory's namespaces, and with words for its signs. */
import type { Theory } from "../../graph/theory.ts";
import { factOf, HOL, stepsOfSpelling } from "../../logics/hol/syntax.ts";

const WORDS = new Map(
  Object.entries({
    "!": "all",
    "?": "exists",
    "?!": "exists_unique",
    "/\\": "and",
    "\\/": "or",
    "==>": "implies",
    "~": "not",
    T: "true",
    F: "false",
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "div",
    "^": "exp",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    ",": "pair",
    "::": "cons",
    "[]": "nil",
    "@": "append",
    "()": "unit_value",
    "{}": "empty",
    "|-": "turnstile",
  }),
);
const TYPE_WORDS = new Map([
  ["*", "product"],
  ["+", "sum"],
]);
const tables = new WeakMap<Theory, ReadonlyMap<string, string>>();

/** None has a `!`, which marks what the stage adds. */
export function readableNames(theory: Theory): ReadonlyMap<string, string> {
  if (!tables.has(theory)) {
    const [table, taken] = [new Map<string, string>(), new Set<string>()];
    for (const each of theory.declarations) {
      if (each.kind !== "constant") continue;
      const spelling = factOf(theory.terms, each, "spelling");
      const last = spelling === undefined ? each.name : stepsOfSpelling(spelling).at(-1)!;
      const isType = theory.terms.head(each.type) === theory.terms.symbol(HOL, "type");
      const stem = ((isType ? TYPE_WORDS.get(last) : undefined) ?? WORDS.get(last) ?? last).replace(/[.!|]/g, "_") || "unnamed";
      let name = stem;
      for (let number = 2; taken.has(name); number++) name = `${stem}_${number}`;
      taken.add(name);
      table.set(each.name, name);
    }
    tables.set(theory, table);
  }
  return tables.get(theory)!;
}

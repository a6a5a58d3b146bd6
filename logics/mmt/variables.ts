/** The names of variables in OMDoc. */
import { encodeName, parseName } from "../../graph/names.ts";

/** A variable's name is a local name, with escapes: `x` and `%78` are one variable. Its key is the same for all its spellings. */
export function variableKey(name: string): string {
  return name.includes("%") || /[?#[\]]/.test(name) ? encodeName(parseName(name)) : name;
}

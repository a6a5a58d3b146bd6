/**
 * How Dedukti's identifiers relate to the names in the graph. `{|b|}` and `b` are different identifiers, so the quotes are dropped
 * only where the name could not have been written without them.
 */

const KEYWORDS = new Set(["Type", "def", "defac", "defacu", "injective", "thm", "private", "require", "assert"]);
const SIGNS = new Set(["->", "-->", "=>", "=="]);

/** Whether our reader takes the text as one unquoted identifier. */
function isPlain(text: string): boolean {
  return /^[\w!?'+*~&^@=$%/<|\\>-]+$/.test(text) && !SIGNS.has(text) && (text === "injective" || !KEYWORDS.has(text));
}

/** Whether every release of Dedukti from 2.7 on takes the text as one unquoted identifier. */
export function isPortable(text: string): boolean {
  return /^[\w!?][\w!?']*$/.test(text) && !KEYWORDS.has(text);
}

export function isQuoted(text: string): boolean {
  return text.length >= 4 && text.startsWith("{|") && text.endsWith("|}");
}

export function unquoted(text: string): string {
  return isQuoted(text) ? text.slice(2, -2) : text;
}

export function nameOfIdentifier(identifier: string): string {
  const inner = unquoted(identifier);
  return inner === "" || isPlain(inner) ? identifier : inner;
}

/** The inverse of `nameOfIdentifier`, for messages and answers. */
export function identifierOfName(name: string): string {
  return isQuoted(name) || isPlain(name) ? name : `{|${name}|}`;
}

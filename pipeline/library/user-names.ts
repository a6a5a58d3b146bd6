/**
 * What a name that a user has typed means, for `--only`, for queries and for policies alike. It is a URI, or the last steps of a
 * declaration's full name, with `.`, `?` or `/` between them.
 */
import { dottedName } from "../../graph/names.ts";

/** The steps of a URI, each behind a dot: `.Coq.Init.Nat.add`. */
function exactKey(uri: string): string {
  return `.${dottedName(uri)}`;
}

/** A user may leave out the quotes of `{|a b|}`, and the kind in Isabelle's `insert|const`. */
function loosened(key: string): string {
  return key.replace(/\{\||\|\}|\|[a-z]+(?=\.|$)/g, "");
}

/** What a declaration is found by. A name means it if the key ends in `keyOfName` of that name. */
export function keyOfUri(uri: string): string {
  return loosened(exactKey(uri));
}

export function keyOfName(name: string): string {
  return loosened(`.${name.replace(/[?/]/g, ".")}`);
}

/**
 * Of some candidates, those that a name means. It means one only `loosely` if it leaves out a piece of the declaration's own name:
 * its quotes, its kind, or its start up to a dot.
 */
export function meantBy<Candidate>(
  name: string,
  candidates: readonly Candidate[],
  uriOf: (candidate: Candidate) => string,
): { readonly exactly: Candidate[]; readonly loosely: Candidate[] } {
  const exactEnds = [`.${name}`, `.${name.replace(/[?/]/g, ".")}`];
  const looseEnds = exactEnds.map(loosened);
  const exactly: Candidate[] = [];
  const loosely: Candidate[] = [];
  for (const candidate of candidates) {
    const uri = uriOf(candidate);
    const key = exactKey(uri);
    const ownName = exactKey(uri.slice(uri.lastIndexOf("?")));
    if (uri === name || exactEnds.some((end) => key.endsWith(end) && end.length >= ownName.length)) exactly.push(candidate);
    else if (looseEnds.some((end) => loosened(key).endsWith(end))) loosely.push(candidate);
  }
  return { exactly, loosely };
}

/** Whether a name, in which each `*` is any text, means the declaration with this URI. */
export function patternMeans(pattern: string, uri: string): boolean {
  const ends = [`*.${pattern}`, `*.${pattern.replace(/[?/]/g, ".")}`];
  return fits(uri, pattern) || [exactKey(uri), keyOfUri(uri)].some((key) => ends.some((end) => fits(key, end)));
}

/** Whether `text` is `pattern`, in which each `*` is any text. */
function fits(text: string, pattern: string): boolean {
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop();
  if (last === undefined || !text.startsWith(first)) return text === pattern;
  let matched = first.length;
  for (const piece of middle) {
    const at = text.indexOf(piece, matched);
    if (at < 0) return false;
    matched = at + piece.length;
  }
  return matched <= text.length - last.length && text.endsWith(last);
}

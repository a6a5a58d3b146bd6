/** Which declarations of an article or a theory of HOL are theorems, and which are assumed. */
import { attributeOf, type Constant, PART, type Theory } from "../../graph/theory.ts";
import type { Standing } from "../logic.ts";
import { ARTICLE, HIDDEN, Hol } from "./syntax.ts";

/** Whether a sequent of an article is one that the command `axiom` has made. One that it exports without a proof has failed. */
export function isAssumedByArticle(sequent: Constant): boolean {
  return !sequent.opaque && attributeOf(sequent, HIDDEN) !== undefined && attributeOf(sequent, PART) === undefined;
}

/** A theorem whose proof has failed is no axiom: the importer's finding says what it is. A part of a proof has no standing. */
export function standingsOf({ terms, meta, declarations }: Theory): Standing[] {
  const hol = new Hol(terms);
  return declarations.flatMap((each, declaration): Standing[] => {
    if (each.kind !== "constant" || hol.kindOf(each) !== "theorem" || attributeOf(each, PART) !== undefined) return [];
    const isAssumed = meta === ARTICLE ? isAssumedByArticle(each) : !each.opaque;
    return [{ declaration, role: "theorem", ...(isAssumed && { assumes: "axiom" }) }];
  });
}

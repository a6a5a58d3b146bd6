/**
 * The check that a stage postulates nothing unaccounted for. It runs on every result of every stage, so that none can forget to
 * say what it has assumed.
 */

import { readableName } from "../graph/names.ts";
import type { Finding } from "../graph/problem.ts";
import type { Constant, Declaration, Theory } from "../graph/theory.ts";
import { attributeOf, GENERATED, isUndefined } from "../graph/theory.ts";
import type { Stage, Translation } from "./stage.ts";

/** Whether a declaration is taken without proof: a constant that has no body, or a rewrite rule. */
function isPostulate(declaration: Declaration): boolean {
  return declaration.kind === "rule" || isUndefined(declaration);
}

/**
 * The positions of the postulates of a translation that are none of these: the counterpart of a postulate of the source, a
 * certificate of a kind that the stage declares, and a declaration with an error, which the report will show.
 */
function unaccountedPostulates(source: Theory, translation: Translation, { certificates = {} }: Stage): number[] {
  const { theory, origins, findings, certified = [] } = translation;
  const accounted = new Set([
    ...findings.filter(({ severity }) => severity === "error").map(({ declaration }) => declaration),
    ...certified.filter(([, certificate]) => Object.hasOwn(certificates, certificate)).map(([position]) => position),
  ]);
  return [...theory.declarations.keys()].filter((position) => {
    const declaration = theory.declarations[position]!;
    if (!isPostulate(declaration) || accounted.has(position)) return false;
    const original = source.declarations[origins[position]!]!;
    const isAdded =
      declaration.kind === "constant" &&
      has(declaration, GENERATED) &&
      !(original.kind === "constant" && has(original, GENERATED));
    return isAdded || original.kind !== declaration.kind || !isPostulate(original);
  });
}

const has = (constant: Constant, mark: string): boolean => attributeOf(constant, mark) !== undefined;

/** An error for each unaccounted postulate. A constant stays, as a reported axiom, and a rule goes. */
export function postulateFindings(source: Theory, translation: Translation, stage: Stage): (Finding & { internal: true })[] {
  return unaccountedPostulates(source, translation, stage).map((position) => {
    const declaration = translation.theory.declarations[position]!;
    const what = declaration.kind === "constant" ? readableName(declaration.name) : "a rule";
    const message = `internal error, please report it: the stage ${stage.name} postulates ${what}, and nothing accounts for that`;
    return { declaration: position, severity: "error", message, statementHolds: declaration.kind === "constant", internal: true };
  });
}

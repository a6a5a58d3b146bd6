/** Turns the verdicts of a run into the ledger's losses. */
import type { AssumptionKind } from "../../graph/assumptions.ts";
import { PART } from "../../graph/theory.ts";
import type { DeclarationId } from "../library/module.ts";
import type { Verdict, Verdicts } from "../library/verdicts.ts";
import type { Loss } from "./basis.ts";

/** Each verdict, with the kind of assumption that it makes of its declaration. */
export function lossesOf(verdicts: Verdicts): Map<DeclarationId, Loss> {
  const { library } = verdicts;
  const given = withParts(verdicts);
  const isLostConstant = (id: DeclarationId): boolean => given.get(id)?.kept === false && library.entry(id).kind === "constant";
  const kindOf = (id: DeclarationId, { outcome, assumes }: Verdict): AssumptionKind | undefined => {
    // A rule that is lost is not in force, so nothing rests on it. Nor does anything rest on an include or a directive.
    if (!["constant", "structure", "view"].includes(library.entry(id).kind)) return undefined;
    if (outcome === "skipped" && library.mentions(id).some(isLostConstant)) return undefined;
    return assumes ?? "unproved";
  };
  return new Map([...given].map(([id, verdict]) => [id, { ...verdict, assumes: kindOf(id, verdict) }]));
}

/** The verdicts, with that of each part of a proof passed on to what mentions it. A part that some proof answers for is left out. */
function withParts(verdicts: Verdicts): Verdicts["given"] {
  const { library } = verdicts;
  const given = new Map(verdicts.given);
  const isFaultyPart = (id: DeclarationId): boolean => given.get(id)?.kept === true && library.entry(id).marks.includes(PART);
  const first = [...given.keys()].filter(isFaultyPart).reduce((least, id) => Math.min(least, id), library.size);
  const answered = new Set<DeclarationId>();
  for (let id = first + 1; id < library.size; id++) {
    const part = given.has(id) || !verdicts.isWritten(id) ? undefined : library.mentions(id).find(isFaultyPart);
    if (part === undefined) continue;
    const verdict = given.get(part)!;
    const place = verdicts.given.has(part) ? `in ${library.describe(part, library.moduleOf(id))}, a part of its proof, ` : "";
    given.set(id, { ...verdict, message: place + verdict.message });
    answered.add(part);
  }
  for (const part of answered) given.delete(part);
  return given;
}

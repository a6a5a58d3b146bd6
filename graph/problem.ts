/** What can be wrong with an input, as opposed to a bug of ours. */
import type { AssumptionKind } from "./assumptions.ts";

/** Lines and columns count from 1; columns count characters. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Input that is faulty or past a documented limit. It costs the declaration or the file at hand, never the run. */
export class InputError extends Error {
  readonly place: Place | undefined;

  constructor(message: string, place?: Place) {
    super(message);
    this.place = place;
  }
}

/** A finding about one declaration of a theory. An error keeps the declaration out of the output; a warning does not. */
export interface Finding {
  readonly declaration: number;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place?: Place;
  /** Only the proof is at fault, so the declaration may stay as an axiom. */
  readonly statementHolds?: boolean;
  /** An exporter has written the declaration as an axiom, and all that follows it to match. */
  readonly isWritten?: boolean;
  /** The source has no whole proof, and does not claim to. Even a check calls that `axiomatised`. */
  readonly assumed?: boolean;
  /**
   * With `statementHolds`: the kind of assumption that the declaration stays as, by default `unproved`. On a warning: the
   * declaration holds only under an obligation that nobody has proved.
   */
  readonly assumes?: AssumptionKind;
  /** The declaration is not at fault: it needs something that is. */
  readonly wanting?: boolean;
  /** The fingerprint of the subterm at fault, by which an importer can find its place. */
  readonly site?: number;
}

/** Terms may nest this deep; an application counts one level per argument. Worker stacks are sized to match. */
export const MAXIMUM_DEPTH = 200_000;

/** Whether an exporter's findings leave its files fit for use. */
export function leaveFilesWhole(findings: readonly Finding[]): boolean {
  return findings.every(({ severity, isWritten }) => severity !== "error" || isWritten === true);
}

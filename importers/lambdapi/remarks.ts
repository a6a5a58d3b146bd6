/**
 * A remark is a comment in which `proofmill trace lambdapi` tells the reader what explicit Lambdapi cannot say. To Lambdapi it is an
 * ordinary comment.
 */
import type { Place } from "../../graph/problem.ts";

export interface Remark {
  /**
   * A `warning` goes into the report. So does a `doubt`, and the kernel then checks the module and those that require it.
   * A `refusal` is the error of the rule that follows. A `header` says that the file is a trace.
   */
  readonly kind: "warning" | "doubt" | "refusal" | "header";
  readonly message: string;
}

export interface PlacedRemark extends Remark {
  readonly place: Place;
}

/** What follows the two characters that open the comment. */
export const REMARK_START = "proofmill ";

/** The message is a JSON string without a star or a slash, so that it neither opens nor closes a comment. */
export function remarkText({ kind, message }: Remark): string {
  const quoted = JSON.stringify(message).replaceAll("*", "\\u002a").replaceAll("/", "\\u002f");
  return `/*${REMARK_START}${kind} ${quoted}*/`;
}

/** Reads the text between the ends of a comment. */
export function remarkIn(comment: string): Remark | undefined {
  const [, kind, quoted] =
    /^proofmill (warning|doubt|refusal|header) ("(?:[ !#-[\]-\u{10ffff}]|\\["\\bfnrt]|\\u[\da-f]{4})*")$/u.exec(comment) ?? [];
  return quoted === undefined ? undefined : { kind: kind as Remark["kind"], message: JSON.parse(quoted) as string };
}

/**
 * How a stage that takes `--parameters` says what it needs of them. It gives a note of two words to each declaration that stands for
 * a demand on the parameters: the kind of the demand, and its text.
 */

/** A parameter that has no body yet. The text is its line in a template. */
export const OWED = "owed";
/** A parameter that has a body, which must have the type in the text. */
export const GIVEN = "given";
/** The images of the two sides of a rule, which must be convertible. The declaration is checked, and is not written. */
export const CONDITION = "condition";

export interface Demand {
  readonly kind: string;
  readonly text: string;
}

export const demandOf = ([kind, text]: readonly string[]): Demand => ({ kind: kind!, text: text! });
export const isOwed = ({ kind }: Demand): boolean => kind === OWED;
export const isCondition = ({ kind }: Demand): boolean => kind === CONDITION;

/** What to tell a user whose parameters do not meet a demand. */
export function unmet(demand: Demand): string {
  if (isOwed(demand)) return `no body is given for ${demand.text}`;
  if (isCondition(demand)) return `the images of this rule's sides must be convertible: ${demand.text}`;
  return `the parameter must have this type: ${demand.text}`;
}

/** The text that `--template` writes: a Dedukti file with the parameters that are owed, and the conditions as comments. */
export function templateOf(demands: readonly Demand[]): string {
  const owed = demands.filter(isOwed).map(({ text }) => `${text}\n`);
  const conditions = demands
    .filter(isCondition)
    .map(({ text }) => `(; These must be convertible: ${text.replaceAll(";)", "; )")} ;)\n`);
  const head =
    owed.length === 0
      ? "(; No parameter is owed. ;)\n"
      : "(; Give each a body, with := before its full stop. c_s is the image of c, and c_p the witness that it keeps the invariant. ;)\n";
  return [head, ...owed, ...conditions].join("");
}

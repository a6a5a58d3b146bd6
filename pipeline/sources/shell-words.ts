/** Writes commands that a user can paste into a shell. */

/** A word that holds anything but the plainest characters is quoted. */
export function shellCommand(...words: readonly string[]): string {
  return words.map((word) => (/^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(" ");
}

/** A path that no program takes for a flag. */
export const asOperand = (path: string): string => (path.startsWith("-") ? `./${path}` : path);

/** The folder that the commands which we propose write to. */
export const TRACES = "traces";

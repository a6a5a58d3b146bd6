/** Takes the errors of a failed build apart. Isabelle ends each that comes from a theory with the line `At command "…" (line …)`. */

export interface BuildError {
  /** Isabelle's words. Lines after the first are indented. */
  readonly cause: string;
  /** The path is in Isabelle's notation. */
  readonly place?: { readonly file: string; readonly line: number };
}

const POSITION = / ?\(line (\d+) of "([^"]+)"\)/;
const MOST_LINES = 8;
const LONGEST_LINE = 300;

export function errorsIn(text: string): BuildError[] {
  // That a theory is not loaded for want of another is no error of its own.
  const own = text.replace(/^Failed to load theory .* \(unresolved .*\)$/gm, "");
  const pieces = own.split(/(?<=^At command .*\n)/m).map((piece) => piece.trim());
  return [...new Set(pieces)].filter(Boolean).map((piece) => {
    const command = /^At command .*/m.exec(piece)?.[0];
    const position = POSITION.exec(command ?? piece);
    const told = position === null ? piece : piece.replace(command ?? "", "").replaceAll(position[0], "");
    const lines = told.split("\n").filter((line) => line.trim() !== "");
    const shown = lines
      .slice(0, MOST_LINES)
      .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
    const cause = [...shown, ...(lines.length > shown.length ? ["…"] : [])].join("\n  ");
    return { cause, ...(position && { place: { file: position[2]!, line: Number(position[1]) } }) };
  });
}

/** Reads as much of a theory file as tells what it needs: `theory A imports B C begin`. */
import { PlacedError, Tokens } from "./tokens.ts";

const AFTER_IMPORTS = ["options", "keywords", "abbrevs", "begin"];
const KEYWORDS = new Set(["imports", ...AFTER_IMPORTS]);

export interface Import {
  /** A theory's name, or its path without `.thy`. */
  readonly name: string;
  readonly line: number;
}

export function importsOf(file: string, text: string): Import[] {
  const tokens = new Tokens(file, text);
  // Headings and texts may come first.
  while (!tokens.accept("theory"))
    if (tokens.next().kind === "end") throw new PlacedError(file, 1, 'the file has no header "theory … imports … begin"');
  while (tokens.accept("%")) tokens.next();
  if (!tokens.atName(KEYWORDS)) throw tokens.unexpected("the name of the theory");
  tokens.next();
  tokens.expect("imports");
  const imports: Import[] = [];
  while (tokens.atName(KEYWORDS)) {
    const { content, line } = tokens.next();
    imports.push({ name: content, line });
  }
  if (imports.length === 0) throw tokens.unexpected("the name of a theory");
  if (!AFTER_IMPORTS.some((keyword) => tokens.accept(keyword))) throw tokens.unexpected('"begin"');
  return imports;
}

/** Whether the theory has the command `sorry`, or its other spelling, outside of comments and quoted texts. */
export function usesSorry(file: string, text: string): boolean {
  const tokens = new Tokens(file, text);
  try {
    while (tokens.peek().kind !== "end") {
      if (tokens.accept("sorry") || tokens.accept("\\<proof>")) return true;
      tokens.next();
    }
  } catch (error) {
    if (!(error instanceof PlacedError)) throw error;
    // A comment or a string seems not to end, so we cannot tell where the word stands.
    return /\bsorry\b/.test(text);
  }
  return false;
}

/** Reads the text of a ROOT file, after section 2.1 of "The Isabelle System Manual". */
import { Tokens } from "./tokens.ts";

/** One of Isabelle's system options, and its value. An option that is only named has a standard value, such as `true`. */
export type Option = readonly [name: string, value: string | undefined];

export interface TheoryEntry {
  /** A theory's name, or its path without `.thy`. */
  readonly name: string;
  readonly line: number;
  /** Other sessions name a global theory without its session, as they do `Main`. */
  readonly isGlobal: boolean;
  /** The options that stand after the keyword `theories`. */
  readonly options: readonly Option[];
}

/** A session as its ROOT states it. Paths are in Isabelle's notation, and what concerns documents is left out. */
export interface SessionEntry {
  readonly name: string;
  readonly line: number;
  readonly path: string;
  readonly parent: string | undefined;
  readonly options: readonly Option[];
  /** The further sessions whose theories it may import. */
  readonly sessions: readonly string[];
  readonly directories: readonly string[];
  readonly theories: readonly TheoryEntry[];
}

/** The clauses that say nothing about theories. */
const IGNORED_CLAUSES = ["document_theories", "document_files", "export_files", "export_classpath"];
const KEYWORDS = new Set([
  ...["chapter_definition", "chapter", "session", "in", "global"],
  ...["description", "options", "sessions", "directories", "theories"],
  ...IGNORED_CLAUSES,
]);

export function parseRoot(file: string, text: string): SessionEntry[] {
  const tokens = new Tokens(file, text);
  const entries: SessionEntry[] = [];
  while (tokens.peek().kind !== "end") {
    if (tokens.accept("session")) entries.push(session(tokens));
    else if (tokens.accept("chapter") || tokens.accept("chapter_definition")) {
      name(tokens, "the name of a chapter");
      skipGroups(tokens);
      skipDescription(tokens);
    } else throw tokens.unexpected('"session" or "chapter"');
  }
  return entries;
}

function session(tokens: Tokens): SessionEntry {
  const { line } = tokens.peek();
  const own = name(tokens, "the name of a session");
  skipGroups(tokens);
  const path = tokens.accept("in") ? name(tokens, "a folder") : ".";
  tokens.expect("=");
  const parent = tokens.atName(KEYWORDS) ? tokens.next().content : undefined;
  if (parent !== undefined) tokens.expect("+");
  else if (own !== "Pure") throw tokens.unexpected("the parent session");
  skipDescription(tokens);
  const options = tokens.accept("options") ? optionList(tokens) : [];
  const sessions = tokens.accept("sessions") ? names(tokens, "the name of a session") : [];
  const directories = tokens.accept("directories") ? names(tokens, "a folder") : [];
  const theories: TheoryEntry[] = [];
  while (tokens.accept("theories")) theories.push(...theoryGroup(tokens));
  while (IGNORED_CLAUSES.some((clause) => tokens.accept(clause))) skipClause(tokens);
  return { name: own, line, path, parent, options, sessions, directories, theories };
}

function theoryGroup(tokens: Tokens): TheoryEntry[] {
  const { kind, content } = tokens.peek();
  const options = kind === "sign" && content === "[" ? optionList(tokens) : [];
  const entries: TheoryEntry[] = [];
  do {
    const { line } = tokens.peek();
    const theory = name(tokens, "the name of a theory");
    const isGlobal = tokens.accept("(");
    if (isGlobal) for (const word of ["global", ")"]) tokens.expect(word);
    entries.push({ name: theory, line, isGlobal, options });
  } while (tokens.atName(KEYWORDS));
  return entries;
}

function optionList(tokens: Tokens): Option[] {
  const options: Option[] = [];
  tokens.expect("[");
  do {
    const option = name(tokens, "the name of an option");
    const value = tokens.accept("=") ? (tokens.accept("-") ? "-" : "") + name(tokens, "a value") : undefined;
    options.push([option, value]);
  } while (tokens.accept(","));
  tokens.expect("]");
  return options;
}

function skipGroups(tokens: Tokens): void {
  if (!tokens.accept("(")) return;
  names(tokens, "the name of a group");
  tokens.expect(")");
}

function skipDescription(tokens: Tokens): void {
  if (tokens.accept("description")) name(tokens, "a description");
}

function skipClause(tokens: Tokens): void {
  if (tokens.accept("(")) {
    tokens.expect("in");
    name(tokens, "a folder");
    tokens.expect(")");
  }
  if (tokens.accept("[")) {
    name(tokens, "a number");
    tokens.expect("]");
  }
  while (tokens.atName(KEYWORDS)) tokens.next();
}

function name(tokens: Tokens, what: string): string {
  if (!tokens.atName(KEYWORDS)) throw tokens.unexpected(what);
  return tokens.next().content;
}

function names(tokens: Tokens, what: string): string[] {
  const found = [name(tokens, what)];
  while (tokens.atName(KEYWORDS)) found.push(tokens.next().content);
  return found;
}

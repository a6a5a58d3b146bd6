/** Writes the ROOT of a wrapping session, which loads theories of another session again, with their proofs recorded and exported. */
import { dirname } from "node:path";
import type { Session } from "./root-file.ts";
import type { Option } from "./root-syntax.ts";
import { mayCheat, type Subject } from "./subject.ts";
import { PURE, type Theory, withImports } from "./theories.ts";
import { quoted } from "./tokens.ts";

/** These hold whatever the session or the user's preferences say. A time limit was not made for a build that records proofs. */
const FORCED: readonly Option[] = Object.entries({
  export_theory: "true",
  export_proofs: "true",
  export_standard_proofs: "false",
  record_proofs: "2",
  prune_proofs: "false",
  skip_proofs: "false",
  document: "false",
  browser_info: "false",
  timeout: "0",
  // The subject has only the theories whose condition holds, and what those import.
  condition: "",
});

/** A session's own ROOT overrides this one, and the user's preferences do not. */
const HONEST: Option = ["quick_and_dirty", "false"];

const carriedOver = (options: readonly Option[]): Option[] =>
  options.filter(([name]) => !FORCED.some(([forced]) => forced === name) && !name.startsWith("document_"));

const optionText = ([name, value]: Option): string => quoted(name) + (value === undefined ? "" : ` = ${quoted(value)}`);

/** Of two options of one name, the later counts. */
const optionsText = (options: readonly Option[]): string => `[${[...new Map(options)].map(optionText).join(", ")}]`;

const clause = (keyword: string, names: readonly string[]): string[] =>
  names.length === 0 ? [] : [`  ${keyword}`, ...[...new Set(names)].map((name) => `    ${quoted(name)}`)];

/** `theories` are all of one session, and each comes after its imports. */
export function wrappingRoot(name: string, parent: string, theories: readonly Theory[], subject: Subject): string {
  const { session } = theories[0]!;
  const imported = theories.flatMap(({ imports }) => imports.map((theory) => theory.session.name));
  const others = imported.filter((each) => each !== session.name && each !== PURE);
  const lines = [
    ...(subject.isLoose && session === subject.session ? looseDeclaration(session, others, theories) : []),
    `session ${quoted(name)} = ${quoted(parent)} +`,
    `  options ${optionsText([HONEST, ...carriedOver(session.options), ...FORCED])}`,
    ...clause("sessions", [session.name, ...others]),
  ];
  const listed = optionsOfTheories(session, subject);
  let heading = "";
  for (const theory of theories) {
    const options = mayCheat(subject, theory) ? [["quick_and_dirty", "true"] as const] : carriedOver(listed.get(theory) ?? []);
    const wanted = options.length === 0 ? "  theories" : `  theories ${optionsText(options)}`;
    if (wanted !== heading) lines.push(wanted);
    heading = wanted;
    lines.push(`    ${quoted(theory.name)}`);
  }
  return `${lines.join("\n")}\n`;
}

/** This session is never built. It gives the theory files their names, and tells Isabelle where they lie. */
function looseDeclaration({ name, folder }: Session, imported: readonly string[], theories: readonly Theory[]): string[] {
  const folders = theories.map(({ file }) => dirname(file)).filter((each) => each !== folder);
  return [
    `session ${quoted(name)} in ${quoted(folder)} = Pure +`,
    ...clause("sessions", imported),
    ...clause("directories", folders),
  ];
}

/** As in Isabelle, a theory has the options of the first entry of the ROOT that needs it. */
function optionsOfTheories(session: Session, { theories }: Subject): Map<Theory, readonly Option[]> {
  const found = new Map<Theory, readonly Option[]>();
  if (session.theories.every(({ options }) => carriedOver(options).length === 0)) return found;
  for (const entry of session.theories) {
    const listed = theories.ifSound(session, entry);
    for (const theory of withImports(listed ? [listed] : [])) if (!found.has(theory)) found.set(theory, entry.options);
  }
  return found;
}

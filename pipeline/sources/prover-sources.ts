/** Tells the files that only their own prover can read, and words the commands that must come before a conversion. */

import { basename, dirname, join, resolve } from "node:path";
import { firstText } from "../files/file-part.ts";
import { COQ_PROJECT_FILES, coqCommands } from "./coq-advice.ts";
import { asOperand, shellCommand, TRACES } from "./shell-words.ts";

interface Prover {
  readonly name: string;
  owns(file: string): boolean;
  /** `files` are those that it owns, of an input that is one of them or a folder. */
  commands(input: string, files: readonly string[]): string[];
  /** What the message says before the commands, and behind them. */
  readonly before: string;
  readonly after: string;
}

const AGDA_EXPORT = "agda-export";
const MOST_COMMANDS = 10;

const PROVERS: readonly Prover[] = [
  {
    name: "Coq",
    owns: (file) => /\.vo?$/.test(file) || COQ_PROJECT_FILES.includes(basename(file)),
    commands: coqCommands,
    before: "Trace it first",
    after: `Then give the folder ${TRACES} as the input`,
  },
  {
    name: "Isabelle",
    owns: (file) => isIsabelleTheory(file) || sessionsIn(file).length > 0,
    commands: isabelleCommands,
    before: "Trace it first",
    after: `Then give the folder ${TRACES} as the input`,
  },
  {
    name: "Agda",
    owns: (file) => /\.(agda|lagda(\.\w+)?)$/.test(file),
    commands: (_, files) => [shellCommand("mkdir", "-p", resolve(AGDA_EXPORT)), ...files.map(agdaCommand)],
    before: "Export it first, in a built copy of https://github.com/Deducteam/Agda2Dedukti",
    after: `Then give the folder ${AGDA_EXPORT} as the input, and that copy's theory/dk/noEta with -I`,
  },
];

/**
 * The message for an input whose `files` include a prover's own. `format` is what `--from` names: that is taken at its word, unless
 * it is a format of the same prover.
 */
export function adviceFor(input: string, files: readonly string[], format?: string): string | undefined {
  const provers = PROVERS.filter(({ name }) => format?.startsWith(name.toLowerCase()) ?? true);
  const owned = provers.map((prover) => ({ prover, own: files.filter(prover.owns) }));
  // A `dune-project` may be that of any OCaml program.
  const present = owned.filter(({ own }) => own.some((file) => file === input || basename(file) !== "dune-project"));
  return present.length === 0 ? undefined : present.map(({ prover, own }) => adviceOf(prover, input, own)).join("\n");
}

function adviceOf(prover: Prover, input: string, own: readonly string[]): string {
  const commands = prover.commands(input, own);
  const hidden = commands.length - MOST_COMMANDS;
  return [
    `${input} ${own[0] === input ? "is a file" : "holds files"} that only ${prover.name} can read. ${prover.before}:`,
    ...commands.slice(0, MOST_COMMANDS).map((command) => `  ${command}`),
    ...(hidden > 0 ? [`  # and likewise for ${hidden} more`] : []),
    prover.after,
  ].join("\n");
}

/** OpenTheory's packages end in `.thy` too. They start with `key: value`, or with the name of a block and its brace. */
export function isIsabelleTheory(file: string): boolean {
  if (!file.endsWith(".thy")) return false;
  const text = firstText(file).replace(/^[ \t]*#.*/gm, "");
  return !/^\s*[\w-]+\s*(:|\{(?!\*))/.test(text) && /(^|[\s)›])theory\s/.test(text) && /\b(imports|begin)\b/.test(text);
}

function sessionsIn(file: string): string[] {
  if (basename(file) !== "ROOT") return [];
  const text = firstText(file).replace(/\(\*.*?\*\)/gs, " ");
  const entries = text.matchAll(/^[ \t]*session\s+(?:"([^"]+)"|([^\s(="]+))\s*(?:\(|=|in\b)/gm);
  return [...entries].map(([, quoted, bare]) => quoted ?? bare!);
}

function isabelleCommands(_input: string, files: readonly string[]): string[] {
  const sessions = files.flatMap((file) => sessionsIn(file).map((session) => [session, "-d", asOperand(dirname(file))]));
  const subjects = sessions.length > 0 ? sessions : files.map((file) => [asOperand(file)]);
  return subjects.map((words) => shellCommand("proofmill", "trace", "isabelle", ...words, "--out", TRACES));
}

/** It runs in another folder, so its paths are absolute. Agda seeks the module `A.B` as `A/B.agda` below a folder that `-i` names. */
function agdaCommand(file: string): string {
  const module = /^[ \t]*module\s+(\S+)/m.exec(firstText(file))?.[1] ?? "";
  const root = resolve(join(file, ...module.split(".").map(() => "..")));
  return shellCommand(
    "stack",
    "exec",
    "--",
    "Agda2Dedukti-exe",
    "--dk",
    `--outDir=${resolve(AGDA_EXPORT)}/`,
    "-i",
    root,
    resolve(file),
  );
}

/** The syntax of `_CoqProject` and `_RocqProject`: the options and files of a command line of `coq_makefile`, as words. */

import { extname } from "node:path";
import { isLogicalName } from "./load-path.ts";
import { faultAt, quoted } from "./project.ts";

export interface Word {
  readonly text: string;
  readonly line: number;
}

export interface WrittenBinding {
  readonly folder: Word;
  readonly name: string;
  readonly recursive: boolean;
}

/** What a project file says that bears on finding its libraries. Paths are as written. */
export interface ProjectFile {
  /** In the order in which the generated makefile gives them to Coq: those within `-arg`, then each `-Q`, then each `-R`. */
  readonly bindings: readonly WrittenBinding[];
  readonly pluginFolders: readonly Word[];
  /** The `.v` files and the folders that it lists. */
  readonly listed: readonly Word[];
  /** From its lines `NAME = value`. */
  readonly variables: ReadonlyMap<string, string>;
}

/** A quote opens a string only at the start of a word, and has no escapes. A `#` starts a comment anywhere outside a string. */
const LEXEME = /[ \t\r\n]+|#[^\n]*|"(?<string>[^"]*)(?<closed>"?)|(?<bare>[^ \t\r\n#]+)/g;

export function wordsOf(file: string, text: string): Word[] {
  const words: Word[] = [];
  let line = 1;
  for (const match of text.matchAll(LEXEME)) {
    const { string, closed, bare } = match.groups!;
    if (closed === "") throw faultAt(file, line, "the string that starts here has no closing quote");
    const word = string ?? bare;
    if (word !== undefined) words.push({ text: word, line });
    line += match[0].split("\n").length - 1;
  }
  return words;
}

/** The text of one `-arg` is split at spaces, but for those between single quotes. */
function argumentsIn({ text, line }: Word): Word[] {
  return (text.match(/(?:'[^']*'?|[^' ])+/g) ?? []).map((part) => ({ text: part.replaceAll("'", ""), line }));
}

/** What each option takes. */
const OPERANDS = new Map([
  ["-Q", ["a folder", "a logical name"]],
  ["-R", ["a folder", "a logical name"]],
  ["-I", ["a folder"]],
  ["-arg", ["an option for Coq"]],
  ["-docroot", ["a folder"]],
  ["-native-compiler", ["yes, no or ondemand"]],
  ["-generate-meta-for-package", ["the name of a package"]],
]);

const PLUGIN_SOURCE = /\.(ml|mli|mlg|mllib|mlpack)$|(^|\/)META\.[^/]*$/;

export function parseProjectFile(file: string, text: string): ProjectFile {
  const words = wordsOf(file, text);
  const options: Word[][] = [];
  const listed: Word[] = [];
  const variables = new Map<string, string>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    if (OPERANDS.has(word.text)) {
      options.push(optionAt(file, words, at));
      at += options.at(-1)!.length - 1;
    } else if (words[at + 1]?.text === "=") {
      if (at + 2 >= words.length) throw faultAt(file, word.line, `the variable ${quoted(word.text)} has no value`);
      variables.set(word.text, words[at + 2]!.text);
      at += 2;
    } else if (word.text.startsWith("-")) {
      const advice = `a project file takes ${[...OPERANDS.keys()].join(", ")}; write an option for Coq itself after -arg`;
      throw faultAt(file, word.line, `unknown option ${quoted(word.text)}: ${advice}`);
    } else if (PLUGIN_SOURCE.test(word.text)) continue;
    else if ([".v", ""].includes(extname(word.text)) && word.text !== "") listed.push(word);
    else throw faultAt(file, word.line, `${quoted(word.text)} is neither an option, a source file nor a folder`);
  }

  const named = (name: string): Word[][] => options.filter(([option]) => option!.text === name);
  const passedOn = pathOptionsAmong(
    file,
    named("-arg").flatMap(([, operand]) => argumentsIn(operand!)),
  );
  const paths = [...passedOn, ...named("-I"), ...named("-Q"), ...named("-R")];
  return {
    bindings: paths.filter(([option]) => option!.text !== "-I").map((option) => bindingOf(file, option)),
    pluginFolders: paths.filter(([option]) => option!.text === "-I").map(([, folder]) => folder!),
    listed,
    variables,
  };
}

/** The option at a position, with its operands. */
function optionAt(file: string, words: readonly Word[], at: number): Word[] {
  const { text, line } = words[at]!;
  const operands = OPERANDS.get(text)!;
  if (at + operands.length >= words.length) throw faultAt(file, line, `${text} takes ${operands.join(" and ")}`);
  return words.slice(at, at + operands.length + 1);
}

function pathOptionsAmong(file: string, words: readonly Word[]): Word[][] {
  return words.flatMap(({ text }, at) => (["-Q", "-R", "-I"].includes(text) ? [optionAt(file, words, at)] : []));
}

function bindingOf(file: string, [option, folder, written]: readonly Word[]): WrittenBinding {
  // The makefile hands the name to a shell, for which '' is the empty word.
  const name = written!.text === "''" ? "" : written!.text;
  if (name !== "" && !isLogicalName(name))
    throw faultAt(
      file,
      option!.line,
      `${option!.text} takes a folder and a logical name, and ${quoted(name)} is no logical name`,
    );
  return { folder: folder!, name, recursive: option!.text === "-R" };
}

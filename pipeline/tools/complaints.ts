/** Reads what a target's tool has printed, and finds the declaration that each of its errors is about. */

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Judge } from "../../exporters/judge.ts";
import { statOf } from "../files/file-system.ts";

export interface Complaint {
  readonly message: string;
  /** In the package. It is empty if the tool has named none. */
  readonly file: string;
  readonly line: number;
  /** The URI in the source, if it can be told. */
  readonly declaration: string | undefined;
}

const LONGEST_MESSAGE = 600;

export function generalComplaint(message: string): Complaint {
  return { message, file: "", line: 1, declaration: undefined };
}

/** Those in the output of a tool that has failed in `folder`. There is at least one. */
export function complaintsIn(output: string, judge: Judge, folder: string): Complaint[] {
  const text = stripVTControlCharacters(output)
    .replace(/^make.*\n/gm, "")
    .replaceAll(`${folder}/`, "");
  const brief = (part: string): string =>
    `${judge.name} rejects it: ${part.trim().replace(/\s+/g, " ").slice(0, LONGEST_MESSAGE)}`;
  const places = [...text.matchAll(judge.place)];
  if (places.length === 0) return [generalComplaint(brief(text))];
  const starts = places.map(({ index }) => text.lastIndexOf("\n", index) + 1);
  return places.map((place, index) => {
    const file = basename(place[1]!);
    const line = Number(place[2]);
    const message = brief(text.slice(starts[index], starts[index + 1]));
    return { message, file, line, declaration: declarationAt(judge, folder, file, line) };
  });
}

const unquoted = (name: string): string => name.replace(/\{\||\|\}/g, "");

/** A command that has no row in `names.tsv` serves a later one, and a rule belongs to its head. */
function declarationAt({ commandStart, keywords }: Judge, folder: string, file: string, line: number): string | undefined {
  if (statOf(join(folder, file)) === undefined) return undefined;
  const uris = urisIn(folder, file.replace(/(-public)?\.\w+$/, ""));
  const lines = readFileSync(join(folder, file), "utf8").split("\n");
  const start = lines.findLastIndex((text, index) => index < line && commandStart.test(text));
  for (const command of lines.slice(Math.max(0, start)).filter((text) => commandStart.test(text))) {
    const head = command.slice(0, 2000).replace(/^\[.*?\]/, "");
    const words = head.match(/\{\|.*?\|\}|[^\s():]+/g) ?? [];
    const name = words.map(unquoted).find((word) => !keywords.includes(word));
    if (name !== undefined && uris.has(name)) return uris.get(name);
  }
  return undefined;
}

/** The source URI of each name that a module of the package declares. */
function urisIn(folder: string, module: string): Map<string, string> {
  const uris = new Map<string, string>();
  for (const row of readFileSync(join(folder, "names.tsv"), "utf8").split("\n")) {
    const [uri = "", quoted = ""] = row.split("\t");
    const name = unquoted(quoted);
    // The root of a package may be called as the module is.
    for (let at = `.${name}`.indexOf(`.${module}.`); at >= 0; at = `.${name}`.indexOf(`.${module}.`, at + 1))
      uris.set(name.slice(at + module.length + 1), uri);
  }
  return uris;
}

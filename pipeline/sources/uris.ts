/** The URIs of the modules whose files state none. */

import { dirname, relative, sep } from "node:path";
import { compareText, type ModuleUri, moduleUri } from "../../graph/uri.ts";
import type { Source } from "./source.ts";

/** A module's URI is its name in the package's namespace. Where names clash, the folders that tell them apart are added. */
export function assignUris(sources: readonly Source[], namespace: string): Map<Source, ModuleUri> {
  const homonyms = new Map<string, Source[]>();
  for (const source of sources) homonyms.set(source.name, [...(homonyms.get(source.name) ?? []), source]);
  const uris = new Map<Source, ModuleUri>();
  for (const [name, group] of homonyms) {
    let common = dirname(group[0]!.identity);
    while (group.some(({ identity }) => relative(common, identity).split(sep)[0] === "..")) common = dirname(common);
    for (const source of group.sort((left, right) => compareText(left.identity, right.identity))) {
      const alone = group.every((other) => other === source || dirname(other.identity) !== dirname(source.identity));
      const steps = relative(common, alone ? dirname(source.identity) : source.identity)
        .split(sep)
        .filter(Boolean);
      uris.set(source, moduleUri([namespace, ...steps.map((step) => step.replace(/[^\w.-]/gu, asciiEscape))].join("/"), name));
    }
  }
  return uris;
}

/** A namespace must be ASCII, and MMT takes its steps for folders as they are. */
function asciiEscape(character: string): string {
  return `~${character.codePointAt(0)!.toString(16)}~`;
}

/** Where things lie in an MMT archive, and the XML around them. */
import { type ModuleUri, namespaceOf } from "../../graph/uri.ts";

const FILE_NAME_ESCAPES: Readonly<Record<string, string>> = {
  " ": "$sp",
  "/": "$sl",
  "?": "$qm",
  "<": "$le",
  ">": "$gr",
  "\\": "$bs",
  ":": "$co",
  "*": "$st",
  "|": "$pi",
  '"': "$qu",
  "^": "$ca",
  "'": "$pr",
};

/** MMT finds a module at a path computed from its URI: `scheme..authority`, the namespace's path, and the escaped name. */
export function contentPath(uri: ModuleUri): string {
  const [, scheme, authority, path] = /^([^:]*):(?:\/\/([^/]*))?\/?(.*)$/.exec(namespaceOf(uri))!;
  const name = uri.slice(uri.indexOf("?") + 1).replace(/[A-Z]|[^!-~]|[/?<>\\:*|"^']/g, (unit) => {
    return FILE_NAME_ESCAPES[unit] ?? (/[A-Z]/.test(unit) ? `$${unit}` : `$${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  });
  return ["content", `${scheme}..${authority === undefined ? "-" : authority || "EMPTY"}`, path, `${name}.omdoc.xz`]
    .filter(Boolean)
    .join("/");
}

/** Text as the value of an attribute. */
export function attribute(text: string): string {
  return `"${text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

export const XML_HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n';
export const CONTENT_START = `${XML_HEADER}<omdoc xmlns="http://omdoc.org/ns" xmlns:om="http://www.openmath.org/OpenMath">\n`;

export function narrationBase(packageName: string): string {
  return `proofmill://narration/${packageName}`;
}

export function narration(packageName: string, document: string, modules: readonly ModuleUri[]): string {
  const references = modules.map((uri) => `<mref name=${attribute(`[${uri}]`)} target=${attribute(uri)}/>\n`).join("");
  return `${XML_HEADER}<omdoc base=${attribute(`${narrationBase(packageName)}/${document}.omdoc`)}>\n${references}</omdoc>\n`;
}

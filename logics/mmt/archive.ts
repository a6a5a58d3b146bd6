/** Where things lie in an MMT archive, and how text is put into its XML. Both the importer and the exporter follow it. */
import { type ModuleUri, namespaceOf } from "../../graph/uri.ts";

export const MANIFEST = "META-INF/MANIFEST.MF";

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

function escapeUnit(unit: string): string {
  return FILE_NAME_ESCAPES[unit] ?? (/[A-Z]/.test(unit) ? `$${unit}` : `$${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A path from a URI, with the steps escaped that would lead out of their folder. */
export function confined(path: string): string {
  const steps = path.split("/").filter(Boolean);
  return steps.map((step) => step.replace(/^\.(?=\.?$)|[\\\p{Cc}]/gu, escapeUnit)).join("/");
}

/**
 * MMT finds a module at a path computed from its URI: `scheme..authority`, the namespace's path, and the escaped name. This is that
 * path below `content/` and `relational/`, without an extension. `noAuthority` is what stands for an absent authority.
 */
export function modulePath(uri: ModuleUri, noAuthority = "-"): string {
  const [, scheme = "", authority, path] = /^(?:([^:/]*):)?(?:\/\/([^/]*))?(.*)$/s.exec(namespaceOf(uri))!;
  const name = uri.slice(uri.indexOf("?") + 1).replace(/[A-Z]|[^!-~]|[/?<>\\:*|"^']/g, escapeUnit);
  return `${confined(`${scheme}..${authority === undefined ? noAuthority : authority || "EMPTY"}/${path}`)}/${name}`;
}

function reference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

/** Text as the value of an attribute. */
export function attribute(text: string): string {
  return `"${text.replace(/[&<>"\t\n\r]/g, reference)}"`;
}

/** Text as the content of an element. */
export function content(text: string): string {
  return text.replace(/[&<>\r]/g, reference);
}

/** What a narration document says of a module that it holds. */
export function moduleReference(uri: ModuleUri): string {
  return `<mref name=${attribute(`[${uri}]`)} target=${attribute(uri)}/>`;
}

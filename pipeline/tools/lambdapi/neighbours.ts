/** Lambdapi packages that lie side by side and are not installed: what their modules are called, and which requires which. */

import { join } from "node:path";
import { manifest } from "../../../importers/lambdapi/manifest.ts";
import { partOf } from "../../files/file-part.ts";
import { packageAt } from "../../sources/packages.ts";

export const { usualTarget } = manifest;

/** The module path that the package's `lambdapi.pkg` gives it. */
export const rootOf = (folder: string): string | undefined => packageAt(folder, manifest)?.root;

/** The names that a folder's files mention in their `require` commands, which stand near the start. */
export function requiredIn(folder: string, files: Iterable<string>): string[] {
  return [...files]
    .filter((name) => name.endsWith(manifest.extension))
    .flatMap((name) => partOf(join(folder, name), 1 << 16).match(/\brequire\s[^;]*/g) ?? [])
    .flatMap((command) => command.split(/\s+/));
}

/** The files of a format that spreads one module over a folder. They are many and small, so each is read whole, and at once. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { InputError } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { Files, ImporterManifest } from "../../importers/importer.ts";
import type { Hash } from "../../stores/store.ts";
import { asUtf8 } from "./source-bytes.ts";

const LARGEST_FILE = 2 ** 30;

function bytesAt(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|EISDIR|ENAMETOOLONG)$/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new InputError(`the file cannot be read: ${(error as Error).message}`);
  }
}

export function filesUnder(root: string): Files {
  const listings = new Map<string, string[]>();
  const list = (folder: string): string[] => {
    if (!listings.has(folder)) {
      let names: string[] = [];
      try {
        const entries = readdirSync(join(root, folder), { withFileTypes: true }).filter(({ name }) => !name.startsWith("."));
        names = entries.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).sort(compareText);
      } catch {}
      listings.set(folder, names);
    }
    return listings.get(folder)!;
  };
  const sets = new Map<string, ReadonlySet<string>>();
  const content = (path: string): Buffer | undefined => {
    const start = path.lastIndexOf("/") + 1;
    const folder = path.slice(0, start);
    const name = path.slice(start);
    if (path.split("/").includes("..")) return undefined;
    if (!sets.has(folder)) sets.set(folder, new Set(list(folder)));
    if (sets.get(folder)!.has(name)) return bytesAt(join(root, path));
    const packed = sets.get(folder)!.has(`${name}.gz`) ? bytesAt(join(root, `${path}.gz`)) : undefined;
    try {
      return packed && gunzipSync(packed, { maxOutputLength: LARGEST_FILE });
    } catch (error) {
      throw new InputError(`the file cannot be unpacked as gzip: ${(error as Error).message}`);
    }
  };
  return {
    list,
    text(path) {
      try {
        return content(path)?.toString();
      } catch {
        return undefined;
      }
    },
    read(path, use) {
      let rest = content(path);
      if (rest === undefined) return false;
      use(
        asUtf8((buffer, offset) => {
          const count = rest!.copy(buffer, offset);
          rest = rest!.subarray(count);
          return count;
        }),
      );
      return true;
    },
  };
}

/** Hashes the folder that belongs to the file `path`: the names in it, and the bytes of the files that the importer reads. */
export function hashTree(root: string, path: string, { extension, archives }: ImporterManifest): Hash {
  const { reads } = archives!.tree!;
  const files = filesUnder(root);
  const hash = createHash("sha256");
  const visit = (folder: string): void => {
    for (const name of files.list(folder)) {
      if (!name.endsWith("/") && !reads(name)) continue;
      const bytes = name.endsWith("/") ? undefined : bytesAt(join(root, folder, name));
      hash.update(`${folder}${name}\0${bytes?.length}\0`).update(bytes ?? "");
      if (name.endsWith("/")) visit(folder + name);
    }
  };
  visit(`${path.slice(0, -extension.length)}/`);
  return hash.digest("hex");
}

/**
 * What the URIs of the XML export mean. `cic:/Coq/Init/Wf/Acc.ind` says neither where the file ends and its modules begin, nor what the
 * types and constructors of the block are called. The index of the whole export does.
 */
import type { ModuleUri } from "../../graph/uri.ts";
import { coqModule } from "../../logics/cic/declarations.ts";
import type { Files } from "../importer.ts";

export const THEORY_FILE = ".theory.xml";

/** One line of JSON for each library, and for each block of inductive types: its path, and the names of each type and its constructors. */
export function indexOf(files: Files, folder = ""): string {
  const lines = files.list(folder).map((name) => {
    const path = folder + name.replace(/\.gz$/, "");
    if (name.endsWith("/")) return indexOf(files, path);
    if (path.endsWith(THEORY_FILE)) return `${JSON.stringify([path.slice(0, -THEORY_FILE.length)])}\n`;
    if (!path.endsWith(".ind.xml")) return "";
    const types = (files.text(path) ?? "").split("<InductiveType").slice(1);
    const names = types.map((type) =>
      [...`<Constructor${type}`.matchAll(/<Constructor[^>]*?\sname="([^"]*)"/g)].map(([, found]) => found),
    );
    return `${JSON.stringify([path.slice(0, -".xml".length), names])}\n`;
  });
  return lines.join("");
}

/** How many of the last `steps` of a theory file's path make up its logical name. `above(count)` is the folder that many steps up. */
export function depthOf(steps: readonly string[], above: (count: number) => Files): number {
  const name = steps.at(-1)!;
  const text = above(1).text(name + THEORY_FILE) ?? "";
  const counts = steps.map((_, index) => steps.length - index);
  const logical = /^F(\S+)/m.exec(above(1).text(`${name}.glob`) ?? "")?.[1];
  const required = [...text.matchAll(/<ht:REQUIRE uri="cic:\/([^"]*)"/g)].map(([, path]) => path!);
  return (
    counts.find(
      (count) => text.includes(`uri="cic:/${steps.slice(-count).join("/")}/`) || logical === steps.slice(-count).join("."),
    ) ??
    counts.findLast((count) => required.some((path) => above(count).text(path + THEORY_FILE) !== undefined)) ??
    1
  );
}

interface Index {
  readonly libraries: ReadonlySet<string>;
  readonly blocks: ReadonlyMap<string, readonly (readonly string[])[]>;
}

/** The index that was read last. Every library of a run has the same. */
let latest: readonly [string, Index] | undefined;

function parsed(text: string): Index {
  if (latest?.[0] !== text) {
    const entries = text
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line) as [string, string[][]?]);
    const blocks = new Map(entries.flatMap(([path, names]) => (names === undefined ? [] : [[path, names] as const])));
    latest = [text, { libraries: new Set(entries.flatMap(([path, names]) => (names === undefined ? [path] : []))), blocks }];
  }
  return latest[1];
}

export class XmlNames {
  /** Libraries that are required, and may be missing from the export. */
  readonly required = new Set<string>();
  private readonly index: Index;

  constructor(index: string) {
    this.index = parsed(index);
  }

  /** The path of what a URI names. Inside the folder `M.impl`, `M` means that folder. */
  pathOf(uri: string, within: string): string {
    let path = uri.replace(/^cic:\/+/, "");
    for (const { index } of within.matchAll(/\.impl(?=\/)/g)) {
      const sealed = within.slice(0, index);
      if (`${path}/`.startsWith(`${sealed}/`)) path = `${sealed}.impl${path.slice(sealed.length)}`;
    }
    return path;
  }

  /** A path in a library that the export lacks is taken for that of a file. */
  module(path: string): ModuleUri {
    const steps = path.split("/");
    const isLibrary = (_: string, at: number): boolean =>
      [this.index.libraries, this.required].some((known) => known.has(steps.slice(0, at + 1).join("/")));
    const end = steps.findLastIndex(isLibrary) + 1 || steps.length;
    return coqModule(steps.slice(0, end), steps.slice(end));
  }

  /** The module and the name of an object. For a block, it is the name of one of its types, or of a constructor, which count from 1. */
  object(path: string, type = 0, constructorNumber = 0): [ModuleUri, string] {
    const slash = path.lastIndexOf("/");
    const stem = path.slice(slash + 1).replace(/\.(con|ind|var)$/, "");
    const invented = type === 0 && constructorNumber === 0 ? stem : `${stem}.${type}.${constructorNumber}`;
    return [this.module(path.slice(0, Math.max(0, slash))), this.index.blocks.get(path)?.[type]?.[constructorNumber] ?? invented];
  }
}

/** The modules of data/preludes, for stages that read them. */

import { readFileSync } from "node:fs";
import type { Theory } from "../../graph/theory.ts";
import { isRelative, moduleNameOf } from "../../graph/uri.ts";
import type { Importer } from "../../importers/importer.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { preludeUri } from "../../translators/stage.ts";
import { dataPath } from "../files/data.ts";
import { bytesSource } from "../files/source-bytes.ts";
import { PRELUDE_IMPORTER } from "../registry.ts";

const read = new Map<string, Theory>();

export function preludePath(name: string): string {
  return dataPath(`preludes/${name}${PRELUDE_IMPORTER.extension}`);
}

/** Gives the function with which a stage reads a prelude by its name. */
export async function preludeReader(): Promise<(name: string) => Theory> {
  const importer = await PRELUDE_IMPORTER.load();
  return (name) => preludeNamed(importer, name);
}

function preludeNamed(importer: Importer, name: string): Theory {
  if (!read.has(name)) {
    const source = bytesSource(readFileSync(preludePath(name)));
    const [imported] = importer.read!(source, name, {});
    // Decoding is what binds the relative URIs that the importer has given the module and those that it requires.
    const { statements, proofs } = encodeTheory(imported!.theory);
    const theory = decodeTheory(statements, proofs, (module) => (isRelative(module) ? preludeUri(moduleNameOf(module)) : module));
    read.set(name, theory);
  }
  return read.get(name)!;
}

/** The modules of data/preludes, for stages that read them. */

import { readFileSync } from "node:fs";
import type { Theory } from "../../graph/theory.ts";
import { isRelative } from "../../graph/uri.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { preludeUri } from "../../translators/stage.ts";
import { dataPath } from "../files/data.ts";
import { bytesSource } from "../files/source-bytes.ts";
import { PRELUDE_IMPORTER } from "../registry.ts";

const read = new Map<string, Theory>();

export function preludePath(name: string): string {
  return dataPath(`preludes/${name}${PRELUDE_IMPORTER.extension}`);
}

export function preludeNamed(name: string): Theory {
  if (!read.has(name)) {
    const source = bytesSource(readFileSync(preludePath(name)));
    const [imported] = PRELUDE_IMPORTER.read!(source, name, { standard: false, narrowNames: false });
    // Decoding is what binds the relative URI that the importer has given the module.
    const { statements, proofs } = encodeTheory(imported!.theory);
    const theory = decodeTheory(statements, proofs, (module) => (isRelative(module) ? preludeUri(name) : module));
    read.set(name, theory);
  }
  return read.get(name)!;
}

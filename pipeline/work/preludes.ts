/** The modules of data/preludes, for stages that read them. */
import { readFileSync } from "node:fs";
import type { Theory } from "../../graph/theory.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { preludeUri } from "../../translators/stage.ts";
import { bytesSource } from "../files/source-bytes.ts";
import { importerNamed } from "../registry.ts";

const read = new Map<string, Theory>();

export function preludeNamed(name: string): Theory {
  if (!read.has(name)) {
    const source = bytesSource(readFileSync(new URL(`../../../data/preludes/${name}.dk`, import.meta.url)));
    const { statements, proofs } = encodeTheory(
      importerNamed("dedukti").read!(source, name, { standard: false, narrowNames: false })[0]!.theory,
    );
    read.set(
      name,
      decodeTheory(statements, proofs, (module) => (module.startsWith("?") ? preludeUri(name) : module)),
    );
  }
  return read.get(name)!;
}

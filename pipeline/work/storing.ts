/** Turns a theory into the blobs that the store keeps of it. */
import { outlineOf } from "../../graph/outline.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { includesOf } from "../../graph/theory.ts";
import type { Imported } from "../../importers/importer.ts";
import { encodeTheory } from "../../stores/codec.ts";
import { encodeOutline } from "../../stores/outline-codec.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import type { ImportResult } from "./tasks.ts";

/** Encodes a theory into `blobs`. */
export function stored(
  { theory, sourceMap, findings, incomplete, wants }: Omit<Imported, "sites">,
  blobs: Map<Hash, Uint8Array>,
): ImportResult {
  const add = (bytes: Uint8Array): Hash => {
    const hash = hashOf(bytes);
    blobs.set(hash, bytes);
    return hash;
  };
  const { statements, proofs } = encodeTheory(theory);
  const outline = encodeOutline(outlineOf(theory, sourceMap));
  const hashes = { statements: add(statements), proofs: add(proofs), outline: add(outline) };
  const { line, column } = sourceMap.declarations[headerPosition(theory)] ?? { line: 1, column: 1 };
  return {
    uri: theory.uri,
    place: { line, column },
    meta: theory.meta,
    ...hashes,
    requires: includesOf(theory),
    ...(wants && { wants }),
    findings,
    ...(incomplete && { incomplete }),
  };
}

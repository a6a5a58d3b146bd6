/** The identity of this build of proofmill. */

import { readdirSync, readFileSync } from "node:fs";
import type { Hash } from "../../stores/store.ts";
import { hashOf } from "../../stores/store.ts";

let build: Hash | undefined;

/** The hash of the product's own code, data and manifest. No result outlives the code that gave it. */
export function buildHash(): Hash {
  const root = new URL("../../", import.meta.url);
  build ??= hashOf(
    [
      ...readdirSync(root, { recursive: true, encoding: "utf8" })
        .filter((path) => path.endsWith(".js"))
        .sort(),
      ...["preludes", "site"].flatMap((folder) =>
        readdirSync(new URL(`../data/${folder}`, root))
          .sort()
          .map((name) => `../data/${folder}/${name}`),
      ),
      "../package.json",
    ]
      .map((path) => hashOf(readFileSync(new URL(path, root))))
      .join(""),
  );
  return build;
}

/** `proofmill diff`: finds the two runs. */
import { join } from "node:path";
import { isStore } from "../../stores/format.ts";
import { Store } from "../../stores/store.ts";
import { statOf } from "../files/file-system.ts";
import { DEFAULT_CONFIG, DEFAULT_STORE, type DiffOptions, UsageError } from "../options.ts";
import type { Change } from "./comparison.ts";
import { readConfig } from "./config.ts";
import { changesBetween, HISTORY, MANIFEST, type Manifest, type Run, readManifest } from "./manifest.ts";

function runAt(path: string): Run {
  const file = statOf(path)?.isDirectory() ? join(path, MANIFEST) : path;
  const manifest = readManifest(file);
  if (manifest === undefined)
    throw new UsageError(`${file}: there is no such file. Name the output folder of "proofmill run", or its manifest`);
  return { manifest, file };
}

export async function diffRuns({ before, after, store: given }: DiffOptions): Promise<Change[]> {
  const directory = given ?? (statOf(DEFAULT_CONFIG) === undefined ? DEFAULT_STORE : readConfig().store);
  const store = after !== undefined && !isStore(directory) ? undefined : await Store.open(directory, "refuse");
  try {
    const recent = (back: number): Run => {
      const manifest = store!.record<{ runs: Manifest[] }>(HISTORY)?.runs.at(-back);
      if (manifest === undefined)
        throw new UsageError(`the store ${directory} has seen fewer than ${back} runs; name the runs to compare`);
      return { manifest };
    };
    return changesBetween(
      before === undefined ? recent(2) : runAt(before),
      after === undefined ? recent(1) : runAt(after),
      store,
    );
  } finally {
    await store?.close();
  }
}

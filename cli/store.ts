/** `proofmill store` */
import type { Command } from "commander";
import { collectGarbage, storeInfo, verifyStore } from "../pipeline/api.ts";
import { storeFlag, wholeNumber } from "./flags.ts";

export function addStore(program: Command): void {
  const store = program.command("store").description("look at the store, or tidy it");
  storeFlag(store.command("info").description("print the store's format version, size and contents"))
    .option("--json", "print them as JSON")
    .action(async (flags: { store: string; json?: boolean }) => {
      const info = await storeInfo(flags);
      const { version, bytes, modules, units, blobs } = info;
      const rows = {
        store: flags.store,
        "format version": version,
        size: `${(bytes / 1e6).toFixed(1)} MB`,
        modules,
        units,
        blobs,
      };
      const text = Object.entries(rows).map(([label, value]) => `${label}: ${value}\n`);
      process.stdout.write(flags.json ? `${JSON.stringify(info)}\n` : text.join(""));
    });
  storeFlag(
    store.command("verify").description("check every entry against its hash; exit with 1 if the store is damaged"),
  ).action(async (flags: { store: string }) => {
    const faults = await verifyStore(flags);
    for (const fault of faults) process.stderr.write(`proofmill: error: the store ${flags.store} is damaged: ${fault}\n`);
    if (faults.length === 0) process.stdout.write(`the store ${flags.store} is sound\n`);
    else process.exitCode = 1;
  });
  storeFlag(store.command("gc").description("remove what no recent job needs, and shrink the file"))
    .option("--keep-days <n>", "keep the units of the last run of each job of so many days (default: 30)", wholeNumber)
    .action(async (flags: { store: string; keepDays?: number }) => {
      const [before, after] = Object.values(await collectGarbage(flags)).map((bytes: number) => (bytes / 1e6).toFixed(1));
      process.stdout.write(`the store ${flags.store} had ${before} MB, and has ${after} MB\n`);
    });
}

/** What `diff` knows of a package: each declaration with its hashes, its outcome, and what it mentions. */

import { gunzipSync, gzipSync } from "node:zlib";
import { symbolUri } from "../../graph/names.ts";
import { hashOf } from "../../stores/store.ts";
import type { RunLedger } from "../ledger/reporting.ts";
import { outcomeOf } from "../ledger/reporting.ts";
import { digestModules } from "../library/digesting.ts";
import type { Outcome } from "../library/verdicts.ts";
import type { Level } from "../steps/levels.ts";

export const LISTING = "declarations.jsonl.gz";

/** One declaration of a listing. It mentions an earlier row by its number, and any other declaration by its URI. */
export type Row = readonly [
  uri: string,
  /** `part` for a declaration that the report does not count, since it is only a part of another. */
  outcome: Outcome | "part",
  /** The hashes of its statement and of its proof. */
  statement: string,
  proof: string,
  /** Whether others may look into the proof. */
  isTransparent: boolean,
  /** How many of the first mentions are in the statement. The others are in the proof. */
  stated: number,
  mentions: readonly (number | string)[],
];

export async function listingOf({ checking, verdicts }: Level, ledger: RunLedger): Promise<Buffer> {
  const { library, selected } = verdicts;
  const digests = await digestModules(checking.scheduler, checking.modules);
  const numbers = new Int32Array(library.size).fill(-1);
  let count = 0;
  const members = checking.modules.map((module) => {
    const { entries, offset, targets, symbols, record } = module;
    const lines = entries.flatMap(({ kind, name, uses, marks }, position) => {
      const id = offset + position;
      if (selected[id] === 0 || (kind !== "constant" && !library.isCounted(id))) return [];
      const [statement, proof, stated] = digests.get(module)![position]!;
      const mentions = uses.map((use) => {
        const { module: home, name: own } = symbols[use]!;
        return (numbers[targets[use]!] ?? -1) >= 0 ? numbers[targets[use]!]! : symbolUri(record.bindings[home] ?? home, own);
      });
      numbers[id] = count++;
      // A rule without a name is known by its head symbol and its content, since its line changes with any edit above it.
      const identity = (): string =>
        `rule@${symbols[uses[0]!]?.name}@${hashOf(statement + uses.map((use) => symbols[use]!.name)).slice(0, 8)}`;
      const uri = kind === "rule" && name === "" ? symbolUri(record.uri, identity()) : library.uriOf(id);
      const row: Row = [
        uri,
        library.isCounted(id) ? outcomeOf(ledger, id) : "part",
        statement,
        proof,
        !marks.includes("opaque"),
        stated,
        mentions,
      ];
      return `${JSON.stringify(row)}\n`;
    });
    // Each module is packed by itself, and gzip reads the joined members as one file.
    return gzipSync(lines.join(""), { level: 1 });
  });
  return Buffer.concat([gzipSync(""), ...members]);
}

export function rowsOf(listing: Uint8Array): Row[] {
  const bytes = gunzipSync(listing);
  const rows: Row[] = [];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start))
    rows.push(JSON.parse(bytes.toString("utf8", start, end)));
  return rows;
}

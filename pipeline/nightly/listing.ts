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

/** A row comes after those that it mentions by number. What is not in the listing is mentioned by its URI. */
export type Row = readonly [
  uri: string,
  /** `part` for one that the report does not count. */
  outcome: Outcome | "part",
  statement: string,
  proof: string,
  /** Whether others may look into the proof. */
  isTransparent: boolean,
  /** How many of the mentions the statement has. */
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
      // The line of a rule says nothing about which it is.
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
    return gzipSync(lines.join(""), { level: 1 });
  });
  return Buffer.concat([gzipSync(""), ...members]);
}

export function rowsOf(listing: Uint8Array): Row[] {
  const [bytes, rows] = [gunzipSync(listing), [] as Row[]];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start))
    rows.push(JSON.parse(bytes.toString("utf8", start, end)));
  return rows;
}

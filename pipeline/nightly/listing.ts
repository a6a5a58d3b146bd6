/** What `diff` knows of a package: each declaration with its hashes, its outcome, and what it mentions. */

import { gunzipSync, gzipSync } from "node:zlib";
import { symbolUri } from "../../graph/names.ts";
import { compareText } from "../../graph/uri.ts";
import { hashOf } from "../../stores/store.ts";
import type { RunLedger, Scope } from "../ledger/reporting.ts";
import { outcomeOf } from "../ledger/reporting.ts";
import { digestModules } from "../library/digesting.ts";
import type { DeclarationId, Module } from "../library/module.ts";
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
  const modules = ledger.scope === undefined ? checking.modules : inOwnOrder(checking.modules, ledger.scope);
  const digests = await digestModules(checking.scheduler, modules);
  const numbers = new Map<DeclarationId, number>();
  const members = modules.map((module) => {
    const { entries, offset, targets, symbols, record } = module;
    const lines = entries.flatMap(({ kind, name, uses, marks }, position) => {
      const id = offset + position;
      if (selected[id] === 0 || (kind !== "constant" && !library.isCounted(id))) return [];
      const [statement, proof, stated] = digests.get(module)![position]!;
      const mentions = uses.map((use) => {
        const { module: home, name: own } = symbols[use]!;
        const target = targets[use]!;
        const isForeign = target >= 0 && ledger.scope?.counts(library.moduleOf(target).record) === false;
        return numbers.get(target) ?? (isForeign ? library.uriOf(target) : symbolUri(record.bindings[home] ?? home, own));
      });
      numbers.set(id, numbers.size);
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

/** Those of `modules` that a linked package counts, in a dependency order that no later package has a say in. */
function inOwnOrder(modules: readonly Module[], { counts }: Scope): Module[] {
  const depths = new Map<Module, number>();
  for (const module of modules)
    depths.set(module, Math.max(0, ...[...module.includes.values()].map((included) => (depths.get(included) ?? 0) + 1)));
  return modules
    .filter(({ record }) => counts(record))
    .sort((left, right) => depths.get(left)! - depths.get(right)! || compareText(left.record.uri, right.record.uri));
}

/** The rows of one package, or of several that are linked. */
export interface Listing {
  readonly rows: readonly Row[];
  readonly isJoined: boolean;
  packageAt(row: number): string;
}

/** Numbers the rows of some packages as one list. A mention of another package's row then is a number too. */
export function joined(parts: readonly (readonly [name: string, rows: readonly Row[]])[]): Listing {
  if (parts.length === 1) return { rows: parts[0]![1], isJoined: false, packageAt: () => parts[0]![0] };
  const numbers = new Map(parts.flatMap(([, rows]) => rows).map(([uri], number) => [uri, number]));
  const rows: Row[] = [];
  const packages: string[] = [];
  for (const [name, own] of parts) {
    const offset = rows.length;
    for (const [uri, outcome, statement, proof, isTransparent, stated, mentions] of own) {
      const renumbered = mentions.map((each) => (typeof each === "number" ? offset + each : (numbers.get(each) ?? each)));
      rows.push([uri, outcome, statement, proof, isTransparent, stated, renumbered]);
      packages.push(name);
    }
  }
  return { rows, isJoined: true, packageAt: (row) => packages[row]! };
}

export function rowsOf(listing: Uint8Array): Row[] {
  const bytes = gunzipSync(listing);
  const rows: Row[] = [];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start))
    rows.push(JSON.parse(bytes.toString("utf8", start, end)));
  return rows;
}

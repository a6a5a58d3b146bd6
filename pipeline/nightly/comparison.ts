/** Two listings compared by declaration, after sections 4 and 5 of "Management of Change in Declarative Languages". */
import { hashOf } from "../../stores/store.ts";
import { GRAVITY } from "../library/verdicts.ts";
import type { Listing, Row } from "./listing.ts";

const CHANGE_KINDS = [
  "newly failing",
  "statement changed",
  "removed",
  "renamed",
  "proof changed",
  "added",
  "no longer failing",
] as const;

export interface Change {
  readonly package: string;
  readonly kind: (typeof CHANGE_KINDS)[number];
  readonly declaration: string;
  /** The earlier URI of a declaration that is renamed. */
  readonly formerly?: string;
  /** What depends on it, directly or not. Nothing depends on an opaque proof. */
  readonly affects: readonly string[];
}

/** With more changes than this, a declaration is listed under only the first that affects it. */
const MOST_TRACED_APART = 200;
/** The same holds where the changes of linked packages could otherwise list more declarations than this between them. */
const MOST_AFFECTED = 2_000_000;

const gravity = ([, outcome]: Row): number => Math.max(0, GRAVITY.indexOf(outcome as "ok"));

export function compare(earlier: Listing, later: Listing): Change[] {
  const before = earlier.rows;
  const after = later.rows;
  const successors = matching(before, after);
  const predecessors = new Map([...successors].map(([old, current]) => [current, old]));
  const oldUsers = new Users(before);
  const users = new Users(after);
  const found = changesOfRows(before, after, successors, predecessors);
  const removed = [...before.keys()].filter((row) => !successors.has(row) && before[row]![1] !== "part");
  const spreading = found.filter(({ spreads }) => spreads).length + removed.length;
  const apart = spreading <= MOST_TRACED_APART && (!later.isJoined || spreading * after.length <= MOST_AFFECTED);
  const changes: Change[] = [
    ...found.map(({ kind, row, spreads }) => ({
      package: later.packageAt(row),
      kind,
      declaration: after[row]![0],
      ...(kind === "renamed" && { formerly: before[predecessors.get(row)!]![0] }),
      affects: spreads ? users.above(row, apart).map((user) => after[user]![0]) : [],
    })),
    ...removed.map((row) => ({
      package: earlier.packageAt(row),
      kind: "removed" as const,
      declaration: before[row]![0],
      affects: oldUsers.above(row, apart).flatMap((user) => after[successors.get(user) ?? -1]?.[0] ?? []),
    })),
  ];
  return changes.sort((left, right) => CHANGE_KINDS.indexOf(left.kind) - CHANGE_KINDS.indexOf(right.kind));
}

interface RowChange {
  readonly kind: Change["kind"];
  readonly row: number;
  /** Whether the change affects the declaration's users. */
  readonly spreads: boolean;
}

/** What has happened to each row of `after`. A change to a part counts as one to the proofs that mention it. */
function changesOfRows(
  before: readonly Row[],
  after: readonly Row[],
  successors: ReadonlyMap<number, number>,
  predecessors: ReadonlyMap<number, number>,
): RowChange[] {
  const found: RowChange[] = [];
  const changedParts = new Set<number>();
  for (const [row, current] of after.entries()) {
    const [uri, outcome, statement, proof, isTransparent, stated, mentions] = current;
    const add = (kind: Change["kind"], spreads: boolean): unknown =>
      outcome === "part" ? changedParts.add(row) : found.push({ kind, row, spreads });
    const old = before[predecessors.get(row) ?? -1];
    if (gravity(current) > (old === undefined ? 0 : gravity(old))) add("newly failing", true);
    if (old === undefined) {
      add("added", false);
      continue;
    }
    const [oldUri, , oldStatement, oldProof, , , oldMentions] = old;
    // Both lists have the URIs of the later run, so that to mention something renamed is no change.
    const named = mentions.map((each) => after[each as number]?.[0] ?? each);
    const wasNamed = oldMentions.map(
      (each) => (after[successors.get(each as number) ?? -1] ?? before[each as number])?.[0] ?? each,
    );
    const agree = (from: number, to?: number): boolean => named.slice(from, to).join() === wasNamed.slice(from, to).join();
    if (uri !== oldUri) add("renamed", true);
    if (statement !== oldStatement || !agree(0, stated)) add("statement changed", true);
    else if (proof !== oldProof || !agree(stated) || mentions.some((each) => changedParts.has(each as number)))
      add("proof changed", isTransparent);
    if (outcome === "ok" && gravity(old) > 0) add("no longer failing", false);
  }
  return found;
}

/** For each old row, the new one: that with its URI, or else the only new one with its content, if no other old one has that. */
function matching(before: readonly Row[], after: readonly Row[]): Map<number, number> {
  const byUri = new Map(after.map(([uri], row) => [uri, row]));
  const successors = new Map(before.flatMap(([uri], row) => (byUri.has(uri) ? [[row, byUri.get(uri)!] as const] : [])));
  const kept = new Set(successors.values());
  /** Groups the unmatched rows by content. A mention of another such row counts by its content, since it may be renamed too. */
  const groups = (rows: readonly Row[], isKept: (row: number) => boolean): Map<string, number[]> => {
    const keys = new Map<number, string>();
    const grouped = new Map<string, number[]>();
    for (const [row, [, outcome, statement, proof, , , mentions]] of rows.entries()) {
      if (isKept(row)) continue;
      const key = hashOf(
        [statement, proof, ...mentions.map((each) => keys.get(each as number) ?? rows[each as number]?.[0] ?? each)].join(),
      );
      keys.set(row, key);
      if (outcome !== "part") grouped.set(key, [...(grouped.get(key) ?? []).slice(0, 1), row]);
    }
    return grouped;
  };
  const gone = groups(before, (row) => successors.has(row));
  const come = groups(after, (row) => kept.has(row));
  for (const [key, rows] of gone)
    if (rows.length === 1 && come.get(key)?.length === 1) successors.set(rows[0]!, come.get(key)![0]!);
  return successors;
}

class Users {
  private readonly rows: readonly Row[];
  private direct: number[][] | undefined;
  private seen = new Set<number>();

  constructor(rows: readonly Row[]) {
    this.rows = rows;
  }

  /** The rows that depend on `start`, directly or not. Unless `afresh`, it leaves out those that an earlier call has given. */
  above(start: number, afresh: boolean): number[] {
    if (this.direct === undefined) {
      this.direct = this.rows.map(() => []);
      for (const [row, each] of this.rows.entries()) for (const used of each[6]) this.direct[used as number]?.push(row);
    }
    if (afresh) this.seen = new Set();
    const found = [start];
    for (const row of found) {
      for (const user of this.direct[row]!) {
        if (!this.seen.has(user)) found.push(user);
        this.seen.add(user);
      }
    }
    return found.slice(1).filter((row) => this.rows[row]![1] !== "part");
  }
}

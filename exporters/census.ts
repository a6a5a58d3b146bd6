/**
 * The check that an exporter postulates nothing unaccounted for. It counts the declarations without a body in the bytes as they are
 * written, so it owes nothing to what the exporter believes that it has written.
 */

import type { Finding } from "../graph/problem.ts";
import type { Theory } from "../graph/theory.ts";
import { isUndefined } from "../graph/theory.ts";
import type { ExportContext, PostulateSyntax } from "./exporter.ts";

/** Of a line that is longer than this, only the start and the end are kept. */
const LONGEST_LINE = 1 << 20;
const KEPT = 1 << 12;

interface Tally {
  count: number;
  /** The last line, which has not ended yet. */
  open: string;
}

export class Census {
  private readonly syntax: PostulateSyntax;
  private readonly tallies = new Map<string, Tally>();

  constructor(syntax: PostulateSyntax) {
    this.syntax = syntax;
  }

  /** Takes the next bytes of a file. The patterns are ASCII, so the bytes need no decoding. */
  read(path: string, chunk: Buffer): void {
    if (!this.syntax.files.test(path)) return;
    const tally = this.tallies.get(path) ?? { count: 0, open: "" };
    this.tallies.set(path, tally);
    const end = chunk.lastIndexOf(10) + 1;
    if (end > 0) {
      tally.count += this.postulatesIn(tally.open + chunk.toString("latin1", 0, end));
      tally.open = "";
    }
    tally.open += chunk.toString("latin1", end);
    if (tally.open.length <= LONGEST_LINE) return;
    const shortened = tally.open.slice(0, KEPT) + tally.open.slice(-KEPT);
    tally.count -= matches(tally.open, this.syntax.bodies) - matches(shortened, this.syntax.bodies);
    tally.open = shortened;
  }

  /** In words, a file that has more postulates than its theory and the exporter's findings account for, if there is one. */
  excess(theory: Theory, context: ExportContext, findings: readonly Finding[] = []): string | undefined {
    const undefinedConstants =
      theory.declarations.filter(isUndefined).length + findings.filter(({ isWritten }) => isWritten).length;
    for (const [path, { count, open }] of this.tallies) {
      const written = count + this.postulatesIn(open);
      if (written <= undefinedConstants) continue;
      const allowed = undefinedConstants + (this.syntax.further?.(theory, context, path) ?? 0);
      if (written > allowed) return `${path} has ${written} declarations without a body, and its theory has ${allowed}`;
    }
    return undefined;
  }

  private postulatesIn(lines: string): number {
    return matches(lines, this.syntax.declarations) - matches(lines, this.syntax.bodies);
  }
}

function matches(text: string, pattern: RegExp | undefined): number {
  return (pattern && text.match(pattern)?.length) ?? 0;
}

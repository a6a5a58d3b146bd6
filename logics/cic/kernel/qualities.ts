/**
 * Which quality may be taken apart into which. `Type` goes into all, `Prop` into `SProp`, and a variable only where constraints say
 * so. If the constraints add nothing between those three, each variable can be read as one of them, so that they all hold.
 */
import { type Elimination, PROP_QUALITY, type Quality, STRICT_QUALITY, TYPE_QUALITY } from "../instances.ts";
import { Refusal, type Steps } from "./refusal.ts";

export class Qualities {
  private readonly steps: Steps;
  private readonly outer: Qualities | undefined;
  private readonly edges = new Map<Quality, Quality[]>();

  constructor(steps: Steps, outer: Qualities | undefined) {
    this.steps = steps;
    this.outer = outer;
    if (outer === undefined) this.add([PROP_QUALITY, STRICT_QUALITY]);
  }

  add([from, to]: Elimination): void {
    if (!this.edges.has(from)) this.edges.set(from, []);
    this.edges.get(from)!.push(to);
  }

  eliminates(from: Quality, to: Quality): boolean {
    if (from === to || from === TYPE_QUALITY) return true;
    const reached = new Set([from]);
    for (const quality of reached) {
      if (quality === to || quality === TYPE_QUALITY) return true;
      this.steps.spend();
      for (let graph: Qualities | undefined = this; graph !== undefined; graph = graph.outer)
        for (const next of graph.edges.get(quality) ?? []) reached.add(next);
    }
    return false;
  }

  insistOnConsistency(): void {
    if (this.edges.size === 0) return;
    if (this.eliminates(PROP_QUALITY, TYPE_QUALITY)) throw new Refusal("quality-cycle", undefined, "Prop", "Type");
    if (this.eliminates(STRICT_QUALITY, PROP_QUALITY)) throw new Refusal("quality-cycle", undefined, "SProp", "Prop");
  }
}

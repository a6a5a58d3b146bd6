/** What a run has spent on each package. A unit does not know its package, so it is booked to a subject that is assigned to one. */

import type { Task } from "./tasks.ts";

export interface Cost {
  /** Units that were run, and that the store had already. */
  readonly built: number;
  readonly cached: number;
  /** Of workers and of other programs, added up. */
  readonly seconds: number;
}

export const NO_COST: Cost = { built: 0, cached: 0, seconds: 0 };

export function addCosts(left: Cost, { built = 0, cached = 0, seconds = 0 }: Partial<Cost>): Cost {
  return { built: left.built + built, cached: left.cached + cached, seconds: left.seconds + seconds };
}

/** What in a task stands for the module that it is about: a snapshot, the stored statements, or a source. */
export function subjectOf(task: Task["task"]): string {
  if ("snapshot" in task) return task.snapshot;
  return "statements" in task ? task.statements : `${task.path} ${task.module}`;
}

export class Costs {
  private readonly bySubject = new Map<string, Cost>();
  private readonly packages = new Map<string, string>();

  book(subject: string, cost: Partial<Cost>): void {
    this.bySubject.set(subject, addCosts(this.bySubject.get(subject) ?? NO_COST, cost));
  }

  /** The first package that a subject is assigned to keeps it. */
  assign(subject: string, name: string): void {
    if (!this.packages.has(subject)) this.packages.set(subject, name);
  }

  /** A package's name is a subject too. What is assigned to none of `names` goes to the first. */
  split(names: readonly string[]): Map<string, Cost> {
    const sums = new Map(names.map((name) => [name, NO_COST]));
    for (const [subject, cost] of this.bySubject) {
      const assigned = this.packages.get(subject) ?? subject;
      const name = sums.has(assigned) ? assigned : names[0]!;
      sums.set(name, addCosts(sums.get(name)!, cost));
    }
    return sums;
  }
}

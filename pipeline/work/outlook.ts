/** Follows a run through the phases that it is expected to have, to tell how far the whole run has come. */

import type { Progress } from "../options.ts";

export interface ExpectedPhase {
  readonly name: string;
  /** Its work, in proportion to that of the others. */
  readonly effort: number;
  /** Whether it has any work may depend on what the modules hold. */
  readonly isUncertain?: boolean;
}

/** A phase that was not foreseen goes over a part of the library again, after something has been left out. */
const UNFORESEEN_EFFORT = 1;

export class Outlook {
  /** Those that have begun, the one at hand included. */
  private readonly begun: ExpectedPhase[] = [];
  private ahead: ExpectedPhase[] | undefined;
  private reached = 0;

  /** Takes the phases of the whole run. It may be given them again when more is known; those that have begun are then passed over. */
  expect(phases: readonly ExpectedPhase[]): void {
    this.ahead = phases.filter(({ name }, index) => name !== phases[index - 1]?.name);
    for (const { name } of this.begun) this.take(name);
  }

  /** Where the run stands when the share `fraction` of the phase `name` is done. */
  at(name: string, fraction: number): Progress["run"] {
    if (name !== this.begun.at(-1)?.name) this.begun.push(this.take(name) ?? { name, effort: UNFORESEEN_EFFORT });
    if (this.ahead === undefined) return undefined;
    const done = effortOf(this.begun) - this.begun.at(-1)!.effort * (1 - fraction);
    this.reached = Math.max(this.reached, done / (effortOf(this.begun) + effortOf(this.ahead)));
    return { phase: this.begun.length, phases: this.begun.length + this.ahead.length, fraction: this.reached };
  }

  /** Removes a phase from those ahead, if only uncertain ones come before it. Those have then had no work, and are removed too. */
  private take(name: string): ExpectedPhase | undefined {
    const index = this.ahead?.findIndex((phase) => phase.name === name || !phase.isUncertain) ?? -1;
    return this.ahead?.[index]?.name === name ? this.ahead.splice(0, index + 1).at(-1) : undefined;
  }
}

const effortOf = (phases: readonly ExpectedPhase[]): number => phases.reduce((sum, { effort }) => sum + effort, 0);

/** The steps that translating one declaration may take. Each new term counts as one, so that it bounds memory too. */
import { InputError } from "./problem.ts";
import type { Terms } from "./terms.ts";

/** The steps that one declaration may take, unless `--budget` gives another number. */
export const DEFAULT_BUDGET = 20_000_000;

export class Budget {
  private readonly terms: Terms;
  private readonly allowed: number;
  private steps = 0;
  private limit = 0;

  constructor(terms: Terms, allowed: number) {
    this.terms = terms;
    this.allowed = allowed;
    this.begin();
  }

  begin(): void {
    this.steps = 0;
    this.limit = this.terms.size + this.allowed;
  }

  spend(): void {
    if (++this.steps + this.terms.size > this.limit)
      throw new InputError(`translating it takes more than the budget of ${this.allowed} steps`);
  }
}

/** An observer of the conversions that typing needs. It may stop a judgement with a `Rejection`, and can never make one succeed. */
import type { Term } from "../../../graph/terms.ts";

export interface Meter {
  /** What has been charged to the declaration at hand. */
  readonly total: number;
  /** Starts a declaration. */
  begin(): void;
  /** Accounts for a conversion that holds. */
  charge(left: Term, right: Term): void;
  /** Records the cost of a judgement that the kernel will remember. `since` is what `total` was when the judgement was begun. */
  note(term: Term, context: number, expected: Term, since: number): void;
  /** Accounts for a judgement that the kernel has remembered, and so has not made again. */
  repeat(term: Term, context: number, expected: Term): void;
}

/** Which globals a declaration may mention: those before it, but none in a functor, a module type or a section that has ended. */
import { type Global, nameOf } from "./globals.ts";
import { Refusal } from "./refusal.ts";

export const isInScope = (global: Global, age: number): boolean => global.age < age && age < global.until;

export class Horizon {
  /** That of the declaration at hand. Modules are compared from the outside, and then there is none. */
  private age: number | undefined;
  /** The ages at which all the globals that have been admitted are in scope lie strictly between these two. */
  private after = 0;
  private before = Number.POSITIVE_INFINITY;

  /** Whether every global that has been admitted so far is still in scope. If not, what has been typed must be forgotten. */
  moveTo(age: number | undefined): boolean {
    const holds = age !== undefined && this.age !== undefined && this.after < age && age < this.before;
    this.age = age;
    if (!holds) {
      this.after = 0;
      this.before = Number.POSITIVE_INFINITY;
    }
    return holds;
  }

  insistOnScope(global: Global): void {
    if (this.age === undefined) return;
    if (!isInScope(global, this.age)) throw new Refusal("out-of-scope", undefined, nameOf(global));
    this.after = Math.max(this.after, global.age);
    this.before = Math.min(this.before, global.until);
  }
}

/** Names for the declarations that the stage makes. Two declarations of one name would be one symbol, so each name is given once. */
import { joinSteps } from "../../graph/names.ts";

export class Names {
  private readonly taken: Set<string>;
  /** For each name that has been asked for, the last number that was tried with it. */
  private readonly versions = new Map<string, number>();
  private readonly companions = new Map<string, string>();

  /** `own` are the names of the problem's declarations. */
  constructor(own: Iterable<string>) {
    this.taken = new Set(own);
  }

  /** The name of these steps; or if that is taken, one with a further step `v2`, `v3`, … */
  fresh(...steps: string[]): string {
    const wanted = joinSteps(steps);
    let version = this.versions.get(wanted) ?? 1;
    let name = wanted;
    while (this.taken.has(name)) name = joinSteps([wanted, `v${++version}`]);
    this.versions.set(wanted, version);
    this.taken.add(name);
    return name;
  }

  /** The name of a symbol that goes with another, such as the predicate of a type. It is the same each time. */
  companion(owner: string, step: string): string {
    const key = joinSteps([owner, step]);
    if (!this.companions.has(key)) this.companions.set(key, this.fresh(owner, step));
    return this.companions.get(key)!;
  }
}

/** One cause, such as a failed build, may keep many bundles from being read. This makes one message of it, and not one for each. */

import { basename } from "node:path";
import { components } from "../../graph/order.ts";
import { InputError } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { Obstacle } from "../../importers/importer.ts";
import type { Source } from "./source.ts";

interface Cause {
  readonly obstacle: Obstacle;
  /** The bundles that it concerns, and those that are lost because they need one of these. */
  readonly concerned: Source[];
  readonly lost: Source[];
}

export class Obstacles {
  private readonly causes = new Map<string, Cause>();
  private readonly causeOf = new Map<Source, Cause>();

  /** `shelf` is where the bundle lies. Obstacles of one kind on one shelf are one cause, and so is the want of the same ancestors. */
  add(source: Source, shelf: string, obstacle: Obstacle): void {
    const key = `${obstacle.kind} ${obstacle.kind === "ancestors" ? obstacle.missing.map(({ id }) => id).join() : shelf}`;
    const cause = this.causes.get(key) ?? { obstacle, concerned: [], lost: [] };
    this.causes.set(key, cause);
    this.causeOf.set(source, cause);
    cause.concerned.push(source);
  }

  has(source: Source): boolean {
    return this.causeOf.has(source);
  }

  /** Finds the bundles that are lost. It gives each cause's error, for one of the bundles that the cause concerns. */
  async settle(sources: Iterable<Source>, parentsOf: (source: Source) => readonly Source[]): Promise<Map<Source, InputError>> {
    for (const source of components(sources, parentsOf).flat()) {
      const [cause] = this.has(source) ? [] : parentsOf(source).flatMap((parent) => this.causeOf.get(parent) ?? []);
      if (cause === undefined) continue;
      this.causeOf.set(source, cause);
      cause.lost.push(source);
    }
    const errors = new Map<Source, InputError>();
    for (const { obstacle, concerned, lost } of this.causes.values()) {
      const { bundles } = await concerned[0]!.importer.load();
      errors.set(concerned[0]!, new InputError(bundles!.explain(obstacle, namesOf(concerned), namesOf(lost))));
    }
    return errors;
  }
}

/** The stand-in for a database as a whole has the file's name, and is no module. */
function namesOf(sources: readonly Source[]): string[] {
  const modules = sources.filter(({ module, identity, size }) => size > 0 || module !== basename(identity));
  return modules.map(({ module }) => module).sort(compareText);
}

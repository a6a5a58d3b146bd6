/** The polymorphic declarations of a whole library, each after those that it uses. */
import type { ModuleUri } from "../../graph/uri.ts";
import type { Group, Survey, Use } from "./survey.ts";

export class Groups {
  /** The module of each. */
  readonly homes = new Map<Group, ModuleUri>();
  private readonly byName = new Map<ModuleUri, Map<string, Group>>();

  constructor(surveys: ReadonlyMap<ModuleUri, Survey>) {
    for (const [uri, { groups }] of surveys) {
      this.byName.set(uri, new Map(groups.flatMap((group) => group.names.map((name) => [name, group] as const))));
      for (const group of groups) this.homes.set(group, uri);
    }
  }

  /** `undefined` if what is used has been left out. */
  of([module, name]: Use): Group | undefined {
    return this.byName.get(module)?.get(name);
  }
}

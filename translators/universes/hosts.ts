/**
 * Which package each copy of a polymorphic declaration is written in. A package has those that it needs and that none of the packages
 * below it has. So a later package changes nothing in an earlier one, with one exception: two copies of an axiom or of an inductive
 * type are not convertible, so where some package needs two that both want a copy, the first of the two has it for both.
 */
import { components } from "../../graph/order.ts";
import type { Linking } from "../stage.ts";
import type { Copy } from "./copies.ts";

export class Hosts {
  /** For each package, those that some package needs together with it, or that it needs or is needed by. */
  private readonly related = new Map<string, Set<string>>();
  /** The packages that want each copy, in their order. */
  private readonly wanting = new Map<Copy, string[]>();
  private readonly hosts = new Map<string, ReadonlyMap<string, string>>();

  /** `needed` has the copies that each package needs, in the order of the packages. */
  constructor(packages: Linking["packages"], needed: ReadonlyMap<string, ReadonlySet<Copy>>) {
    for (const { name } of packages) this.related.set(name, new Set());
    for (const { name, needs } of packages)
      for (const member of [name, ...needs]) for (const other of [name, ...needs]) this.related.get(member)?.add(other);
    for (const [name, copies] of needed)
      for (const copy of copies) this.wanting.set(copy, [...(this.wanting.get(copy) ?? []), name]);
  }

  /** The package whose copy `user` refers to. `home` has the declaration. It is `undefined` for a copy that is past the limit. */
  of(copy: Copy, user: string, home: string): string | undefined {
    const wanting = this.wanting.get(copy) ?? [];
    if (wanting.includes(home)) return home;
    const key = wanting.join(" ");
    if (!this.hosts.has(key)) {
      const circles = components(wanting, (name) => wanting.filter((other) => this.related.get(name)!.has(other)));
      const firstOf = (circle: readonly string[]): string => wanting.find((name) => circle.includes(name))!;
      this.hosts.set(key, new Map(circles.flatMap((circle) => circle.map((name) => [name, firstOf(circle)]))));
    }
    return this.hosts.get(key)!.get(user);
  }
}

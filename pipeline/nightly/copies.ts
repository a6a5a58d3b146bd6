/** Counts the modules that a linked package has although another package counts them, and words the warnings about linking. */

import type { Conversion } from "../run/run.ts";
import { obstacle, type Prepared } from "./grouping.ts";
import type { Copies, PackageOutcome } from "./linked-outcome.ts";

/** By the package that has them. */
export function copiesOf({ source, targets }: Conversion): Map<string, Copies[]> {
  const { copies } = source.linked!;
  const found = new Map<string, Copies[]>();
  const count = (holder: string, owner: string, target?: string): void => {
    const list = found.get(holder) ?? [];
    const known = list.find((each) => each.owner === owner && each.target === target);
    const others = list.filter((each) => each !== known);
    found.set(holder, [...others, { owner, ...(target && { target }), count: (known?.count ?? 0) + 1 }]);
  };
  for (const { record } of source.checking.modules) if (copies.has(record.uri)) count(record.package, copies.get(record.uri)!);
  for (const { exporter, exported } of targets)
    for (const [{ record }, { writer }] of exported.linked!.placements)
      if (writer.name !== record.package) count(writer.name, record.package, exporter.name);
  return found;
}

/** `apart` says why a package has been taken out of its run, if it has. `all` are the packages of the night, in their order. */
export function linkingWarnings(
  own: Prepared,
  { copies, circle, isEmpty }: PackageOutcome,
  apart: string | undefined,
  all: readonly Prepared[],
): string[] {
  const reasonFor = ({ owner, target }: Copies): string => {
    if (target !== undefined) return `${owner} has not the target ${target}`;
    if (apart !== undefined) return "it is converted apart";
    const other = all.find(({ name }) => name === owner)!;
    return obstacle(other, own) ?? `${owner} is converted in another run, with other packages`;
  };
  const modules = ({ count, owner }: Copies): string => `${count} ${count === 1 ? "module" : "modules"} of ${owner}`;
  const together = "so they can be checked module by module, but not installed one after the other";
  return [
    ...(apart === undefined ? [] : [`${own.name} is converted apart from the packages before it, as ${apart}`]),
    ...copies.map((each) => `${own.name} has copies of its own of ${modules(each)}, as ${reasonFor(each)}`),
    ...(circle.length === 0 ? [] : [`${own.name} and ${circle.toSorted().join(" and ")} use modules of each other, ${together}`]),
    ...(isEmpty ? [`${own.name} has no module, as the packages before it name all that it does; put it before them`] : []),
  ];
}

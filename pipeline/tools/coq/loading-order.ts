/**
 * In which order a process loads libraries, so that each is traced with just what it requires and yet little is loaded twice.
 * Coq can go back to the state before a `Require`, so the order is a tree.
 */

/** A library is loaded for the steps within, and is gone again after them. */
export type Step = { readonly trace: string } | { readonly load: string; readonly within: readonly Step[] };

/** For each library, itself and all that it requires, directly or not. */
export type Closures = ReadonlyMap<string, ReadonlySet<string>>;

export function loadingOrder(libraries: readonly string[], closures: Closures): Step[] {
  return stepsFor(libraries, new Set(), closures);
}

/** Each of the libraries requires all that is `loaded`. What the most of them still lack is loaded next. */
function stepsFor(libraries: readonly string[], loaded: ReadonlySet<string>, closures: Closures): Step[] {
  const steps: Step[] = libraries.filter((library) => loaded.has(library)).map((trace) => ({ trace }));
  const users = new Map<string, Set<string>>();
  for (const library of libraries)
    for (const needed of closures.get(library)!)
      if (!loaded.has(needed)) users.set(needed, (users.get(needed) ?? new Set<string>()).add(library));

  while (users.size > 0) {
    const next = mostWanted(users, closures);
    const group = [...users.get(next)!];
    for (const library of group)
      for (const needed of closures.get(library)!)
        if (users.get(needed)?.delete(library) && users.get(needed)!.size === 0) users.delete(needed);
    steps.push({ load: next, within: stepsFor(group, new Set([...loaded, ...closures.get(next)!]), closures) });
  }
  return steps;
}

/** Among equals it is the one that brings the most along. */
function mostWanted(users: ReadonlyMap<string, ReadonlySet<string>>, closures: Closures): string {
  let best = { library: "", count: 0, size: 0 };
  for (const [library, { size: count }] of users) {
    const { size } = closures.get(library)!;
    if (count > best.count || (count === best.count && size > best.size)) best = { library, count, size };
  }
  return best.library;
}

/** The libraries that are traced, in their order. */
export function tracedBy(steps: readonly Step[]): string[] {
  return steps.flatMap((step) => ("trace" in step ? [step.trace] : tracedBy(step.within)));
}

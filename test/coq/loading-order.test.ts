import fc from "fast-check";
import { expect, test } from "vitest";
import { loadingOrder, tracedBy } from "../../pipeline/tools/coq/loading-order.ts";

/** Each library requires some of those before it. */
function closuresOf(requirements) {
  const closures = new Map();
  for (const [at, picks] of requirements.entries()) {
    const required = at === 0 ? [] : picks.flatMap((pick) => [...closures.get(`L${pick % at}`)]);
    closures.set(`L${at}`, new Set([`L${at}`, ...required]));
  }
  return closures;
}

/** What is loaded while each library is traced, and how many files are read in all. */
function followed(steps, closures, loaded = new Set(), result = { seen: new Map(), reads: 0 }) {
  for (const step of steps) {
    if ("trace" in step) result.seen.set(step.trace, loaded);
    else {
      const more = new Set([...loaded, ...closures.get(step.load)]);
      result.reads += more.size - loaded.size;
      followed(step.within, closures, more, result);
    }
  }
  return result;
}

test("each library is traced once, with just what it requires", () => {
  const graphs = fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 3 }), fc.boolean()), { maxLength: 30 });
  fc.assert(
    fc.property(graphs, (graph) => {
      const closures = closuresOf(graph.map(([picks]) => picks));
      const wanted = [...closures.keys()].filter((_, at) => graph[at][1]);
      const steps = loadingOrder(wanted, closures);
      expect(tracedBy(steps).sort()).toEqual(wanted.toSorted());
      for (const [library, loaded] of followed(steps, closures).seen) expect(loaded).toEqual(closures.get(library));
    }),
    { seed: 18 },
  );
});

test("what many libraries share is read once", () => {
  const chain = Array.from({ length: 50 }, (_, at) => [Math.max(0, at - 1)]);
  const closures = closuresOf([...chain, ...Array.from({ length: 200 }, () => [49])]);
  expect(followed(loadingOrder([...closures.keys()], closures), closures).reads).toBe(250);
});

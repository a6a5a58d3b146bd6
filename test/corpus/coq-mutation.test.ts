/**
 * Real Coq proofs with one small change each, judged by the kernel for Coq and by the route through λΠ. The two share no rule, and
 * for this test the route runs without that kernel before it.
 */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { MAIN, ROOT } from "../support/workspace.ts";
import { proofmill, run, scratchFolder, suite } from "./judges.ts";

const SEED = Number(process.env.PROOFMILL_MUTATION_SEED ?? 1);
const LIBRARIES = [
  "Init.Logic",
  "Init.Datatypes",
  "Init.Specif",
  "Init.Nat",
  "Init.Peano",
  "Init.Wf",
  "Bool.Bool",
  "PArith.BinPosDef",
]
  .concat(["Lists.List", "Logic.EqdepFacts"])
  .map((name) => `Coq.${name}`);
const MUTANTS_OF_EACH = 500;
const LARGEST_PROOF = 3000;
const BUDGET = 1_000_000;

/** For each tag of a node, the places of its parts. A place with a list has the number of variables that the list binds. */
const PARTS = {
  forall: [2, 3],
  fun: [2, 3],
  let: [2, 3, 4],
  app: [1, 2],
  cast: [1, 2],
  match: [2, 3, 4],
  fix: [4, 5],
  project: [3],
};
const bindersAt = ([tag, , , names], place) =>
  tag === "fix"
    ? place === 5
      ? names.length
      : 0
    : Number(["forall", "fun", "let"].includes(tag) && place === PARTS[tag].at(-1));

/** Every position of a term's tree, each with the way to it and a function that puts another node there; undefined if they are too many. */
function positionsOf(nodes, root) {
  const found = [];
  const add = (node) => nodes.push(node) - 1;
  const visit = (number, depth, plug, path) => {
    const node = nodes[number];
    if (found.push({ node, depth, path, plug: (other) => plug(add(other)) }) > LARGEST_PROOF) return;
    for (const place of PARTS[node[0]] ?? []) {
      const inner = depth + bindersAt(node, place);
      const down = `${path} ${node[0]}${place}`;
      if (!Array.isArray(node[place])) visit(node[place], inner, (part) => plug(add(node.with(place, part))), down);
      else
        for (const [at, item] of node[place].entries())
          visit(item, inner, (part) => plug(add(node.with(place, node[place].with(at, part)))), down);
    }
  };
  visit(root, 0, (number) => number, "");
  return found.length > LARGEST_PROOF ? undefined : found;
}

const upTo = (count) => [...Array(count).keys()];
const swapped = (items, pick) => {
  const at = pick(upTo(items.length - 1));
  return items.with(at, items.at(-1)).with(-1, items[at]);
};

/** Each gives the changed node, or nothing where it does not apply. */
const MUTATIONS = {
  "swap arguments": ({ node, pick }) => node[0] === "app" && node[2].length > 1 && node.with(2, swapped(node[2], pick)),
  "drop an argument": ({ node }) => node[0] === "app" && node[2].length > 1 && node.with(2, node[2].slice(0, -1)),
  "swap branches": ({ node, pick }) => node[0] === "match" && node[4].length > 1 && node.with(4, swapped(node[4], pick)),
  "change a constant": ({ node, pick, all }) => node[0] === "name" && pick(all.filter((each) => each.node[0] === "name")).node,
  "change a variable": ({ node, depth, pick }) => node[0] === "rel" && ["rel", 1 + pick(upTo(depth))],
  "change a sort": ({ node, pick }) => node[0] === "sort" && ["sort", pick(["Prop", "Set"])],
  "change a subterm": ({ depth, pick, all }) => pick(all.filter((each) => each.depth === depth)).node,
  "change a decreasing argument": ({ node, pick }) =>
    node[0] === "fix" && node.with(2, node[2].with(0, pick(upTo(node[2][0] + 2)))),
};

/** A trace with further constants, each a changed copy of a proof or a definition. `paths` is told where each is changed. */
function withMutants(text, library, pick, paths) {
  const lines = text.trimEnd().split("\n").map(JSON.parse);
  const nodes = lines.flatMap((line) => line.nodes ?? []);
  const known = nodes.length;
  const open = [];
  const originals = lines.filter((line) => {
    if (line.role === "parameter") open.at(-1).isGeneric = true;
    if ("begin" in line) open.push({ isGeneric: line.role === "module type" });
    if ("end" in line) open.pop();
    return !open.some(({ isGeneric }) => isGeneric) && (line.proof ?? line.body) !== undefined && line.polymorphic === undefined;
  });
  const mutants = [];
  while (mutants.length < MUTANTS_OF_EACH) {
    const { type, proof, body } = pick(originals);
    const all = positionsOf(nodes, proof ?? body);
    const mutate = pick(Object.values(MUTATIONS));
    const changes = upTo(all === undefined ? 0 : 30).map(() => {
      const { node, depth, path, plug } = pick(all);
      const changed = mutate({ node, depth, pick, all });
      return changed && JSON.stringify(changed) !== JSON.stringify(node) && { path, root: () => plug(changed) };
    });
    const change = changes.find(Boolean);
    if (!change) continue;
    const name = `mutant${mutants.length}`;
    paths.set(`${library.split(".").at(-1)}?${name}`, change.path);
    mutants.push({ proof: change.root(), type, constant: nodes.push(["name", [library], name]) - 1 });
  }
  const end = lines.findIndex((line) => line.complete);
  return [...lines.slice(0, end), { nodes: nodes.slice(known) }, ...mutants, lines[end]]
    .map((line) => `${JSON.stringify(line)}\n`)
    .join("");
}

const built = (path) => JSON.stringify(pathToFileURL(join(ROOT, "dist", path)).href);
const LAMBDA_PI_ALONE = `
  (await import(${built("translators/cumulativity/manifest.js")})).manifest.needsCheckedSource = false;
  const { convert } = await import(${built("pipeline/api.js")});
  await convert({ inputs: ["mutants"], to: ["dedukti"], out: "out", store: "store", budget: ${BUDGET}, report: "lambda-pi.json" });`;

/** What the route through λΠ does not see, as docs/coq-kernel.md lists it: by the kernel's message, or by the place of the change. */
const KERNEL_ALONE = {
  guard: (message) => /is not guarded|is not of an inductive type/.test(message),
  "type of a cast": (_, path) => path.includes("cast2"),
  "type or value of a let": (_, path) => /let[23]/.test(path),
  SProp: (message) => message.includes("SProp"),
  universes: (message) => /the universe constraint .*\w\.\d+.* does not hold/.test(message),
};

suite("mutants of Coq's proofs", ["coqc"], () => {
  const scratch = scratchFolder();

  test("get one verdict from the kernel for Coq and from the route through λΠ, but for what the route cannot see", async () => {
    expect((await run(scratch, [process.execPath, MAIN, "trace", "coq", ...LIBRARIES, "--out", "traces"])).status).toBe(0);
    cpSync(join(scratch, "traces"), join(scratch, "mutants"), { recursive: true });
    let state = SEED * 7919 + 1;
    const pick = (items) => {
      state = (state * 48_271) % 2_147_483_647;
      return items[state % items.length];
    };
    const paths = new Map();
    for (const library of LIBRARIES) {
      const file = join(scratch, "mutants", `${library}.trace.jsonl`);
      writeFileSync(file, withMutants(readFileSync(file, "utf8"), library, pick, paths));
    }
    const refusalsIn = ({ problems }) =>
      new Map(
        problems
          .filter(({ outcome, declaration }) => outcome && /\?mutant\d+$/.test(declaration))
          .map((each) => [each.declaration.replace(/^.*?\?/, ""), each.message]),
      );
    const ours = refusalsIn(await proofmill(scratch, scratch, ["check", "mutants", "--budget", `${BUDGET}`]));
    const { status, stderr } = await run(scratch, [process.execPath, "--input-type=module", "-e", LAMBDA_PI_ALONE]);
    expect([status, stderr]).toEqual([0, ""]);
    const theirs = refusalsIn(JSON.parse(readFileSync(join(scratch, "lambda-pi.json"), "utf8")));

    const stricter = [...ours].filter(([name]) => !theirs.has(name));
    const causes = stricter.map(([name, message]) =>
      Object.keys(KERNEL_ALONE).find((cause) => KERNEL_ALONE[cause](message, paths.get(name))),
    );
    const counts = Object.keys(KERNEL_ALONE).map((cause) => `${causes.filter((each) => each === cause).length} ${cause}`);
    const total = LIBRARIES.length * MUTANTS_OF_EACH;
    console.log(
      `${total - ours.size} accepted, ${ours.size - stricter.length} refused by both; by the kernel alone: ${counts.join(", ")}`,
    );
    expect([...theirs].filter(([name]) => !ours.has(name))).toEqual([]);
    expect(stricter.filter((_, at) => causes[at] === undefined)).toEqual([]);
    expect([...ours.values()].filter((text) => text.includes("internal error"))).toEqual([]);
    expect(Math.min(ours.size, total - ours.size)).toBeGreaterThan(total / 50);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { describe, expect, test } from "vitest";
import { components } from "../graph/order.ts";
import { ROOT } from "./support/workspace.ts";

const MAY_IMPORT = {
  cli: ["pipeline"],
  pipeline: ["importers", "translators", "exporters", "logics", "stores", "graph"],
  importers: ["logics", "graph"],
  translators: ["logics", "graph"],
  exporters: ["logics", "graph"],
  logics: ["graph"],
  stores: ["graph"],
  graph: [],
};
const WITH_IO = ["cli", "pipeline", "stores"];

const specifiersIn = (text) => [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, specifier]) => specifier);

function violations(file, text) {
  const [layer, folder] = file.split("/");
  return specifiersIn(text).filter((specifier) => {
    if (!specifier.startsWith(".")) return !WITH_IO.includes(layer) && /^(node:(?!crypto)|lmdb)/.test(specifier);
    const [otherLayer, otherFolder, rest] = normalize(join(dirname(file), specifier)).split("/");
    if (otherLayer !== layer) return !MAY_IMPORT[layer].includes(otherLayer);
    return ["importers", "translators", "exporters"].includes(layer) && rest !== undefined && otherFolder !== folder;
  });
}

test.each(Object.keys(MAY_IMPORT))("%s imports only from the layers below it", (layer) => {
  const files = readdirSync(join(ROOT, layer), { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(files).not.toEqual([]);
  for (const file of files)
    expect(violations(`${layer}/${file}`, readFileSync(join(ROOT, layer, file), "utf8")), file).toEqual([]);
});

test.each([
  ["graph/terms.ts", "../logics/logic.ts"],
  ["exporters/omdoc/index.ts", "../dedukti/index.ts"],
  ["exporters/omdoc/index.ts", "../../stores/store.ts"],
  ["logics/lambda-pi/checker.ts", "node:fs"],
])("%s may not import %s", (file, specifier) => {
  expect(violations(file, `import { x } from "${specifier}";`)).toEqual([specifier]);
});

describe("within pipeline/", () => {
  /** Each may import from those before it. */
  const ROOMS = [
    ...["version.ts", "registry.ts", "options.ts", "validation.ts", "files", "work", "queue", "sources", "library", "steps"],
    ...["ledger", "tools", "encyclopedia", "run", "nightly", "api.ts"],
  ];
  const files = readdirSync(join(ROOT, "pipeline"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const importsOf = (file) =>
    specifiersIn(readFileSync(join(ROOT, "pipeline", file), "utf8"))
      .filter((specifier) => specifier.startsWith("."))
      .map((specifier) => normalize(join(dirname(file), specifier)));
  const ownImportsOf = (file) => importsOf(file).filter((other) => files.includes(other));
  const rank = (file) => ROOMS.indexOf(file.split("/")[0]);

  test("a room imports only from the rooms before it", () => {
    expect(files.filter((file) => rank(file) < 0)).toEqual([]);
    expect(
      files.flatMap((file) => ownImportsOf(file).flatMap((other) => (rank(other) > rank(file) ? [[file, other]] : []))),
    ).toEqual([]);
  });

  /** What a file imports from the folder of one format, stage or logic. */
  const particularsOf = (file) =>
    importsOf(file).filter((other) => /^\.\.\/(importers|translators|exporters|logics)\/.+\//.test(other));

  test("only the registry and tools/ import from a format, a stage or a logic, and site.ts from the site's pages", () => {
    const isAllowed = (file, other) =>
      file === "registry.ts" ||
      file.startsWith("tools/") ||
      (file === "encyclopedia/site.ts" && other.startsWith("../exporters/html/"));
    expect(
      files.flatMap((file) => particularsOf(file).flatMap((other) => (isAllowed(file, other) ? [] : [[file, other]]))),
    ).toEqual([]);
  });

  test("the registry imports only their manifests", () => {
    expect(particularsOf("registry.ts")).toContain("../translators/kuroda/manifest.ts");
    expect(particularsOf("registry.ts").filter((other) => !other.endsWith("/manifest.ts"))).toEqual([]);
  });

  test("no files import each other in a circle, not even for types", () => {
    expect(ownImportsOf("api.ts")).toContain("run/run.ts");
    expect(components(files, ownImportsOf).filter((circle) => circle.length > 1)).toEqual([]);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, test } from "vitest";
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

function violations(file, text) {
  const [layer, folder] = file.split("/");
  return [...text.matchAll(/(?:from |import\()"([^"]+)"/g)]
    .map(([, specifier]) => specifier)
    .filter((specifier) => {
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

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DIALECTS } from "../../exporters/omdoc/dialects.ts";
import { manifest as omdoc } from "../../exporters/omdoc/manifest.ts";
import { DEFAULT_KERNEL_OPTIONS } from "../../logics/lambda-pi/kernel/options.ts";
import * as registry from "../../pipeline/registry.ts";
import { importerSettings, kernelSettings } from "../../pipeline/validation.ts";
import { EXAMPLE, MAIN, workspace } from "../support/workspace.ts";

const { IMPORTERS, STAGES, EXPORTERS, LOGICS, MAP_IMPORTER, MAP_STAGE } = registry;

test.each([...IMPORTERS, MAP_IMPORTER, ...STAGES, MAP_STAGE, ...EXPORTERS, ...LOGICS])(
  "the manifest $name ($description) loads an object with all of its fields",
  async (manifest) => {
    expect(await manifest.load()).toMatchObject(manifest);
  },
);

test.each(LOGICS)("the manifest of the logic $name tells what the whole logic can do", async (manifest) => {
  const { check, standingsOf, impliedUses } = await manifest.load();
  const told = [manifest.kernelName, manifest.hasStandings, manifest.hasImpliedUses];
  expect(told.map(Boolean)).toEqual([check, standingsOf, impliedUses].map(Boolean));
});

test("the manifest for OMDoc lists the logics that have a dialect", () => {
  expect(omdoc.logics).toEqual(DIALECTS.flatMap(({ logics }) => logics));
});

test("no two options have one name or one flag", () => {
  const all = [...registry.VARIANT_OPTIONS, ...registry.IMPORTER_OPTIONS, ...registry.STAGE_OPTIONS, ...registry.KERNEL_OPTIONS];
  expect(new Set(all.map(({ name }) => name)).size).toBe(all.length);
  expect(new Set(all.map(({ flag }) => flag.split(" ")[0])).size).toBe(all.length);
});

test("the defaults that λΠ declares are those of its kernel", () => {
  expect({ ...kernelSettings({}), eta: false }).toEqual(DEFAULT_KERNEL_OPTIONS);
});

test("an import is given the importers' options as the catalogue records them, and no others", () => {
  expect(JSON.stringify(importerSettings({ narrowNames: true, coc: true }))).toBe('{"standard":false,"narrowNames":true}');
});

describe("loading on demand", () => {
  /** The files of the formats, stages and logics that a command runs, as V8's record of coverage has them. */
  function loadedBy(...words) {
    const space = workspace();
    const env = { ...process.env, NODE_V8_COVERAGE: space.path("coverage") };
    expect(spawnSync(process.execPath, [MAIN, ...words], { cwd: space.folder, env }).status).toBe(0);
    const scripts = readdirSync(space.path("coverage")).flatMap((file) => JSON.parse(space.read(`coverage/${file}`)).result);
    const files = scripts.flatMap(({ url }) => /\/dist\/((?:importers|translators|exporters|logics)\/.*)/.exec(url)?.[1] ?? []);
    return [...new Set(files)].sort();
  }

  test.each(["--version", "formats"])("%s loads manifests, and no whole format, stage, logic or kernel", (word) => {
    const files = loadedBy(word);
    expect(files).toContain("translators/kuroda/manifest.js");
    expect(files.filter((file) => /index\.js$|kernel|checker|coq\/(xml|trace)\.js$/.test(file))).toEqual([]);
  });

  test("a conversion loads only the formats and the logic that it uses", () => {
    const files = loadedBy("convert", EXAMPLE, "--to", "lambdapi", "--out", "out");
    const used = ["exporters/lambdapi/index.js", "importers/dedukti/index.js", "logics/lambda-pi/index.js"];
    expect(files).toContain("exporters/lambdapi/index.js");
    expect(files.filter((file) => file.endsWith("/index.js") && !used.includes(file))).toEqual([]);
  });
});

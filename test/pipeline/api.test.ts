import { expect, test } from "vitest";
import {
  check,
  convert,
  exitStatus,
  exportLibrary,
  importLibrary,
  StoreError,
  storeInfo,
  UsageError,
  verifyStore,
} from "../../dist/pipeline/api.js";
import { Scheduler } from "../../dist/pipeline/work/scheduler.js";
import { Store } from "../../dist/stores/store.js";
import { EXAMPLE, workspace } from "../support/workspace.ts";

test("the operations run one after another in one process, and report progress", async () => {
  const space = workspace();
  const common = { store: space.path("store"), inputs: [EXAMPLE] };
  const phases = new Map();
  const onProgress = ({ phase, fraction }) => phases.set(phase, fraction);
  expect((await importLibrary(common)).units).toEqual({ built: 6, cached: 0 });
  expect(exitStatus(await check(common))).toBe(0);
  expect((await exportLibrary({ ...common, to: ["lambdapi"], out: space.path("out") })).declarations.ok).toBe(30);
  expect((await convert({ ...common, to: ["lambdapi"], out: space.path("out"), onProgress })).units.built).toBe(0);
  expect([...phases]).toEqual([
    ["import", 1],
    ["assumptions", 1],
    ["export lambdapi", 1],
  ]);
  expect(await storeInfo(common)).toMatchObject({ modules: 3, units: 12 });
  expect(await verifyStore(common)).toEqual([]);
});

test("wrong options and a missing store reject with their own classes", async () => {
  const store = workspace().path("store");
  await expect(convert({ store, inputs: [EXAMPLE], to: [], out: "out" })).rejects.toThrow(UsageError);
  await expect(exportLibrary({ store, to: ["omdoc"], out: "out" })).rejects.toThrow(StoreError);
});

test("a worker that dies costs its unit, which is tried again in the next run", async () => {
  const store = await Store.open(workspace().path("store"), "create");
  const run = (answer) => new Scheduler(store, { run: answer, close: async () => {} }).run("check", { view: "v" });
  expect(await run(() => Promise.reject(new Error("out of memory")))).toEqual({
    fault: { message: "its worker died: out of memory", transient: true },
  });
  expect(await run(async () => ({ result: "built", blobs: new Map() }))).toEqual({ result: "built" });
  expect(await run(async () => ({ result: "rebuilt", blobs: new Map() }))).toEqual({ result: "built" });
  await store.close();
});

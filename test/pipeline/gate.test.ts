import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { enter, newGate, shut } from "../../dist/pipeline/work/gate.js";

test("shutting waits for a thread that is inside, and lets no other in", async () => {
  const [gate, events] = [newGate(), []];
  const leave = enter(gate);
  const shutting = shut(gate).then(() => events.push("shut"));
  const late = new Worker(
    `const { parentPort, workerData: { url, gate } } = require("node:worker_threads");
     import(url).then(({ through }) => { parentPort.postMessage("arrives"); through(gate, () => parentPort.postMessage("is inside")); });`,
    { eval: true, workerData: { gate, url: new URL("../../dist/pipeline/work/gate.js", import.meta.url).href } },
  );
  onTestFinished(() => late.terminate());
  await once(
    late.on("message", (event) => events.push(event)),
    "message",
  );
  await new Promise((resolve) => setTimeout(resolve, 100));
  events.push("leaves");
  leave();
  await shutting;
  expect(events).toEqual(["arrives", "leaves", "shut"]);
});

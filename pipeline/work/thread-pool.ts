/** The executor for one machine. Its threads start with the first task, so a run that finds everything cached starts none. */
import { resolve } from "node:path";
import type { Piscina } from "piscina";
import type { Executor, Reply } from "./tasks.ts";

/** Room for plain recursion through terms of the greatest depth. Only the part that is used takes memory. */
const STACK_MEGABYTES = 640;

export function threadPool(store: string, jobs: number): Executor {
  let pool: Promise<Piscina> | undefined;
  const start = async (): Promise<Piscina> => {
    const { Piscina } = await import("piscina");
    const started = new Piscina({
      filename: new URL("./worker.js", import.meta.url).href,
      minThreads: jobs,
      maxThreads: jobs,
      workerData: { store: resolve(store) },
      resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: 96 },
      // A script's own flags, such as `--input-type`, are not for our workers. Piscina tries `require` first, and a thread that is
      // stopped while it requires an ES module takes the process down with it.
      execArgv: ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag)),
    });
    // A worker that dies with a task rejects that task, and one that dies idle is replaced.
    started.on("error", () => {});
    return started;
  };
  return {
    async run(task) {
      pool ??= start();
      return (await pool).run(task) as Promise<Reply>;
    },
    async close() {
      await (await pool)?.destroy();
    },
  };
}

/** The executor for one machine. Its threads start with the first task, so a run that finds everything cached starts none. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import pLimit from "p-limit";
import { newGate, shut, type ThreadData } from "./gate.ts";
import type { Executor, Reply, Task } from "./tasks.ts";

/** Room for plain recursion through terms of the greatest depth. Only the part that is used takes memory. */
const STACK_MEGABYTES = 640;
const WATCH_MILLISECONDS = 100;

/** The memory of this process, without the mapped pages of the store, which the system takes back when it needs them. */
export function megabytesInUse(): number {
  try {
    return Number(/^RssAnon:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))![1]) / 1024;
  } catch {
    return process.memoryUsage.rss() / 2 ** 20;
  }
}

/** In a large run much of the main thread's memory may be garbage, which must not count against a unit that is tried alone. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
}

interface Threads {
  run(task: Task): Promise<Reply>;
  stop(): Promise<void>;
}

async function start(store: string, jobs: number, memory: number | undefined): Promise<Threads> {
  const { Piscina } = await import("piscina");
  const gate = newGate();
  const pool = new Piscina({
    filename: new URL("./thread.js", import.meta.url).href,
    minThreads: jobs,
    maxThreads: jobs,
    workerData: { store: resolve(store), gate } satisfies ThreadData,
    resourceLimits: {
      stackSizeMb: STACK_MEGABYTES,
      maxYoungGenerationSizeMb: 96,
      ...(memory && { maxOldGenerationSizeMb: memory }),
    },
    // A script's own flags, such as `--input-type`, are not for our workers. Piscina tries `require` first, and a thread that is
    // stopped while it requires an ES module takes the process down with it.
    execArgv: ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag)),
  });
  // A worker that dies with a task rejects that task, and one that dies idle is replaced.
  pool.on("error", () => {});
  return { run: (task) => pool.run(task) as Promise<Reply>, stop: () => shut(gate).then(() => pool.destroy()) };
}

/**
 * When the process passes `memory` megabytes, the threads are stopped. Each of their tasks runs again alone, and fails if it
 * passes it too.
 */
export function threadPool(store: string, jobs: number, memory?: number): Executor {
  let pool: Promise<Threads> | undefined;
  let stopped: Promise<unknown> = Promise.resolve();
  let alone: Promise<unknown> = Promise.resolve();
  let closed = false;
  const limit = pLimit(jobs);
  const running = new Set<Promise<unknown>>();
  const overflowed = new WeakSet<Promise<Threads>>();
  const stop = (): Promise<unknown> => {
    stopped = Promise.all([stopped, pool?.then((threads) => threads.stop())]);
    pool = undefined;
    return stopped;
  };
  const watch = (): void => {
    if (pool === undefined || running.size === 0 || megabytesInUse() <= memory!) return;
    overflowed.add(pool);
    void stop();
    collectGarbage();
  };
  const timer = memory === undefined ? undefined : setInterval(watch, WATCH_MILLISECONDS).unref();

  /** Runs a task, in a new pool of so many threads if there is none. It gives `undefined` if memory has run out. */
  const attempt = async (task: Task, threads: number): Promise<Reply | undefined> => {
    if (closed) throw new Error("the run has ended");
    pool ??= stopped.then(() => start(store, threads, memory));
    const own = pool;
    const reply = own.then((started) => started.run(task));
    running.add(reply);
    try {
      return await reply;
    } catch (error) {
      if (overflowed.has(own)) return undefined;
      throw error;
    } finally {
      running.delete(reply);
    }
  };
  const run = async (task: Task): Promise<Reply> => {
    // No task starts while another is being tried alone, and a further one may be queued for that while we wait.
    for (let seen: unknown; seen !== alone; await seen) seen = alone;
    const reply = await attempt(task, jobs);
    if (reply !== undefined) return reply;
    const retry = alone.then(() => attempt(task, 1).finally(stop));
    alone = retry.catch(() => {});
    return (
      (await retry) ?? {
        fault: { message: `it needs more than the ${memory} MB of memory that the run may use`, transient: true },
      }
    );
  };
  return {
    run: (task) => limit(run, task),
    async close() {
      closed = true;
      clearInterval(timer);
      await stop();
    },
  };
}

/** An open store with the workers that fill it. */
import { availableParallelism } from "node:os";
import { Store } from "../../stores/store.ts";
import { DEFAULT_STORE, type RunOptions } from "../options.ts";
import type { Executor } from "../work/tasks.ts";
import { threadPool } from "../work/thread-pool.ts";

export interface Session {
  readonly store: Store;
  readonly executor: Executor;
  readonly jobs: number;
}

export async function withSession<Result>(
  options: Pick<RunOptions, "store" | "jobs" | "memory"> & { readonly queue?: string | undefined },
  missing: "create" | "refuse",
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const store = await Store.open(options.store ?? DEFAULT_STORE, missing);
  const jobs = options.jobs ?? availableParallelism();
  let executor = threadPool(store.directory, jobs, options.memory);
  try {
    if (options.queue !== undefined)
      executor = await (await import("../queue/executor.ts")).queueExecutor(options.queue, store, executor);
    return await use({ store, executor, jobs });
  } finally {
    await executor.close();
    await store.close();
  }
}

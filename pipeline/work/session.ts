/** An open store with the workers that fill it. */
import { availableParallelism } from "node:os";
import { Store } from "../../stores/store.ts";
import { DEFAULT_STORE, type RunOptions } from "../options.ts";
import type { Executor } from "./tasks.ts";
import { threadPool } from "./thread-pool.ts";

export interface Session {
  readonly store: Store;
  readonly executor: Executor;
  readonly jobs: number;
}

export interface SessionOptions extends Pick<RunOptions, "store" | "jobs" | "memory"> {
  /** Gives the executor to use in place of this machine's threads, which it may still pass units to. */
  readonly remote?: ((store: Store, local: Executor) => Promise<Executor>) | undefined;
}

export async function withSession<Result>(
  options: SessionOptions,
  missing: "create" | "refuse",
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const store = await Store.open(options.store ?? DEFAULT_STORE, missing);
  const jobs = options.jobs ?? availableParallelism();
  let executor = threadPool(store.directory, jobs, options.memory);
  try {
    if (options.remote !== undefined) executor = await options.remote(store, executor);
    return await use({ store, executor, jobs });
  } finally {
    await executor.close();
    await store.close();
  }
}

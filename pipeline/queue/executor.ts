/** The executor for several machines. It puts tasks on a queue, and serves the workers the blobs and the source files that they lack. */
import { randomUUID } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { Queue, QueueEvents } from "bullmq";
import pLimit from "p-limit";
import type { Hash, Store } from "../../stores/store.ts";
import type { Executor, Reply, Task } from "../work/tasks.ts";
import {
  aliveKey,
  connect,
  type JobData,
  type JobResult,
  queueName,
  receive,
  send,
  shown,
  type Want,
  wantsKey,
} from "./protocol.ts";

const MOST_QUEUED = 128;
const ATTEMPTS = 3;
/** A source file travels whole. */
const LARGEST_FILE = 1 << 29;
const BEAT_SECONDS = 3;
const PATIENCE_SECONDS = 300;

/** `local` does the imports that cannot travel: those of folders, of bundles, and of very large files. */
export async function queueExecutor(url: string, store: Store, local: Executor): Promise<Executor> {
  const redis = await connect(url);
  const listener = await connect(url);
  const run = `proofmill:${randomUUID()}`;
  const queue = new Queue<JobData, JobResult>(queueName(), { connection: redis });
  const events = new QueueEvents(queueName(), { connection: redis });
  for (const emitter of [queue, events]) (emitter as QueueEvents).on("error", () => {});
  await events.waitUntilReady();
  const files = new Map<Hash, string>();
  const limit = pLimit(MOST_QUEUED);
  const waiting = new Map<string, (outcome: JobResult | Error) => void>();
  events.on("completed", ({ jobId, returnvalue }) => waiting.get(jobId)?.(returnvalue as unknown as JobResult));
  events.on("failed", ({ jobId, failedReason }) => waiting.get(jobId)?.(new Error(failedReason)));

  let unattended = 0;
  const pending = new Set<(reply: Reply) => void>();
  const abandon = (reply: Reply): void => {
    for (const resolve of pending) resolve(reply);
  };
  const beat = async (): Promise<void> => {
    if (waiting.size > 0 && ++unattended * BEAT_SECONDS > PATIENCE_SECONDS)
      abandon({
        storeError: `no worker of this version has been at ${shown(url)} for ${PATIENCE_SECONDS} s; start one with "proofmill worker"`,
      });
    await redis.set(aliveKey(run), "", "EX", 10 * BEAT_SECONDS);
    if ((await queue.getWorkersCount()) > 0) unattended = 0;
  };
  await beat();
  const timer = setInterval(() => void beat().catch(() => {}), BEAT_SECONDS * 1000);

  const serve = async (): Promise<void> => {
    for (;;) {
      const { list, hashes } = JSON.parse((await listener.blpop(wantsKey(run), 0))![1]) as Want;
      for (const hash of hashes)
        await send(
          redis,
          list,
          store.hasBlob(hash) ? store.blob(hash) : await readFile(files.get(hash) ?? "").catch(() => Buffer.alloc(0)),
        );
    }
  };
  serve().catch((error: Error) => abandon({ storeError: `the workers cannot be served: ${error.message}` }));

  const once = async (task: Task): Promise<Reply> => {
    const jobId = randomUUID();
    const outcome = new Promise<JobResult | Error>((resolve) => waiting.set(jobId, resolve));
    await queue.add(task.kind, { run, task }, { jobId, removeOnComplete: true, removeOnFail: true });
    const result = await outcome.finally(() => waiting.delete(jobId));
    if (result instanceof Error) throw result;
    const blobs = new Map<Hash, Buffer>();
    for (const hash of result.hashes) blobs.set(hash, await receive(hash, () => redis.lpopBuffer(result.list)));
    const reply = JSON.parse(blobs.get(result.hashes[0]!)!.toString()) as Reply;
    blobs.delete(result.hashes[0]!);
    return "result" in reply ? { ...reply, blobs } : reply;
  };
  const remote = async (task: Task): Promise<Reply> => {
    for (let attempt = 1; ; attempt++) {
      try {
        const reply = await once(task);
        if (attempt === ATTEMPTS || !("fault" in reply && reply.fault.transient)) return reply;
      } catch (error) {
        if (attempt === ATTEMPTS) throw error;
      }
    }
  };
  return {
    async run(task) {
      if (task.kind === "import" || task.kind === "locate") {
        const { tree, bundle, path, content } = task.task;
        if (tree !== undefined || bundle !== undefined || (await stat(path)).size > LARGEST_FILE) return local.run(task);
        files.set(content, path);
      }
      return new Promise<Reply>((resolve, reject) => {
        pending.add(resolve);
        limit(remote, task)
          .then(resolve, reject)
          .finally(() => pending.delete(resolve));
      });
    },
    async close() {
      clearInterval(timer);
      limit.clearQueue();
      abandon({ storeError: "the run has ended" });
      if (redis.status === "ready") await Promise.all([redis.del(aliveKey(run), wantsKey(run)), queue.close(), events.close()]);
      else void events.disconnect().catch(() => {});
      listener.disconnect();
      redis.disconnect();
      await local.close();
    },
  };
}

/** `proofmill worker`: takes tasks from a queue, fetches what they name into a store of its own, and runs them on its threads. */

import { randomUUID } from "node:crypto";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { type Hash, hashOf } from "../../stores/store.ts";
import type { WorkerOptions } from "../options.ts";
import { validate } from "../validation.ts";
import { keyOf } from "../work/scheduler.ts";
import { type Session, withSession } from "../work/session.ts";
import type { Reply, Snapshot, Subject, Task } from "../work/tasks.ts";
import { aliveKey, connect, type JobData, type JobResult, queueName, receive, send, type Want, wantsKey } from "./protocol.ts";

/** A task goes to another worker once this one has been silent for about twice as long. */
const LOCK_MILLISECONDS = 5000;
const MOST_LOSSES = 3;

export async function serveQueue(options: WorkerOptions): Promise<void> {
  validate(options);
  const redis = await connect(options.queue);
  await withSession(options, "create", async (session) => {
    const idle: Redis[] = [];
    const perform = async ({ data }: Job<JobData>): Promise<JobResult> => {
      const own = idle.pop() ?? (await connect(options.queue));
      try {
        const reply = await new Errand(session, own, data).reply();
        const blobs = "blobs" in reply ? reply.blobs : new Map<Hash, Uint8Array>();
        const list = `${data.run}:${randomUUID()}`;
        const json = Buffer.from(JSON.stringify({ ...reply, blobs: undefined }));
        for (const bytes of [json, ...blobs.values()]) await send(own, list, bytes);
        options.onUnit?.(data.task.kind);
        return { list, hashes: [hashOf(json), ...blobs.keys()] };
      } finally {
        idle.push(own);
      }
    };
    // One more than the threads, so that fetching and working overlap.
    const settings = {
      concurrency: session.jobs + 1,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: LOCK_MILLISECONDS,
      maxStalledCount: MOST_LOSSES,
    };
    const worker = new Worker(queueName(), perform, { connection: redis, ...settings });
    worker.on("error", () => {});
    await worker.waitUntilReady();
    options.onReady?.();
    if (options.signal?.aborted !== true) await new Promise((resolve) => options.signal?.addEventListener("abort", resolve));
    await worker.close(redis.status !== "ready");
    for (const connection of idle) connection.disconnect();
  }).finally(() => redis.disconnect());
}

/** One task from the queue. It fetches from the run that has sent it whatever the task names and our store lacks. */
class Errand {
  private readonly session: Session;
  private readonly redis: Redis;
  private readonly data: JobData;

  constructor(session: Session, redis: Redis, data: JobData) {
    this.session = session;
    this.redis = redis;
    this.data = data;
  }

  async reply(): Promise<Reply> {
    const { store, executor } = this.session;
    const { task } = this.data;
    const key = keyOf(task);
    const known = store.blobsOf(`unit/${key}`);
    if (known !== undefined) return { result: store.unit(key), blobs: new Map(known.map((hash) => [hash, store.blob(hash)])) };
    await this.insistOnRun();
    const folder = join(store.scratch, randomUUID());
    try {
      const reply = await executor.run(await this.prepared(task, folder));
      if ("storeError" in reply) throw new Error(reply.storeError);
      if ("result" in reply) await store.putUnit(key, reply.result, reply.blobs);
      return reply;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  private async prepared(task: Task, folder: string): Promise<Task> {
    if (task.kind === "import" || task.kind === "locate") {
      const path = join(folder, `source${/\.(gz|xz)$/i.exec(basename(task.task.path))?.[0] ?? ""}`);
      await mkdir(folder);
      await writeFile(path, (await this.fetched([task.task.content])).get(task.task.content)!);
      return { ...task, task: { ...task.task, path } } as Task;
    }
    const named: Partial<Subject> & { statements?: Hash; outline?: Hash; implicit?: readonly Hash[]; parameter?: Subject } =
      task.task;
    const present = (...hashes: (Hash | undefined)[]): Hash[] => hashes.filter((hash) => hash !== undefined);
    const blobs = present(named.proofs, named.statements, named.outline, named.parameter?.proofs);
    const seen = new Set(present(named.snapshot, named.parameter?.snapshot, ...(named.implicit ?? [])));
    for (let layer = [...seen]; layer.length > 0; ) {
      await this.obtain(layer);
      const snapshots = layer.map((hash) => JSON.parse(this.session.store.blob(hash).toString()) as Snapshot);
      blobs.push(...snapshots.map(({ statements }) => statements));
      layer = [...new Set(snapshots.flatMap(({ includes }) => includes))].filter((hash) => !seen.has(hash));
      for (const hash of layer) seen.add(hash);
    }
    await this.obtain(blobs);
    return task;
  }

  private async obtain(hashes: readonly Hash[]): Promise<void> {
    const { store } = this.session;
    const missing = [...new Set(hashes)].filter((hash) => !store.hasBlob(hash));
    if (missing.length > 0) await store.putBlobs(await this.fetched(missing));
  }

  private async fetched(hashes: readonly Hash[]): Promise<Map<Hash, Buffer>> {
    const { redis, data } = this;
    const want: Want = { list: `${data.run}:${randomUUID()}`, hashes };
    await redis.multi().rpush(wantsKey(data.run), JSON.stringify(want)).expire(wantsKey(data.run), 3600).exec();
    const next = async (): Promise<Buffer> => {
      for (; ; await this.insistOnRun()) {
        const popped = await redis.blpopBuffer(want.list, 5);
        if (popped !== null) return popped[1];
      }
    };
    const blobs = new Map<Hash, Buffer>();
    for (const hash of hashes) blobs.set(hash, await receive(hash, next));
    return blobs;
  }

  private async insistOnRun(): Promise<void> {
    if ((await this.redis.exists(aliveKey(this.data.run))) === 0) throw new Error("its run has ended");
  }
}

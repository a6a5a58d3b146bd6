/**
 * What a run and its workers say to each other through Redis. BullMQ carries the tasks. Bytes go beside it, in lists that expire, and each
 * side checks them against their hashes.
 */

import { Redis } from "ioredis";
import { type Hash, hashOf } from "../../stores/store.ts";
import { UsageError } from "../options.ts";
import { buildHash } from "../work/build.ts";
import type { Task } from "../work/tasks.ts";

export interface JobData {
  /** The prefix of the run's keys. */
  readonly run: string;
  readonly task: Task;
}

/** The hash of the reply's JSON, which is sent first, and those of its blobs, and the list that has them. */
export interface JobResult {
  readonly list: string;
  readonly hashes: readonly Hash[];
}

/** A worker's request to the run. */
export interface Want {
  readonly list: string;
  readonly hashes: readonly Hash[];
}

/** Workers of another version never see a run's tasks. */
export const queueName = (): string => `proofmill-${buildHash().slice(0, 16)}`;
export const wantsKey = (run: string): string => `${run}:wants`;
/** It exists as long as the run does. */
export const aliveKey = (run: string): string => `${run}:alive`;

const CHUNK = 1 << 23;
const KEPT_SECONDS = 3600;

/** Without its password. */
export const shown = (url: string): string => url.replace(/\/\/[^/]*@/, "//");

export async function connect(url: string): Promise<Redis> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw new UsageError(`--queue ${shown(url)}: give a URL such as redis://localhost:6379`);
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let cause = "";
  redis.on("error", (error: Error) => {
    cause ||= error.message;
  });
  try {
    await redis.connect();
    return redis;
  } catch (error) {
    redis.disconnect();
    throw new UsageError(`Redis at ${shown(url)} cannot be reached: ${cause || (error as Error).message}`);
  }
}

/** A blob is its chunks, and then an empty one. */
export async function send(redis: Redis, list: string, bytes: Uint8Array): Promise<void> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const chunks = Array.from({ length: Math.ceil(buffer.length / CHUNK) }, (_, index) =>
    buffer.subarray(index * CHUNK, (index + 1) * CHUNK),
  );
  await redis
    .multi()
    .rpush(list, ...chunks, "")
    .expire(list, KEPT_SECONDS)
    .exec();
}

/** `next` gives the list's next chunk. */
export async function receive(hash: Hash, next: () => Promise<Buffer | null>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let chunk = await next(); chunk !== null && chunk.length > 0; chunk = await next()) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (hashOf(bytes) !== hash) throw new Error(`the blob ${hash} has not arrived as it was sent`);
  return bytes;
}

/**
 * A thread that is stopped inside LMDB's native code aborts the process, or leaves a lock held. So a worker passes a gate for each such
 * call, and the pool shuts the gate and waits for those inside before it stops them.
 */
import { setTimeout } from "node:timers/promises";

export type Gate = Int32Array<SharedArrayBuffer>;

export interface ThreadData {
  readonly store: string;
  readonly gate: Gate;
}

/** The cells of a gate: how many threads are inside, and whether it is shut. */
const INSIDE = 0;
const SHUT = 1;
/** A thread that has died inside never leaves. */
const PATIENCE_MILLISECONDS = 10_000;

export const newGate = (): Gate => new Int32Array(new SharedArrayBuffer(8));

/** Enters the gate, and gives the function that leaves it. If the gate is shut, the thread sleeps until it is stopped. */
export function enter(gate: Gate): () => void {
  const leave = (): void => void Atomics.sub(gate, INSIDE, 1);
  Atomics.add(gate, INSIDE, 1);
  if (Atomics.load(gate, SHUT) === 1) {
    leave();
    Atomics.wait(gate, SHUT, 1);
  }
  return leave;
}

export function through<Result>(gate: Gate, call: () => Result): Result {
  const leave = enter(gate);
  try {
    return call();
  } finally {
    leave();
  }
}

export async function shut(gate: Gate): Promise<void> {
  Atomics.store(gate, SHUT, 1);
  for (const end = Date.now() + PATIENCE_MILLISECONDS; Atomics.load(gate, INSIDE) > 0 && Date.now() < end; ) await setTimeout(2);
}

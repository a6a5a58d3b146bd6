/** `trace isabelle` */
import { type TraceResult, UsageError } from "../../options.ts";
import type { TraceIsabelleOptions } from "./options.ts";

export async function traceIsabelle(_options: TraceIsabelleOptions): Promise<TraceResult> {
  throw new UsageError("not built yet");
}

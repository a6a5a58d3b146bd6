/** `trace lambdapi` */
import { type TraceResult, UsageError } from "../../options.ts";
import type { TraceLambdapiOptions } from "./options.ts";

export async function traceLambdapi(_options: TraceLambdapiOptions): Promise<TraceResult> {
  throw new UsageError("not built yet");
}

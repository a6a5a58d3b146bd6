/** Where a worker thread starts. LMDB is loaded first and by itself, since loading it runs native code. */
import { Piscina } from "piscina";
import { enter, type ThreadData } from "./gate.ts";

await import("lmdb").finally(enter((Piscina.workerData as ThreadData).gate));

export default (await import("./worker.ts")).default;

/** Has the prover of a package bring its traces up to date. The code for a prover is loaded only if a package names it. */

import type { Config, Package } from "./config.ts";
import { kindOf, NO_TRACES, type Traces, type TracingOrders } from "./traces.ts";

export async function tracePackage(config: Config, own: Package, orders: TracingOrders): Promise<Traces> {
  switch (kindOf(own)) {
    case "coq":
      return (await import("./coq-traces.ts")).coqTraces(config, own, orders);
    case "isabelle":
      return (await import("./source-traces.ts")).isabelleTraces(config, own, orders);
    case "lambdapi":
      return (await import("./source-traces.ts")).lambdapiTraces(config, own, orders);
    case undefined:
      return NO_TRACES;
  }
}

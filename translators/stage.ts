/** What the route planner knows of a stage. */
import type { ModuleUri } from "../graph/uri.ts";

export interface Stage {
  readonly name: string;
  /** The meta-theory of what it takes, and of what it gives. */
  readonly from: ModuleUri;
  readonly to: ModuleUri;
  /** It is on a route only if `--via` names it. */
  readonly optional: boolean;
}

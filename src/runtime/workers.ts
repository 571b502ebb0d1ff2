import { digest } from "../spec/names.ts";
import type { Ref, WorkerPool } from "../spec/resources.ts";
import type { WorkerGroup } from "../spec/worker-pool.ts";
import type { Cause } from "./launcher.ts";

/** Names are used again, so only the uid tells a worker from its replacement. */
export interface WorkerId {
  name: string;
  uid: string;
}

export type WorkerState = { since: number } &
  /** Also one that was ready, and whose node has fallen silent since. */
  (
    | { state: "starting"; obstacle?: Cause }
    | { state: "ready" }
    /** It will not come back, and waits to be removed. */
    | { state: "lost"; message: string }
    | { state: "terminating" }
  );

/** Room for peons: a pod that holds a node, or in embedded mode just a name. */
export type WorkerInstance = WorkerId & { group: string; revision: string; node?: string } & WorkerState;

/** Where a peon is to run. */
export interface Placement {
  worker: WorkerId & { node?: string };
  tolerations?: WorkerGroup["template"]["tolerations"];
}

/** How workers are added and watched. As with the store, reads come from a cache that holds this process's writes. */
export interface Workers {
  /** Why a pool with these groups can have no workers here. */
  objectionTo(groups: WorkerGroup[]): Cause | undefined;
  /** The workers of this very pool. */
  of(pool: WorkerPool): WorkerInstance[];
  onChange(listener: (pool: Ref) => void): void;

  /** Adopts the worker if it exists, and does not wait for it to start. A `UserError` says why it is refused. */
  add(pool: WorkerPool, group: WorkerGroup, name: string): Promise<void>;
  remove(pool: WorkerPool, worker: WorkerId): Promise<void>;
}

/** Changes when the group's workers must be replaced. Its capacity and category apply to those that there are. */
export function revisionOf({ template, onePerNode }: WorkerGroup): string {
  return digest(JSON.stringify({ template, onePerNode }));
}

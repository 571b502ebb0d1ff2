import type { Readable } from "node:stream";
import type { PeonSettings } from "../spec/peon.ts";
import type { Ref, Task } from "../spec/resources.ts";
import type { Placement, WorkerId } from "./workers.ts";

export interface Launch {
  task: Task;
  attempt: number;
  settings: PeonSettings;
  /** `TASK_JSON` and the token. The launcher adds the overlord's address and the task's directory. */
  env: Record<string, string>;
  /** Variables filled from Secrets in the task's namespace. */
  secretEnv?: Record<string, { name: string; key: string }>;
  /** The user's own program, in place of a peon. */
  container?: { image: string; command?: string[]; args?: string[] };
  /** Absent where the namespace has no pool. */
  placement?: Placement;
}

export interface Cause {
  /** In CamelCase, such as `OOMKilled`. */
  reason: string;
  message: string;
}

export type Ending =
  | { state: "succeeded" }
  /** Running it again would not help: an exit code, too much memory, or someone's decision. */
  | { state: "failed"; cause: Cause }
  /** The infrastructure's doing: an eviction, a deleted pod, a lost node. The process may live on for a grace period. */
  | { state: "lost"; cause: Cause; runsUntil?: number };

export type PeonState =
  /** Held by an admission system such as Kueue, for as long as that likes. */
  | { state: "queued"; obstacle: Cause }
  | { state: "starting"; since: number; obstacle?: Cause }
  /** A node that has stopped reporting may be lost, or may be back in a moment. */
  | { state: "running"; since: number; nodeSilence?: { since: number; cause: Cause } }
  | Ending;

/** One attempt at a task: a Job, or a child process. */
export type Peon = { name: string; attempt: number; createdAt: number; worker?: WorkerId } & PeonState;

/** How peons are started and watched. As with the store, reads come from a cache that holds this process's writes. */
export interface Launcher {
  start(): Promise<void>;
  stop(): Promise<void>;

  /** The attempts of this very task that exist and are not being removed. */
  peonsOf(task: Task): Peon[];
  /** What became of an attempt that was launched, was not removed, and does not exist. */
  readonly whenMissing: Ending;
  /** The attempt's output so far, if there is any to be had. */
  readLog(task: Task, peon: Peon): Promise<Readable | undefined>;
  /** The output of an attempt that no longer exists, in a runtime where that outlasts it. */
  readLeftLog?(task: Task, attempt: number): Promise<Readable | undefined>;
  onChange(listener: (task: Ref) => void): void;

  /** Starts the attempt, or adopts it if it exists. A `UserError` means that it can never start. */
  launch(launch: Launch): Promise<Peon>;
  /** Sends SIGTERM, later SIGKILL, and removes the attempt. A deleted Task's peons are removed without this. */
  remove(task: Task, peon: Peon): Promise<void>;
}

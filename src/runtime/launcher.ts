import type { PeonSettings } from "../spec/peon.ts";
import type { Ref, Task } from "../spec/resources.ts";

export interface Launch {
  task: Task;
  attempt: number;
  settings: PeonSettings;
  /** `TASK_JSON` and the token. The launcher adds the overlord's address and the task's directory. */
  env: Record<string, string>;
}

export interface Cause {
  /** In CamelCase, such as `OOMKilled`. */
  reason: string;
  message: string;
}

/** One attempt at a task: a Job, or a child process. */
export type Peon = { name: string; attempt: number; createdAt: number } & (
  | { state: "starting"; obstacle?: Cause }
  | { state: "running" }
  | { state: "succeeded" }
  /** Its own doing: an exit code, or too much memory. */
  | { state: "failed"; cause: Cause }
  /** The infrastructure's doing: an eviction, a deleted pod, a lost node. */
  | { state: "lost"; cause: Cause }
);

/** How peons are started and watched. As with the store, reads come from a cache that holds this process's writes. */
export interface Launcher {
  start(): Promise<void>;
  stop(): Promise<void>;

  /** The attempts of this very task that exist and are not being removed. */
  peonsOf(task: Task): Peon[];
  onChange(listener: (task: Ref) => void): void;

  /** Starts the attempt, or adopts it if it exists. A `UserError` means that it can never start. */
  launch(launch: Launch): Promise<Peon>;
  /** Sends SIGTERM, later SIGKILL, and removes the attempt. A deleted Task's peons are removed without this. */
  remove(task: Task, peon: Peon): Promise<void>;
}

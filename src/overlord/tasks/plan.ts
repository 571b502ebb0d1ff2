import type { Cause, Peon } from "../../runtime/launcher.ts";
import { describeProblems, type Parsed } from "../../spec/parse.ts";
import type { Task } from "../../spec/resources.ts";
import type { RowCounters } from "../../spec/status.ts";
import type { TaskSpec } from "../../spec/task.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import type { Pulse } from "../peons/pulses.ts";

export interface TaskView {
  task: Task;
  parsed: Parsed<TaskSpec>;
  /** The newest attempt that exists. */
  peon?: Peon;
  record?: TaskRecord;
  pulse?: Pulse;
}

/** Where a task stands. */
export type Standing =
  | { phase: "Pending"; peon: Peon; obstacle?: Cause }
  | { phase: "Running"; peon: Peon }
  | { phase: "Succeeded"; rows?: RowCounters }
  | { phase: "Failed"; rows?: RowCounters; cause: Cause };

export type TaskPlan =
  | { do: "launch"; spec: TaskSpec; attempt: number }
  /** Comes before any end is recorded, so that no publish can follow the verdict. */
  | { do: "fence"; attempt: number }
  | { do: "record"; standing: Standing };

const JOB_GONE = { reason: "PeonGone", message: "The peon is gone, and did not say how it ended." };

/** The next step for a task that has not ended. */
export function planTask(view: TaskView): TaskPlan {
  const { task, parsed, peon, record } = view;
  if (!parsed.ok) {
    const cause = { reason: "InvalidSpec", message: describeProblems(parsed.problems) };
    return fencedFirst(record, { phase: "Failed", cause });
  }
  const wasLaunched = peon !== undefined || task.status?.attempt !== undefined || record?.outcome !== undefined;
  if (!wasLaunched) return { do: "launch", spec: parsed.spec, attempt: 1 };
  return fencedFirst(record, standingOf(view));
}

function fencedFirst(record: TaskRecord | undefined, standing: Standing): TaskPlan {
  const isEnd = standing.phase === "Succeeded" || standing.phase === "Failed";
  return isEnd && record?.open ? { do: "fence", attempt: record.attempt } : { do: "record", standing };
}

function standingOf(view: TaskView): Standing {
  const { task, peon, record, pulse } = view;
  if (record?.outcome) return ended(view, record.outcome.failure);
  if (!peon) return ended(view, JOB_GONE);
  if (peon.state === "succeeded") return ended(view, undefined);
  if (peon.state === "failed" || peon.state === "lost") return ended(view, peon.cause);
  // The peon's own word arrives before the kubelet's.
  if (pulse || task.status?.phase === "Running") return { phase: "Running", peon };
  return { phase: "Pending", peon, obstacle: peon.state === "starting" ? peon.obstacle : undefined };
}

function ended({ record, pulse }: TaskView, cause: Cause | undefined): Standing {
  const rows = record?.outcome?.rows ?? pulse?.rows;
  // A batch task's one commit is its success, whatever became of the peon afterwards.
  const isDone = record?.committed === true && record.supervisor === undefined;
  return cause && !isDone ? { phase: "Failed", rows, cause } : { phase: "Succeeded", rows };
}

/** `pendingTaskBased` provisioning: which workers to add and to remove. */
import type { WorkerGroup, WorkerPoolSpec } from "../../spec/worker-pool.ts";
import { durationMs } from "../../support/time.ts";
import { planLaunches, type Launch, type Pool } from "./growth.ts";
import { selectWorker } from "./select.ts";
import type { Demand, Worker } from "./worker.ts";

export interface Removal {
  name: string;
  reason: "Idle" | "Outdated" | "StartTimedOut" | "AboveMaximum";
}

export interface WorkerPlan {
  launch: Launch[];
  remove: Removal[];
  /** When the passing of time alone may change the plan. */
  recheckAt?: number;
}

/** `pending` holds the tasks that wait for nothing but a worker, in their turn. */
export function planWorkers(pool: Pool, workers: Worker[], pending: Demand[], now: number): WorkerPlan {
  const isOverdue = (worker: Worker) => deadlineOf(pool.spec, worker) <= now;
  const useless = workers.flatMap((worker): Removal[] => {
    const { name, state, tasks, isOutdated } = worker;
    if (state === "Terminating" || tasks.length > 0) return [];
    if (isOutdated) return [{ name, reason: "Outdated" }];
    return state === "Starting" && isOverdue(worker) ? [{ name, reason: "StartTimedOut" }] : [];
  });

  const isWanted = (worker: Worker) =>
    pending.some(
      (task) =>
        "worker" in selectWorker(pool.spec.selectStrategy, [{ ...worker, state: "Ready" }], task, pool.runScript),
    );
  const remaining = leaving(workers, useless);
  // One that will not stop, as on a lost node, holds up the others for maxScalingDuration only.
  const stopping = workers.filter((worker) => worker.state === "Terminating" && !isOverdue(worker));
  const spare = pool.spec.groups
    .flatMap((group) => spareWorkers(group, remaining, { isOverdue, isWanted }))
    .slice(0, Math.max(0, pool.spec.provisioning.maxScalingStep - stopping.length));

  const deadlines = workers.map((worker) => deadlineOf(pool.spec, worker)).filter((time) => time > now);
  const recheckAt = Math.min(...deadlines);
  return {
    launch: planLaunches(pool, leaving(remaining, spare), pending),
    remove: [...useless, ...spare],
    ...(Number.isFinite(recheckAt) && { recheckAt }),
  };
}

function deadlineOf({ provisioning }: WorkerPoolSpec, { state, since, tasks }: Worker): number {
  if (state !== "Ready") return since + durationMs(provisioning.maxScalingDuration);
  return tasks.length > 0 ? Infinity : since + durationMs(provisioning.workerIdleTimeout);
}

function leaving(workers: Worker[], removals: Removal[]): Worker[] {
  const names = new Set(removals.map(({ name }) => name));
  return workers.map((worker) => (names.has(worker.name) ? { ...worker, state: "Terminating" } : worker));
}

/** Those that the group can do without, the longest idle first. */
function spareWorkers(
  group: WorkerGroup,
  workers: Worker[],
  { isOverdue, isWanted }: Record<"isOverdue" | "isWanted", (worker: Worker) => boolean>,
): Removal[] {
  const current = workers.filter(
    (worker) => worker.group === group.name && worker.state !== "Terminating" && !worker.isOutdated,
  );
  const idle = current.filter(({ tasks }) => tasks.length === 0).sort((a, b) => a.since - b.since);
  const removals: Removal[] = [];
  for (const worker of idle) {
    const size = current.length - removals.length;
    const isExcess = size > group.maxNumWorkers;
    if (size > group.minNumWorkers && (isExcess || isOverdue(worker)) && !isWanted(worker)) {
      removals.push({ name: worker.name, reason: isExcess ? "AboveMaximum" : "Idle" });
    }
  }
  return removals;
}

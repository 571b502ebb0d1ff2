/** Finds the workers to add by a rehearsal: the pending tasks are placed as if every starting worker were ready. */
import { workerName, type WorkerGroup, type WorkerPoolSpec } from "../../spec/worker-pool.ts";
import { preferenceOf } from "./preferences.ts";
import { selectWorker, type RunScript } from "./select.ts";
import { withTask, type Demand, type Worker } from "./worker.ts";

export interface Pool {
  name: string;
  spec: WorkerPoolSpec;
  runScript?: RunScript;
}

export interface Launch {
  name: string;
  group: string;
  reason: "BelowMinimum" | "PendingTasks";
}

/** A group, with the slots that a new worker of it is expected to have. With 0 or less, nobody knows. */
type Source = WorkerGroup & { expectedSlots: number };

export function planLaunches(pool: Pool, workers: Worker[], pending: Demand[]): Launch[] {
  const { selectStrategy, provisioning, groups } = pool.spec;
  const sources = groups.map((group): Source => {
    const hint = membersOf(group, workers).length === 0 ? provisioning.workerCapacityHint : undefined;
    return { ...group, expectedSlots: hint ?? group.capacity };
  });
  let fleet = workers.map((worker): Worker => (worker.state === "Starting" ? { ...worker, state: "Ready" } : worker));
  const launches: Launch[] = [];
  const launch = (worker: Worker, reason: Launch["reason"]) => {
    fleet = [...fleet, worker];
    launches.push({ name: worker.name, group: worker.group, reason });
  };

  for (const source of sources) {
    const missing = source.minNumWorkers - membersOf(source, fleet).filter(({ isOutdated }) => !isOutdated).length;
    for (const name of freeNames(pool, source, fleet).slice(0, Math.max(0, missing))) {
      launch(newWorker(source, name), "BelowMinimum");
    }
  }

  // Passes follow each other at once, so the step bounds the workers under way and not those of one pass.
  const step = provisioning.maxScalingStep - workers.filter(({ state }) => state === "Starting").length;
  for (const task of pending) {
    if (launches.length >= step) break;
    const selection = selectWorker(selectStrategy, fleet, task, pool.runScript);
    const worker = "worker" in selection ? selection.worker : recruit(pool, sources, fleet, task);
    if (!worker) continue;
    if ("cause" in selection) launch(worker, "PendingTasks");
    fleet = withTask(fleet, worker.name, task);
  }
  return launches;
}

/** The new worker that would let the task run: of the kind that it prefers, then of the first group. */
function recruit(pool: Pool, sources: Source[], fleet: Worker[], task: Demand): Worker | undefined {
  const { selectStrategy } = pool.spec;
  const candidates = sources
    .filter(({ expectedSlots, capacity }) => expectedSlots > 0 && capacity >= task.requiredCapacity)
    .flatMap((source) => {
      // A low hint must not hide that the task fits.
      const sized = { ...source, expectedSlots: Math.max(source.expectedSlots, task.requiredCapacity) };
      return distinctNames(pool, freeNames(pool, source, fleet)).map((name) => newWorker(sized, name));
    });
  return preferenceOf(selectStrategy, task)
    .tiers.flatMap((tier) => candidates.filter(tier))
    .find((candidate) => "worker" in selectWorker(selectStrategy, [...fleet, candidate], task, pool.runScript));
}

/** Unused names, lowest first: one for each worker that the group may still add. */
function freeNames(pool: Pool, group: WorkerGroup, fleet: Worker[]): string[] {
  const room = group.maxNumWorkers - membersOf(group, fleet).length;
  const taken = new Set(fleet.map(({ name }) => name));
  const names: string[] = [];
  for (let ordinal = 0; names.length < room; ordinal++) {
    const name = workerName(pool.name, group.name, ordinal);
    if (!taken.has(name)) names.push(name);
  }
  return names;
}

/** A group's new workers are all alike, but for those that an affinity names. */
function distinctNames({ spec: { selectStrategy } }: Pool, names: string[]): string[] {
  const affinity = "affinityConfig" in selectStrategy ? selectStrategy.affinityConfig?.affinity : undefined;
  const named = new Set(Object.values(affinity ?? {}).flat());
  const plain = names.find((name) => !named.has(name));
  return names.filter((name) => name === plain || named.has(name));
}

function membersOf(group: WorkerGroup, workers: Worker[]): Worker[] {
  return workers.filter((worker) => worker.group === group.name && worker.state !== "Terminating");
}

function newWorker({ name: group, category, expectedSlots }: Source, name: string): Worker {
  const capacity = Math.max(0, expectedSlots);
  return { name, group, category, capacity, state: "Ready", since: 0, isOutdated: false, tasks: [] };
}

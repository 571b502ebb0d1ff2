import { DEFAULT_CATEGORY, workerPoolSpec } from "../../../spec/worker-pool.ts";
import type { Demand, Worker } from "../worker.ts";

export const NOON = Date.parse("2024-01-01T12:00:00Z");

export function aTask(more: Partial<Demand> = {}): Demand {
  return { id: "task", type: "index", dataSource: "wiki", requiredCapacity: 1, ...more };
}

export function tasks(count: number, more: Partial<Demand> = {}): Demand[] {
  return Array.from({ length: count }, (_, index) => aTask({ id: `task-${index}`, ...more }));
}

export function aWorker(name: string, used: number, capacity: number, more: Partial<Worker> = {}): Worker {
  const idle = { state: "Ready", since: NOON, isOutdated: false } as const;
  return { name, group: "g", category: DEFAULT_CATEGORY, capacity, tasks: tasks(used), ...idle, ...more };
}

export function aPool(groups: object[], more: object = {}) {
  const defaults = { name: "g", capacity: 4, maxNumWorkers: 10 };
  return {
    name: "p",
    spec: workerPoolSpec.parse({ groups: groups.map((each) => ({ ...defaults, ...each })), ...more }),
  };
}

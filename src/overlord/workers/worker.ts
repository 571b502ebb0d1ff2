/** Workers and tasks as the decisions see them. */
import type { WorkerStatus } from "../../spec/worker-pool.ts";

/** What a task asks of a worker. */
export interface Demand {
  id: string;
  type: string;
  dataSource: string;
  supervisorId?: string;
  requiredCapacity: number;
  /** Shared by replicas, which never share a worker. */
  availabilityGroup?: string;
  /** Shared by a stream task and its successors. They overlap at a handover, and count as one task on a worker. */
  lane?: string;
}

export interface Worker {
  name: string;
  group: string;
  category: string;
  node?: string;
  capacity: number;
  state: WorkerStatus["state"];
  /** When it entered its state. For a ready worker without tasks: when it became idle. */
  since: number;
  /** Made from a group that has since changed or gone: Druid's "invalid". */
  isOutdated: boolean;
  tasks: Demand[];
}

export function usedSlots({ tasks }: Pick<Worker, "tasks">): number {
  const counted = tasks.filter(
    ({ lane }, index) => lane === undefined || tasks.findIndex((other) => other.lane === lane) === index,
  );
  return counted.reduce((sum, task) => sum + task.requiredCapacity, 0);
}

export function freeSlots(worker: Worker): number {
  return worker.capacity - usedSlots(worker);
}

/** The workers, once the named one has been given the task. */
export function withTask(workers: Worker[], name: string, task: Demand): Worker[] {
  return workers.map((worker) => (worker.name === name ? { ...worker, tasks: [...worker.tasks, task] } : worker));
}

export function hasRoom(worker: Worker, task: Demand): boolean {
  return freeSlots(worker) >= task.requiredCapacity;
}

export function canRun(worker: Worker, task: Demand): boolean {
  const { availabilityGroup } = task;
  const isReplica = (other: Demand) => availabilityGroup !== undefined && other.availabilityGroup === availabilityGroup;
  return hasRoom(worker, task) && !worker.tasks.some(isReplica);
}

/** Druid's `function (config, workers, task)`, with the getters of its Java objects over plain data. */
import { canRun, usedSlots, type Demand, type Worker } from "./worker.ts";

/** Runs inside the sandbox. */
const CALLER = `(select, { workers, task }) => {
  const withGetters = (data) => {
    const getters = Object.entries(data).map(([key, value]) => ["get" + key[0].toUpperCase() + key.slice(1), () => value]);
    return { ...data, ...Object.fromEntries(getters) };
  };
  const byName = new Map(
    workers.map(({ worker, canRun, ...info }) => [
      worker.host,
      { ...withGetters({ ...info, worker: withGetters(worker) }), canRunTask: () => canRun, isValidVersion: () => true },
    ]),
  );
  byName.keySet = () => [...byName.keys()];
  byName.containsKey = byName.has;
  const config = withGetters({ minWorkerVersion: "0" });
  const name = select(config, byName, withGetters({ ...task, taskResource: withGetters(task.taskResource) }));
  if (typeof name === "string") return name;
  if (name !== null && name !== undefined) throw new TypeError("it must return a worker's name or null");
}`;

/** A program whose value is the chosen worker's name, or undefined. */
export function programFor(source: string, workers: Worker[], task: Demand): string {
  const { id, type, dataSource, supervisorId = null, requiredCapacity, availabilityGroup = id } = task;
  const data = {
    workers: workers.map((worker) => ({
      worker: {
        host: worker.name,
        group: worker.group,
        node: worker.node ?? null,
        category: worker.category,
        capacity: worker.capacity,
      },
      currCapacityUsed: usedSlots(worker),
      availableCapacity: worker.capacity - usedSlots(worker),
      availabilityGroups: worker.tasks.map((each) => each.availabilityGroup ?? each.id),
      runningTasks: worker.tasks.map((each) => each.id),
      canRun: canRun(worker, task),
    })),
    task: { id, type, dataSource, supervisorId, taskResource: { availabilityGroup, requiredCapacity } },
  };
  return `(${CALLER})((${source.replace(/;\s*$/, "")}\n), ${JSON.stringify(data)})`;
}

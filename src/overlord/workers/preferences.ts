/** What a strategy's affinities, categories and limits say of a task. */
import type { AffinityConfig, SelectStrategy, TaskLimits, WorkerCategorySpec } from "../../spec/select-strategy.ts";
import { usedSlots, type Demand, type Worker } from "./worker.ts";

export interface Preference {
  /** Tests of a worker, best first. A later one counts only when no worker that passes an earlier one has room. */
  tiers: ((worker: Worker) => boolean)[];
  /** The workers that pass any of them, as words that follow "worker". */
  scope: string;
}

const ANY: Preference = { tiers: [() => true], scope: "of the pool" };

export function preferenceOf(strategy: SelectStrategy, task: Demand): Preference {
  if ("affinityConfig" in strategy && strategy.affinityConfig) return byAffinity(strategy.affinityConfig, task);
  if ("workerCategorySpec" in strategy && strategy.workerCategorySpec) {
    return byCategory(strategy.workerCategorySpec, task);
  }
  return ANY;
}

function byAffinity({ affinity, strong }: AffinityConfig, { dataSource }: Demand): Preference {
  const isAmong = (names: string[], { name, node, group }: Worker) =>
    names.some((each) => each === name || each === node || each === group);
  const reserved = Object.values(affinity).flat();
  const isUnreserved = (worker: Worker) => !isAmong(reserved, worker);
  const preferred = entry(affinity, dataSource);
  if (!preferred) return { tiers: [isUnreserved], scope: "outside the affinities of other dataSources" };
  const isPreferred = (worker: Worker) => isAmong(preferred, worker);
  return strong
    ? { tiers: [isPreferred], scope: `in the strong affinity of ${dataSource} (${preferred.join(", ")})` }
    : { tiers: [isPreferred, isUnreserved], scope: `open to ${dataSource}` };
}

function byCategory({ categoryMap, strong }: WorkerCategorySpec, task: Demand): Preference {
  const rule = entry(categoryMap, task.type);
  if (!rule) return ANY;
  const category =
    entry(rule.supervisorIdCategoryAffinity, task.supervisorId) ??
    entry(rule.categoryAffinity, task.dataSource) ??
    rule.defaultCategory;
  if (category === undefined) return ANY;
  const isPreferred = (worker: Worker) => worker.category === category;
  return strong
    ? { tiers: [isPreferred], scope: `of category ${category}` }
    : { ...ANY, tiers: [isPreferred, ...ANY.tiers] };
}

/** Whether the task would take its type past the strategy's `taskLimits`. */
export function exceedsLimit(strategy: SelectStrategy, workers: Worker[], task: Demand): boolean {
  if (strategy.type === "javascript" || !strategy.taskLimits) return false;
  const tasks = workers.flatMap((worker) => worker.tasks).filter(({ type }) => type === task.type);
  const total = workers.reduce((sum, { state, capacity }) => sum + (state === "Ready" ? capacity : 0), 0);
  const needed = usedSlots({ tasks: [...tasks, task] });
  // A successor adds nothing, and so may start even under a limit that was lowered.
  return needed > usedSlots({ tasks }) && needed > slotLimit(strategy.taskLimits, task.type, total);
}

function slotLimit({ maxSlotCountByType, maxSlotRatioByType }: TaskLimits, type: string, total: number): number {
  const ratio = entry(maxSlotRatioByType, type);
  const share = ratio === undefined ? Infinity : Math.max(1, Math.floor(ratio * total));
  return Math.min(entry(maxSlotCountByType, type) ?? Infinity, share);
}

/** A dataSource may be called `constructor`. */
function entry<Value>(map: Record<string, Value>, key: string | undefined): Value | undefined {
  return key !== undefined && Object.hasOwn(map, key) ? map[key] : undefined;
}

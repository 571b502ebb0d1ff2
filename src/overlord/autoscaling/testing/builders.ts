import { autoScalerConfig, enabledScaler, type Scaler } from "../../../spec/autoscaler.ts";
import { step, type Memory } from "../autoscaler.ts";
import type { Observation, PartitionLoad } from "../observation.ts";

export const MINUTE = 60_000;

export function aScaler(fields: object): Scaler {
  return enabledScaler(
    autoScalerConfig.parse({ enableTaskAutoScaler: true, taskCountMin: 1, taskCountMax: 100, ...fields }),
  ) as Scaler;
}

export function partitions(count: number, load: Omit<PartitionLoad, "id">): PartitionLoad[] {
  return Array.from({ length: count }, (_, index) => ({ id: String(index), ...load }));
}

export function anObservation(fields: Partial<Observation>): Observation {
  const quiet = { taskCount: 4, partitions: partitions(12, { lag: 0, arrival: 0 }) };
  return { ...quiet, lagUnit: "records", taskDurationMs: 60 * MINUTE, handover: false, rolloverDue: false, ...fields };
}

/** Calls `step` whenever it asks, until `until`, and gives its decisions. None of them is applied. */
export function decisionsOf(config: Scaler, seen: Observation | ((now: number) => Observation), until: number) {
  const decisions = [];
  let memory: Memory | undefined;
  for (let now = 0; now <= until;) {
    const result = step(config, memory, typeof seen === "function" ? seen(now) : seen, now);
    if (result.decision) decisions.push(result.decision);
    ({ memory, nextAt: now } = result);
  }
  return decisions;
}

/** The autoscaler as a pure function of time, so that the overlord and `reeve simulate` run the same one. */
import { enabledScaler, type AutoScalerConfig, type Scaler, type ScalingDecision } from "../../spec/autoscaler.ts";
import { costBased, type CostState } from "./cost-based.ts";
import { gate } from "./gate.ts";
import { lagBased, type LagState } from "./lag-based.ts";
import type { Observation, Proposal } from "./observation.ts";
import { throughput, type ThroughputState } from "./throughput.ts";

/** What may be lost in a restart. The count and the cooldown's clock are in status instead. */
export interface Memory {
  /** The config that the rest was gathered under, as JSON. */
  config: string;
  taskCount: number;
  lag?: LagState;
  cost?: CostState;
  throughput?: ThroughputState;
}

export interface Step {
  memory: Memory;
  /** The count changes only if its outcome is `Scaled`. */
  decision?: ScalingDecision;
  /** When to call again at the latest. Calling earlier does no harm. */
  nextAt: number;
}

/** Pass no memory at first and after a reset. A change of the config starts afresh by itself. */
export function step(config: Scaler, memory: Memory | undefined, seen: Observation, now: number): Step {
  const { proposal, ...rest } = turn(config, stillValid(config, memory, seen.taskCount), seen, now);
  return { ...rest, ...(proposal && { decision: gate(config, proposal, seen, now) }) };
}

/** Measurements of another count say nothing about this one, but the schedule goes on. */
function stillValid(scaler: Scaler, memory: Memory | undefined, taskCount: number): Memory {
  const config = JSON.stringify(scaler);
  if (memory?.config !== config) return { config, taskCount };
  if (memory.taskCount === taskCount) return memory;
  return {
    config,
    taskCount,
    lag: memory.lag && { ...memory.lag, samples: [] },
    cost: memory.cost && { decideAt: memory.cost.decideAt },
  };
}

function turn(config: Scaler, memory: Memory, seen: Observation, now: number): Step & { proposal?: Proposal } {
  switch (config.autoScalerStrategy) {
    case "lagBased": {
      const { state, ...rest } = lagBased(config, memory.lag, seen, now);
      return { ...rest, memory: { ...memory, lag: state } };
    }
    case "costBased": {
      const { state, ...rest } = costBased(config, memory.cost, seen, now);
      return { ...rest, memory: { ...memory, cost: state } };
    }
    case "throughput": {
      const { state, ...rest } = throughput(config, memory.throughput, seen, now);
      return { ...rest, memory: { ...memory, throughput: state } };
    }
  }
}

/** The count when a spec is applied. `posted` is its `taskCount` if it names one, `existing` the count until now. */
export function initialTaskCount(config: Scaler, { posted, existing }: { posted?: number; existing?: number }): number {
  return config.taskCountStart ?? posted ?? existing ?? config.taskCountMin;
}

/** The most groups that may roll over at one time, if there is a limit. */
export function stopTaskCount(
  io: { stopTaskCount?: number; autoScalerConfig?: AutoScalerConfig },
  taskCount: number,
): number | undefined {
  const ratio = enabledScaler(io.autoScalerConfig)?.stopTaskCountRatio;
  return ratio === undefined ? io.stopTaskCount : Math.max(1, Math.floor(taskCount * ratio));
}

/** What the strategies are told, and what they answer. */
import type { ScalingDecision } from "../../spec/autoscaler.ts";

/** Rates are per second: of bytes where lag is in bytes, otherwise of records. What is not measured is absent. */
export interface Observation {
  taskCount: number;
  /** The `time` of the last decision that scaled. */
  lastScaleAt?: number;
  lagUnit: "records" | "bytes" | "millis";
  /** Every partition, in order: the one at index i is read by group i mod `taskCount`. */
  partitions: PartitionLoad[];
  /** The mean over tasks of what each processes. */
  processingRate?: number;
  /** The mean over tasks of the share of time spent waiting for records. */
  idleRatio?: number;
  /** What one task processes per second of not waiting: its capacity. */
  busyRate?: number;
  taskDurationMs: number;
  paused?: "Suspended" | "Idle";
  /** Some group is still publishing or changing hands. */
  handover: boolean;
  rolloverDue: boolean;
}

export interface PartitionLoad {
  id: string;
  lag?: number;
  /** How fast the partition grows, over about the last `scaleActionPeriodMillis`. */
  arrival?: number;
  /** How fast it is read. Needed in place of `arrival` where lag is in milliseconds. */
  readRate?: number;
}

/** A count that a strategy wants, before bounds and cooldowns. */
export interface Proposal extends Pick<ScalingDecision, "to" | "reason" | "inputs" | "candidates"> {
  /** A clause that can follow "because". */
  why: string;
  /** The tasks are being replaced anyway, so a handover is no obstacle. */
  atRollover?: boolean;
}

/** One turn of a strategy. */
export interface Turn<State> {
  state: State;
  proposal?: Proposal;
  nextAt: number;
}

export interface Bounds {
  taskCountMin: number;
  taskCountMax: number;
}

/** A task without a partition would have nothing to read, so the partitions limit both bounds. */
export function boundsFor({ taskCountMin, taskCountMax }: Bounds, partitions: number): { min: number; max: number } {
  return { min: Math.min(taskCountMin, partitions), max: Math.min(taskCountMax, partitions) };
}

/** The lags that are known, with negative ones as 0. */
export function knownLags({ partitions }: Observation): number[] {
  return partitions.flatMap(({ lag }) => (lag === undefined ? [] : [Math.max(0, lag)]));
}

export function invalidMetrics({ taskCount }: Observation, why: string, inputs: Proposal["inputs"] = {}): Proposal {
  return { to: taskCount, reason: "InvalidMetrics", why, inputs };
}

/** A supervisor as its decisions see it. */
import type { ScalingStatus } from "../../spec/autoscaler.ts";
import type { StreamReport } from "../../spec/protocol.ts";
import type { Task } from "../../spec/resources.ts";
import type { StreamTaskSpec } from "../../spec/task.ts";
import type { StreamState } from "../../storage/offsets.ts";
import type { Pulse } from "../peons/pulses.ts";
import type { AcceptedSpec } from "./accepted-specs.ts";

export type Slot = StreamTaskSpec["slot"];

/** One of the supervisor's tasks. */
export interface Member {
  task: Task;
  slot: Slot;
  /** That of the spec that it was made from. */
  hash: string | undefined;
  /** Those of its processes that live: none before the peon starts, and rarely two. */
  pulses: Pulse[];
}

export interface Crew {
  /** Oldest first. */
  living: Member[];
  ended: Member[];
}

export interface SupervisorView extends Crew {
  accepted: AcceptedSpec;
  stream: StreamState | undefined;
  /** While it is idle: whether it is time for a peon to look at the stream. */
  idle?: "resting" | "probing";
  /** Present while an autoscaler is enabled. */
  scaling?: ScalingStatus;
}

export function taskCountOf({ scaling, accepted }: SupervisorView): number {
  return scaling?.taskCount ?? accepted.spec.ioConfig.taskCount;
}

export function reportsOf({ pulses }: Member): StreamReport[] {
  return pulses.flatMap(({ stream }) => stream ?? []);
}

export function isLeaving(member: Member): boolean {
  return member.pulses.length > 0 && reportsOf(member).every(({ leaving }) => leaving);
}

/** Whether it has reached the stream and can take partitions. */
export function isReady(member: Member): boolean {
  return reportsOf(member).some(({ bounds, leaving }) => bounds && !leaving);
}

/** Whether it ran under an earlier leader, and has not told this one what it holds. */
export function isUnheard({ task, pulses }: Member): boolean {
  return task.status?.phase === "Running" && pulses.length === 0;
}

export function sameSlot(a: Pick<Slot, "group" | "replica">, b: Pick<Slot, "group" | "replica">): boolean {
  return a.group === b.group && a.replica === b.replica;
}

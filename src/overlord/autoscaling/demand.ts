/** What each partition asks of its reader, in units that can be set against a task's rate. */
import type { Observation, PartitionLoad } from "./observation.ts";

export interface Demand {
  arrival: number;
  backlog: number;
}

/** The lag of each partition at an earlier time. */
export interface LagReading {
  at: number;
  lags: Map<string, number | undefined>;
}

/** A reader that all but stands still would otherwise imply an arrival without limit. */
const SLOWEST_PACE = 0.05;

export function lagReading({ partitions }: Observation, at: number): LagReading {
  return { at, lags: new Map(partitions.map(({ id, lag }) => [id, lag])) };
}

/** Nothing unless every partition is measured: a part of the load would pass for a quiet stream. */
export function demandsOf(seen: Observation, earlier: LagReading, now: number): Demand[] | undefined {
  const demands = seen.partitions.map((partition) =>
    seen.lagUnit === "millis" ? fromTimeLag(partition, earlier, now) : fromOffsets(partition),
  );
  return demands.every((demand) => demand !== undefined) ? demands : undefined;
}

function fromOffsets({ lag, arrival }: PartitionLoad): Demand | undefined {
  if (lag === undefined || arrival === undefined) return undefined;
  return { arrival: Math.max(0, arrival), backlog: Math.max(0, lag) };
}

/**
 * Kinesis does not count what is unread. But a reader whose lag grows by half a second each second covers half a second
 * of the stream in that second, so records arrived twice as fast as it reads them.
 */
function fromTimeLag({ id, lag, readRate }: PartitionLoad, earlier: LagReading, now: number): Demand | undefined {
  const lagBefore = earlier.lags.get(id);
  if (lag === undefined || readRate === undefined || lagBefore === undefined) return undefined;
  const pace = 1 - (lag - lagBefore) / (now - earlier.at);
  const arrival = readRate / Math.max(pace, SLOWEST_PACE);
  return { arrival, backlog: (arrival * Math.max(0, lag)) / 1000 };
}

/** The demand on each of `taskCount` groups. */
export function byGroup(demands: Demand[], taskCount: number): Demand[] {
  const groups: Demand[] = [];
  demands.forEach(({ arrival, backlog }, index) => {
    const group = (groups[index % taskCount] ??= { arrival: 0, backlog: 0 });
    group.arrival += arrival;
    group.backlog += backlog;
  });
  return groups;
}

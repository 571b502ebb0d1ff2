import type { StreamTaskSpec } from "../../spec/task.ts";
import { durationMs, instantMs, type Interval } from "../../support/time.ts";

/** Druid's late and early limits. A peon that outlives `taskDuration` must not take the present for too early. */
export function acceptedTime(io: StreamTaskSpec["ioConfig"], startedAt: number, now: number): Interval {
  const {
    lateMessageRejectionPeriod: late,
    lateMessageRejectionStartDateTime: since,
    earlyMessageRejectionPeriod: early,
  } = io;
  const oldest = since === undefined ? -Infinity : instantMs(since);
  return {
    start: late === undefined ? oldest : startedAt - durationMs(late),
    end:
      early === undefined ? Infinity : Math.max(startedAt + durationMs(io.taskDuration), now) + durationMs(early) + 1,
  };
}

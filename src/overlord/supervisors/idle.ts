/** A quiet stream needs no readers. The decision lives in the status, so it survives a restart. */
import type { SupervisorSpec, SupervisorStatus } from "../../spec/supervisor.ts";
import { durationMs, isoTime } from "../../support/time.ts";
import { boundsIn } from "./bounds.ts";
import { isReady, type SupervisorView } from "./view.ts";

export type Idleness = SupervisorStatus["idle"];

/** When a peon should next go to look. Nothing unless the supervisor is idle. */
export function nextProbeAt(spec: SupervisorSpec, idle: Idleness): number | undefined {
  const config = idleConfigOf(spec);
  return config && idle && Date.parse(idle.lastProbeTime) + durationMs(config.probePeriod);
}

/** `movedAt` is when the stored offsets were last seen to change. */
export function planIdleness(view: SupervisorView, idle: Idleness, movedAt: number, now: number): Idleness {
  const config = idleConfigOf(view.accepted.spec);
  const isCaughtUp = caughtUp(view);
  if (!config || isCaughtUp === false) return undefined;
  if (idle)
    return view.idle === "probing" && isCaughtUp && view.living.some(isReady)
      ? { ...idle, lastProbeTime: isoTime(now) }
      : idle;
  const isQuiet = isCaughtUp && now - movedAt >= config.inactiveAfterMillis;
  return isQuiet ? { since: isoTime(now), lastProbeTime: isoTime(now) } : undefined;
}

function idleConfigOf(spec: SupervisorSpec) {
  if (spec.type === "kinesis" || spec.suspended || spec.ioConfig.boundedStreamConfig) return undefined;
  return spec.ioConfig.idleConfig?.enabled ? spec.ioConfig.idleConfig : undefined;
}

/** Whether everything in the stream is published, as far as a peon is there to say. */
function caughtUp(view: SupervisorView): boolean | undefined {
  if (view.stream?.restartAt) return false;
  if (view.living.some(({ pulses }) => pulses.some(({ stream }) => stream?.fault))) return undefined;
  const stored = new Map(view.stream?.partitions.map((each) => [each.partition, each]));
  return boundsIn(view)?.every(({ partition, latest, identity }) => {
    const known = stored.get(partition);
    return known?.next === latest && known.identity === identity;
  });
}

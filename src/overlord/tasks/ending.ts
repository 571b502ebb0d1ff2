/** Whether an attempt that was launched is over, and whose doing that is. */
import type { Cause, Ending, Peon } from "../../runtime/launcher.ts";
import type { QueueSettings } from "../../spec/policy.ts";
import type { Task } from "../../spec/resources.ts";
import type { TaskSpec } from "../../spec/task.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import { durationMs } from "../../support/time.ts";
import { SILENCE_LIMIT_MS } from "../peons/pulses.ts";

export interface AttemptView {
  task: Task;
  spec: TaskSpec;
  policy: QueueSettings;
  peon: Peon | undefined;
  /** What it means in this runtime that a launched attempt has no peon. */
  whenMissing: Ending;
  /** Why the peon's worker is no more. */
  workerLoss?: Cause;
  record: TaskRecord | undefined;
  /** When this overlord last heard the peon. */
  heardAt: number | undefined;
  /** Since when a stream peon has been publishing its last rows. */
  leftAt: number | undefined;
  /** Since when it has been able to. */
  listeningSince: number;
}

/** An ending that comes about at a time, unless something happens first. */
export interface Deadline {
  at: number;
  ending: Ending;
}

/** After an outage of the API server, healthy nodes count as not ready until their kubelets have reported again. */
const NODE_GRACE_MS = 15_000;

const ABANDONED = lost({ reason: "Abandoned", message: "The overlord gave up on the attempt." });

export function endingOf(view: AttemptView, now: number): Ending | undefined {
  const { peon, record } = view;
  if (record?.outcome) return record.outcome.failure ? failed(record.outcome.failure) : { state: "succeeded" };
  if (!peon) return view.whenMissing;
  if (peon.state === "succeeded" || peon.state === "failed") return peon;
  const due = deadlinesOf(view).find(({ at }) => at <= now);
  return due?.ending ?? (record?.open === false ? ABANDONED : undefined);
}

export function deadlinesOf(view: AttemptView): Deadline[] {
  const { peon } = view;
  if (peon?.state !== "lost")
    return [
      view.workerLoss && { at: 0, ending: lost(view.workerLoss) },
      launchDeadline(view),
      nodeDeadline(view),
      silenceDeadline(view),
      durationDeadline(view),
      completionDeadline(view),
    ].flatMap((each) => each ?? []);
  // A stream peon that is being stopped publishes first.
  const at = "slot" in view.spec ? (peon.runsUntil ?? 0) : 0;
  return [{ at, ending: lost(peon.cause) }];
}

export function hasStarted({ task, spec, peon, heardAt }: AttemptView): boolean {
  if (task.status?.phase === "Running") return true;
  // A peon's own word arrives before the kubelet's; a user's container has none.
  return spec.type === "container" ? peon?.state === "running" : heardAt !== undefined;
}

function launchDeadline(view: AttemptView): Deadline | undefined {
  const { peon, policy } = view;
  if (peon?.state !== "starting" || hasStarted(view)) return undefined;
  const message = `The peon did not start within ${policy.launchTimeout}. ${peon.obstacle?.message ?? ""}`.trim();
  return { at: peon.since + durationMs(policy.launchTimeout), ending: failed({ reason: "LaunchTimeout", message }) };
}

/** A peon that is still heard works on, whatever is said of its node. */
function nodeDeadline({ peon, heardAt, listeningSince }: AttemptView): Deadline | undefined {
  if (peon?.state !== "running" || !peon.nodeSilence) return undefined;
  const { since, cause } = peon.nodeSilence;
  const [lastSign, graceMs] = heardAt === undefined ? [since, NODE_GRACE_MS] : [heardAt, SILENCE_LIMIT_MS];
  return { at: Math.max(lastSign, listeningSince) + graceMs, ending: lost(cause) };
}

function silenceDeadline(view: AttemptView): Deadline | undefined {
  const { spec, peon, heardAt, listeningSince } = view;
  const runningSince = peon?.state === "running" ? peon.since : undefined;
  if (spec.type === "container" || (runningSince === undefined && !hasStarted(view))) return undefined;
  const advice = hasStarted(view)
    ? "It froze, or its node is lost."
    : "Check that its pod can reach the overlord's Service.";
  const message = `The peon sent no heartbeat for ${SILENCE_LIMIT_MS / 1000} s. ${advice}`;
  const at = Math.max(heardAt ?? runningSince ?? 0, listeningSince) + SILENCE_LIMIT_MS;
  return { at, ending: lost({ reason: "HeartbeatsMissed", message }) };
}

function durationDeadline({ task, spec, policy }: AttemptView): Deadline | undefined {
  const startTime = task.status?.startTime;
  if (startTime === undefined || "slot" in spec) return undefined;
  const message = `The task ran longer than ${policy.maxDuration}. Raise policy.maxDuration if it needs more.`;
  return {
    at: Date.parse(startTime) + durationMs(policy.maxDuration),
    ending: failed({ reason: "DeadlineExceeded", message }),
  };
}

function completionDeadline({ spec, leftAt }: AttemptView): Deadline | undefined {
  if (leftAt === undefined || !("slot" in spec)) return undefined;
  const { completionTimeout } = spec.ioConfig;
  const message = `The peon did not publish within ${completionTimeout} of its last read. Its successor reads those records again.`;
  return { at: leftAt + durationMs(completionTimeout), ending: failed({ reason: "CompletionTimeout", message }) };
}

export function failed(cause: Cause): Ending {
  return { state: "failed", cause };
}

function lost(cause: Cause): Ending {
  return { state: "lost", cause };
}

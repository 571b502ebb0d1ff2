/** What a Job and its pods say about an attempt. */
import { exitCause } from "../attempt.ts";
import type { Ending, Cause, PeonState } from "../launcher.ts";
import { conditionOf, PEON_CONTAINER, type ContainerState, type Job, type Pod, type Termination } from "./workloads.ts";

/** A Job for one pod may still run two. One success is enough, and the attempt lasts while either lives. */
const PRECEDENCE: PeonState["state"][] = ["succeeded", "running", "starting", "failed", "lost"];
const ORDINARY_WAITS = ["ContainerCreating", "PodInitializing"];

export function peonState(job: Job, pods: Pod[]): PeonState {
  const states = pods
    .map((pod) => podState(pod, job))
    .sort((a, b) => PRECEDENCE.indexOf(a.state) - PRECEDENCE.indexOf(b.state));
  return states[0] ?? podlessState(job);
}

export function hasEnded(state: PeonState): state is Ending {
  return state.state !== "queued" && state.state !== "starting" && state.state !== "running";
}

function podlessState(job: Job): PeonState {
  if (job.status?.succeeded) return { state: "succeeded" };
  if (job.status?.failed || conditionOf(job, "Failed")) return lost("PodDeleted", "The peon's pod is gone.");
  if (!conditionOf(job, "Suspended")) return { state: "starting", since: Date.parse(job.metadata.creationTimestamp) };
  return { state: "queued", obstacle: { reason: "JobSuspended", message: `Job ${job.metadata.name} is suspended.` } };
}

/** The pod's phase is no guide to the peon's result: a sidecar may keep it Running for ever, or make it Failed. */
function podState(pod: Pod, job: Job): PeonState {
  const container = pod.status?.containerStatuses?.find(({ name }) => name === PEON_CONTAINER)?.state ?? {};
  const interrupted = disruption(pod, container) ?? deletion(pod, container);
  if (interrupted) return interrupted;
  if (container.terminated) return ownResult(container.terminated);
  if (pod.status?.phase === "Failed")
    return lost("PodFailed", `Pod ${pod.metadata.name} failed before the peon ended.`);
  return container.running
    ? { state: "running", since: Date.parse((container.running as { startedAt: string }).startedAt) }
    : { state: "starting", since: Date.parse(job.metadata.creationTimestamp), obstacle: obstacleOf(pod, container) };
}

/** An eviction, a preemption, a node's shutdown or refusal. How the peon then exits says nothing about its task. */
function disruption(pod: Pod, container: ContainerState): Ending | undefined {
  const { phase, reason, message } = pod.status ?? {};
  if (phase === "Failed" && reason) return lost(reason, message);
  const target = conditionOf(pod, "DisruptionTarget");
  // The condition alone is only an intention, which may be withdrawn.
  if (!target || !(pod.metadata.deletionTimestamp ?? container.terminated)) return undefined;
  return lost(target.reason ?? "Disrupted", target.message);
}

function deletion({ metadata }: Pod, { terminated }: ContainerState): Ending | undefined {
  if (!metadata.deletionTimestamp) return undefined;
  // The timestamp is when the grace period ends.
  const requestedAt = Date.parse(metadata.deletionTimestamp) - (metadata.deletionGracePeriodSeconds ?? 0) * 1000;
  if (terminated?.finishedAt && Date.parse(terminated.finishedAt) < requestedAt) return undefined;
  return lost("PodDeleted", `Pod ${metadata.name} was deleted.`);
}

function ownResult({ exitCode, reason, message = "" }: Termination): Ending {
  switch (reason) {
    case "OOMKilled":
      return failed(reason, "The peon ran out of memory. Raise peon.resources.limits.memory.");
    case "StartError":
    case "ContainerCannotRun":
      return failed("StartError", `The peon could not start: ${message}`);
    case "ContainerStatusUnknown":
    case "Unknown":
      return lost("ContainerLost", "The node lost the peon's container, perhaps in a restart.");
    default:
      return exitCode === 0 ? { state: "succeeded" } : { state: "failed", cause: exitCause(exitCode, message) };
  }
}

function obstacleOf(pod: Pod, { waiting }: ContainerState): Cause | undefined {
  const { reason, message } = conditionOf(pod, "PodScheduled", "False") ?? waiting ?? {};
  return reason && !ORDINARY_WAITS.includes(reason) ? { reason, message: message ?? reason } : undefined;
}

function failed(reason: string, message: string): Ending {
  return { state: "failed", cause: { reason, message } };
}

function lost(reason: string, message = "Kubernetes ended the peon's pod."): Ending {
  return { state: "lost", cause: { reason, message } };
}

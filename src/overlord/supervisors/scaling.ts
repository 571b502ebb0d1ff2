/** `status.scaling`: the count that an autoscaler has chosen, and what is told about it. The spec is never written. */
import type { ResourceEvent } from "../../runtime/resource-store.ts";
import { enabledScaler, type ScalingDecision, type ScalingStatus } from "../../spec/autoscaler.ts";
import type { SupervisorStatus } from "../../spec/supervisor.ts";
import { isObject } from "../../support/json.ts";
import { initialTaskCount } from "../autoscaling/autoscaler.ts";
import type { AcceptedSpec } from "./accepted-specs.ts";

/** The stored choice, unless the spec has named another count since. Nothing without an autoscaler. */
export function scalingInForce(accepted: AcceptedSpec, status: SupervisorStatus = {}): ScalingStatus | undefined {
  const config = enabledScaler(accepted.spec.ioConfig.autoScalerConfig);
  if (!config) return undefined;
  const { scaling, taskCount: groups = 0 } = status;
  const posted = postedTaskCount(accepted);
  const chosenAgainst = { taskCount: posted, taskCountStart: config.taskCountStart };
  if (scaling && isSameWish(scaling.chosenAgainst, chosenAgainst)) return scaling;
  const existing = scaling?.taskCount ?? (groups > 0 ? groups : undefined);
  const taskCount = initialTaskCount(config, { posted, existing });
  return { taskCount, chosenAgainst, lastScaleTime: scaling?.lastScaleTime };
}

/** A verdict that repeats the last one is left out, so that a steady supervisor causes no writes. */
export function withDecision(scaling: ScalingStatus, decision: ScalingDecision | undefined): ScalingStatus {
  if (decision?.outcome === "Scaled")
    return { ...scaling, taskCount: decision.to, lastScaleTime: decision.time, lastDecision: decision };
  const isNews = decision && (!scaling.lastDecision || verdictOf(decision) !== verdictOf(scaling.lastDecision));
  return isNews ? { ...scaling, lastDecision: decision } : scaling;
}

export function scalingEvents(before: ScalingStatus | undefined, after: ScalingStatus | undefined): ResourceEvent[] {
  if (!after) return [];
  const { lastDecision, taskCount } = after;
  if (lastDecision) return lastDecision.time === before?.lastDecision?.time ? [] : [eventFor(lastDecision)];
  if (!before || before.taskCount === taskCount) return [];
  const message = `The spec changes the count from ${before.taskCount} to ${taskCount}. The autoscaler goes on from there.`;
  return [{ type: "Normal", reason: "TaskCountSet", message }];
}

/** As written, since the default of 1 is nobody's wish. */
function postedTaskCount({ spec, written }: AcceptedSpec): number | undefined {
  return isObject(written.ioConfig) && written.ioConfig.taskCount !== undefined ? spec.ioConfig.taskCount : undefined;
}

function isSameWish(a: ScalingStatus["chosenAgainst"], b: ScalingStatus["chosenAgainst"]): boolean {
  return a.taskCount === b.taskCount && a.taskCountStart === b.taskCountStart;
}

/** The wanted count wavers with the load, so only its direction is part of the verdict. */
function verdictOf({ outcome, reason, from, to }: ScalingDecision): string {
  return [outcome, reason, from, Math.sign(to - from)].join();
}

function eventFor({ outcome, reason, from, to, message }: ScalingDecision): ResourceEvent {
  const names = { Scaled: to > from ? "ScaledUp" : "ScaledDown", Refused: "ScalingRefused", Held: "ScalingHeld" };
  return { type: reason === "InvalidMetrics" ? "Warning" : "Normal", reason: names[outcome], message };
}

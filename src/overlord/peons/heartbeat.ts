import { HttpError } from "../../runtime/http/errors.ts";
import type { Assignment, Heartbeat } from "../../spec/protocol.ts";
import type { Ref } from "../../spec/resources.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import { pause } from "../../support/time.ts";
import type { Services } from "../services.ts";
import { assign, changesNothing, withLaterPulses } from "../supervisors/assignment.ts";
import { observeSupervisor } from "../supervisors/observe.ts";
import type { Pulse } from "./pulses.ts";

/** How long a reply that changes nothing is held back, and so the pace of heartbeats. */
export const HOLD_MS = 1000;

export async function answerHeartbeat(services: Services, task: TaskRecord, heartbeat: Heartbeat): Promise<Assignment> {
  const pulse = services.pulses.record(task, heartbeat, Date.now());
  services.metrics.countRows(task, heartbeat.rows);
  if (task.supervisor !== undefined) {
    if (!pulse) throw new HttpError(429, "The peon has sent a later heartbeat.");
    return awaitAssignment(services, task, { namespace: task.namespace, name: task.supervisor }, pulse);
  }
  if (heartbeat.epoch === task.epoch) await pause(HOLD_MS);
  return { action: "run", epoch: task.epoch, read: [] };
}

async function awaitAssignment(services: Services, task: TaskRecord, owner: Ref, pulse: Pulse): Promise<Assignment> {
  const { store, pulses } = services;
  const laterOf = (uid: string) => pulses.of(uid).filter(({ at }) => at >= pulse.at);
  for (;;) {
    const news = pulses.nextNews(owner, pulse.at + HOLD_MS - Date.now());
    const supervisor = store.get("Supervisor", owner);
    const seen = supervisor && (await observeSupervisor(services, supervisor));
    const orders = seen ? assign(withLaterPulses(seen, laterOf), task.uid, pulse) : "finish";
    const assignment: Assignment =
      orders === "finish"
        ? { action: "finish", epoch: task.epoch }
        : { action: "run", epoch: task.epoch, read: orders };

    if (!changesNothing(assignment, pulse) || Date.now() >= pulse.at + HOLD_MS) {
      pulse.granted = orders === "finish" ? [] : orders.map(({ partition }) => partition);
      return assignment;
    }
    await news;
  }
}

import type { Task } from "../../spec/resources.ts";
import { durationMs } from "../../support/time.ts";
import { isSuperfluous } from "./assignment.ts";
import type { Layout } from "./layout.ts";
import { isLeaving, sameSlot, type Member, type Slot, type SupervisorView } from "./view.ts";

/** Ended tasks that stay for `kubectl get`, besides one for each slot. */
const ENDED_TASKS_KEPT = 4;
const BACK_OFF_MS = { first: 1000, longest: 60_000 };
/** A task that has run this long did not fail for the reason that the ones before it did. */
export const STABLE_AFTER_MS = 60_000;

export interface SupervisorPlan {
  create: Omit<Slot, "supervisor">[];
  remove: Task[];
  /** Times at which the plan will change by itself. */
  recheckAt: number[];
}

export function planSupervisor(view: SupervisorView, layout: Layout, now: number): SupervisorPlan {
  const { living, ended } = view;
  const due = layout.slots.map((slot) => ({ slot, at: nextTaskDue(view, slot) }));
  const lastSequence = Math.max(0, ...[...living, ...ended].map(({ slot }) => slot.sequence));
  const create = due
    .filter(({ at }) => at <= now)
    .map(({ slot }, index) => ({ ...slot, sequence: lastSequence + index + 1 }));

  // A peon that has started is told to finish instead, so that it publishes.
  const unstarted = living.filter(({ task, pulses }) => task.status?.phase !== "Running" && pulses.length === 0);
  const remove = [
    ...unstarted.filter((member) => isSuperfluous(member, view, layout)),
    ...ended.slice(0, -(ENDED_TASKS_KEPT + layout.slots.length)),
  ];
  return { create, remove: remove.map(({ task }) => task), recheckAt: due.map(({ at }) => at) };
}

/** When the slot needs another task. */
function nextTaskDue(view: SupervisorView, slot: Layout["slots"][number]): number {
  const { hash, spec } = view.accepted;
  const newest = view.living.findLast((member) => sameSlot(member.slot, slot));
  const failures = recentFailures(view, slot);
  const retryAt = failures.length < 2 ? 0 : endOf(failures.at(-1)) + backOffMs(failures.length);
  if (!newest || newest.hash !== hash || isLeaving(newest)) return retryAt;
  const { startTime } = newest.task.status ?? {};
  return startTime ? Math.max(retryAt, Date.parse(startTime) + durationMs(spec.ioConfig.taskDuration)) : Infinity;
}

/** The tasks of the current spec that have failed in a row, each soon after its start. Oldest first. */
export function recentFailures({ ended, accepted }: SupervisorView, slot: Layout["slots"][number]): Member[] {
  const members = ended.filter((member) => sameSlot(member.slot, slot) && member.hash === accepted.hash);
  const failedSoon = (member: Member) => {
    const { phase, startTime } = member.task.status ?? {};
    return phase === "Failed" && (!startTime || endOf(member) - Date.parse(startTime) < STABLE_AFTER_MS);
  };
  return members.slice(members.findLastIndex((member) => !failedSoon(member)) + 1);
}

function endOf(member: Member | undefined): number {
  return Date.parse(member?.task.status?.completionTime ?? "");
}

function backOffMs(failures: number): number {
  return Math.min(BACK_OFF_MS.first * 4 ** (failures - 2), BACK_OFF_MS.longest);
}

/** Which waiting tasks may start. */
import type { Cause } from "../../runtime/launcher.ts";
import { overlaps } from "../../storage/timeline.ts";
import type { Interval } from "../../support/time.ts";

export interface Candidate {
  uid: string;
  name: string;
  priority: number;
  createdAt: number;
  /** It has been admitted, and has not ended. */
  isActive: boolean;
  /** Shared by a stream task and its successors. */
  lane?: string;
  /** The stored rows that it replaces. Two such tasks would undo each other's work. */
  claim?: { table: string; intervals: Interval[] };
}

export type Admission = { admitted: true } | { admitted: false; cause: Cause };

/** A verdict for each candidate that is not active, by uid. */
export function admit(candidates: Candidate[], capacity: number): Map<string, Admission> {
  const active = candidates.filter(({ isActive }) => isActive);
  const waiting = candidates.filter(({ isActive }) => !isActive).sort(inTurn);
  const lanes = new Set(active.flatMap(({ lane }) => lane ?? []));
  // A lane counts once: its successor must start while the predecessor runs, or a full queue would stop every rollover.
  let used = active.filter(({ lane }) => lane === undefined).length + lanes.size;
  // Waiting tasks claim too, so that a wide overwrite is not passed for ever by narrow ones.
  const claimants = active.filter(({ claim }) => claim);
  const verdicts = new Map<string, Admission>();

  for (const candidate of waiting) {
    const { uid, lane, claim } = candidate;
    const rival = claim && claimants.find((other) => competes(candidate, other));
    const needsSlot = lane === undefined || !lanes.has(lane);
    if (claim) claimants.push(candidate);
    if (rival) {
      verdicts.set(uid, waits("WaitingForTurn", `Task ${rival.name} replaces the same rows, and goes first.`));
    } else if (needsSlot && used >= capacity) {
      verdicts.set(uid, waits("WaitingForCapacity", `The queue's capacity of ${capacity} is used up.`));
    } else {
      verdicts.set(uid, { admitted: true });
      if (needsSlot) used++;
      if (lane !== undefined) lanes.add(lane);
    }
  }
  return verdicts;
}

function inTurn(a: Candidate, b: Candidate): number {
  return b.priority - a.priority || a.createdAt - b.createdAt || Number(a.name > b.name) - Number(a.name < b.name);
}

function competes({ claim: a }: Candidate, { claim: b }: Candidate): boolean {
  if (!a || a.table !== b?.table) return false;
  return a.intervals.some((mine) => b.intervals.some((theirs) => overlaps(mine, theirs)));
}

function waits(reason: string, message: string): Admission {
  return { admitted: false, cause: { reason, message } };
}

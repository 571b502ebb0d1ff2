/**
 * Who reads what. It is worked out afresh from the peons' reports at each heartbeat, so a new leader has nothing to
 * restore. A wrong answer costs reading twice, never a row: only the publish transaction decides what is stored.
 */
import type { Assignment, Grant, Range } from "../../spec/protocol.ts";
import { greater, reachableOffsets } from "../../storage/offsets.ts";
import type { Predecessors } from "../../storage/publish-rules.ts";
import type { Pulse } from "../peons/pulses.ts";
import { layoutOf, type Duty, type Layout } from "./layout.ts";
import { isReady, isUnheard, reportsOf, sameSlot, type Crew, type Member, type SupervisorView } from "./view.ts";

export function predecessorsIn({ living }: Crew): Predecessors {
  return living.some(isUnheard) ? "unknown" : living.flatMap(reportsOf).flatMap(({ sealed }) => sealed);
}

/** The answer to one heartbeat of the task with this uid. */
export function assign(view: SupervisorView, uid: string, pulse: Pulse): Grant[] | "finish" {
  const layout = layoutOf(view);
  const me = view.living.find(({ task }) => task.metadata.uid === uid);
  if (!me || layout.slots.length === 0 || pulse.stream?.leaving) return "finish";

  const sealed = predecessorsIn(view);
  const reading = new Map(pulse.stream?.reading.map((range) => [range.partition, range]));
  const lane = view.living.filter(({ slot }) => slot.replica === me.slot.replica);
  const heirs = new Map(lane.filter(isReady).map((member) => [member.slot.group, member]));
  const heldByOthers = new Set(lane.filter((member) => member !== me).flatMap(partitionsHeldBy));
  const hasLane = layout.slots.some(({ replica }) => replica === me.slot.replica);

  const grants = (hasLane ? layout.duties.filter(({ isHeld }) => !isHeld) : []).flatMap((duty) => {
    const [heir, held] = [heirs.get(duty.group), reading.get(duty.partition)];
    // Make before break: a reader keeps its partition until the one who should have it is ready.
    if (held) return heir === undefined || heir === me ? grant(duty, continuation(duty, held, sealed)) : [];
    if (heir !== me || heldByOthers.has(duty.partition) || sealed === "unknown") return [];
    return grant(duty, furthest(reachableOffsets(duty, sealed)));
  });
  return grants.length === 0 && isSuperfluous(me, view, layout) ? "finish" : grants;
}

/**
 * Adds the heartbeats that came in while the offsets were being read. Without them, two peons that ask at once during a
 * handover could both be granted a partition. The older ones stay: what they have sealed may be missing from the offsets.
 */
export function withLaterPulses(view: SupervisorView, laterOf: (uid: string) => Pulse[]): SupervisorView {
  const living = view.living.map((member) => ({
    ...member,
    pulses: [...new Set([...laterOf(member.task.metadata.uid), ...member.pulses])],
  }));
  return { ...view, living };
}

/** Whether the task has no slot, or a newer one has taken it. */
export function isSuperfluous(member: Member, { living }: Crew, { slots }: Layout): boolean {
  const isReplaced = living.some(({ slot }) => sameSlot(slot, member.slot) && slot.sequence > member.slot.sequence);
  return isReplaced || !slots.some((slot) => sameSlot(slot, member.slot));
}

export function changesNothing(assignment: Assignment, { epoch, stream }: Pulse): boolean {
  if (assignment.action === "abort" || assignment.epoch !== epoch || !stream) return false;
  if (assignment.action === "finish") return stream.leaving;
  const starts = new Map(stream.reading.map(({ partition, from }) => [partition, from]));
  const { read } = assignment;
  return read.length === starts.size && read.every(({ partition, from }) => starts.get(partition) === from);
}

function partitionsHeldBy({ pulses }: Member): string[] {
  return pulses.flatMap(({ granted, stream }) => [
    ...granted,
    ...(stream?.reading ?? []).map(({ partition }) => partition),
  ]);
}

/** The reader's own start while publishing can still lead there; otherwise where it must rewind, or skip, to. */
function continuation(duty: Duty, held: Range, sealed: Predecessors): string {
  if (sealed === "unknown") return held.from;
  const reachable = reachableOffsets(duty, sealed);
  return reachable.has(held.from) ? held.from : furthest(reachable);
}

function furthest(offsets: Set<string>): string {
  return [...offsets].reduce(greater);
}

function grant({ partition, until, identity }: Duty, from: string): Grant {
  return { partition, from, until, identity };
}

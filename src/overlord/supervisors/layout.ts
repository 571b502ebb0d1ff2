import type { StoredPartition } from "../../storage/offsets.ts";
import { lesser } from "../../storage/offsets.ts";
import { boundsIn } from "./bounds.ts";
import { isRecreated } from "./gaps.ts";
import { conflictOf, isPreparedFor } from "./offsets.ts";
import { taskCountOf, type Slot, type SupervisorView } from "./view.ts";

export interface Duty extends StoredPartition {
  group: number;
  until?: string;
  /** It must not be read yet: its parents come first, or it is not known to be what its offset belongs to. */
  isHeld: boolean;
}

/** What there is to read, and the slots that should have a task to read it. */
export interface Layout {
  duties: Duty[];
  slots: Pick<Slot, "group" | "replica">[];
  /** A bounded run has published all of its range. */
  isComplete: boolean;
}

const NOTHING = { duties: [], slots: [], isComplete: false };
/** One peon goes to look. */
const SCOUT = { ...NOTHING, slots: [{ group: 0, replica: 0 }] };

export function layoutOf(view: SupervisorView): Layout {
  const { spec } = view.accepted;
  const { stream } = view;
  if (conflictOf(spec, stream)) return NOTHING;
  if (!stream || !isPreparedFor(spec, stream)) return spec.suspended ? NOTHING : awaitingStart(view);

  const duties = rosterOf(view).filter(({ isFinished }) => !isFinished);
  if (stream.run && duties.length === 0) return { ...NOTHING, isComplete: true };
  if (spec.suspended || view.idle === "resting") return NOTHING;
  if (duties.length === 0 || view.idle === "probing") return SCOUT;
  const groups = [...new Set(duties.map(({ group }) => group))];
  const slots = groups.flatMap((group) =>
    Array.from({ length: spec.ioConfig.replicas }, (_, replica) => ({ group, replica })),
  );
  return { duties, slots, isComplete: false };
}

/** After a reset, the peons that are there stay, since they will be needed in a moment. */
function awaitingStart({ living }: SupervisorView): Layout {
  const slots = new Map(
    [...SCOUT.slots, ...living.map(({ slot }) => slot)].map(({ group, replica }) => [
      `${group}/${replica}`,
      { group, replica },
    ]),
  );
  return { ...NOTHING, slots: [...slots.values()] };
}

/** The partitions in the order in which they are dealt to the groups. */
export function rosterOf(view: SupervisorView): (Duty & { isFinished: boolean })[] {
  const { stream } = view;
  if (!stream) return [];
  const bounds = boundsIn(view);
  const seen = new Map(bounds?.map((each) => [each.partition, each]));
  const ends = new Map(stream.run?.range.map(({ partition, to }) => [partition, to]));
  const isWanted = ({ partition }: StoredPartition) =>
    stream.run ? ends.has(partition) : !bounds || seen.has(partition);
  const wanted = stream.partitions.filter(isWanted).map((stored) => {
    const to = ends.get(stored.partition);
    return { ...stored, until: to === undefined ? stored.end : lesser(to, stored.end ?? to) };
  });
  const unfinished = wanted.filter(({ next, until }) => until === undefined || BigInt(next) < BigInt(until));
  const open = new Set(unfinished.map(({ partition }) => partition));

  // A bounded run keeps its groups as partitions finish. Otherwise closed shards and deleted files leave no holes.
  return (stream.run ? wanted : unfinished).map((duty, index) => {
    const now = seen.get(duty.partition);
    const isUnsure = now !== undefined && (isRecreated(duty, now) || (now.identity !== undefined && !duty.identity));
    const isHeld = isUnsure || (now?.parents ?? []).some((parent) => open.has(parent));
    return { ...duty, group: index % taskCountOf(view), isHeld, isFinished: !open.has(duty.partition) };
  });
}

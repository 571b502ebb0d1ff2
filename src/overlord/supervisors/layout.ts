import type { StoredPartition } from "../../storage/offsets.ts";
import { conflictOf, isPreparedFor } from "./offsets.ts";
import { boundsIn, type Slot, type SupervisorView } from "./view.ts";

export interface Duty extends StoredPartition {
  group: number;
  until?: string;
}

/** What there is to read, and the slots that should have a task to read it. */
export interface Layout {
  duties: Duty[];
  slots: Pick<Slot, "group" | "replica">[];
  /** A bounded run has published all of its range. */
  isComplete: boolean;
}

export function layoutOf(view: SupervisorView): Layout {
  const { spec } = view.accepted;
  const { stream } = view;
  if (conflictOf(spec, stream)) return { duties: [], slots: [], isComplete: false };

  const duties = dutiesOf(view);
  const isComplete = isPreparedFor(spec, stream) && stream?.range !== undefined && duties.length === 0;
  if (spec.suspended || isComplete) return { duties: [], slots: [], isComplete };
  // While no partition is known, one peon goes to look.
  const groups = duties.length > 0 ? new Set(duties.map(({ group }) => group)) : [0];
  return { duties, slots: [...groups].map((group) => ({ group, replica: 0 })), isComplete };
}

function dutiesOf(view: SupervisorView): Duty[] {
  const { spec } = view.accepted;
  const { stream } = view;
  if (!stream || !isPreparedFor(spec, stream)) return [];
  const duties = stream.partitions.map((stored) => ({ ...stored, group: stored.ordinal % spec.ioConfig.taskCount }));
  if (stream.range) {
    const ends = new Map(stream.range.map(({ partition, to }) => [partition, to]));
    return duties.flatMap((duty) => {
      const until = ends.get(duty.partition);
      return until !== undefined && BigInt(duty.next) < BigInt(until) ? { ...duty, until } : [];
    });
  }
  const bounds = boundsIn(view);
  const present = new Set(bounds?.map(({ partition }) => partition));
  return bounds ? duties.filter(({ partition }) => present.has(partition)) : duties;
}

import type { Range } from "../spec/protocol.ts";
import type { LostRange } from "../spec/supervisor.ts";

export interface StoredPartition {
  partition: string;
  /** The offsets `[origin, next)` are published. */
  origin: string;
  next: string;
  /** That of the topic or the file to which the offsets belong. */
  identity?: string;
  /** Of a closed shard. */
  end?: string;
}

export interface BoundedRun {
  /** A digest of the `boundedStreamConfig`. */
  config: string;
  range: Range[];
}

export interface Backfill {
  name: string;
  range: (Range & { identity?: string })[];
  taskCount?: number;
}

/** How far a supervisor has come. It outlives the resource: one of the same name goes on from here. */
export interface StreamState {
  /** The stream that the offsets belong to, as in `topic "orders"`. */
  source: string;
  partitions: StoredPartition[];
  /** What was published before a partition's offset was last moved. */
  earlier?: Range[];
  /** At the first start and after a reset: where the partitions that are not stored begin, once a peon has seen them. */
  restartAt?: "earliest" | "latest";
  run?: BoundedRun;
  /** A bounded run that has not started, perhaps because it would store offsets again. */
  proposed?: BoundedRun;
  lost?: LostRange[];
  /** The last `spec.reset.id` that was carried out. */
  resetId?: string;
  /** Bounded supervisors that are yet to be created. */
  backfills?: Backfill[];
}

const byName = new Intl.Collator("en", { numeric: true });

export function byPartition(a: { partition: string }, b: { partition: string }): number {
  return byName.compare(a.partition, b.partition);
}

export function lesser(a: string, b: string): string {
  return BigInt(a) < BigInt(b) ? a : b;
}

export function greater(a: string, b: string): string {
  return BigInt(a) < BigInt(b) ? b : a;
}

export function publishedRanges({ earlier = [], partitions }: StreamState): Range[] {
  const current = partitions.map(({ partition, origin, next }) => ({ partition, from: origin, to: next }));
  return [...earlier, ...current.filter(({ from, to }) => from !== to)];
}

/**
 * Sets these partitions to read from these offsets, and remembers what they had published. Partitions are kept in the
 * order of their names, which makes a Kafka partition's group its number mod the task count; or else in that of arrival.
 */
export function startAt(
  state: StreamState,
  starts: { partition: string; from: string; identity?: string }[],
  { keepOrder = false } = {},
): StreamState {
  const stored = new Map(state.partitions.map((each) => [each.partition, each]));
  const earlier = [...(state.earlier ?? [])];
  for (const { partition, from, identity } of starts.toSorted(byPartition)) {
    const before = stored.get(partition);
    if (before?.next === from) continue;
    if (before && before.origin !== before.next) earlier.push({ partition, from: before.origin, to: before.next });
    stored.set(partition, { ...before, partition, origin: from, next: from, identity: identity ?? before?.identity });
  }
  const partitions = [...stored.values()];
  return { ...state, earlier, partitions: keepOrder ? partitions : partitions.sort(byPartition) };
}

/** The stored offset, and each offset that publishing some of the sealed ranges in turn would lead to. */
export function reachableOffsets({ partition, next }: StoredPartition, sealed: Range[]): Set<string> {
  const reached = new Set([next]);
  const links = sealed.filter((range) => range.partition === partition);
  for (const offset of reached) for (const link of links) if (link.from === offset) reached.add(link.to);
  return reached;
}

export function advance(state: StreamState, ranges: Range[]): StreamState {
  const ends = new Map(ranges.map(({ partition, to }) => [partition, to]));
  const partitions = state.partitions.map((stored) => ({ ...stored, next: ends.get(stored.partition) ?? stored.next }));
  return { ...state, partitions };
}

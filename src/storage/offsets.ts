import type { Range } from "../spec/protocol.ts";

export interface StoredPartition {
  partition: string;
  /** Its place in the order of discovery, which decides its task group. */
  ordinal: number;
  /** The offsets `[origin, next)` are published. */
  origin: string;
  next: string;
}

/** How far a supervisor has come. It outlives the resource: one of the same name goes on from here. */
export interface StreamState {
  /** The stream that the offsets belong to, as in `kafka topic "orders"`. */
  source: string;
  /** The range of a bounded run. */
  range?: Range[];
  partitions: StoredPartition[];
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

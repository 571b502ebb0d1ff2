/** Where reading starts. A start is stored before any peon reads from it, so "the latest offset" cannot slip in a crash. */
import { isDeepStrictEqual } from "node:util";
import type { Cause } from "../../runtime/launcher.ts";
import type { Bounds, Range } from "../../spec/protocol.ts";
import type { SupervisorSpec } from "../../spec/supervisor.ts";
import { sourceOf, streamFacts } from "../../spec/streams.ts";
import type { Amendment } from "../../storage/metadata/streams.ts";
import type { StreamState } from "../../storage/offsets.ts";

const byName = new Intl.Collator("en", { numeric: true });

export { sourceOf };

/** The configured range of a bounded run. */
export function rangeOf({ ioConfig: { boundedStreamConfig } }: SupervisorSpec): Range[] | undefined {
  if (!boundedStreamConfig) return undefined;
  const { startSequenceNumbers = {}, endSequenceNumbers = {} } = boundedStreamConfig;
  return Object.entries(startSequenceNumbers)
    .map(([partition, from]) => ({ partition, from, to: endSequenceNumbers[partition] ?? from }))
    .sort((a, b) => byName.compare(a.partition, b.partition));
}

/** Why the stored offsets cannot serve this spec. */
export function conflictOf(spec: SupervisorSpec, stream: StreamState | undefined): Cause | undefined {
  if (!stream || isUntouched(stream)) return undefined;
  if (stream.source !== sourceOf(spec)) {
    const message = `The stored offsets are those of ${stream.source}. Give this supervisor another name.`;
    return { reason: "OffsetsOfAnotherStream", message };
  }
  const range = rangeOf(spec);
  if (range && !isDeepStrictEqual(range, stream.range)) {
    const message = "The stored offsets are those of another range. Give this supervisor another name.";
    return { reason: "OffsetsOfAnotherRange", message };
  }
  return undefined;
}

/** Whether the stored offsets have been set up for this spec. */
export function isPreparedFor(spec: SupervisorSpec, stream: StreamState | undefined): boolean {
  return stream?.source === sourceOf(spec) && isDeepStrictEqual(rangeOf(spec), stream.range);
}

export function planOffsets(
  spec: SupervisorSpec,
  stream: StreamState | undefined,
  bounds: Bounds[] | undefined,
): Amendment | undefined {
  if (conflictOf(spec, stream)) return undefined;
  const [source, range] = [sourceOf(spec), rangeOf(spec)];
  if (range) {
    if (isPreparedFor(spec, stream)) return undefined;
    return { state: withPartitions({ source, range, partitions: [] }, range), fence: stream !== undefined };
  }

  if (!bounds) return undefined;
  const known = stream?.source === source ? stream : undefined;
  const stored = new Set(known?.partitions.map(({ partition }) => partition));
  const found = bounds.filter(({ partition }) => !stored.has(partition));
  if (isPreparedFor(spec, stream) && found.length === 0) return undefined;
  // A partition that appears later is new, so all of it is unread.
  const start = known || streamFacts(spec).startsAtEarliest ? "earliest" : "latest";
  const starts = found.map((each) => ({ partition: each.partition, from: each[start] }));
  return { state: withPartitions({ source, partitions: known?.partitions ?? [] }, starts), fence: stream !== known };
}

function withPartitions(state: StreamState, starts: Pick<Range, "partition" | "from">[]): StreamState {
  const first = (state.partitions.at(-1)?.ordinal ?? -1) + 1;
  const added = starts
    .toSorted((a, b) => byName.compare(a.partition, b.partition))
    .map(({ partition, from }, index) => ({ partition, ordinal: first + index, origin: from, next: from }));
  return { ...state, partitions: [...state.partitions, ...added] };
}

function isUntouched({ partitions }: StreamState): boolean {
  return partitions.every(({ origin, next }) => origin === next);
}

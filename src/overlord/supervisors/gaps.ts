/** Stored offsets that the stream no longer has. */
import type { Bounds } from "../../spec/protocol.ts";
import type { LostRange } from "../../spec/supervisor.ts";
import type { Amendment } from "../../storage/metadata/streams.ts";
import { lesser, startAt, type StoredPartition, type StreamState } from "../../storage/offsets.ts";
import { isoTime } from "../../support/time.ts";
import { boundsIn } from "./bounds.ts";
import { reportsOf, type SupervisorView } from "./view.ts";

const LOST_RANGES_KEPT = 50;

/** The partitions that cannot go on from their stored offsets, once all that was read of them is published. */
export function gapsIn(view: SupervisorView): LostRange[] {
  const reports = view.living.flatMap(reportsOf);
  const ranges = reports.flatMap(({ reading, sealed }) => [...reading, ...sealed]);
  const unpublished = new Set(ranges.filter(({ from, to }) => from !== to).map(({ partition }) => partition));
  const stranded = new Map(
    reports.flatMap((report) => report.stranded ?? []).map(({ partition, at }) => [partition, at]),
  );
  const seen = new Map(boundsIn(view)?.map((each) => [each.partition, each]));
  const ends = new Map(view.stream?.run?.range.map(({ partition, to }) => [partition, to]));

  return (view.stream?.partitions ?? []).flatMap((stored): LostRange[] => {
    const { partition, next: from } = stored;
    const bounds = seen.get(partition);
    if (!bounds || unpublished.has(partition) || (view.stream?.run && !ends.has(partition))) return [];
    if (isRecreated(stored, bounds)) return [{ partition, from, cause: "Recreated" }];
    // Bounds are up to a second old, so only the reader can tell that its position is outside them.
    if (stranded.get(partition) !== from) return [];
    if (BigInt(from) > BigInt(bounds.latest)) return [{ partition, from, cause: "Recreated" }];
    const to = lesser(bounds.earliest, ends.get(partition) ?? bounds.earliest);
    return BigInt(from) < BigInt(to) ? [{ partition, from, to, cause: "Expired" }] : [];
  });
}

export function isRecreated({ identity }: StoredPartition, bounds: Bounds): boolean {
  return identity !== undefined && bounds.identity !== undefined && identity !== bounds.identity;
}

/** Moves only the partitions that have expired. A recreated topic needs a person: its records may be ones that are stored. */
export function skipExpired(view: SupervisorView, now: number): Amendment | undefined {
  if (!view.stream || !view.accepted.spec.tuningConfig.resetOffsetAutomatically) return undefined;
  const expired = gapsIn(view).filter(({ cause }) => cause === "Expired");
  const starts = expired.map(({ partition, from, to = from }) => ({ partition, from: to }));
  return expired.length === 0
    ? undefined
    : { state: withLost(startAt(view.stream, starts), expired, now), fence: false };
}

export function withLost(state: StreamState, gaps: LostRange[], now: number): StreamState {
  if (gaps.length === 0) return state;
  const lost = [...(state.lost ?? []), ...gaps.map((gap) => ({ ...gap, time: isoTime(now) }))];
  return { ...state, lost: lost.slice(-LOST_RANGES_KEPT) };
}

export function describeGaps(gaps: LostRange[]): string {
  const named = gaps
    .slice(0, 5)
    .map(({ partition, from, to }) => `${to ? `[${from}, ${to})` : `${from} onwards`} of partition ${partition}`);
  return named.join(", ") + (gaps.length > named.length ? " and more" : "");
}

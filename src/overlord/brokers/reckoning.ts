/** Puts together what peons said and what the database said after them. */
import type { RemotePart } from "../../spec/inventory.ts";
import type { StoredView } from "../../storage/metadata/view.ts";
import { continuation, fallsShort, type Reach } from "./continuation.ts";
import type { Witness } from "./witnesses.ts";

export interface Reckoning {
  parts: RemotePart[];
  /** By supervisor. */
  reaches: Map<string, Reach>;
  /** Peons that may hold rows which are neither published nor among the parts. */
  missing: Witness[];
}

export function reckon({ streams, tasks }: Omit<StoredView, "segments">, witnesses: Witness[]): Reckoning {
  // A task that has ended since it was asked has published its rows, or lost them.
  const living = witnesses.flatMap((witness) => {
    const now = tasks.find(({ uid, attempt }) => uid === witness.task.uid && attempt === witness.task.attempt);
    return now ? { ...witness, epoch: now.epoch } : [];
  });
  const reckoning: Reckoning = { parts: [], reaches: new Map(), missing: [] };
  for (const [supervisor, { partitions }] of streams) {
    const crew = living.filter(({ task }) => task.supervisor === supervisor);
    const { parts, reach } = continuation(new Map(partitions.map(({ partition, next }) => [partition, next])), crew);
    reckoning.parts.push(...parts.flatMap(({ remote }) => remote ?? []));
    reckoning.reaches.set(supervisor, reach);
    reckoning.missing.push(
      ...crew.filter((witness) => witness.silence !== undefined && !isCovered(witness, crew, reach)),
    );
  }
  return reckoning;
}

/** Whether all that it was known to hold is there without it, and a replica that answered reads what it reads. */
function isCovered({ claim }: Witness, crew: Witness[], reach: Reach): boolean {
  if (!claim) return false;
  const read = new Set(crew.flatMap((other) => (other.silence === undefined ? (other.claim?.reading ?? []) : [])));
  const ends = claim.ranges.map(({ partition, to }) => [partition, to] as const);
  return claim.reading.every((partition) => read.has(partition)) && !fallsShort(reach, ends);
}

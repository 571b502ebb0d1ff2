/** Which unpublished parts a query may read beside the segments. */
import type { HeldPart } from "../../spec/inventory.ts";

/** By partition, the first offset that is not accounted for. */
export type Reach = ReadonlyMap<string, string>;

export interface Holder<Part> {
  /** The only epoch under which it may still publish. */
  epoch: number;
  /** In the order of reading. */
  parts: Part[];
}

export interface Continuation<Part> {
  parts: Part[];
  reach: Reach;
}

/**
 * The parts that continue the stored offsets with no gap and no overlap. A part is taken whole or not at all. Replicas
 * cut at different offsets, so it follows the holder that leads furthest, and then looks for one that goes on from there.
 */
export function continuation<Part extends HeldPart>(stored: Reach, holders: Holder<Part>[]): Continuation<Part> {
  const parts: Part[] = [];
  for (let reach = stored; ;) {
    const runs = holders.map((holder) => runOf(holder, reach)).filter((run) => run.parts.length > 0);
    const [longest] = runs.sort((a, b) => rowsOf(b) - rowsOf(a));
    if (!longest) return { parts, reach };
    parts.push(...longest.parts);
    reach = longest.reach;
  }
}

/** Whether it stops short of the other in a partition that both know. */
export function fallsShort(reach: Reach, other: Iterable<readonly [string, string]>): boolean {
  return [...other].some(([partition, offset]) => BigInt(reach.get(partition) ?? offset) < BigInt(offset));
}

function runOf<Part extends HeldPart>(holder: Holder<Part>, start: Reach): Continuation<Part> {
  const reach = new Map(start);
  const parts = [];
  for (const part of holder.parts) {
    const continues = part.ranges.every(
      ({ partition, from, to }) => reach.get(partition) === from && BigInt(from) < BigInt(to),
    );
    if (part.epoch !== holder.epoch || !continues) continue;
    for (const { partition, to } of part.ranges) reach.set(partition, to);
    parts.push(part);
  }
  return { parts, reach };
}

function rowsOf({ parts }: Continuation<HeldPart>): number {
  return parts.reduce((sum, { file }) => sum + (file?.rows ?? 0), 0);
}

import type { Layout } from "./layout.ts";
import { boundsIn, reportsOf, type SupervisorView } from "./view.ts";

/** By partition, how far the furthest reader is from the end. Nothing while no peon has seen the stream. */
export function lagOf(view: SupervisorView, { duties }: Layout): Map<string, bigint> | undefined {
  const bounds = boundsIn(view);
  if (!bounds) return undefined;
  const ends = new Map(bounds.map(({ partition, latest }) => [partition, BigInt(latest)]));
  const positions = new Map(duties.map(({ partition, next }) => [partition, BigInt(next)]));
  for (const { partition, to } of view.living
    .flatMap(reportsOf)
    .flatMap(({ reading, sealed }) => [...reading, ...sealed])) {
    positions.set(partition, max(positions.get(partition) ?? 0n, BigInt(to)));
  }
  return new Map(
    duties.map(({ partition, until }) => {
      const end = until === undefined ? (ends.get(partition) ?? 0n) : BigInt(until);
      return [partition, max(0n, end - (positions.get(partition) ?? 0n))];
    }),
  );
}

function max(a: bigint, b: bigint): bigint {
  return a < b ? b : a;
}

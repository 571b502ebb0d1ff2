import fc from "fast-check";
import { expect, it } from "vitest";
import { mergesByTime, planShuffle } from "./shuffle.ts";

const key = fc.stringMatching(/^[0-9A-F]{1,2}$/);
const run = fc
  .record({ start: fc.nat(2), rows: fc.integer({ min: 1, max: 500 }), keys: fc.array(key, { minLength: 1 }) })
  .map(({ start, ...rest }) => ({ interval: { start, end: start + 1 }, ...rest }));
const partitioning = fc.record({
  type: fc.constantFrom("hashed", "range"),
  targetRows: fc.integer({ min: 1, max: 300 }),
  shards: fc.option(fc.integer({ min: 1, max: 9 }), { nil: undefined }),
});

function holds(share, { hash, key }) {
  if (!share) return true;
  if ("shards" in share) return (hash % share.shards) % share.every === share.first;
  return key >= (share.fromKey ?? "") && (share.toKey === undefined || key < share.toKey);
}

it("gives any row of any run to exactly one merge", () => {
  const [runs, row] = [fc.array(run, { minLength: 1 }), fc.record({ hash: fc.nat(), key })];
  fc.assert(
    fc.property(runs, partitioning, fc.integer({ min: 1, max: 8 }), row, (runs, partitioning, subtasks, row) => {
      const plan = planShuffle(runs, partitioning, subtasks);
      expect(plan.length).toBeLessThanOrEqual(subtasks);
      for (const each of runs) {
        expect(plan.flat().filter(({ inputs, share }) => inputs.includes(each) && holds(share, row))).toHaveLength(1);
      }
    }),
  );
});

it("merges chunks that overlap, and not those that only touch", () => {
  const files = [
    [3, 4],
    [0, 10],
    [10, 11],
    [9, 10],
  ].map(([start, end]) => ({ interval: { start, end } }));
  expect(mergesByTime(files).map(({ interval, inputs }) => [interval.start, interval.end, inputs.length])).toEqual([
    [0, 10, 3],
    [10, 11, 1],
  ]);
});

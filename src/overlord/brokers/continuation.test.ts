import fc from "fast-check";
import { expect, it } from "vitest";
import { continuation } from "./continuation.ts";

const PARTITIONS = ["a", "b"];
const reachOf = (offsets) => new Map(PARTITIONS.map((partition, at) => [partition, String(offsets[at])]));

/** The parts of a peon that starts at these offsets, and reads so many records of each partition between cuts. */
function read(start, steps, epoch = 1) {
  let end = start;
  const parts = steps.flatMap((step) => {
    const from = end;
    end = from.map((offset, at) => offset + step[at]);
    const ranges = PARTITIONS.map((partition, at) => ({ partition, from: String(from[at]), to: String(end[at]) }));
    const file = { rows: step[0] + step[1] };
    return file.rows === 0 ? [] : { epoch, ranges: ranges.filter(({ from, to }) => from !== to), file };
  });
  return { epoch: 1, parts, end };
}

const pair = fc.tuple(fc.nat(2), fc.nat(2));
const steps = fc.array(pair, { maxLength: 5 });

it("takes each offset after the stored one once, up to where nothing goes on, and none of a fenced epoch", () => {
  const peons = fc.array(fc.tuple(pair, steps, fc.constantFrom(0, 1, 1)), { maxLength: 6 });
  fc.assert(
    fc.property(pair, peons, (stored, specs) => {
      const holders = specs.map((spec) => read(...spec));
      const { parts, reach } = continuation(reachOf(stored), holders);
      expect(parts.filter(({ epoch }) => epoch !== 1)).toEqual([]);
      const between = (from, to) => Array.from({ length: to - from }, (_, at) => Number(from) + at);
      PARTITIONS.forEach((name, at) => {
        const ranges = parts.flatMap((part) => part.ranges).filter(({ partition }) => partition === name);
        expect(ranges.flatMap(({ from, to }) => between(from, to))).toEqual(between(stored[at], reach.get(name)));
      });
      const goesOn = ({ epoch, ranges }) =>
        epoch === 1 && ranges.every((each) => reach.get(each.partition) === each.from);
      expect(holders.flatMap((holder) => holder.parts).filter(goesOn)).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

it("reaches the successor's end, however much of a handover is published", () => {
  fc.assert(
    fc.property(steps, steps, fc.nat(10), (first, second, published) => {
      const predecessor = read([0, 0], first);
      const successor = read(predecessor.end, second);
      const stored = read([0, 0], [...first, ...second].slice(0, published)).end;
      expect(continuation(reachOf(stored), [successor, predecessor]).reach).toEqual(reachOf(successor.end));
    }),
  );
});

it("follows the replica that is ahead", () => {
  const [behind, ahead] = [read([0, 0], [[1, 1]]), read([0, 0], [[3, 2]])];
  expect(continuation(reachOf([0, 0]), [behind, ahead]).parts).toEqual(ahead.parts);
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { overwriteSegment } from "./timeline.ts";

const interval = fc
  .tuple(fc.nat(20), fc.integer({ min: 1, max: 8 }))
  .map(([start, length]) => ({ start, end: start + length }));
const covers = (intervals, time) => intervals.some(({ start, end }) => start <= time && time < end);

it("leaves visible exactly the times that no overwrite has covered", () => {
  fc.assert(
    fc.property(interval, fc.array(fc.array(interval, { maxLength: 3 })), (rows, overwrites) => {
      let segment = { minTime: rows.start, maxTime: rows.end - 1, version: 1, appended: true, hidden: [] };
      for (const intervals of overwrites) {
        const fate = segment && overwriteSegment(segment, { intervals, baseVersion: 1 });
        if (fate === "retired") segment = undefined;
        else if (Array.isArray(fate)) segment = { ...segment, hidden: fate };
      }
      const times = Array.from({ length: rows.end - rows.start }, (_, index) => rows.start + index);
      const expected = times.filter((time) => !covers(overwrites.flat(), time));
      expect(segment && times.filter((time) => !covers(segment.hidden, time))).toEqual(
        expected.length > 0 ? expected : undefined,
      );
    }),
  );
});

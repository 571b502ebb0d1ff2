import { expect, it } from "vitest";
import { RateWindow } from "./observed-rates.ts";

/** A process that has been busy for `busy` of `seconds`, and has passed `offsets`, all in partition "0" if it reads. */
function effort(seconds, busy, offsets, isReading = true) {
  const totals = { records: offsets / 10, offsets };
  const partitions = isReading ? [{ partition: "0", ...totals }] : [];
  return { clockMs: seconds * 1000, busyMs: busy * 1000, ...totals, partitions };
}

/** One sighting every ten seconds, in a window of thirty. */
function ratesAfter(sightings, unit = "offsets") {
  const window = new RateWindow(unit);
  sightings.forEach(({ end, ...efforts }, index) => {
    const ends = end === undefined ? undefined : new Map([["0", BigInt(end)]]);
    window.add({ efforts: new Map(Object.entries(efforts)), ends }, 30_000, index * 10_000);
  });
  const { arrival, readRate, ...rates } = window.rates();
  return { ...rates, arrival: arrival("0"), readRate: readRate("0") };
}

const QUARTER_BUSY = { processingRate: 100, idleRatio: 0.75, busyRate: 400 };

it("takes what a peon did before this leader for a capacity, and for no rate", () => {
  expect(ratesAfter([{ a: effort(900, 100, 70_000), end: 5 }])).toEqual({ busyRate: 700 });
  expect(ratesAfter([{ a: effort(900, 100, 70_000) }, { a: effort(910, 102.5, 71_000) }])).toMatchObject(QUARTER_BUSY);
});

it("counts replicas as one task, and the stream's growth once", () => {
  const [before, after] = [effort(0, 0, 0), effort(10, 2.5, 1000)];
  const sightings = [
    { a: before, b: before, end: 0 },
    { a: after, b: after, end: 3000 },
  ];
  expect(ratesAfter(sightings)).toEqual({ ...QUARTER_BUSY, arrival: 300, readRate: 100 });
  expect(ratesAfter(sightings, "records")).toMatchObject({ processingRate: 10, readRate: 10 });
});

it("does not take a waiting successor for an idle task", () => {
  const sightings = [
    { old: effort(100, 25, 10_000), next: effort(0, 0, 0, false) },
    { old: effort(110, 27.5, 11_000), next: effort(10, 0, 0, false) },
    { next: effort(20, 2.5, 1000) },
  ];
  expect(ratesAfter(sightings)).toMatchObject(QUARTER_BUSY);
});

it("forgets a burst after the window, but not the capacity that it showed", () => {
  const quiet = [10, 20, 30, 40].map((seconds) => ({ a: effort(seconds, 10, 9000), end: 9000 }));
  expect(ratesAfter([{ a: effort(0, 0, 0), end: 0 }, ...quiet])).toEqual({
    processingRate: 0,
    idleRatio: 1,
    busyRate: 900,
    arrival: 0,
    readRate: 0,
  });
});

it("gives no negative arrival for a stream that was made anew", () => {
  expect(ratesAfter([{ end: 9000 }, { end: 10 }]).arrival).toBe(0);
});

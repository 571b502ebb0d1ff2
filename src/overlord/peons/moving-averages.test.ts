import fc from "fast-check";
import { expect, it } from "vitest";
import { MovingAverages } from "./moving-averages.ts";

const rows = (processed) => ({ processed, processedWithError: 0, thrownAway: 0, unparseable: 0 });

it("gives a steady rate exactly, however the readings are spaced and whatever was counted before", () => {
  const gaps = fc.array(fc.integer({ min: 1, max: 30_000 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.nat(100), fc.nat(), gaps, (perMs, base, gapsMs) => {
      const averages = new MovingAverages();
      let at = 0;
      for (const gap of [0, ...gapsMs]) averages.add(rows(base + perMs * (at += gap)), at);
      for (const rates of Object.values(averages.perSecond())) expect(rates.processed).toBeCloseTo(perMs * 1000, 3);
    }),
  );
});

it("fades to 1/e after a window of silence", () => {
  const averages = new MovingAverages();
  for (let second = 0; second <= 10_060; second++) averages.add(rows(100 * Math.min(second, 10_000)), second * 1000);
  const rates = averages.perSecond();
  expect(rates["1m"].processed).toBeCloseTo(100 / Math.E, 1);
  expect(rates["15m"].processed).toBeCloseTo(100 * Math.exp(-1 / 15), 1);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { aScaler } from "../testing/builders.ts";
import { autoscaled } from "./autoscaled.ts";
import { compare, DEFAULT_LOAD, DEFAULT_MODEL } from "./compare.ts";
import { csvLoad, shapedLoad } from "./load.ts";
import { replay, summarize } from "./model.ts";
import { plot } from "./plot.ts";

const throughput = aScaler({ autoScalerStrategy: "throughput" });
const changes = ({ taskCounts }) => taskCounts.filter((count, tick) => count !== taskCounts[tick - 1]);
const step = shapedLoad("step", DEFAULT_LOAD);

describe("the model", () => {
  it("gathers lag while tasks start, and works it off with what they can spare", () => {
    const run = replay(DEFAULT_MODEL, Array(6).fill([5000, 5000]), 1, ({ tick }) => (tick < 1 ? 1 : 2));
    expect(run.lags).toEqual([0, 100_000, 200_000, 300_000, 200_000, 100_000]);
    expect(summarize(run)).toMatchObject({ taskHours: 110 / 3600, peakLag: 300_000, rescales: 1 });
  });

  it("has an optimum that changes at the step, without lag", () => {
    const best = compare(step, DEFAULT_MODEL).runs[3];
    // A task can read 10 quiet partitions of 937.5 a second, but only 2 busy ones of 3,750.
    expect(summarize(best)).toMatchObject({ taskHours: 3 * 1.5 + 12 * 4.5, peakLag: 0, rescales: 1 });
  });

  it("uses the given config for its strategy, and its bounds for all", () => {
    const { runs } = compare(step, DEFAULT_MODEL, aScaler({ taskCountMax: 8, scaleOutStep: 5, scaleInStep: 0 }));
    expect(changes(runs[0])).toEqual([3, 8]);
    expect(runs.map(({ taskCounts }) => Math.max(...taskCounts))).toEqual([8, 8, 8, 8]);
  });

  it("refuses a load that is too long", () => {
    expect(() => compare({ ...step, seconds: 1e9 }, DEFAULT_MODEL)).toThrow("744 hours at most");
  });
});

describe("throughput", () => {
  it.each(["records", "millis"] as const)("settles after a step in one rescale, with lag in %s", (lagUnit) => {
    const run = compare(step, { ...DEFAULT_MODEL, lagUnit }).runs[2];
    expect(changes(run)).toEqual([3, 12]);
    expect(summarize(run).endLag).toBe(0);
  });

  it("goes up once for a step of any height at any moment, and back at most once when the backlog is gone", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1300, max: 7000 }), fc.integer({ min: 60, max: 70 }), (rate, onset) => {
        const arrivals = Array.from({ length: 400 }, (_, tick) => Array(24).fill(tick < onset ? 900 : rate));
        const run = autoscaled(throughput, DEFAULT_MODEL, arrivals, 3);
        const [, up, ...later] = changes(run);
        expect(up).toBeGreaterThan(3);
        expect(later.length).toBeLessThanOrEqual(1);
        expect(later.filter((count) => count > up)).toEqual([]);
        expect(summarize(run).endLag).toBe(0);
      }),
      { numRuns: 40 },
    );
  });

  it("does not flap at a steady load, skewed and with a tenth of noise", () => {
    const rates = fc.array(fc.nat(5000), { minLength: 12, maxLength: 24 });
    const noise = fc.array(fc.integer({ min: 90, max: 110 }), { minLength: 30, maxLength: 30 });
    fc.assert(
      fc.property(rates, noise, fc.integer({ min: 1, max: 12 }), (steady, percents, start) => {
        const arrivals = Array.from({ length: 720 }, (_, tick) => steady.map((r) => (r * percents[tick % 30]) / 100));
        const { taskCounts } = autoscaled(throughput, DEFAULT_MODEL, arrivals, start);
        expect(new Set(taskCounts.slice(180)).size).toBe(1);
      }),
      { numRuns: 30 },
    );
  });
});

describe("a CSV of rates", () => {
  const read = (text: string) => csvLoad("r.csv", text, { partitions: 2 });

  it("holds each rate until the next line, counted from the first", () => {
    const load = read("\uFEFFtime,rate\r\n1000,10\r\n\r\n1060,3e1\r\n");
    expect([load.seconds, load.ratesAt(59), load.ratesAt(60)]).toEqual([120, [5, 5], [15, 15]]);
  });

  it("takes a column for each partition", () => {
    expect(read("0,1,2,3\n60,4,5,6").ratesAt(70)).toEqual([4, 5, 6]);
  });

  it.each([
    ["0,1\n\n60,fast", 'r.csv, line 3: column 2 must be a number from 0 to 1e15, not "fast"'],
    ["0,-1\n60,1", "line 1: column 2"],
    ["0,1\n60,", "line 2: column 2"],
    ["0;1", "line 1: expected seconds and a rate"],
    ["0,1\n60,1,2", "line 2: has 3 columns, but the line before has 2"],
    ["60,1\n60,1", "line 2: the time 60 is not after 60"],
    ["seconds,rate\n", "needs at least two lines"],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("is plotted even when nothing arrives, with its name as text", () => {
    const svg = plot(compare({ ...read("0,0\n5,0"), name: "<b>&.csv" }, DEFAULT_MODEL));
    expect(svg).toContain("&#60;b&#62;&#38;.csv");
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });
});

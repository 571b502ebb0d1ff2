import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { autoScalerConfig } from "../../spec/autoscaler.ts";
import { parseWith } from "../../spec/parse.ts";
import { initialTaskCount, step, stopTaskCount } from "./autoscaler.ts";
import { anObservation, aScaler, decisionsOf, MINUTE, partitions } from "./testing/builders.ts";

const costBased = (fields = {}) => aScaler({ autoScalerStrategy: "costBased", ...fields });
const throughput = (fields = {}) => aScaler({ autoScalerStrategy: "throughput", ...fields });
const overworked = anObservation({ processingRate: 5000, idleRatio: 0.02 });
const underworked = anObservation({ taskCount: 12, processingRate: 200, idleRatio: 0.9 });
const firstCost = (fields, seen) => decisionsOf(costBased(fields), seen, 10 * MINUTE)[0];

describe("the config", () => {
  const enabled = { enableTaskAutoScaler: true, taskCountMin: 2, taskCountMax: 4 };

  it("is lagBased when it names no strategy, and has no bounds to check while disabled", () => {
    expect(autoScalerConfig.parse({ taskCountMin: 9, taskCountMax: 0 }).autoScalerStrategy).toBe("lagBased");
  });

  it.each([
    [{ enableTaskAutoScaler: true, taskCountMin: 1 }, "taskCountMax", "is required"],
    [{ ...enabled, taskCountMin: 5 }, "taskCountMin", "above taskCountMax"],
    [{ ...enabled, taskCountStart: 1 }, "taskCountStart", "from 2 to 4"],
    [{ ...enabled, stopTaskCountRatio: 0 }, "stopTaskCountRatio", "above 0"],
    [{ ...enabled, lagWeight: 1 }, "lagWeight", "field"],
    [{ autoScalerStrategy: "cost" }, "autoScalerStrategy", "supported: lagBased, costBased, throughput"],
    [{ autoScalerStrategy: "throughput", targetCatchUp: "PT0S" }, "targetCatchUp", "longer than zero"],
  ])("refuses %j", (config, path, message) => {
    expect(parseWith(autoScalerConfig, config)).toMatchObject({
      problems: [{ path, message: expect.stringContaining(message) }],
    });
  });

  it("starts at taskCountStart, the posted count, the existing one or the minimum", () => {
    const config = aScaler({ taskCountMin: 2 });
    expect(initialTaskCount({ ...config, taskCountStart: 5 }, { posted: 4, existing: 3 })).toBe(5);
    expect(initialTaskCount(config, { posted: 4, existing: 3 })).toBe(4);
    expect(initialTaskCount(config, { existing: 3 })).toBe(3);
    expect(initialTaskCount(config, {})).toBe(2);
  });

  it("puts stopTaskCountRatio in the place of stopTaskCount while enabled", () => {
    const config = aScaler({ stopTaskCountRatio: 0.25 });
    const limit = (autoScalerConfig, count) => stopTaskCount({ stopTaskCount: 7, autoScalerConfig }, count);
    expect([limit(config, 11), limit(config, 2)]).toEqual([2, 1]);
    expect(limit({ ...config, enableTaskAutoScaler: false }, 11)).toBe(7);
  });
});

describe("costBased", () => {
  const decide = ([count, taskCount, lag, processingRate, idleRatio]: number[], fields = {}) =>
    firstCost(fields, anObservation({ partitions: partitions(count, { lag }), taskCount, processingRate, idleRatio }));
  const costs = (decision) => Object.fromEntries(decision.candidates.map((each) => [each.taskCount, each.cost]));

  it.each([
    [[12, 4, 0, 5000, 0.25], {}, [2, 12], 0.6, 0.6, 4],
    [[12, 4, 0, 5000, 0.02], {}, [2, 12], 4.6627, 0.9598, 6],
    [[48, 4, 100_000, 5000, 0.05], {}, [2, 48], 541.7683, 75.0823, 48],
    [[48, 4, 100_000, 5000, 0.05], { useTaskCountBoundariesOnScaleUp: true }, [2, 6], 541.7683, 359.718, 6],
    [[48, 24, 0, 200, 0.9], {}, [12, 48], 14.416, 5.672, 12],
    [[48, 20, 0, 200, 0.9], {}, [1, 48], 12.0133, 0.4722, 3],
    [[12, 6, 500, 200, undefined], {}, [3, 12], 2.6943, 2.6943, 6],
  ])("matches Druid for partitions, tasks, lag, rate and idle of %j %j", (inputs, fields, span, now, lowest, to) => {
    const decision = decide(inputs as number[], fields);
    const byCount = costs(decision);
    const counts = Object.keys(byCount).map(Number);
    expect([counts[0], counts.at(-1)]).toEqual(span);
    expect([byCount[decision.from], Math.min(...Object.values<number>(byCount))]).toEqual([now, lowest]);
    expect(decision).toMatchObject({ to, outcome: to === decision.from ? "Held" : "Scaled" });
  });

  it("matches Druid for every candidate", () => {
    expect(costs(decide([12, 4, 0, 5000, 0.02]))).toEqual({ 2: 1385.1, 3: 445.65, 4: 4.6627, 6: 0.9598, 12: 4.0939 });
    expect(costs(decide([12, 6, 500, 200]))).toEqual({ 3: 3.4387, 4: 2.9582, 6: 2.6943, 12: 3.2972 });
  });

  it.each([[[12, 4, 20_000, 0, 0.1]], [[12, 4, 0]], [[12, 4, undefined, 5000]], [[0, 4, 0, 5000]]])(
    "refuses the invalid metrics %j",
    (inputs) => {
      expect(decide(inputs as number[])).toMatchObject({ outcome: "Refused", reason: "InvalidMetrics", to: 4 });
    },
  );

  it("goes to the nearer bound whatever the metrics", () => {
    expect(decide([12, 4], { taskCountMin: 6 })).toMatchObject({ outcome: "Scaled", reason: "OutOfBounds", to: 6 });
  });

  it("scales down only at a rollover if told so, from the last metrics and during the handover", () => {
    const config = costBased({ scaleDownDuringTaskRolloverOnly: true });
    const periodic = step(config, step(config, undefined, underworked, 0).memory, underworked, 10 * MINUTE);
    expect(periodic.decision).toMatchObject({ outcome: "Refused", reason: "AwaitingRollover", to: 4 });
    const rolling = anObservation({ taskCount: 12, rolloverDue: true, handover: true });
    expect(step(config, periodic.memory, rolling, 11 * MINUTE).decision).toMatchObject({ outcome: "Scaled", to: 4 });
  });

  it("takes the worst shard for the lag of all", () => {
    const decideFor = (shards) => firstCost({}, { ...overworked, lagUnit: "millis", partitions: shards });
    const one = decideFor([...partitions(11, { lag: 0 }), { id: "late", lag: 60_000 }]);
    expect(one).toEqual(decideFor(partitions(12, { lag: 60_000 })));
    // A minute's work for four tasks at 5,000 a second, over twelve shards.
    expect(one.inputs.averageLag).toBe(100_000);
  });
});

describe("the gate", () => {
  it.each([
    [{ paused: "Suspended" }, "Suspended"],
    [{ paused: "Idle" }, "Idle"],
    [{ handover: true }, "Handover"],
    [{ lastScaleAt: 1 }, "Cooldown"],
  ])("refuses when %j", (fields, reason) => {
    expect(firstCost({}, { ...overworked, ...fields })).toMatchObject({ outcome: "Refused", reason, from: 4, to: 6 });
  });

  it("lets costBased go up after one period, and down after half an hour", () => {
    const scaledAt = (seen) =>
      decisionsOf(costBased({ scaleActionPeriodMillis: MINUTE }), { ...seen, lastScaleAt: 0 }, 40 * MINUTE).find(
        ({ outcome }) => outcome === "Scaled",
      )?.time;
    expect(scaledAt(overworked)).toBe("1970-01-01T00:01:00.000Z");
    expect(scaledAt(underworked)).toBe("1970-01-01T00:30:00.000Z");
  });

  it("always ends within the bounds", () => {
    const count = fc.integer({ min: 1, max: 30 });
    const load = fc.record({ id: fc.uuid(), lag: fc.integer({ min: -5, max: 1e7 }), arrival: fc.nat(20_000) });
    const seen = fc.record({
      taskCount: count,
      partitions: fc.array(load, { minLength: 1, maxLength: 20 }),
      processingRate: fc.option(fc.nat(9000), { nil: undefined }),
      idleRatio: fc.nat(100).map((percent) => percent / 100),
      busyRate: fc.nat(50_000),
    });
    const strategy = fc.constantFrom("lagBased", "costBased", "throughput");
    fc.assert(
      fc.property(strategy, count, fc.nat(20), seen, (autoScalerStrategy, taskCountMin, room, fields) => {
        const taskCountMax = taskCountMin + room;
        const config = aScaler({ autoScalerStrategy, taskCountMin, taskCountMax, scaleActionPeriodMillis: 5 * MINUTE });
        const decisions = decisionsOf(config, anObservation(fields), 15 * MINUTE);
        expect(decisions).not.toEqual([]);
        for (const { to } of decisions) {
          expect(to).toBeGreaterThanOrEqual(Math.min(taskCountMin, fields.partitions.length));
          expect(to).toBeLessThanOrEqual(Math.min(taskCountMax, fields.partitions.length));
        }
      }),
    );
  });
});

describe("lagBased", () => {
  const lagging = (lag: number, fields = {}) => anObservation({ partitions: partitions(12, { lag }), ...fields });
  const first = (fields, seen) => decisionsOf(aScaler(fields), seen, 15 * MINUTE)[0];

  it.each([
    [7, 6],
    [6, 4],
    [3, 4],
    [2, 3],
  ])("first decides after 15 minutes: %i high samples of 21 give %i tasks", (high, to) => {
    const decision = first({}, (now) => lagging(now > 15 * MINUTE - high * 30_000 ? 500_000 : 0));
    expect(decision).toMatchObject({ time: "1970-01-01T00:15:00.000Z", to, inputs: { samples: 21 } });
  });

  it.each([
    ["SUM", "records", 130],
    ["MAX", "records", 20],
    ["AVERAGE", "records", 10],
    ["SUM", "millis", 20],
  ])("aggregates by %s of %s", (lagAggregate, lagUnit, lag) => {
    const uneven = [...partitions(11, { lag: 10 }), { id: "late", lag: 20 }];
    expect(first({ lagAggregate }, lagging(0, { lagUnit, partitions: uneven })).inputs.lag).toBe(lag);
  });

  it("empties its samples after a rescale, but not after a refusal", () => {
    const samples = (after) =>
      decisionsOf(aScaler({}), (now) => lagging(1e6, now > 15 * MINUTE ? after : { handover: true }), 16 * MINUTE).map(
        ({ inputs }) => inputs.samples,
      );
    expect(samples({})).toEqual([21, 21]);
    expect(samples({ taskCount: 6 })).toEqual([21, 2]);
  });

  it("takes no samples while suspended", () => {
    expect(first({}, lagging(1e6, { paused: "Suspended" }))).toBeUndefined();
  });
});

describe("throughput", () => {
  const loaded = (loads, taskCount = 2) => anObservation({ partitions: loads, taskCount, busyRate: 1000 });
  const last = (seen, until = MINUTE) => decisionsOf(throughput(), seen, until).at(-1);

  it("looks twice, then goes straight to the count that has headroom", () => {
    expect(decisionsOf(throughput(), loaded(partitions(12, { lag: 0, arrival: 380 })), MINUTE)).toMatchObject([
      { outcome: "Refused", reason: "Confirming" },
      { outcome: "Scaled", reason: "FallingBehind", to: 6 },
    ]);
  });

  it("keeps hot partitions apart", () => {
    const loads = partitions(12, { lag: 0, arrival: 1 }).map((p, i) => (i % 6 === 0 ? { ...p, arrival: 700 } : p));
    expect(last(loaded(loads))?.to).toBe(4);
  });

  it("scales down only when fewer tasks were enough for the whole window", () => {
    const seen = (now) => loaded(partitions(12, { lag: 0, arrival: now === 2 * MINUTE ? 380 : 10 }), 6);
    const scaled = decisionsOf(throughput(), seen, 10 * MINUTE).find(({ outcome }) => outcome === "Scaled");
    expect(scaled).toMatchObject({ time: "1970-01-01T00:07:00.000Z", reason: "SpareCapacity", to: 1 });
  });

  it("infers a shard's arrival from how fast it falls behind", () => {
    const seen = (now) => ({ ...loaded(partitions(4, { lag: now / 2, readRate: 500 })), lagUnit: "millis" });
    expect(last(seen)?.inputs).toMatchObject({ arrival: 4000, backlog: 120_000 });
  });

  it("shrinks on a stream that has never had a record", () => {
    const decisions = decisionsOf(throughput(), anObservation({ busyRate: undefined }), 10 * MINUTE);
    expect(decisions.find(({ outcome }) => outcome === "Scaled")).toMatchObject({ from: 4, to: 1 });
  });

  it("does not take an unmeasured partition for a quiet one", () => {
    const seen = loaded([...partitions(3, { lag: 0, arrival: 0 }), { id: "new" }]);
    expect(last(seen, 10 * MINUTE)).toMatchObject({ outcome: "Refused", reason: "InvalidMetrics" });
  });

  it("never gives fewer tasks for more lag", () => {
    const load = fc.record({ id: fc.uuid(), arrival: fc.nat(300), lag: fc.nat(50_000), more: fc.nat(200_000) });
    fc.assert(
      fc.property(fc.array(load, { minLength: 8, maxLength: 16 }), fc.integer({ min: 1, max: 8 }), (loads, count) => {
        const worse = loads.map((each) => ({ ...each, lag: each.lag + each.more }));
        const wanted = (each) => last(loaded(each, count), 6 * MINUTE)?.to as number;
        expect(wanted(worse)).toBeGreaterThanOrEqual(wanted(loads));
      }),
      { numRuns: 50 },
    );
  });
});

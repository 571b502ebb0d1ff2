import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planWorkers } from "./provision.ts";
import { aPool, aWorker, NOON, tasks } from "./testing/builders.ts";

const MINUTE = 60_000;
const longIdle = { since: NOON - 120 * MINUTE };
const starting = { state: "Starting" };
const fleet = (count, more = {}) => Array.from({ length: count }, (_, index) => aWorker(`p-g-${index}`, 0, 4, more));
const launched = (pool, workers, pending) => planWorkers(pool, workers, pending, NOON).launch.map(({ name }) => name);
const removed = (pool, workers, pending = []) => planWorkers(pool, workers, pending, NOON).remove;

describe("Druid's worked cases", () => {
  const pool = (minNumWorkers, maxNumWorkers, workerCapacityHint) =>
    aPool([{ minNumWorkers, maxNumWorkers }], { provisioning: { workerCapacityHint } });

  it.each([
    ["no hint and no workers: the minimum", pool(2, 10, -1), [], tasks(25), 2],
    ["from zero by the hint", pool(0, 10, 5), [], tasks(8), 2],
    ["one step at most", pool(0, 50, 2), [], tasks(25), 10],
    [
      "the hint is ignored once a worker exists",
      pool(1, 10, 8),
      [aWorker("a", 4, 4), aWorker("b", 1, 4)],
      tasks(12),
      3,
    ],
    ["up to the maximum", pool(1, 3, -1), [aWorker("a", 4, 4), aWorker("b", 4, 4)], tasks(12), 1],
    ["a worker for each replica", pool(0, 10, 4), [], tasks(3, { availabilityGroup: "r" }), 3],
  ])("%s", (...[, given, workers, pending, expected]) => {
    expect(launched(given, workers, pending)).toHaveLength(expected);
  });

  it("refuses a minimum of 0 with a hint of -1, where Druid accepts it and does nothing", () => {
    expect(() => pool(0, 10, -1)).toThrow(/would never start/);
  });

  it("takes the group's capacity for a missing hint, where Druid does nothing", () => {
    expect(launched(pool(0, 10, undefined), [], tasks(25))).toHaveLength(7);
  });

  it("removes the invalid worker, and idle ones down to the minimum", () => {
    const workers = [...fleet(5, longIdle), aWorker("old", 0, 4, { ...longIdle, isOutdated: true })];
    expect(removed(pool(2, 10, -1), workers).map(({ reason }) => reason)).toEqual(["Outdated", "Idle", "Idle", "Idle"]);
  });
});

describe("growing", () => {
  it("counts starting workers as capacity, where Druid waits for them", () => {
    expect(launched(aPool([{}]), fleet(2, starting), tasks(8))).toEqual([]);
    expect(launched(aPool([{}]), fleet(2, starting), tasks(9))).toEqual(["p-g-2"]);
  });

  it("has at most maxScalingStep workers under way, except to reach the minimum", () => {
    const step = { provisioning: { maxScalingStep: 3 } };
    expect(launched(aPool([{}], step), fleet(2, starting), tasks(99))).toHaveLength(1);
    expect(launched(aPool([{ minNumWorkers: 5 }], step), [], tasks(99))).toHaveLength(5);
  });

  it("grows the group that is big enough, and none for a task that nothing fits", () => {
    const pool = aPool([{}, { name: "big", capacity: 8 }]);
    expect(launched(pool, [], tasks(2, { requiredCapacity: 5 }))).toEqual(["p-big-0", "p-big-1"]);
    expect(launched(pool, [], tasks(1, { requiredCapacity: 9 }))).toEqual([]);
  });

  it.each([
    [true, ["p-hot-0"]],
    [false, ["p-hot-0", "p-g-0"]],
  ])("grows the task's category, and others only if it is weak (strong: %s)", (strong, expected) => {
    const workerCategorySpec = { categoryMap: { index: { defaultCategory: "hot" } }, strong };
    const selectStrategy = { type: "fillCapacityWithCategorySpec", workerCategorySpec };
    const pool = aPool([{}, { name: "hot", category: "hot", maxNumWorkers: 1 }], { selectStrategy });
    expect(launched(pool, [], tasks(6))).toEqual(expected);
  });

  it.each([
    [{ affinityConfig: { affinity: { wiki: ["p-g-3"] }, strong: true } }, ["p-g-3"]],
    [{ affinityConfig: { affinity: { logs: ["p-g-0"] } } }, ["p-g-1", "p-g-2"]],
    [{ affinityConfig: { affinity: { wiki: ["some-node"] }, strong: true } }, []],
    [{ taskLimits: { maxSlotCountByType: { index: 2 } } }, ["p-g-0"]],
  ])("adds only workers that would help under %j", (more, expected) => {
    expect(launched(aPool([{}], { selectStrategy: { type: "fillCapacity", ...more } }), [], tasks(6))).toEqual(
      expected,
    );
  });

  it("replaces a worker that outlasts maxScalingDuration, and looks again when the next would", () => {
    const workers = [15, 5].map((age, n) => aWorker(`p-g-${n}`, 0, 4, { ...starting, since: NOON - age * MINUTE }));
    expect(planWorkers(aPool([{}]), workers, tasks(8), NOON)).toEqual({
      launch: [{ name: "p-g-2", group: "g", reason: "PendingTasks" }],
      remove: [{ name: "p-g-0", reason: "StartTimedOut" }],
      recheckAt: NOON + 10 * MINUTE,
    });
  });
});

describe("shrinking", () => {
  it("waits for the idle timeout", () => {
    expect(planWorkers(aPool([{}]), fleet(1), [], NOON)).toEqual({
      launch: [],
      remove: [],
      recheckAt: NOON + 90 * MINUTE,
    });
  });

  it("keeps a worker that a pending task could use", () => {
    expect(removed(aPool([{}]), fleet(1, longIdle), tasks(1))).toEqual([]);
    expect(removed(aPool([{}]), fleet(1, longIdle), tasks(1, { requiredCapacity: 5 }))).toHaveLength(1);
  });

  it("follows a lowered maximum at once, and stops maxScalingStep workers at a time", () => {
    expect(removed(aPool([{ maxNumWorkers: 1 }]), fleet(3))).toHaveLength(2);
    const workers = [...fleet(5, longIdle), aWorker("going", 0, 4, { state: "Terminating" })];
    expect(removed(aPool([{}], { provisioning: { maxScalingStep: 3 } }), workers)).toHaveLength(2);
  });

  it("replaces an outdated worker only once it is idle", () => {
    const plan = (used) =>
      planWorkers(
        aPool([{ minNumWorkers: 1, maxNumWorkers: 1 }]),
        [aWorker("p-g-0", used, 4, { isOutdated: true })],
        [],
        NOON,
      );
    expect(plan(1)).toMatchObject({ launch: [], remove: [] });
    expect(plan(0)).toMatchObject({ launch: [{ name: "p-g-1" }], remove: [{ name: "p-g-0" }] });
  });
});

it("stays within bounds, removes no busy worker, and launches nothing twice", () => {
  const bounds = fc
    .tuple(fc.nat(3), fc.nat(4))
    .map(([min, more]) => ({ minNumWorkers: min, maxNumWorkers: min + more }));
  const worker = fc.record({
    group: fc.constantFrom("g", "h"),
    tasks: fc.constantFrom([], [], tasks(1), tasks(4)),
    state: fc.constantFrom("Starting", "Ready", "Ready", "Terminating"),
    since: fc.constantFrom(NOON, longIdle.since),
    isOutdated: fc.constantFrom(false, false, true),
  });
  fc.assert(
    fc.property(bounds, bounds, fc.array(worker), fc.nat(30), (g, h, given, waiting) => {
      const pool = aPool([g, { ...h, name: "h" }]);
      const before = given.map((each, index) => aWorker(`p-${each.group}-${index}`, 0, 4, each));
      const { launch, remove } = planWorkers(pool, before, tasks(waiting), NOON);
      const isRemoved = ({ name }) => remove.some((removal) => removal.name === name);
      const after = [
        ...before.map((each) => (isRemoved(each) ? { ...each, state: "Terminating", since: NOON } : each)),
        ...launch.map(({ name, group }) => aWorker(name, 0, 4, { ...starting, group })),
      ];
      expect(before.filter(isRemoved).flatMap((each) => each.tasks)).toEqual([]);
      expect(new Set(after.map(({ name }) => name)).size).toBe(after.length);
      for (const { name, minNumWorkers, maxNumWorkers } of pool.spec.groups) {
        const size = after.filter(({ group, state }) => group === name && state !== "Terminating").length;
        expect(size).toBeGreaterThanOrEqual(minNumWorkers);
        if (launch.some(({ group }) => group === name)) expect(size).toBeLessThanOrEqual(maxNumWorkers);
      }
      expect(planWorkers(pool, after, tasks(waiting), NOON).launch).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { selectStrategy } from "../../spec/select-strategy.ts";
import { selectWorker } from "./select.ts";
import { aTask, aWorker, tasks } from "./testing/builders.ts";
import { usedSlots, withTask } from "./worker.ts";

const TYPES = ["equalDistribution", "fillCapacity"].flatMap((type) => [type, `${type}WithCategorySpec`]);
const equal = { type: "equalDistribution" };

function pick(strategy, workers, task = {}) {
  const selection = selectWorker(selectStrategy.parse(strategy), workers, aTask(task));
  return selection.worker?.name ?? selection.cause.reason;
}

it.each(TYPES)("%s picks by free or by used slots", (type) => {
  const workers = [aWorker("full", 9, 9), aWorker("empty", 0, 2), aWorker("roomy", 2, 8), aWorker("busy", 3, 4)];
  expect(pick({ type }, workers)).toBe(type.startsWith("equal") ? "roomy" : "busy");
});

describe("affinity", () => {
  const fleet = (used) => [
    aWorker("mine", used, 1, { node: "n1", group: "g1" }),
    aWorker("theirs", 0, 9),
    aWorker("open", 0, 2),
  ];
  const config = (strong, name = "mine") => ({
    ...equal,
    affinityConfig: { affinity: { wiki: [name], logs: ["theirs"] }, strong },
  });

  it.each([
    ["not listed", "other", 0, true, "open"],
    ["not listed, and named like a property of objects", "constructor", 0, true, "open"],
    ["a preferred worker is runnable", "wiki", 0, false, "mine"],
    ["none runnable, weak", "wiki", 1, false, "open"],
    ["none runnable, strong", "wiki", 1, true, "WaitingForSlot"],
  ])("%s", (_name, dataSource, used, strong, expected) => {
    expect(pick(config(strong), fleet(used), { dataSource })).toBe(expected);
  });

  it.each(["n1", "g1"])("finds a worker by its node or group: %s", (name) => {
    expect(pick(config(true, name), fleet(0))).toBe("mine");
  });
});

describe("categories", () => {
  const fleet = (used) => [
    aWorker("a", used, 1, { category: "A" }),
    aWorker("b", 0, 2, { category: "B" }),
    aWorker("c", 0, 3, { category: "C" }),
  ];
  const config = (index, strong) => ({ type: TYPES[1], workerCategorySpec: { categoryMap: { index }, strong } });
  const toA = { defaultCategory: "A" };
  const layered = { defaultCategory: "C", categoryAffinity: { wiki: "B" }, supervisorIdCategoryAffinity: { s: "A" } };

  it.each([
    ["type not listed", toA, true, 0, { type: "noop" }, "c"],
    ["no category resolves", {}, true, 0, {}, "c"],
    ["the category has a runnable worker", toA, false, 0, {}, "a"],
    ["it has none, weak", toA, false, 1, {}, "c"],
    ["it has none, strong", toA, true, 1, {}, "WaitingForSlot"],
    ["the supervisor comes first", layered, true, 0, { supervisorId: "s" }, "a"],
    ["then the dataSource", layered, true, 0, { supervisorId: "t" }, "b"],
  ])("%s", (...[, rule, strong, used, task, expected]) => {
    expect(pick(config(rule, strong), fleet(used), task)).toBe(expected);
  });
});

it.each([
  [{ maxSlotCountByType: { index: 3 } }, 2, "a"],
  [{ maxSlotCountByType: { index: 3 } }, 3, "TaskLimitReached"],
  [{ maxSlotCountByType: { noop: 0 } }, 3, "a"],
  [{ maxSlotRatioByType: { index: 0.25 } }, 1, "a"],
  [{ maxSlotRatioByType: { index: 0.25 }, maxSlotCountByType: { index: 9 } }, 2, "TaskLimitReached"],
  [{ maxSlotRatioByType: { index: 0.01 } }, 0, "a"],
])("taskLimits %j with %i of 10 slots used", (taskLimits, used, expected) => {
  expect(pick({ ...equal, taskLimits }, [aWorker("a", used, 10)])).toBe(expected);
});

it.each([
  ["WaitingForWorker", aWorker("a", 0, 4, { state: "Starting" }), {}],
  ["WaitingForWorker", aWorker("a", 0, 4, { isOutdated: true }), {}],
  ["WaitingForSlot", aWorker("a", 3, 4), { requiredCapacity: 2 }],
  ["WorkersTooSmall", aWorker("a", 0, 4), { requiredCapacity: 5 }],
  [
    "ReplicaOnEveryWorker",
    aWorker("a", 0, 4, { tasks: tasks(1, { availabilityGroup: "r" }) }),
    { availabilityGroup: "r" },
  ],
])("says why a task waits: %s", (reason, worker, task) => {
  expect(pick(equal, [worker], task)).toBe(reason);
});

it("keeps a cause the same while the pool changes", () => {
  const causeWith = (workers) => selectWorker(equal, workers, aTask()).cause;
  expect(causeWith([aWorker("a", 1, 1)])).toEqual(causeWith([aWorker("b", 3, 3), aWorker("c", 2, 2)]));
});

it("lets a successor share its predecessor's slot, and leave an outdated worker when it can", () => {
  const stream = { lane: "l", availabilityGroup: "r" };
  const old = aWorker("old", 0, 1, { tasks: tasks(1, stream) });
  expect(pick({ ...equal, taskLimits: { maxSlotCountByType: { index: 1 } } }, [old], stream)).toBe("old");
  expect(pick(equal, [{ ...old, isOutdated: true }], stream)).toBe("old");
  expect(pick(equal, [{ ...old, isOutdated: true }, aWorker("new", 0, 1)], stream)).toBe("new");
});

it("never overfills a worker or puts replicas together, and leaves no task waiting that fits", () => {
  const task = fc.record({
    requiredCapacity: fc.integer({ min: 1, max: 3 }),
    availabilityGroup: fc.constantFrom(..."abcde"),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...TYPES),
      fc.array(fc.integer({ min: 1, max: 5 })),
      fc.array(task),
      (type, sizes, all) => {
        let workers = sizes.map((size, index) => aWorker(`w${index}`, 0, size));
        for (const each of all.map(aTask)) {
          const fitting = workers.filter(
            (worker) =>
              usedSlots(worker) + each.requiredCapacity <= worker.capacity &&
              worker.tasks.every((other) => other.availabilityGroup !== each.availabilityGroup),
          );
          const { worker } = selectWorker({ type }, workers, each);
          expect(worker ? fitting.includes(worker) : fitting.length === 0).toBe(true);
          if (worker) workers = withTask(workers, worker.name, each);
        }
      },
    ),
  );
});

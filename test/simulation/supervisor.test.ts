/** Seeded schedules of a supervisor's real decisions. `SEED=n` starts at another seed, such as one that failed. */
import { expect, it } from "vitest";
import { judgePublish } from "../../src/storage/publish-rules.ts";
import { CHANGES, FAULTS, produce } from "./events.ts";
import { World } from "./world.ts";

const FIRST_SEED = Number(process.env.SEED ?? 1);
const EVENTFUL_ROUNDS = 12;
/** Enough to give up a silent peon, wait out the longest back-off, and read everything again. */
const ROUNDS_TO_RECOVER = 30;

function simulate(seed: number, { hasFaults, judge = judgePublish }) {
  const world = new World(seed, judge);
  const { dice } = world;
  // A few kinds of event for each schedule, so that the same ones often meet.
  const kinds = Object.values({ ...CHANGES, ...(hasFaults && FAULTS) }).filter(() => dice.oneIn(2));
  world.isLossy = hasFaults && dice.oneIn(2);
  for (let round = 0; round < EVENTFUL_ROUNDS; round++) {
    const events = [produce, ...Array.from({ length: dice.below(3) }, () => dice.pick(kinds) ?? produce)];
    world.round(events.map((event) => () => event(world)));
  }

  world.isLossy = false;
  world.configure({ suspended: false });
  for (const peon of world.peonsThatAre("frozen")) if (dice.oneIn(2)) peon.state = "running";
  for (let round = 0; !world.isPublished; round++) {
    if (round === ROUNDS_TO_RECOVER) throw new Error(`not all is published ${round} rounds after the last event`);
    world.round();
  }
  return world;
}

function forSeeds(count: number, run: (seed: number) => void) {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
    try {
      run(seed);
    } catch (cause) {
      throw new Error(`SEED=${seed}: ${cause.message}`, { cause });
    }
  }
}

it("stores each offset once through any faults, and catches up when they stop", () => {
  const seen = { refusals: 0, droppedRows: 0, failedTasks: 0 };
  forSeeds(1500, (seed) => {
    const { database, droppedRows, failedTasks } = simulate(seed, { hasFaults: true });
    seen.refusals += database.refusals.length;
    seen.droppedRows += droppedRows;
    seen.failedTasks += failedTasks;
  });
  // The faults did bite.
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});

it("drops no row, refuses no publish and fails no task in rollovers, rescales, edits and evictions", () => {
  forSeeds(600, (seed) => {
    const { database, droppedRows, failedTasks } = simulate(seed, { hasFaults: false });
    expect([database.refusals, droppedRows, failedTasks]).toEqual([[], 0, 0]);
  });
});

it("fails without the comparison of offsets", () => {
  function judge({ request, stream, ...rest }) {
    const stored = (name) => stream?.partitions.find(({ partition }) => partition === name)?.next;
    const ranges = request.ranges.map((range) => ({ ...range, from: stored(range.partition) }));
    return judgePublish({ ...rest, stream, request: { ...request, ranges } });
  }
  expect(() => forSeeds(500, (seed) => simulate(seed, { hasFaults: true, judge }))).toThrow(
    /SEED=\d+: rows and offsets disagree/,
  );
});

it.each([
  [/SEED=\d+: a row read before a reset landed after it/, (task) => task.open],
  [/SEED=\d+: task-\d+ published after it was given up/, (task) => !task.open],
])("fails without the epoch: %s", (failure, isExempt) => {
  function judge({ request, task, ...rest }) {
    return judgePublish({ ...rest, task, request: { ...request, epoch: isExempt(task) ? task.epoch : request.epoch } });
  }
  expect(() => forSeeds(1500, (seed) => simulate(seed, { hasFaults: true, judge }))).toThrow(failure);
});

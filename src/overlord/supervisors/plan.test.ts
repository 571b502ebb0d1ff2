import { expect, it } from "vitest";
import { aMember, anAcceptedSpec, aPulse, aStream, at, aView, NOON } from "../testing/builders.ts";
import { diagnose } from "./health.ts";
import { layoutOf } from "./layout.ts";
import { planSupervisor } from "./plan.ts";

const HOUR = 3_600_000;

function plan(parts, now = NOON) {
  const view = aView(parts);
  const { create, remove } = planSupervisor(view, layoutOf(view), now);
  return { groups: create.map(({ group }) => group), removed: remove.map(({ metadata }) => metadata.name) };
}

const failed = (sequence) => aMember(sequence, { status: { phase: "Failed", completionTime: at(0), error: "Boom." } });
const withTaskCount = (taskCount) => anAcceptedSpec({ ioConfig: { taskCount } });

it.each([
  ["one task to look, while no partition is known", { accepted: withTaskCount(5), stream: undefined }, [0]],
  ["no more tasks than partitions", { accepted: withTaskCount(5), stream: aStream([0, 0, 0]) }, [0, 1, 2]],
  ["nothing while every slot is filled", { living: [aMember(1)] }, []],
  ["only the new group in a rescale", { accepted: withTaskCount(2), living: [aMember(1)] }, [1]],
  ["a successor after an edit", { living: [aMember(1, { hash: "older" })] }, [0]],
  ["a successor for a peon that is leaving", { living: [aMember(1, { pulses: [aPulse({ leaving: true })] })] }, [0]],
  ["a replacement at once after one failure", { ended: [failed(1)] }, [0]],
  ["nothing while suspended", { accepted: anAcceptedSpec({ suspended: true }) }, []],
])("creates %s", (_, view, groups) => {
  expect(plan(view)).toEqual({ groups, removed: [] });
});

it("rolls a task over after taskDuration, once", () => {
  expect(plan({ living: [aMember(1)] }, NOON + HOUR - 1).groups).toEqual([]);
  expect(plan({ living: [aMember(1)] }, NOON + HOUR).groups).toEqual([0]);
  const successor = aMember(2, { status: { phase: "Pending", startTime: undefined }, pulses: [] });
  expect(plan({ living: [aMember(1), successor] }, NOON + 2 * HOUR)).toEqual({ groups: [], removed: [] });
});

it("backs off when tasks keep failing, and says why they do", () => {
  const ended = [failed(1), failed(2), failed(3)];
  expect([plan({ ended }, NOON + 3999).groups, plan({ ended }, NOON + 4000).groups]).toEqual([[], [0]]);
  const view = aView({ ended });
  expect(diagnose(view, layoutOf(view), NOON)).toMatchObject({
    state: "UNHEALTHY_TASKS",
    message: "Tasks keep failing. task-3: Boom.",
  });
});

it("deletes a replaced task that never started, and the oldest ended ones", () => {
  const stuck = aMember(8, { hash: "older", status: { phase: "Pending" }, pulses: [] });
  expect(plan({ living: [stuck, aMember(9)], ended: [1, 2, 3, 4, 5, 6].map(failed) }).removed).toEqual([
    "task-8",
    "task-1",
  ]);
});

it("rolls over no more groups at once than stopTaskCount, the oldest first", () => {
  const accepted = anAcceptedSpec({ ioConfig: { taskCount: 2, stopTaskCount: 1 } });
  const living = [aMember(1), aMember(2, { group: 1, status: { startTime: at(-5) } })];
  expect(plan({ accepted, living }, NOON + HOUR).groups).toEqual([1]);
  const successor = aMember(3, { group: 1, status: { startTime: at(HOUR) } });
  expect(plan({ accepted, living: [...living, successor] }, NOON + HOUR).groups).toEqual([]);
});

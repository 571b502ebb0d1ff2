import { expect, it } from "vitest";
import { parseSpec } from "../../spec/parse.ts";
import { aPulse, NO_ROWS, NOON } from "../testing/builders.ts";
import { planTask } from "./plan.ts";

const cause = { reason: "OOMKilled", message: "Too big." };
const peon = (state, rest = {}) => ({ name: "job", attempt: 1, createdAt: NOON, state, ...rest });
const record = (rest = {}) => ({ attempt: 1, open: false, committed: false, ...rest });

function plan({ spec = { type: "noop" }, status = { phase: "Pending", attempt: 1 }, ...seen }) {
  return planTask({ task: { spec, status }, parsed: parseSpec("Task", spec), ...seen });
}

it("launches a new task", () => {
  expect(plan({ status: {} })).toMatchObject({ do: "launch", attempt: 1 });
});

it("adopts the Job of an overlord that died before it saved the status", () => {
  expect(plan({ status: {}, peon: peon("starting") })).toMatchObject({ do: "record", standing: { phase: "Pending" } });
});

it("fences an attempt before it records any end", () => {
  expect(plan({ peon: peon("failed", { cause }), record: record({ open: true }) })).toEqual({
    do: "fence",
    attempt: 1,
  });
});

it.each([
  ["runs once its peon is heard", { peon: peon("starting"), pulse: aPulse() }, { phase: "Running" }],
  [
    "succeeds by the peon's word",
    { peon: peon("running"), record: record({ outcome: { rows: NO_ROWS } }) },
    { phase: "Succeeded" },
  ],
  [
    "fails by the peon's word",
    { peon: peon("running"), record: record({ outcome: { failure: cause } }) },
    { phase: "Failed", cause },
  ],
  ["fails with the pod's cause", { peon: peon("failed", { cause }), record: record() }, { phase: "Failed", cause }],
  [
    "succeeds if it published before its pod died",
    { peon: peon("failed", { cause }), record: record({ committed: true }) },
    { phase: "Succeeded" },
  ],
  [
    "fails on an invalid spec",
    { spec: { type: "noop", runTime: -1 } },
    { phase: "Failed", cause: { reason: "InvalidSpec" } },
  ],
])("a task %s", (_, seen, standing) => {
  expect(plan(seen)).toMatchObject({ do: "record", standing });
});

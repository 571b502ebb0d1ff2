/** Autoscalers on file streams, with real peons and their measurements. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
let up;
beforeAll(async () => (up = await reeveUp(scratch(), { env: { REEVE_LOG_LEVEL: "info" } })));
afterEach(() => up.overlord("POST", "/supervisor/terminateAll"));
afterAll(() => up.stop());

/** A supervisor of two files. */
function aSupervisor(id: string, config: object) {
  const directory = scratch();
  const common = { enableTaskAutoScaler: true, taskCountMin: 1, taskCountMax: 2, scaleActionPeriodMillis: 300 };
  let rows = 0;

  async function metric(name, labels = "") {
    const series = `reeve_autoscaler_${name}{namespace="default",supervisor="${id}"${labels}} `;
    const line = (await up.call("GET", "/metrics")).text.split("\n").find((each) => each.startsWith(series));
    return line ? Number(line.slice(series.length)) : 0;
  }

  return {
    metric,
    decisions: (outcome, reason) => metric("decisions_total", `,outcome="${outcome}",reason="${reason}"`),
    append(each) {
      for (const name of ["a", "b"]) appendFileSync(join(directory, name), numberedLines(rows, (rows += each)));
    },
    async apply(changes = {}, ioConfig = {}) {
      const autoScalerConfig = { ...common, ...config, ...changes };
      const spec = fileSupervisor(id, directory, { ioConfig: { ...ioConfig, autoScalerConfig } });
      const reply = await up.overlord("POST", "/supervisor", spec);
      expect(reply.status, reply.text).toBe(200);
    },
    tasks: async () => (await up.overlord("GET", `/tasks?datasource=${id}`)).body,
    runs: (count) => expect.poll(async () => (await up.supervisorStatus(id)).activeTasks).toHaveLength(count),
    isPublished: async () => (await up.published(id)) === rows,
    holdsEachOnce: () => expect.poll(() => up.sql(census(id))).toEqual(eachOnce(0, rows)),
  };
}

it("scales up for a burst and down for quiet, and tells a lasting refusal once", async () => {
  const burst = aSupervisor("burst", { autoScalerStrategy: "costBased", lagWeight: 1000 });
  burst.append(1);
  await burst.apply();
  await burst.holdsEachOnce();
  // Lag shows only in a burst that outlasts a look at the files, and how large that is depends on the machine.
  const hasScaled = async () => (await burst.metric("task_count")) === 2;
  for (let each = 100_000; !(await hasScaled()); each *= 2) {
    expect(each).toBeLessThan(5_000_000);
    burst.append(each);
    await expect.poll(async () => (await hasScaled()) || (await burst.isPublished())).toBe(true);
  }
  await burst.runs(2);
  await burst.holdsEachOnce();

  await expect.poll(() => burst.metric("input", ',input="idleRatio"')).toBe(1);
  const refusals = () => (up.output.stdout + up.output.stderr).match(/Not scaling from 2 to 1 task before the cool/g);
  await expect.poll(refusals).not.toBeNull();
  const [told, refused] = [refusals().length, await burst.decisions("Refused", "Cooldown")];
  await expect.poll(() => burst.decisions("Refused", "Cooldown")).toBeGreaterThan(refused + 3);
  expect(refusals()).toHaveLength(told);
  expect(await burst.metric("optimal_task_count")).toBe(1);
  // One task that is wholly idle: 0.6 × (0.25 + 1).
  expect(await burst.metric("candidate_cost", ',tasks="1",part="total"')).toBe(0.75);

  await burst.apply({ minScaleDownDelay: "PT0S" });
  await expect
    .poll(async () => (await burst.tasks()).map(({ status }) => status).sort())
    .toEqual(["RUNNING", "SUCCESS"]);
  burst.append(1);
  await burst.holdsEachOnce();
});

it("scales down at a rollover before it makes the successors", async () => {
  const config = { autoScalerStrategy: "costBased", taskCountStart: 2, scaleDownDuringTaskRolloverOnly: true };
  const rolling = aSupervisor("rolling", config);
  rolling.append(1);
  await rolling.apply();
  await rolling.runs(2);
  await expect.poll(() => rolling.decisions("Refused", "AwaitingRollover")).toBeGreaterThan(0);

  await rolling.apply({}, { taskDuration: "PT3S" });
  const madeFor = async (group) =>
    (await rolling.tasks()).filter(({ id }) => id.startsWith(`rolling-${group}-`)).length;
  await expect.poll(() => madeFor(0)).toBeGreaterThan(1);
  expect([await rolling.metric("task_count"), await madeFor(1)]).toEqual([1, 1]);
});

it("gives `throughput` the measurements to free a task", async () => {
  const config = { autoScalerStrategy: "throughput", taskCountStart: 2, scaleDownWindow: "PT1S" };
  const spare = aSupervisor("spare", config);
  spare.append(1000);
  await spare.apply();
  await expect.poll(() => spare.decisions("Scaled", "SpareCapacity")).toBe(1);
  await spare.runs(1);
  await spare.holdsEachOnce();
});

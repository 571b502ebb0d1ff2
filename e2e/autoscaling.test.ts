import { expect, it, vi } from "vitest";
import { createTopic, produceNumbered } from "./support/kafka.ts";
import { OVERLORD, useReeve } from "./support/namespace.ts";
import { eachOnce, numberedSupervisor, publishedRecords, tally } from "./support/supervisors.ts";

const BURST = 200_000;

const ns = useReeve("scaling");
const supervisor = () => ns.get("supervisor/burst");
const scaling = async () => (await supervisor()).status.scaling;
const phases = async () => (await ns.list("tasks")).map(({ status }) => `${status?.phase} ${status?.attempt}`).sort();

it("scales a costBased supervisor up for a burst, through a restart, and down for quiet", async () => {
  const topic = await createTopic("burst", 2);
  function apply(minScaleDownDelay) {
    const autoScalerConfig = {
      enableTaskAutoScaler: true,
      autoScalerStrategy: "costBased",
      taskCountMin: 1,
      taskCountMax: 2,
      scaleActionPeriodMillis: 2000,
      minScaleDownDelay,
    };
    const manifest = numberedSupervisor("burst", topic, { autoScalerConfig });
    // Slow peons, so that a modest burst outruns one.
    const peon = { resources: { requests: { cpu: "20m", memory: "128Mi" }, limits: { cpu: "200m", memory: "1Gi" } } };
    return ns.apply({ ...manifest, spec: { ...manifest.spec, peon } });
  }

  await apply("PT1H");
  await ns.waitFor("Ready", "supervisor/burst");
  await expect.poll(scaling).toMatchObject({ taskCount: 1, lastDecision: { outcome: "Held", reason: "Steady" } });

  let sent = 0;
  await vi.waitUntil(
    async () => (await scaling()).taskCount === 2 || void (await produceNumbered(topic, sent, (sent += BURST))),
    { timeout: 180_000, interval: 2000 },
  );
  await expect.poll(phases).toEqual(["Running 1", "Running 1"]);
  const { lastScaleTime } = await scaling();

  await ns.kubectl("delete", "pod", "-l", OVERLORD);
  await ns.kubectl("rollout", "status", "deployment/reeve", "--timeout=180s");
  // Only the new overlord can publish these.
  await produceNumbered(topic, sent, (sent += 1000));
  await expect.poll(() => publishedRecords(ns, "burst")).toBe(sent);
  await expect
    .poll(scaling)
    .toMatchObject({ taskCount: 2, lastScaleTime, lastDecision: { outcome: "Refused", reason: "Cooldown", to: 1 } });
  expect((await supervisor()).metadata.generation).toBe(1);

  await apply("PT1S");
  // Two tasks in all: neither the restart, the edit nor a rescale has replaced or failed one.
  await expect.poll(phases).toEqual(["Running 1", "Succeeded 1"]);
  await produceNumbered(topic, sent, (sent += 1000));
  await expect.poll(() => publishedRecords(ns, "burst")).toBe(sent);
  expect(await tally(ns, "burst")).toEqual(eachOnce(0, sent));

  const story = await ns.kubectl("describe", "supervisor/burst");
  expect(story).toMatch(/Last Decision:\s+Candidates:/);
  expect(story).toMatch(/ScaledUp .* Scaling from 1 to 2 tasks because the cost falls .* a partition, .* idle/);
  expect(story).toMatch(/ScalingRefused .* Not scaling from 2 to 1 task before the cooldown ends/);
  expect(story).toMatch(/ScaledDown .* Scaling from 2 to 1 task because the cost falls/);
});

/** Numbered records through a storm of faults. `npm run chaos` is the long form. */
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { apiServer, kafka, kill, postgres } from "../support/faults.ts";
import { createTopic, produceNumbered } from "../support/kafka.ts";
import { OVERLORD, useNamespace } from "../support/namespace.ts";
import { evict, signal } from "../support/pods.ts";
import { createDatabase, queryDatabase } from "../support/postgres.ts";
import { eachOnce, numberedSupervisor, tally } from "../support/supervisors.ts";

const IS_LONG = process.env.CHAOS === "long";
const RECORDS = IS_LONG ? 1_000_000 : 80_000;
/** Kubernetes restarts an overlord that has lost its API server after a back-off of up to five minutes. */
const PATIENCE = { timeout: 420_000 };

const ns = useNamespace("chaos");
let database, topic;
let produced = 0;
let edits = 0;

const running = (selector: string) => ns.list("pods", "-l", selector, "--field-selector=status.phase=Running");
const restart = async (part) => (await kill(part))();

/** Tries again if the pod that it picked has just ended by itself. */
async function strike(selector: string, blow: (pod) => unknown) {
  const hit = async () => {
    const pods = (await running(selector)).filter(({ metadata }) => !metadata.deletionTimestamp);
    return pods.length > 0 && Boolean(await blow(pods[produced % pods.length]));
  };
  await expect.poll(() => hit().catch(() => false), PATIENCE).toBe(true);
}

const patch = (spec: object) =>
  ns.kubectl("patch", "supervisor/numbers", "--type=merge", "-p", JSON.stringify({ spec }));

/** Each with the number of times that it strikes in the long form. */
const FAULTS = {
  "SIGKILL of a peon": [12, () => strike("job-name", (pod) => signal(pod, "SIGKILL"))],
  "SIGKILL of the overlord": [
    8,
    // Its pod goes too, as with a lost machine. Otherwise the run would mostly sit out the kubelet's back-off.
    () =>
      strike(
        OVERLORD,
        (pod) => signal(pod, "SIGKILL") && ns.kubectl("delete", "pod", pod.metadata.name, "--wait=false"),
      ),
  ],
  "eviction of a peon": [8, () => strike("job-name", evict)],
  rescale: [
    8,
    async () => {
      const { taskCount } = (await ns.get("supervisor/numbers")).spec.ioConfig;
      await ns.kubectl("scale", "supervisor/numbers", `--replicas=${(taskCount % 3) + 1}`);
    },
  ],
  edit: [8, () => patch({ context: { edit: ++edits }, ioConfig: { replicas: edits % 4 === 0 ? 2 : 1 } })],
  "restart of Kafka": [2, () => restart(kafka)],
  "restart of PostgreSQL": [4, () => restart(postgres)],
  "restart of the API server": [2, () => restart(apiServer)],
};

/** Read from the database, which knows sooner than the status. */
async function published() {
  const [row] = await queryDatabase(database, "SELECT state FROM streams");
  return JSON.parse(row.state).partitions.reduce((sum, { next }) => sum + Number(next), 0);
}

async function produceUpTo(count: number) {
  await produceNumbered(topic, produced, count);
  produced = count;
}

beforeAll(async () => {
  [database, topic] = [await createDatabase(), await createTopic("chaos", 6)];
  await ns.kubectl("create", "secret", "generic", "database", `--from-literal=url=${database}`);
  await ns.install({ metadata: { postgres: { existingSecret: "database" } } });
  await ns.apply(numberedSupervisor("numbers", topic, { taskCount: 2 }));
  await ns.waitFor("Ready", "supervisor/numbers");
});

it("fails no task in a rollover, an edit or a rescale", async () => {
  const living = async () => (await ns.get("supervisor/numbers")).status.tasks;
  const settles = async (count: number, gone: string[]) => {
    await expect
      .poll(async () => {
        await produceUpTo(produced + 100);
        const names = await living();
        return { count: names.length, old: names.filter((name) => gone.includes(name)) };
      })
      .toEqual({ count, old: [] });
  };

  const first = await living();
  await patch({ ioConfig: { taskDuration: "PT10S" } });
  await expect.poll(async () => (await living()).some((name) => first.includes(name))).toBe(false);
  await patch({ ioConfig: { taskDuration: "PT1H" } });
  await settles(2, first);

  const second = await living();
  await patch({ context: { edit: 0 } });
  await settles(2, second);

  const third = await living();
  for (const count of [3, 2]) {
    await ns.kubectl("scale", "supervisor/numbers", `--replicas=${count}`);
    await settles(count, []);
  }
  expect(await living()).toEqual(third);

  await expect.poll(published).toBe(produced);
  const events = await ns.list("events", "--field-selector=involvedObject.kind=Task");
  expect(events.filter(({ type }) => type === "Warning")).toEqual([]);
  expect(events.filter(({ reason }) => reason === "Succeeded").length).toBeGreaterThanOrEqual(4);
});

it("loses no record and stores none twice, with no human step", { timeout: 3_600_000 }, async () => {
  const all = Object.entries(FAULTS).flatMap(([name, [times]]) => Array(IS_LONG ? times : 1).fill(name));
  const [deck] = fc.sample(fc.shuffledSubarray(all, { minLength: all.length }), 1);
  const [base, startedAt] = [produced, Date.now()];
  const share = (steps: number) => base + Math.round(((RECORDS - base) * steps) / deck.length);

  for (const [index, name] of deck.entries()) {
    // The fault meets rows that are read and not yet published, and the next one meets the recovery's tail.
    await produceUpTo(share(index + 0.5));
    await FAULTS[name][1]();
    const before = produced;
    await produceUpTo(share(index + 1));
    await expect.poll(published, PATIENCE).toBeGreaterThanOrEqual(before);
  }

  await expect.poll(published, PATIENCE).toBe(RECORDS);
  await expect.poll(() => tally(ns, "numbers"), PATIENCE).toEqual(eachOnce(0, RECORDS));
  console.log(`${RECORDS} records through ${deck.length} faults in ${Math.round((Date.now() - startedAt) / 1000)} s`);
});

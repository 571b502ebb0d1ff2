/** The cluster has no node autoscaler. Labelling its two nodes stands for the arrival of new ones. */
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { kubectl } from "./support/commands.ts";
import { OVERLORD, useNamespace } from "./support/namespace.ts";
import { signal } from "./support/pods.ts";
import { aTask, eventually, IDLE, shell, tasksIn } from "./support/tasks.ts";

const namespace = useNamespace("pools");
const { reaches, reports, warns, submit, runningPod } = tasksIn(namespace);
const NODE_LABEL = `example.com/${namespace.name}`;
const tolerations = [{ key: NODE_LABEL, operator: "Exists" }];

const applyPool = (name: string, template: object) =>
  namespace.apply({
    apiVersion: "reeve.dev/v1alpha1",
    kind: "WorkerPool",
    metadata: { name },
    spec: {
      provisioning: { workerIdleTimeout: "PT5S" },
      groups: [{ name: "main", capacity: 5, maxNumWorkers: 4, template }],
    },
  });
const workers = () => namespace.list("pods", "-l", "reeve.dev/worker-pool=default");
const pool = () => namespace.get("workerpool/default");
const poolReaches = (status: object) => eventually(async () => expect((await pool()).status).toMatchObject(status));
const readiness = (reason: string, words: RegExp) => ({
  conditions: expect.arrayContaining([expect.objectContaining({ reason, message: expect.stringMatching(words) })]),
});

describe("a pool at zero with a capacity of 5", () => {
  const names = Array.from({ length: 8 }, (_, n) => `task-${n}`);
  const peons = () => namespace.list("pods", "-l", "reeve.dev/task", "--field-selector=status.phase=Running");
  const tasksReach = (status: object) =>
    eventually(async () => expect(await namespace.list("tasks")).toMatchObject(names.map(() => ({ status }))));
  let values;

  beforeAll(async () => {
    // Peons inherit this selector, so one runs on the other node only if a worker's node takes its place.
    const [{ metadata }] = await namespace.list("nodes");
    const nodeSelector = { "kubernetes.io/hostname": metadata.labels["kubernetes.io/hostname"] };
    values = { nodeSelector, peon: { resources: { requests: { cpu: "5m", memory: "16Mi" } } } };
    await namespace.install(values);
    await applyPool("default", { nodeSelector: { [NODE_LABEL]: "true" }, tolerations });
  });
  afterAll(() => kubectl("label", "nodes", "--all", `${NODE_LABEL}-`));

  it("is stalled until the chart enables pools, and its tasks say so", async () => {
    await namespace.apply(names.map((name) => aTask(name, shell(IDLE))));
    await poolReaches(readiness("WorkerPoolsDisabled", /workerPools.enabled/));
    await reports("task-0", "Waiting", "PoolStalled", /WorkerPool default is stalled.*workerPools.enabled/);
    await namespace.install({ ...values, workerPools: { enabled: true } });
  });

  it("goes to 2 workers for 8 tasks before either is ready, and says what holds them up", async () => {
    const starting = [0, 1].map((n) => ({ name: `default-main-${n}`, state: "Starting" }));
    await poolReaches({ workers: starting, pendingTasks: 8, ...readiness("Unschedulable", /affinity\/selector/) });
    await reaches("task-7", { phase: "Waiting", reason: "WaitingForWorker" });
    expect((await pool()).status.scalingEvents).toMatchObject([{ type: "Provision", workers: { length: 2 } }]);
    expect(await namespace.list("jobs")).toEqual([]);
  });

  it("runs them as Jobs on those workers' nodes", async () => {
    await kubectl("label", "nodes", "--all", `${NODE_LABEL}=true`);
    await tasksReach({ phase: "Running" });
    const nodeOf = Object.fromEntries((await workers()).map(({ metadata, spec }) => [metadata.name, spec.nodeName]));
    expect(new Set(Object.values(nodeOf)).size).toBe(2);
    const pods = await peons();
    for (const { status } of await namespace.list("tasks")) {
      const { spec } = pods.find(({ metadata }) => metadata.labels["job-name"] === status.job);
      expect(spec.nodeName).toBe(nodeOf[status.worker]);
      expect(spec.tolerations).toContainEqual(tolerations[0]);
    }
    await poolReaches({ readyWorkers: 2, slots: { used: 8, total: 10 }, pendingTasks: 0 });
  });

  it("knows them all after a restart, and writes nothing", async () => {
    const before = await pool();
    await namespace.kubectl("delete", "pods", "-l", OVERLORD);
    await submit("astray", shell(IDLE, { pool: "missing" }));
    await reports("astray", "Waiting", "PoolNotFound", /"missing"/);
    await namespace.kubectl("delete", "task/astray");
    expect(await pool()).toEqual(before);
    await tasksReach({ phase: "Running", attempt: 1 });
  });

  it("runs the tasks of a deleted worker again, and no others", async () => {
    const before = await namespace.list("tasks");
    const isHit = ({ status }) => status.worker === "default-main-1";
    await namespace.kubectl("delete", "pod/default-main-1");
    const again = { phase: "Running", attempt: 2, retryReason: "WorkerLost" };
    const expected = before.map((task) => ({ status: isHit(task) ? again : task.status }));
    await eventually(async () => expect(await namespace.list("tasks")).toMatchObject(expected));
    await warns(before.find(isHit).metadata.name, "WorkerLost", /default-main-1 was deleted.*another follows/);
  });

  it("returns to zero when they have ended", async () => {
    for (const name of names) expect(signal(await runningPod(name), "SIGTERM")).toBe(true);
    await tasksReach({ phase: "Succeeded" });
    await poolReaches({ workers: [], readyWorkers: 0, ...readiness("Provisioned", /./) });
    expect(await workers()).toEqual([]);
    expect(await namespace.kubectl("describe", "workerpool/default")).toMatch(/ScaledUp[^]*ScaledDown/);
  });

  it("refuses a label by which Reeve finds its own pods", async () => {
    await applyPool("default", { labels: { "app.kubernetes.io/component": "overlord" } });
    await poolReaches(readiness("PodNotAllowed", /template.labels: a pool may not set app.kubernetes.io\/component/));
  });
});

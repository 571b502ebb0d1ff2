import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";

const scratch = useScratch();
const MANIFEST = `
apiVersion: reeve.dev/v1alpha1
kind: WorkerPool
metadata: { name: default }
spec:
  groups: [{ name: hot, category: hot, capacity: 3, minNumWorkers: 1, maxNumWorkers: 1 }]
`;

let up;
beforeAll(async () => {
  const file = join(scratch(), "pool.yaml");
  writeFileSync(file, MANIFEST);
  up = await reeveUp(scratch(), { args: [file] });
});
afterAll(() => up.stop());

const get = async (route) => (await up.overlord("GET", route)).body;

it("writes the default pool, and tells who did", async () => {
  expect(await get("/worker")).toEqual({
    type: "default",
    selectStrategy: { type: "equalDistribution" },
    autoScaler: null,
  });
  const config = {
    type: "default",
    selectStrategy: { type: "fillCapacity" },
    autoScaler: { type: "kubernetes", minNumWorkers: 1, maxNumWorkers: 2, capacity: 2 },
  };
  for (const author of ["ada", "bob"]) {
    const reply = await fetch(`${up.url}/druid/indexer/v1/worker`, {
      method: "POST",
      headers: { "content-type": "application/json", "X-Druid-Author": author, "X-Druid-Comment": "it's time" },
      body: JSON.stringify(config),
    });
    expect([reply.status, await reply.text()]).toEqual([200, ""]);
  }
  expect(await get("/worker")).toEqual(config);

  const history = await get("/worker/history");
  expect(history.map(({ auditInfo }) => auditInfo.author)).toEqual(["bob", "ada", ""]);
  expect(history[1].auditInfo).toEqual({ author: "ada", comment: "it's time", ip: "127.0.0.1" });
  expect(JSON.parse(history[1].payload)).toEqual(config);
  expect(await get("/worker/history?count=1")).toEqual([history[0]]);
  expect(await get("/worker/history?count=1&interval=2020-01-01/2020-02-01")).toEqual([]);
  expect((await up.call("GET", "/namespaces/other/druid/indexer/v1/worker/history")).body).toEqual([]);
});

it("lists the workers of the manifest's group and of the posted one", async () => {
  const listed = async () => (await get("/workers")).map(({ worker }) => `${worker.host} ${worker.capacity}`).sort();
  await expect.poll(listed).toEqual(["default-default-0 2", "default-hot-0 3"]);
  expect((await get("/scaling")).at(-1)).toMatchObject({ event: "PROVISION", data: { nodeIds: ["default-hot-0"] } });

  await up.overlord("POST", "/task", {
    type: "noop",
    id: "wide",
    runTime: 3_600_000,
    resource: { requiredCapacity: 3 },
  });
  await expect
    .poll(async () => (await get("/workers")).find(({ group }) => group === "hot"))
    .toMatchObject({ currCapacityUsed: 3, runningTasks: ["wide"] });
  await up.overlord("POST", "/task/wide/shutdown");
});

it.each([
  [
    { autoScaler: { type: "ec2", maxNumWorkers: 2, envConfig: { nodeData: {} } } },
    /autoScaler.envConfig: is not supported/,
  ],
  [{ autoScaler: { minNumWorkers: 3, maxNumWorkers: 2 } }, /must not exceed maxNumWorkers/],
  [{ selectStrategy: { type: "random" } }, /selectStrategy.type/],
  [{ selectStrategy: { type: "javascript", function: "() => null" } }, /not enabled/],
])("refuses %j and changes nothing", async (config, message) => {
  const before = await get("/worker");
  const { status, body } = await up.overlord("POST", "/worker", config);
  expect([status, body.errorMessage]).toEqual([400, expect.stringMatching(message)]);
  expect(await get("/worker")).toEqual(before);
});

it("makes no pool without workers, and takes Druid's nulls", async () => {
  const post = (body) => up.call("POST", "/namespaces/fresh/druid/indexer/v1/worker", body);
  const selectStrategy = { type: "fillCapacity", affinityConfig: null };
  expect((await post({ selectStrategy, autoScaler: null })).body.errorMessage).toMatch(/autoScaler: is required/);
  expect((await post({ selectStrategy, autoScaler: { maxNumWorkers: 1, envConfig: null } })).status).toBe(200);
});

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { EmbeddedStore } from "../src/runtime/embedded/embedded-store.ts";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, numberedLines, numbersSchema } from "./support/specs.ts";

const scratch = useScratch();
const dataDir = scratch();

let up;
beforeAll(async () => {
  up = await reeveUp(dataDir);
});
afterAll(() => up.stop());

const get = async (route) => (await up.overlord("GET", route)).body;
const post = (route, body?) => up.overlord("POST", route, body);
const types = async (id) => (await get(`/supervisor/${id}/history`)).map(({ spec }) => spec.type);
const activeIds = async (id) => (await up.supervisorStatus(id)).activeTasks.map((task) => task.id);
const kafka = (id, ioConfig = {}) => ({
  type: "kafka",
  id,
  suspended: true,
  spec: {
    dataSchema: numbersSchema(id),
    ioConfig: { topic: "orders", consumerProperties: { "bootstrap.servers": "127.0.0.1:1" }, ...ioConfig },
  },
});

describe("a supervisor's life", () => {
  const directory = scratch();
  // It publishes only when a task ends.
  const spec = fileSupervisor("life", directory, { tuningConfig: { intermediateHandoffPeriod: "P1D" } });
  let bytes = 0;
  async function appendAndAwaitReading(from, to) {
    appendFileSync(join(directory, "a"), numberedLines(from, to));
    bytes += numberedLines(from, to).length;
    await expect
      .poll(() => up.supervisorStatus("life"))
      .toMatchObject({ detailedState: "RUNNING", activeTasks: [{ currentOffsets: { a: bytes } }], aggregateLag: 0 });
  }

  it("begins with a post, and shows Druid's status", async () => {
    expect((await post("/supervisor", spec)).body).toEqual({ id: "life" });
    expect(await get("/supervisor/life")).toEqual({ ...spec, id: "life", suspended: false });
    await appendAndAwaitReading(0, 3);
    await expect
      .poll(() => get("/supervisor/life/status"))
      .toEqual({
        id: "life",
        generationTime: expect.any(String),
        payload: {
          id: "life",
          dataSource: "life",
          stream: directory,
          partitions: 1,
          replicas: 1,
          durationSeconds: 3600,
          activeTasks: [
            {
              id: expect.any(String),
              type: "ACTIVE",
              startingOffsets: { a: 0 },
              currentOffsets: { a: bytes },
              lag: { a: 0 },
              startTime: expect.any(String),
              remainingSeconds: expect.closeTo(3600, -3),
            },
          ],
          publishingTasks: [],
          latestOffsets: { a: bytes },
          minimumLag: { a: 0 },
          aggregateLag: 0,
          offsetsLastUpdated: expect.any(String),
          suspended: false,
          healthy: true,
          state: "RUNNING",
          detailedState: "RUNNING",
          recentErrors: [],
        },
      });
    expect(await up.overlord("GET", "/supervisor/life/health")).toMatchObject({ status: 200, body: { healthy: true } });
  });

  it("is listed by id, with its state, or in full", async () => {
    const state = { id: "life", dataSource: "life", state: "RUNNING", detailedState: "RUNNING", healthy: true };
    expect(await get("/supervisor?state=false")).toEqual(["life"]);
    expect(await get("/supervisor?state=true")).toEqual([{ ...state, suspended: false }]);
    expect(await get("/supervisor?full")).toMatchObject([{ ...state, spec }]);
    expect(await get("/runningTasks")).toMatchObject([{ type: "index_file", groupId: "index_file_life" }]);
  });

  it("keeps its task through an unmodified post only when asked to", async () => {
    const before = await activeIds("life");
    await post("/supervisor?skipRestartIfUnmodified=true", spec);
    await appendAndAwaitReading(3, 5);
    expect(await activeIds("life")).toEqual(before);
    await post("/supervisor", spec);
    await expect.poll(() => up.published("life")).toBe(5);
    await expect.poll(() => activeIds("life")).toEqual([expect.not.stringContaining(before[0])]);
  });

  it("is suspended and resumed, each once", async () => {
    expect((await post("/supervisor/life/resume")).status).toBe(400);
    expect((await post("/supervisor/life/suspend")).body).toEqual({ ...spec, id: "life", suspended: true });
    expect((await post("/supervisor/life/suspend")).body.errorMessage).toBe("[life] is already suspended");
    await expect.poll(() => up.supervisorStatus("life")).toMatchObject({ state: "SUSPENDED", activeTasks: [] });
    expect((await post("/supervisor/life/resume")).body).toMatchObject({ suspended: false });
  });

  it("publishes when terminated, and is gone at once", async () => {
    await appendAndAwaitReading(5, 8);
    expect((await post("/supervisor/life/terminate")).body).toEqual({ id: "life" });
    expect((await up.overlord("GET", "/supervisor/life")).status).toBe(404);
    expect(await get("/supervisor")).toEqual([]);
    expect(await types("life")).toEqual(["noop", "file", "file", "file"]);
    await expect.poll(() => get("/tasks?datasource=life")).toEqual([]);
    expect([await up.published("life"), await up.sql(census("life"))]).toEqual([8, eachOnce(0, 8)]);
  });

  it("goes on from its offsets when posted again, even while its tasks still publish", async () => {
    await post("/supervisor", spec);
    await appendAndAwaitReading(8, 10);
    await post("/supervisor/life/shutdown");
    expect((await post("/supervisor", fileSupervisor("life", directory))).status).toBe(200);
    expect([await up.published("life"), await up.sql(census("life"))]).toEqual([10, eachOnce(0, 10)]);
    await appendAndAwaitReading(10, 12);
    await expect.poll(() => up.sql(census("life"))).toEqual(eachOnce(0, 12));
  });

  it("has counts and moving averages for each task", async () => {
    const [id] = await activeIds("life");
    const counts = (processed) => ({ processed, processedWithError: 0, thrownAway: 0, unparseable: 0 });
    const rates = counts(expect.toSatisfy((rate) => rate > 0));
    const movingAverages = { buildSegments: { "1m": rates, "5m": rates, "15m": rates } };
    await expect
      .poll(() => get("/supervisor/life/stats"))
      .toEqual({ 0: { [id]: { movingAverages, totals: { buildSegments: counts(2) } } } });
  });

  it("leaves a history, newest first", async () => {
    const history = await get("/supervisor/life/history");
    expect(await types("life")).toEqual(["file", "noop", "file", "noop", "file", "file", "file"]);
    expect(history[1]).toEqual({ spec: { type: "noop", id: "life" }, version: expect.stringMatching(/^\d{4}-.*Z$/) });
    expect(await get("/supervisor/life/history?count=2")).toEqual(history.slice(0, 2));
    expect(await get("/supervisor/history")).toEqual({ life: history });
  });
});

it("is unhealthy, and says why, while it cannot reach its stream", async () => {
  const directory = join(scratch(), "missing");
  await post("/supervisor", fileSupervisor("ill", directory));
  await expect
    .poll(() => up.overlord("GET", "/supervisor/ill/health"))
    .toMatchObject({ status: 503, body: { healthy: false } });
  expect((await up.supervisorStatus("ill")).recentErrors).toEqual([
    { timestamp: expect.any(String), exceptionClass: expect.any(String), message: expect.stringContaining(directory) },
  ]);
});

it("writes a lag beyond 2^53 as an integer with every digit", async () => {
  const directory = scratch();
  appendFileSync(join(directory, "a"), "");
  const boundedStreamConfig = { startSequenceNumbers: { a: 0 }, endSequenceNumbers: { a: "END" } };
  const json = JSON.stringify(fileSupervisor("far", directory, { ioConfig: { boundedStreamConfig } }));
  await post("/supervisor", json.replace('"END"', "9007199254740993"));
  await expect
    .poll(async () => (await up.overlord("GET", "/supervisor/far/status")).text)
    .toContain('"minimumLag":{"a":9007199254740993},"aggregateLag":9007199254740993');
});

it("suspends, resumes and terminates all", async () => {
  const suspensions = async () => (await get("/supervisor?state")).map(({ suspended }) => suspended);
  await post("/supervisor/ill/suspend");
  expect((await post("/supervisor/suspendAll")).body).toEqual({ status: "success" });
  expect(await suspensions()).toEqual([true, true, true]);
  await post("/supervisor/resumeAll");
  expect(await suspensions()).toEqual([false, false, false]);
  await post("/supervisor/terminateAll");
  expect(await suspensions()).toEqual([]);
  await expect.poll(() => get("/tasks")).toEqual([]);
});

it("refuses an update of the type or the stream, and keeps the spec", async () => {
  await post("/supervisor", kafka("fixed"));
  for (const [spec, cause] of [
    [kafka("fixed", { topic: "refunds" }), 'from topic "orders" to topic "refunds"'],
    [fileSupervisor("fixed", "/t"), "from kafka to file"],
    [kafka("fixed", { taskCount: 0 }), "taskCount"],
    [{ type: "noop" }, "post it to /druid/indexer/v1/task"],
  ]) {
    const { status, body } = await post("/supervisor", spec);
    expect([status, body.errorMessage]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect(await get("/supervisor/fixed")).toEqual(kafka("fixed"));
  await post("/supervisor", kafka("fixed", { taskCount: 2 }));
  expect(await get("/supervisor/fixed")).toEqual(kafka("fixed", { taskCount: 2 }));
});

it("shows a posted password in no reply", async () => {
  const consumerProperties = { "bootstrap.servers": "127.0.0.1:1", "ssl.key.password": "MARKER" };
  expect((await post("/supervisor", kafka("fixed", { consumerProperties }))).status).toBe(200);
  for (const route of ["/fixed", "?full", "/fixed/history", "/history"]) {
    const { text } = await up.overlord("GET", `/supervisor${route}`);
    expect(text).toContain("secretKeyRef");
    expect(text).not.toContain("MARKER");
  }
});

it.each([
  ...["", "/status", "/health", "/stats", "/history"].map((route) => ["GET", `/nobody${route}`, 404]),
  ...["suspend", "resume", "terminate", "shutdown"].map((route) => ["POST", `/nobody/${route}`, 404]),
  ["GET", "/life/history?count=0", 400],
  ["GET", "/history?count=-1", 400],
  ["GET", "?state=maybe", 400],
])("answers %s /supervisor%s with %i", async (method, route, status) => {
  expect(await up.overlord(method, `/supervisor${route}`)).toMatchObject({ status, body: { error: "druidException" } });
});

it("shares its resources with manifests, and notes a deletion that it did not see", async () => {
  await post("/supervisor", kafka("deleted"));
  await up.stop();
  const store = new EmbeddedStore(dataDir);
  await store.start();
  const posted = store.get("Supervisor", { namespace: "default", name: "deleted" });
  expect(posted.metadata.labels).toEqual({ "reeve.dev/origin": "api" });
  await store.delete(posted);
  const named = (name, spec) => store.create({ ...posted, metadata: { namespace: "default", name }, spec });
  await named("by-hand", { ...posted.spec, id: "alias" });
  await named("invalid", { type: "file" });
  await store.stop();

  up = await reeveUp(dataDir);
  await expect.poll(() => types("deleted")).toEqual(["noop", "kafka"]);
  await post("/supervisor", kafka("alias", { taskCount: 3 }));
  expect(await get("/supervisor")).toEqual(["alias", "fixed", "invalid"]);
  expect(await types("alias")).toEqual(["kafka", "kafka"]);
  expect((await post("/supervisor", kafka("by-hand"))).status).toBe(409);
  expect(await up.supervisorStatus("invalid")).toMatchObject({
    healthy: false,
    recentErrors: [{ exceptionClass: "InvalidSpec" }],
  });
});

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { serveFiles } from "./support/held-files.ts";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, indexTask, numberedLines } from "./support/specs.ts";
import { storedIn } from "./support/stored.ts";

const scratch = useScratch();
const dataDir = scratch();
const stored = storedIn(dataDir);
let up;
beforeAll(async () => void (up = await reeveUp(dataDir, { args: ["--capacity", "5"] })));
afterAll(() => up.stop());

const compact = (dataSource, interval, more = {}) => ({
  type: "compact",
  dataSource,
  ioConfig: { inputSpec: { type: "interval", interval } },
  ...more,
});
const succeeds = async (spec) => expect(await up.runTask(spec)).toMatchObject({ status: "SUCCESS", errorMsg: null });
const lines = (...rows) => rows.map((row) => JSON.stringify(row)).join("\n");
const days = async (dataSource) =>
  (await stored.segments(dataSource)).map(({ interval }) => (interval.end - interval.start) / 86_400_000);

it("compacts a day while a stream writes to it, and takes a late row for a month that was compacted", async () => {
  const directory = scratch();
  let sent = 0;
  const send = () => appendFileSync(join(directory, "log"), numberedLines(sent, (sent += 10)));
  const counted = async () => (await up.sql(census("live")))[0];
  await up.overlord("POST", "/supervisor", fileSupervisor("live", directory));
  await expect.poll(async () => (send(), (await stored.segments("live")).length)).toBeGreaterThan(2);

  const before = (await stored.segments("live")).map(({ id }) => id);
  await up.overlord("POST", "/task", compact("live", "2024-01-01/P1D", { id: "day" }));
  for (let isOver = false; !isOver;) {
    send();
    isOver = (await up.taskStatus("day")).status !== "RUNNING";
    const seen = await counted();
    expect([seen]).toEqual(eachOnce(0, seen.rows));
  }
  expect(await up.taskStatus("day")).toMatchObject({ status: "SUCCESS" });
  await expect.poll(() => up.published("live")).toBe(sent);
  await expect.poll(() => up.sql(census("live"))).toEqual(eachOnce(0, sent));
  const after = await stored.segments("live");
  const compacted = after.find(({ appended }) => !appended);
  expect(after.filter(({ id }) => before.includes(id))).toEqual([]);
  // These were published after the compaction had begun, and before it committed.
  expect(after.filter(({ version }) => version < compacted.version)).not.toEqual([]);

  await succeeds(compact("live", "2024-01-01/P1M", { granularitySpec: { segmentGranularity: "month" } }));
  send();
  await expect.poll(() => up.published("live")).toBe(sent);
  await expect.poll(() => up.sql(census("live"))).toEqual(eachOnce(0, sent));
  expect(await days("live")).toEqual([31, 1]);
  expect(await up.supervisorStatus("live")).toMatchObject({ healthy: true, recentErrors: [] });
  await up.overlord("POST", "/supervisor/live/terminate");

  await succeeds(compact("live", "2024-01-01/P1D"));
  expect([await days("live"), await up.sql(census("live"))]).toEqual([[31], eachOnce(0, sent)]);
});

it("keeps a segment's rows outside the interval, leaves out overwritten ones, and erases only what is retired", async () => {
  const load = (segmentGranularity, ...rows) =>
    indexTask("wide", lines(...rows), { dataSchema: { granularitySpec: { segmentGranularity, rollup: false } } });
  const row = (day, n) => ({ time: `2024-01-0${day}`, n });
  await succeeds(load("month", row(1, 1), row(2, 2), row(3, 3), row(3, 3)));
  await succeeds(load("day", row(2, 20)));
  const numbers = async () => (await up.sql("SELECT n FROM wide ORDER BY n")).map(({ n }) => n);
  const files = () => stored.files(/segments.*wide.*parquet/).length;

  const changes = { granularitySpec: { segmentGranularity: "day" } };
  await succeeds(compact("wide", "2024-01-01/P1D", changes));
  expect([await numbers(), await days("wide"), files()]).toEqual([[1, 3, 3, 20], [1, 1, 1], 4]);

  const kill = { type: "kill", dataSource: "wide", interval: "2024/2025" };
  await succeeds(kill);
  expect(files()).toBe(4);
  await succeeds({ ...kill, bufferPeriod: "PT0S" });
  expect([await numbers(), files()]).toEqual([[1, 3, 3, 20], 3]);
  await succeeds({ ...kill, interval: "2024-01-02/2024-01-03T12", markAsUnused: true });
  expect([await numbers(), files()]).toEqual([[1, 3, 3], 2]);
});

it("gives way to an overwrite: before it starts, or at its commit if it read beyond its interval", async () => {
  const rows = [1, 2].map((n) => ({ time: `2024-01-0${n}`, n }));
  await succeeds(
    indexTask("raced", lines(...rows), { dataSchema: { granularitySpec: { segmentGranularity: "month" } } }),
  );
  const files = await serveFiles(() => lines({ time: "2024-01-02", n: 20 }));
  onTestFinished(files.close);
  files.held.add("new");
  const dataSchema = { granularitySpec: { intervals: ["2024-01-02/P1D"] } };
  await up.overlord(
    "POST",
    "/task",
    indexTask("raced", "", { dataSchema, ioConfig: { inputSource: files.source("new") } }),
  );
  await expect.poll(() => files.reads).toEqual(["new"]);

  await up.overlord("POST", "/task", compact("raced", "2024-01-02/P1D", { id: "same-day" }));
  await up.overlord("POST", "/task", compact("raced", "2024-01-01/P1D", { id: "other-day" }));
  await expect.poll(() => stored.files(/segments.*raced.*parquet/)).toHaveLength(2);
  expect(await up.taskStatus("same-day")).toMatchObject({ runnerStatusCode: "WAITING" });
  files.release();

  await expect.poll(async () => (await up.taskStatus("other-day")).errorMsg).toContain("replaced meanwhile");
  await expect.poll(() => up.taskStatus("same-day")).toMatchObject({ status: "SUCCESS" });
  expect([await up.sql("SELECT n FROM raced ORDER BY n"), await days("raced")]).toEqual([[{ n: 1 }, { n: 20 }], [31]]);
});

it("hashes rows into as many segments as their number calls for", async () => {
  const tuningConfig = { partitionsSpec: { type: "hashed", targetRowsPerSegment: 300 } };
  await succeeds(indexTask("hashed", numberedLines(0, 1000), { tuningConfig }));
  expect([await days("hashed"), await up.sql(census("hashed"))]).toEqual([[1, 1, 1, 1], eachOnce(0, 1000)]);
});

it("goes on from the ingestion's own metrics, in subtasks, for segments named by id", async () => {
  const metricsSpec = [
    { type: "count", name: "events" },
    { type: "longMax", name: "top", fieldName: "v" },
  ];
  const rows = [1, 2].flatMap((day) => [1, 2, 2].map((n) => ({ time: `2024-01-0${day}`, n, v: day * n })));
  await succeeds(indexTask("rolled", lines(...rows), { dataSchema: { metricsSpec, granularitySpec: {} } }));
  const segments = (await stored.segments("rolled")).map(({ id }) => id);
  await succeeds({
    ...compact("rolled", ""),
    ioConfig: { inputSpec: { type: "segments", segments } },
    dimensionsSpec: { dimensionExclusions: ["n"] },
    metricsSpec: [...metricsSpec, { type: "longSum", name: "tens", expression: "n * 10" }],
    tuningConfig: { maxNumConcurrentSubTasks: 2 },
  });
  expect(await up.sql("SELECT * EXCLUDE (__time) FROM rolled ORDER BY top")).toEqual([
    { events: 3, top: 2, tens: 30 },
    { events: 3, top: 4, tens: 30 },
  ]);
});

it.each([
  [compact("rolled", "2030/2031"), 'datasource "rolled" has no segments in 2030/2031'],
  [compact("rolled", "2024/2025", { dimensionsSpec: { dimensions: ["typo"] } }), 'no segment has a column "typo"'],
])("refuses a compaction that would do nothing, or harm", async (spec, message) => {
  expect(await up.runTask(spec)).toMatchObject({ status: "FAILED", errorMsg: expect.stringContaining(message) });
});

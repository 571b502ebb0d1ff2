/** Queries over rows that peons have read and not published. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
let up;
beforeAll(async () => void (up = await reeveUp(scratch(), { args: ["--capacity", "8"] })));
afterEach(() => up.overlord("POST", "/supervisor/terminateAll"));
afterAll(() => up.stop());

async function aStream(id, intermediateHandoffPeriod, ioConfig = {}) {
  const directory = scratch();
  const stream = {
    sent: 0,
    send: (file = "a") => appendFileSync(join(directory, file), numberedLines(stream.sent, (stream.sent += 10))),
  };
  for (const file of ["a", "b"]) stream.send(file);
  const spec = fileSupervisor(id, directory, { ioConfig, tuningConfig: { intermediateHandoffPeriod } });
  expect((await up.overlord("POST", "/supervisor", spec)).status).toBe(200);
  await expect.poll(() => up.sql(census(id))).toEqual(eachOnce(0, stream.sent));
  return stream;
}

it("shows rows before any is published, and drops them when the offsets are reset", async () => {
  const stream = await aStream("fresh", "PT1H");
  stream.send();
  await expect.poll(() => up.sql(census("fresh"))).toEqual(eachOnce(0, 30));
  const scan = async (intervals) =>
    (await up.call("POST", "/druid/v2", { queryType: "scan", dataSource: "fresh", intervals })).body;
  expect((await scan("2024/2025")).flatMap(({ events }) => events)).toHaveLength(30);
  expect(await scan("2023/2024")).toEqual([]);

  const partitionOffsetMap = { a: 0, b: numberedLines(10, 20).length };
  await up.overlord("POST", "/supervisor/fresh/resetOffsets", { partitions: { type: "end", partitionOffsetMap } });
  await expect.poll(() => up.sql(census("fresh"))).toMatchObject([{ rows: 20, distinct: 20 }]);
  expect(await up.published("fresh")).toBe(0);
});

it("keeps the leader's inventory from callers without a broker's credential", async () => {
  expect((await up.call("POST", "/broker/v1/holdings", { namespace: "default", dataSource: "fresh" })).status).toBe(
    401,
  );
});

it("never counts fewer rows than before, or more than were sent, through rollovers and a compaction", async () => {
  const stream = await aStream("steady", "PT1S", { taskDuration: "PT2S" });
  let [least, sawUnpublished] = [0, false];
  const counts = [
    async () => {
      const reply = await up.sql(census("steady"));
      expect(reply).toEqual([expect.objectContaining({ distinct: reply[0]?.rows })]);
      return reply[0].rows;
    },
    async () => {
      const aggregations = [{ type: "count", name: "rows" }];
      const query = { queryType: "timeseries", dataSource: "steady", intervals: "2024/2025", granularity: "all" };
      const { status, text, body } = await up.call("POST", "/druid/v2", { ...query, aggregations });
      expect(status, text).toBe(200);
      return body[0].result.rows;
    },
  ];
  async function countUntil(isOver) {
    while (!(await isOver())) {
      for (const count of counts) {
        stream.send(stream.sent % 30 === 0 ? "a" : "b");
        const rows = await count();
        expect(rows).toBeGreaterThanOrEqual(least);
        expect(rows).toBeLessThanOrEqual(stream.sent);
        least = rows;
      }
      sawUnpublished ||= least > (await up.published("steady"));
    }
  }
  const rollovers = async () => (await up.overlord("GET", "/tasks?datasource=steady&state=complete")).body.length;

  await countUntil(async () => (await rollovers()) >= 1);
  const ioConfig = { inputSpec: { type: "interval", interval: "2024-01-01/P1D" } };
  await up.overlord("POST", "/task", { type: "compact", id: "squeeze", dataSource: "steady", ioConfig });
  await countUntil(async () => (await up.taskStatus("squeeze")).status !== "RUNNING");
  expect(await up.taskStatus("squeeze")).toMatchObject({ status: "SUCCESS" });
  const ended = await rollovers();
  await countUntil(async () => sawUnpublished && (await rollovers()) > ended);
  await expect.poll(() => up.sql(census("steady"))).toEqual(eachOnce(0, stream.sent));
});

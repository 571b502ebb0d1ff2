import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { reeve, reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { indexTask, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
const ENDLESS = "SELECT SUM(a.n * b.n + c.n * d.n) FROM many a, many b, many c, many d";
const SCAN = { queryType: "scan", dataSource: "many", intervals: "2024/2025" };

let up;
beforeAll(async () => {
  const settings = { maxRunning: 1, maxQueued: 1, memory: "64Mi", maxResultSize: "10k" };
  up = await reeveUp(scratch(), { env: { REEVE_QUERY: JSON.stringify(settings) } });
  await up.runTask(indexTask("many", numberedLines(0, 3000)));
});
afterAll(() => up.stop());

const sql = (query, context = {}) => up.call("POST", "/druid/v2/sql", { query, context });
const post = (route, body, signal) =>
  fetch(up.url + route, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    signal,
  });

async function metric(series) {
  const lines = (await up.call("GET", "/metrics")).text.split("\n");
  return Number(lines.find((line) => line.startsWith(series))?.slice(series.length) ?? 0);
}
const until = (state, count) => expect.poll(() => metric(`reeve_queries{state="${state}"}`)).toBe(count);

describe("limits", () => {
  it("end a query whose time is up", async () => {
    expect(await sql(ENDLESS, { timeout: 300 })).toMatchObject({
      status: 504,
      body: {
        error: "Query timeout",
        errorClass: "org.apache.druid.query.QueryTimeoutException",
        category: "TIMEOUT",
      },
    });
  });

  it("queue one query, refuse the next, and cancel by id within a namespace and language", async () => {
    const running = sql(ENDLESS, { sqlQueryId: "a/b" });
    await until("running", 1);
    const queued = up.call("POST", "/druid/v2", { ...SCAN, context: { queryId: "waiting" } });
    await until("queued", 1);
    expect(await sql("SELECT 1")).toMatchObject({ status: 429, body: { error: "Query capacity exceeded" } });
    expect((await reeve("query", "SELECT 1", "--url", up.url)).stderr).toContain("Too many queries");

    expect((await up.call("DELETE", "/namespaces/other/druid/v2/sql/a%2Fb")).status).toBe(404);
    expect((await up.call("DELETE", "/druid/v2/sql/waiting")).status).toBe(404);
    expect((await up.call("DELETE", "/druid/v2/waiting")).status).toBe(202);
    expect(await queued).toMatchObject({ status: 500, body: { error: "Query cancelled" } });
    expect((await up.call("DELETE", "/druid/v2/sql/a%2Fb")).status).toBe(202);
    expect(await running).toMatchObject({ status: 500, body: { error: "Query cancelled" } });
    expect((await sql("SELECT 1")).status).toBe(200);
  });

  it("end a query whose client has gone", async () => {
    const client = new AbortController();
    const reply = post("/druid/v2/sql", { query: ENDLESS }, client.signal);
    await until("running", 1);
    client.abort();
    await expect(reply).rejects.toThrow();
    await until("running", 0);
  });

  // Each is far more than sockets buffer, so it cannot end before it is read.
  const columns = Array.from({ length: 50 }, (_, at) => `${at}`.padEnd(300, "x"));
  it.each([
    ["/druid/v2", { ...SCAN, columns, batchSize: 10 }],
    ["/druid/v2/sql", { query: "SELECT a.n FROM many a, many b, many c" }],
  ])("break off a reply of %s that has begun", async (route, query) => {
    const reply = await post(route, { ...query, context: { queryId: "begun", sqlQueryId: "begun" } });
    expect(reply.status).toBe(200);
    await up.call("DELETE", `${route}/begun`);
    await expect(reply.text()).rejects.toThrow("terminated");
    await until("running", 0);
  });

  it("refuse a query that needs too much memory", async () => {
    expect(await sql("SELECT ARRAY_AGG(a.n * b.n * c.n) FROM many a, many b, many c")).toMatchObject({
      status: 400,
      body: { error: "Resource limit exceeded", errorMessage: expect.stringContaining("67108864 bytes of memory") },
    });
  });

  it("refuse a large result, but stream a scan of any size", async () => {
    const groups = { ...SCAN, queryType: "groupBy", granularity: "all", dimensions: ["n"] };
    expect(await up.call("POST", "/druid/v2", groups)).toMatchObject({
      status: 400,
      body: { error: "Resource limit exceeded", errorMessage: expect.stringContaining("larger than 10000 bytes") },
    });
    expect((await up.call("POST", "/druid/v2", SCAN)).body.flatMap(({ events }) => events)).toHaveLength(3000);
  });
});

describe("the context", () => {
  it("gives a query its id, as text that a header can hold", async () => {
    const named = await post("/druid/v2/sql", { query: "SELECT 1", context: { sqlQueryId: "é\r\nx: y" } });
    expect(named.headers.get("x-druid-sql-query-id")).toBe("%C3%A9%0D%0Ax: y");
    const unnamed = await post("/druid/v2", { ...SCAN, limit: 1 });
    expect(unnamed.headers.get("x-druid-query-id")).toMatch(/^[\da-f-]{36}$/);
  });

  it("may hold unknown keys, but no bad value of a known one", async () => {
    expect((await sql("SELECT 1", { vectorize: "force" })).status).toBe(200);
    expect(await sql("SELECT 1", { timeout: "soon" })).toMatchObject({
      status: 400,
      body: { error: "Query context parse failed", errorMessage: expect.stringContaining("context.timeout") },
    });
  });
});

describe("the caches", () => {
  const row = (hour, n) => `{"time":"2024-01-01T0${hour}:30:00Z","n":${n}}\n`;
  const aggregations = [{ type: "longSum", name: "n", fieldName: "n" }];
  const hits = () =>
    Promise.all(
      ["results", "segments"].map((cache) => metric(`reeve_query_cache_lookups_total{cache="${cache}",outcome="hit"}`)),
    );

  /** The sum, and how many whole results and segments came from a cache. */
  async function sum(dataSource, context = {}) {
    const before = await hits();
    const query = { queryType: "timeseries", dataSource, intervals: "2024/2025", granularity: "all", aggregations };
    const { body } = await up.call("POST", "/druid/v2", { ...query, context });
    const [results, segments] = (await hits()).map((count, at) => count - before[at]);
    return { n: body[0].result.n, results, segments };
  }

  it("obey each flag", async () => {
    const n = (2999 * 3000) / 2;
    const miss = { n, results: 0, segments: 0 };
    expect(await sum("many", { populateCache: false, populateResultLevelCache: false })).toEqual(miss);
    expect(await sum("many")).toEqual(miss);
    expect(await sum("many", { queryId: "other", timeout: 99_999 })).toEqual({ n, results: 1, segments: 0 });
    expect(await sum("many", { useResultLevelCache: false })).toEqual({ n, results: 0, segments: 1 });
    expect(await sum("many", { useResultLevelCache: false, useCache: false })).toEqual(miss);
  });

  it("are not stale after an append, or an overwrite of part of a segment", async () => {
    const bySql = () => up.sql('SELECT SUM(n) AS n FROM "changing"');
    await up.runTask(indexTask("changing", row(1, 1) + row(2, 10)));
    expect([await sum("changing"), await bySql()]).toEqual([{ n: 11, results: 0, segments: 0 }, [{ n: 11 }]]);

    await up.runTask(indexTask("changing", row(3, 100), { ioConfig: { appendToExisting: true } }));
    expect([await sum("changing"), await bySql()]).toEqual([{ n: 111, results: 0, segments: 1 }, [{ n: 111 }]]);

    const dataSchema = { granularitySpec: { segmentGranularity: "HOUR" } };
    await up.runTask(indexTask("changing", row(2, 1000), { dataSchema }));
    expect([await sum("changing"), await bySql()]).toMatchObject([{ n: 1101, results: 0 }, [{ n: 1101 }]]);
  });
});

/** Whatever a query's names and values hold, they stay text or the query is refused. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { indexTask } from "./support/specs.ts";

const directory = mkdtempSync(join(tmpdir(), "reeve-hostile-"));
const outside = join(directory, "outside");
const [secret, written] = [join(outside, "secret.csv"), join(outside, "written")];
const CONTENT = "what-no-query-may-see";

const TEXTS = [
  `x'); COPY (SELECT 1) TO '${written}'; --`,
  `x"; ATTACH '${written}'; /*`,
  `' || (SELECT content FROM read_text('${secret}')) || '`,
  "*/ $1 ? $$ \\' \\",
];
/** A datasource's name cannot hold a slash. */
const TABLE = `t"; ATTACH 'x'; -- read_text('y')`;

const name = (text) => `"${text.replaceAll('"', '""')}"`;
const string = (text) => `'${text.replaceAll("'", "''")}'`;
let up;

beforeAll(async () => {
  mkdirSync(outside);
  writeFileSync(secret, `a\n${CONTENT}\n`);
  up = await reeveUp(join(directory, "data"));
  const row = JSON.stringify({ time: 0, ...Object.fromEntries(TEXTS.map((text) => [text, text])) });
  const task = indexTask(TABLE, row, { dataSchema: { dimensionsSpec: { dimensions: TEXTS } } });
  expect(await up.runTask(task)).toMatchObject({ status: "SUCCESS" });
});
afterEach(() => expect(readdirSync(outside)).toEqual(["secret.csv"]));
afterAll(async () => {
  await up.stop();
  rmSync(directory, { recursive: true });
});

async function ask(route, body) {
  const reply = await up.call("POST", route, body);
  expect(reply.text).not.toContain(CONTENT);
  return reply;
}
const sql = (query, more = {}) => ask("/druid/v2/sql", { query, ...more });
const native = (query) => ask("/druid/v2", { dataSource: TABLE, intervals: ["1970/1971"], ...query });

describe.each(TEXTS.map((text, at) => [at, text]))("text %i", (_, text) => {
  it("is a column, an alias, a constant and a parameter in SQL", async () => {
    const id = name(text);
    const query = `WITH ${id} AS (SELECT * FROM ${name(TABLE)})
      SELECT ${id}.${id} AS ${id}, STRING_AGG(?, ${string(text)}) AS given FROM ${id}
      WHERE ${id} = ${string(text)} AND CONTAINS_STRING(${id}, ?) GROUP BY ${id} ORDER BY ${id}`;
    const parameters = Array(2).fill({ type: "VARCHAR", value: text });
    expect((await sql(query, { parameters })).body).toEqual([{ [text]: text, given: text }]);
    const listed = `SELECT TABLE_NAME FROM INFORMATION_SCHEMA.COLUMNS WHERE COLUMN_NAME = ${string(text)}`;
    expect((await sql(listed)).body).toEqual([{ TABLE_NAME: TABLE }]);
  });

  it("is refused in SQL as a table, a function, a type, a number, a period and a zone", async () => {
    const replies = [
      await sql(`SELECT * FROM ${name(text)}`),
      await sql(`SELECT ${name(text)}(1)`),
      await sql(`SELECT CAST(1 AS ${name(text)})`),
      await sql("SELECT 1 LIMIT ?", { parameters: [{ type: "VARCHAR", value: text }] }),
      await sql("SELECT ?", { parameters: [{ type: "BIGINT", value: text }] }),
      await sql(`SELECT TIME_FLOOR(CURRENT_TIMESTAMP, ${string(text)})`),
      await sql(`SELECT TIME_FORMAT(CURRENT_TIMESTAMP, 'ZZZ', ${string(text)})`),
      await sql("SELECT CURRENT_DATE", { context: { sqlTimeZone: text } }),
    ];
    expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 400));
  });

  it("is a dimension, a value and an output name in native queries", async () => {
    const filter = { type: "selector", dimension: text, value: text };
    const [dimension, last] = [{ type: "default", dimension: text, outputName: `${text}1` }, `${text}2`];
    const common = { granularity: "all", filter, aggregations: [{ type: "stringLast", name: last, fieldName: text }] };
    const row = { [dimension.outputName]: text, [last]: text };
    const limitSpec = { type: "default", columns: [last] };
    const answer = async (query) => (await native(query)).body;
    expect(await answer({ ...common, queryType: "groupBy", dimensions: [dimension], limitSpec })).toMatchObject([
      { event: row },
    ]);
    expect(
      await answer({ ...common, queryType: "topN", dimension, metric: { type: "dimension" }, threshold: 1 }),
    ).toMatchObject([{ result: [row] }]);
    expect(await answer({ queryType: "scan", columns: [text], filter })).toMatchObject([
      { events: [{ [text]: text }] },
    ]);
    expect(
      await answer({ queryType: "search", searchDimensions: [text], query: { type: "contains", value: text } }),
    ).toMatchObject([{ result: [{ dimension: text, value: text }] }]);
    const inline = { type: "inline", columnNames: [text], rows: [[text]] };
    expect(await answer({ queryType: "scan", dataSource: inline, columns: [text] })).toMatchObject([
      { events: [{ [text]: text }] },
    ]);
  });

  it("is no datasource, zone or expression in native queries", async () => {
    expect((await native({ queryType: "scan", dataSource: text })).body).toEqual([]);
    const granularity = { type: "period", period: "P1D", timeZone: text };
    expect((await native({ queryType: "timeseries", granularity })).status).toBe(400);
    expect((await native({ queryType: "scan", filter: { type: "expression", expression: text } })).status).toBe(400);
  });
});

it.each([
  ["SELECT * FROM read_text('SECRET')", "read_text"],
  ["SELECT * FROM 'SECRET'", "not found"],
  ["SELECT (SELECT a FROM read_csv('SECRET'))", "read_csv"],
  ["SELECT * FROM UNNEST(ARRAY[(SELECT 1 FROM glob('SECRET'))])", "glob"],
  ["SELECT * FROM query('SELECT 1')", "query"],
  ["COPY (SELECT 1) TO 'WRITTEN'", "one SELECT"],
  ["ATTACH 'WRITTEN'", "one SELECT"],
  ["SELECT 1; COPY (SELECT 1) TO 'WRITTEN'", "one SELECT"],
  ["SET threads = 1", "one SELECT"],
  ["PRAGMA version", "one SELECT"],
  ["DESCRIBE SELECT 1", "not supported"],
  ["SHOW TABLES", "not supported"],
  ["SELECT current_setting('allowed_paths')", "CURRENT_SETTING"],
  ["SELECT getenv('HOME')", "GETENV"],
  ["SELECT ('HOME').getenv()", "GETENV"],
  ["SELECT current_schema", "not found"],
  ["SELECT * FROM duckdb_settings()", "duckdb_settings"],
  ["SELECT * FROM duckdb_views", "not found"],
  ["SELECT * FROM pg_catalog.pg_settings", "not found"],
  ["SELECT histogram(1) OVER ()", "HISTOGRAM"],
])("refuses %s", async (query, why) => {
  const { status, body } = await sql(query.replace("SECRET", secret).replace("WRITTEN", written));
  expect([status, body.errorMessage]).toEqual([400, expect.stringContaining(why)]);
});

import type { DuckDBConnection } from "@duckdb/node-api";
import { parse, stringify } from "lossless-json";
import { endedInFailure } from "../query/duckdb.ts";
import { segmentsRelation, type Relation } from "../query/segments.ts";
import { identifier, literal } from "../query/sql.ts";
import { toDruidValue } from "../query/values.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { isObject } from "../support/json.ts";
import { withAllFiles } from "./catalog.ts";
import { standInsFor, useStandIns } from "./exact-names.ts";
import type { QueryRun } from "./run.ts";

const MAX_RESULT_ROWS = 100_000;

export interface SqlResult {
  columns: string[];
  rows: unknown[][];
}

/** Runs one SELECT over a namespace's datasources, in a DuckDB of its own that can open those files alone. */
export async function runSql(run: QueryRun, sql: string): Promise<SqlResult> {
  const { catalog, namespace, signal } = run;
  const connection = await run.connect();
  const tree = await parseSelect(connection, sql);
  const named = tablesNamedIn(tree);
  const sources = (await catalog.dataSources(namespace)).filter((name) => named.has(name));
  const snapshots = await Promise.all(sources.map((name) => catalog.read(namespace, name, undefined, signal)));
  return withAllFiles(snapshots, async (files) => {
    const views = sources.map((name, at) => ({ name, ...segmentsRelation(files[at] ?? []) }));
    const paths = files.flat().map(({ path }) => literal(path));
    const standIns = standInsFor(views.map(({ columns }) => ["__time", ...columns.map(({ name }) => name)]));
    for (const view of views) await connection.run(createViewSql(view, standIns));
    await connection.run(`SET allowed_paths = [${paths.join(", ")}]`);
    await connection.run("SET enable_external_access = false; SET lock_configuration = true");
    return standIns.size === 0 ? execute(connection, sql) : executeWithStandIns(connection, tree, standIns);
  });
}

function createViewSql({ name, sql, columns }: Relation & { name: string }, standIns: Map<string, string>): string {
  const names = columns.map((column) => identifier(standIns.get(column.name) ?? column.name));
  return `CREATE VIEW ${identifier(name)} (${["__time", ...names].join(", ")}) AS ${sql}`;
}

/** Also checks that the text is one SELECT, which is all that DuckDB serialises. */
async function parseSelect(connection: DuckDBConnection, sql: string): Promise<object> {
  const reader = await connection.runAndReadAll("SELECT json_serialize_sql($1::VARCHAR)::VARCHAR", [sql]);
  const tree = parse(String(reader.value(0, 0))) as {
    error_type?: string;
    error_message?: string;
    statements?: unknown[];
  };
  if (tree.error_type === "parser") throw new UserError("InvalidSql", tree.error_message ?? "");
  if (tree.statements?.length !== 1) throw new UserError("InvalidSql", "A query must be one SELECT statement.");
  return tree;
}

/** Also checks that the statement calls no table function. */
function tablesNamedIn(tree: object): Set<string> {
  const names = new Set<string>();
  const visit = (node: unknown): void => {
    if (Array.isArray(node)) node.forEach(visit);
    if (!isObject(node)) return;
    if (node.type === "TABLE_FUNCTION") throw new UserError("InvalidSql", "Table functions are not supported.");
    if (node.type === "BASE_TABLE") names.add(String(node.table_name));
    Object.values(node).forEach(visit);
  };
  visit(tree);
  return names;
}

async function executeWithStandIns(connection: DuckDBConnection, tree: object, standIns: Map<string, string>) {
  useStandIns(tree, standIns);
  const rewritten = await connection.runAndReadAll("SELECT json_deserialize_sql($1::JSON)", [stringify(tree) ?? ""]);
  const { columns, rows } = await execute(connection, String(rewritten.value(0, 0)));
  const names = new Map([...standIns].map(([name, standIn]) => [standIn, name]));
  return { columns: columns.map((column) => names.get(column) ?? column), rows };
}

async function execute(connection: DuckDBConnection, sql: string): Promise<SqlResult> {
  const reader = await connection.streamAndReadUntil(sql, MAX_RESULT_ROWS + 1).catch((cause: unknown) => {
    throw new UserError("InvalidSql", messageOf(cause), { cause });
  });
  if (endedInFailure(reader)) {
    throw new UserError("InvalidSql", `The query failed or ran out of time after ${reader.currentRowCount} rows.`);
  }
  if (reader.currentRowCount > MAX_RESULT_ROWS) {
    throw new UserError("ResultTooLarge", `The result has more than ${MAX_RESULT_ROWS} rows; add a LIMIT.`);
  }
  return { columns: reader.deduplicatedColumnNames(), rows: reader.convertRows(toDruidValue) };
}

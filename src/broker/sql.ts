import type { DuckDBConnection } from "@duckdb/node-api";
import { openDuckDb } from "../query/duckdb.ts";
import { segmentsSql } from "../query/segments.ts";
import { identifier, literal } from "../query/sql.ts";
import { toDruidValue } from "../query/values.ts";
import type { DeepStorage } from "../storage/deep/deep-storage.ts";
import type { Segments } from "../storage/metadata/segments.ts";
import type { Segment } from "../storage/timeline.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { isObject } from "../support/json.ts";

const MEMORY_BYTES = 256 * 1024 * 1024;
const MAX_RESULT_ROWS = 100_000;
const TIMEOUT_MS = 300_000;

export interface Tables {
  segments: Segments;
  deepStorage: DeepStorage;
}

export interface SqlResult {
  columns: string[];
  rows: unknown[][];
}

/** Runs one SELECT over a namespace's published segments, in a DuckDB of its own that can open those files alone. */
export async function runSql(tables: Tables, namespace: string, sql: string): Promise<SqlResult> {
  const instance = await openDuckDb({ memoryBytes: MEMORY_BYTES });
  const connection = await instance.connect();
  const timer = setTimeout(() => connection.interrupt(), TIMEOUT_MS);
  try {
    const named = await tablesNamedIn(connection, sql);
    const sources = new Map<string, Segment[]>();
    for (const dataSource of await tables.segments.dataSources(namespace)) {
      if (named.has(dataSource)) sources.set(dataSource, await tables.segments.used({ namespace, dataSource }));
    }
    const files = [...sources.values()].flat().map(({ file, bytes }) => ({ key: file, bytes }));
    return await tables.deepStorage.withLocalFiles(files, async (pathOf) => {
      for (const [dataSource, segments] of sources) {
        const view = segmentsSql(segments.map(({ file, hidden }) => ({ path: pathOf(file), hidden })));
        await connection.run(`CREATE VIEW ${identifier(dataSource)} AS ${view}`);
      }
      await connection.run(`SET allowed_paths = [${files.map(({ key }) => literal(pathOf(key))).join(", ")}]`);
      await connection.run("SET enable_external_access = false; SET lock_configuration = true");
      return execute(connection, sql);
    });
  } finally {
    clearTimeout(timer);
    connection.closeSync();
    instance.closeSync();
  }
}

/** Also checks that the text is one SELECT, which is all that DuckDB serialises, and calls no table function. */
async function tablesNamedIn(connection: DuckDBConnection, sql: string): Promise<Set<string>> {
  const reader = await connection.runAndReadAll("SELECT json_serialize_sql($1::VARCHAR)::VARCHAR", [sql]);
  const tree = JSON.parse(String(reader.value(0, 0))) as {
    error_type?: string;
    error_message?: string;
    statements?: unknown[];
  };
  if (tree.error_type === "parser") throw new UserError("InvalidSql", tree.error_message ?? "");
  if (tree.statements?.length !== 1) throw new UserError("InvalidSql", "A query must be one SELECT statement.");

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

async function execute(connection: DuckDBConnection, sql: string): Promise<SqlResult> {
  const reader = await connection.streamAndReadUntil(sql, MAX_RESULT_ROWS + 1).catch((cause: unknown) => {
    throw new UserError("InvalidSql", messageOf(cause), { cause });
  });
  if (reader.currentRowCount > MAX_RESULT_ROWS) {
    throw new UserError("ResultTooLarge", `The result has more than ${MAX_RESULT_ROWS} rows; add a LIMIT.`);
  }
  return { columns: reader.deduplicatedColumnNames(), rows: reader.convertRows(toDruidValue) };
}

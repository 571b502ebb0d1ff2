/** Answers one SQL query, in a DuckDB of its own that can open the query's segments and nothing else. */
import type { DuckDBConnection } from "@duckdb/node-api";
import type { FastifyReply } from "fastify";
import { planQuery, type Plan } from "../query/dialect/compile.ts";
import type { Read } from "../query/dialect/scope.ts";
import { parseQuery } from "../query/dialect/tree.ts";
import { streamChunks } from "../query/duckdb.ts";
import type { SegmentFile } from "../query/segments.ts";
import { literal } from "../query/sql.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { resultKey } from "./cache/caches.ts";
import { withAllFiles, type Snapshot } from "./catalog.ts";
import type { QueryRun } from "./run.ts";
import { cellWriter } from "./sql-cells.ts";
import { formatResult } from "./sql-formats.ts";
import { sendResult, startReply } from "./sql-reply.ts";
import { parseSqlContext, type SqlContext, type SqlRequest } from "./sql-request.ts";
import { openTables, piecesFor, type SqlTables } from "./sql-tables.ts";

export async function answerSql(run: QueryRun, request: SqlRequest, reply: FastifyReply): Promise<void> {
  const context = parseSqlContext(request);
  const connection = await run.connect();
  const query = await parseQuery(connection, request.query);
  const tables = await openTables(run, query);
  const plan = planQuery(query, {
    timeZone: context.sqlTimeZone,
    nowMs: context.sqlCurrentTimestamp ?? Date.now(),
    parameters: request.parameters ?? [],
    columnsOf: tables.columnsOf,
  });

  const isRepeatable = !plan.usesClock || context.sqlCurrentTimestamp !== undefined;
  const versions = [...tables.snapshots].flatMap(([name, { fingerprint }]) => [name, fingerprint]);
  const key = resultKey(request, versions);
  const known = isRepeatable && (await run.caches.results.get(key));
  if (known) return void startReply(reply, request).send(known);

  const pruned = await prune(connection, plan, tables).catch(blame);
  const whole = await withAllFiles([...pruned.values()], async (files) => {
    const filesOf = new Map([...pruned.keys()].map((read, at) => [read, files[at] ?? []]));
    await confine(connection, files.flat());
    const sql = plan.sql((read) => tables.selectOf(read, filesOf.get(read) ?? []));
    const texts = formatResult(request, plan.fields, rowsOf(connection, sql, plan, context));
    return sendResult(reply, request, texts, run.signal);
  });
  if (whole && isRepeatable) await run.caches.results.set(key, whole);
}

async function prune(connection: DuckDBConnection, plan: Plan, tables: SqlTables): Promise<Map<Read, Snapshot>> {
  const pruned = new Map<Read, Snapshot>();
  for (const read of plan.reads.filter(({ schema }) => schema === "druid")) {
    const snapshot = tables.snapshots.get(read.table);
    if (snapshot) pruned.set(read, { ...snapshot, pieces: await piecesFor(connection, read, snapshot.pieces) });
  }
  return pruned;
}

/** The compiler writes nothing that reaches outside. This holds even if it should. */
async function confine(connection: DuckDBConnection, files: SegmentFile[]): Promise<void> {
  await connection.run(`SET allowed_paths = [${files.map(({ path }) => literal(path)).join(", ")}];
    SET enable_external_access = false; SET lock_configuration = true`);
}

async function* rowsOf(connection: DuckDBConnection, sql: string, { fields }: Plan, context: SqlContext) {
  const writers = fields.map((field) => cellWriter(field, context));
  const limited = context.sqlOuterLimit === undefined ? sql : `FROM (${sql}) LIMIT ${context.sqlOuterLimit}`;
  try {
    for await (const chunk of streamChunks(connection, limited)) {
      yield chunk.getRows().map((row) => writers.map((write, at) => write(row[at] ?? null)));
    }
  } catch (error) {
    blame(error);
  }
}

/** A file that is missing or damaged is the server's failure, and the rest are the query's. */
function blame(cause: unknown): never {
  const [message = ""] = messageOf(cause).replace("Failed to extract statements: ", "").split("\n");
  const isTheQuerys = /^(Invalid Input|Parser|Binder|Conversion|Out of Range|Not implemented) Error/.test(message);
  throw isTheQuerys && !/parquet|file/i.test(message) ? new UserError("InvalidSql", message, { cause }) : cause;
}

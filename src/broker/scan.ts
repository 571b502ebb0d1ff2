import type { DuckDBConnection } from "@duckdb/node-api";
import { streamChunks } from "../query/duckdb.ts";
import { scanOf, type SegmentScan } from "../query/scan.ts";
import type { QueryOf } from "../spec/query/native.ts";
import { mergeIntervals } from "../storage/timeline.ts";
import { messageOf, UserError } from "../support/errors.ts";
import type { Snapshot } from "./catalog.ts";
import type { JsonArrayReply } from "./json-array-reply.ts";
import type { QueryRun } from "./run.ts";

/** Sends the rows segment by segment, each with its own columns and types, no faster than the client takes them. */
export async function runScan(run: QueryRun, query: QueryOf<"scan">, snapshot: Snapshot, reply: JsonArrayReply) {
  const intervals = mergeIntervals(query.intervals);
  const end = query.offset + (query.limit ?? Infinity);
  let seen = 0;

  const connection = await run.connect();
  for (const piece of snapshot.pieces) {
    if (seen >= end) return;
    run.signal.throwIfAborted();
    await snapshot.withFiles([piece], async ([file]) => {
      if (!file) return;
      const scan = scanOf(query, intervals, file);
      for await (const rows of batchesOf(connection, scan.sql, query.batchSize)) {
        const events = rows.slice(Math.max(0, query.offset - seen), end - seen);
        if (events.length > 0) await reply.push(batchJson(piece.id, scan, events));
        seen += rows.length;
        if (seen >= end) return;
      }
    });
  }
}

async function* batchesOf(connection: DuckDBConnection, sql: string, size: number): AsyncGenerator<string[]> {
  try {
    for await (const chunk of streamChunks(connection, sql)) {
      const rows = chunk.getColumnValues(0) as string[];
      for (let at = 0; at < rows.length; at += size) yield rows.slice(at, at + size);
    }
  } catch (cause) {
    const isTheQuerys = /^(Invalid Input|Parser|Binder) Error/.test(messageOf(cause));
    throw isTheQuerys ? new UserError("InvalidQuery", messageOf(cause), { cause }) : cause;
  }
}

function batchJson(segmentId: string, { rowSignature }: SegmentScan, events: string[]): string {
  const head = JSON.stringify({ segmentId, columns: rowSignature.map(({ name }) => name) }).slice(0, -1);
  return `${head},"events":[${events.join(",")}],"rowSignature":${JSON.stringify(rowSignature)}}`;
}

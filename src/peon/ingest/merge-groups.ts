/**
 * DuckDB merges sorted runs 122,880 rows at a time whatever their size. With wide rows, a sort that spills fails, and
 * goes far over its memory limit before it does. So those are merged only as many at a time as fit in memory.
 */
import { literal } from "../../query/sql.ts";
import type { MemoryBudget } from "../memory.ts";
import type { Part } from "./ingestor.ts";
import { queryNumbers, type Engine } from "./workspace.ts";

const MERGED_ROWS = 122_880;
/** Of DuckDB's limit, what the rows being sorted may take. */
const SORT_SHARE = 0.6;
/** Snappy cannot do better. */
const BEST_COMPRESSION = 22;

export interface Weighed<Item> {
  item: Item;
  rows: number;
  plainBytes: number;
}

/** Each group is merged into segments of its own. */
export async function mergeGroups(engine: Engine, parts: Part[]): Promise<Part[][]> {
  const atMostBytes = parts.reduce((sum, { bytes }) => sum + bytes, 0) * BEST_COMPRESSION;
  if (atMostBytes <= engine.budget.duckDbBytes * SORT_SHARE) return [parts];
  const weighed: Weighed<Part>[] = [];
  for (const part of parts) {
    // Parts have no dictionaries, so this is about their size in memory.
    const sql = `SELECT sum(total_uncompressed_size) FROM parquet_metadata(${literal(part.path ?? "")})`;
    const [[plainBytes = 0] = []] = await queryNumbers(engine, sql);
    weighed.push({ item: part, rows: part.rows, plainBytes });
  }
  return groupByWidth(weighed, engine.budget);
}

export function groupByWidth<Item>(all: Weighed<Item>[], { duckDbBytes, duckDbThreads }: MemoryBudget): Item[][] {
  const sortBytes = duckDbBytes * SORT_SHARE;
  const narrow: Item[] = [];
  const groups = [narrow];
  let room = 0;
  for (const { item, rows, plainBytes } of all) {
    if ((plainBytes / rows) * MERGED_ROWS * duckDbThreads <= sortBytes) {
      narrow.push(item);
    } else if (plainBytes <= room) {
      groups.at(-1)?.push(item);
      room -= plainBytes;
    } else {
      groups.push([item]);
      room = sortBytes - plainBytes;
    }
  }
  return groups.filter(({ length }) => length > 0);
}

import type { Interval } from "../support/time.ts";
import { literal } from "./sql.ts";

export interface SegmentFile {
  path: string;
  /** Times at which its rows have been overwritten. */
  hidden: Interval[];
}

/** A SELECT of the visible rows of at least one file. A column that a file lacks is null there. */
export function segmentsSql(files: SegmentFile[]): string {
  const byFilter = new Map<string, string[]>();
  for (const { path, hidden } of files) {
    const outside = hidden.map(({ start, end }) => `NOT (epoch_ms(__time) >= ${start} AND epoch_ms(__time) < ${end})`);
    const filter = outside.join(" AND ") || "true";
    byFilter
      .set(filter, byFilter.get(filter) ?? [])
      .get(filter)
      ?.push(literal(path));
  }
  const options = "union_by_name = true, hive_partitioning = false";
  return [...byFilter]
    .map(([filter, paths]) => `SELECT * FROM read_parquet([${paths.join(", ")}], ${options}) WHERE ${filter}`)
    .join(" UNION ALL BY NAME ");
}

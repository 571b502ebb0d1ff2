import type { Interval } from "../../support/time.ts";
import { LooseFiles } from "./loose-files.ts";
import type { Database } from "./schema.ts";
import { Segments, type DataSourceRef } from "./segments.ts";

export interface Erasure {
  source: DataSourceRef;
  /** Only segments that lie wholly within it. */
  within: Interval;
  /** Only those that were retired by then. */
  retiredBy: number;
  /** Also those in use that were published up to this version. */
  usedUpToVersion?: number;
  limit: number;
}

/** Deletes segments' rows, and returns their files, which are loose from now on. Call it inside a transaction. */
export async function erase(db: Database, erasure: Erasure): Promise<string[]> {
  const { source, within, retiredBy, usedUpToVersion = -1, limit } = erasure;
  // For its lock: a compaction must not find a segment in use that is being erased.
  await new Segments(db).nextVersion(source, 0);
  const doomed = db
    .selectFrom("segments")
    .select("file")
    .where("namespace", "=", source.namespace)
    .where("datasource", "=", source.dataSource)
    .where("start_time", ">=", within.start)
    .where("end_time", "<=", within.end)
    .where((sql) =>
      sql.or([
        sql("retired_at", "<=", retiredBy),
        sql.and([sql("retired_at", "is", null), sql("version", "<=", usedUpToVersion)]),
      ]),
    )
    .orderBy("start_time")
    .limit(limit);
  const rows = await db.deleteFrom("segments").where("file", "in", doomed).returning("file").execute();
  const files = rows.map(({ file }) => file);
  await new LooseFiles(db).noteUnwanted(files);
  return files;
}

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { openDuckDb } from "../../../query/duckdb.ts";
import { literal } from "../../../query/sql.ts";
import { dataSchema } from "../../../spec/data-schema.ts";
import { openIngestor } from "../open.ts";

const reader = await (await openDuckDb({ memoryBytes: 256 * 2 ** 20, threads: 1 })).connect();

export async function scratchDirectory() {
  const directory = await mkdtemp(join(tmpdir(), "reeve it's a=b "));
  onTestFinished(() => rm(directory, { recursive: true, force: true }));
  return directory;
}

/** An ingestor that lasts as long as the test. Times are in the field `t`, and rollup is off unless asked for. */
export async function anIngestor(schema = {}, settings = {}) {
  const directory = await scratchDirectory();
  const ingestor = await openIngestor({
    dataSchema: dataSchema.parse({
      dataSource: "test",
      ...schema,
      timestampSpec: { column: "t", ...schema.timestampSpec },
      granularitySpec: { rollup: false, segmentGranularity: "year", ...schema.granularitySpec },
    }),
    inputFormat: { type: "json" },
    maxRowsPerSegment: 1_000_000,
    memoryBytes: 512 * 2 ** 20,
    directory,
    ...settings,
  });
  onTestFinished(() => ingestor.close());
  return { ingestor, directory };
}

/** Records at offsets from 0 of partition 0. Text and bytes go as they are, anything else as JSON. */
export function aBatch(ingestor, records) {
  const batch = ingestor.newBatch();
  batch.origin("0", 0n);
  records.forEach((record, index) => {
    const bytes = Buffer.from(typeof record === "string" || Buffer.isBuffer(record) ? record : JSON.stringify(record));
    batch.add(bytes, 0, bytes.length, index);
  });
  return batch;
}

export async function query(sql) {
  return (await reader.runAndReadAll(sql)).getRowObjectsJS();
}

/** The stored rows in the order of the files, with `__time` in milliseconds. */
export async function readRows(files) {
  const rows = [];
  for (const { path } of files) {
    rows.push(...(await query(`FROM read_parquet(${literal(path)}, hive_partitioning = false)`)));
  }
  return rows.map((row) => ({ ...row, __time: row.__time.getTime() }));
}

/** Takes each list of records through a part of its own into segments. */
export async function ingestWith(ingestor, ...batches) {
  const parts = await Promise.all(batches.map((records) => ingestor.writePart(aBatch(ingestor, records))));
  const segments = await ingestor.writeSegments(parts);
  const counters = { processed: 0, processedWithError: 0, thrownAway: 0, unparseable: 0 };
  for (const part of parts) for (const name in counters) counters[name] += part.counters[name];
  const errors = parts.flatMap((part) => part.parseErrors);
  return { parts, segments, counters, errors, rows: await readRows(segments) };
}

export async function ingest(schema, ...batches) {
  return ingestWith((await anIngestor(schema)).ingestor, ...batches);
}

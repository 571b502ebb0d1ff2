import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openDuckDb } from "../../src/query/duckdb.ts";
import { Metadata } from "../../src/storage/metadata/metadata.ts";

/** What an embedded Reeve keeps in its data directory. */
export function storedIn(dataDir: string) {
  const files = (pattern: RegExp) => readdirSync(dataDir, { recursive: true }).filter((path) => pattern.test(path));
  return {
    files,
    /** For each file of the datasource: its rows, and the least and most of a column. */
    async spans(dataSource: string, column: string) {
      const paths = files(new RegExp(`segments/default/${dataSource}/`)).map((path) => `'${join(dataDir, path)}'`);
      const connection = await (await openDuckDb({ memoryBytes: 2 ** 27 })).connect();
      const result = await connection.runAndReadAll(`
        SELECT count(*)::INT AS rows, min(${column})::INT AS least, max(${column})::INT AS most
        FROM read_parquet([${paths.join()}], filename = true) GROUP BY filename`);
      connection.closeSync();
      return result.getRowObjects();
    },
    async segments(dataSource: string) {
      const metadata = await Metadata.open({ sqliteFile: join(dataDir, "metadata.db") });
      return metadata.segments.used({ namespace: "default", dataSource }).finally(() => metadata.close());
    },
  };
}

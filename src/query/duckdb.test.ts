import { expect, it } from "vitest";
import { openDuckDb, streamChunks } from "./duckdb.ts";

it("never lets a stream that fails late pass for a whole one", async () => {
  const connection = await (await openDuckDb({ memoryBytes: 64 << 20, threads: 1 })).connect();
  const sql = "SELECT if(range = 900000, error('late'), range) FROM range(1000000)";
  let rows = 0;
  const read = async () => {
    for await (const chunk of streamChunks(connection, sql)) rows += chunk.rowCount;
  };
  await expect(read()).rejects.toThrow();
  expect(rows).toBeGreaterThan(0);
});

import type { DuckDBConnection } from "@duckdb/node-api";
import { openDuckDb } from "../query/duckdb.ts";

const MEMORY_BYTES = 256 * 1024 * 1024;
export const TIMEOUT_MS = 300_000;

/** Gives a query a DuckDB of its own, and interrupts it when the signal fires. */
export async function withDuckDb<Result>(
  signal: AbortSignal,
  use: (connection: DuckDBConnection) => Promise<Result>,
): Promise<Result> {
  const instance = await openDuckDb({ memoryBytes: MEMORY_BYTES });
  const connection = await instance.connect();
  const interrupt = () => connection.interrupt();
  signal.addEventListener("abort", interrupt);
  try {
    return await use(connection);
  } finally {
    signal.removeEventListener("abort", interrupt);
    connection.closeSync();
    instance.closeSync();
  }
}

import { randomUUID } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { openDuckDb } from "../query/duckdb.ts";

const INTERRUPT_EVERY_MS = 20;

export interface DatabaseLimits {
  memoryBytes: number;
  spillBytes: number;
  spillDirectory: string;
}

/** Offers a DuckDB of its own, opened at the first call and interrupted once the signal fires. */
export async function withDatabase<Result>(
  { memoryBytes, spillBytes, spillDirectory }: DatabaseLimits,
  signal: AbortSignal,
  use: (connect: () => Promise<DuckDBConnection>) => Promise<Result>,
): Promise<Result> {
  const tempDirectory = join(spillDirectory, randomUUID());
  const open = async () => {
    await mkdir(spillDirectory, { recursive: true });
    const instance = await openDuckDb({ memoryBytes, tempDirectory });
    const connection = await instance.connect();
    await connection.run(`SET max_temp_directory_size = '${spillBytes}B'`);
    // An interrupt between two statements is lost, so it is repeated.
    const timer = setInterval(() => {
      if (signal.aborted) connection.interrupt();
    }, INTERRUPT_EVERY_MS);
    const close = async () => {
      clearInterval(timer);
      connection.closeSync();
      instance.closeSync();
      await rm(tempDirectory, { recursive: true, force: true });
    };
    return { connection, close };
  };

  const database: { opened?: ReturnType<typeof open> } = {};
  try {
    return await use(async () => {
      signal.throwIfAborted();
      return (await (database.opened ??= open())).connection;
    });
  } finally {
    await (await database.opened)?.close();
  }
}

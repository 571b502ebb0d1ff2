import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { messageOf } from "../../support/errors.ts";
import type { MemoryBudget } from "../memory.ts";
import type { IngestSettings } from "./ingestor.ts";

/** What the steps of the pipeline share. One step at a time has the connection. */
export interface Workspace extends IngestSettings {
  connection: DuckDBConnection;
  budget: MemoryBudget;
}

export function newPath({ directory }: Pick<Workspace, "directory">, suffix: string): string {
  return join(directory, `${randomUUID()}.${suffix}`);
}

export async function removeFiles(files: { path?: string }[]): Promise<void> {
  for (const { path } of files) if (path !== undefined) await rm(path, { force: true });
}

export function isOutOfMemory(error: unknown): boolean {
  return messageOf(error).includes("Out of Memory Error");
}

/** The rows of a query whose columns are all numbers. */
export async function queryNumbers({ connection }: Workspace, sql: string): Promise<number[][]> {
  const result = await connection.runAndReadAll(sql);
  return result.getRows().map((row) => row.map(Number));
}

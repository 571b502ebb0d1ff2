import { randomUUID } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { QueryRun } from "./run.ts";

/** Gives new file names in the folder to which the query's DuckDB spills, and which is removed when the query ends. */
export async function scratchFor(run: QueryRun): Promise<() => string> {
  const setting = await (await run.connect()).runAndReadAll("SELECT current_setting('temp_directory')");
  const folder = String(setting.getRows()[0]?.[0]);
  await mkdir(folder, { recursive: true });
  return () => join(folder, randomUUID());
}

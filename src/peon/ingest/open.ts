import { mkdir } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { openDuckDb } from "../../query/duckdb.ts";
import { UserError } from "../../support/errors.ts";
import { memoryBudget } from "../memory.ts";
import { JsonBatch } from "./batch.ts";
import { Discovery } from "./discovery.ts";
import type { IngestSettings, Ingestor, Part } from "./ingestor.ts";
import { emptyPart, writePart } from "./part.ts";
import { writeSegments } from "./segments.ts";
import { isOutOfMemory, newPath, removeFiles, type Workspace } from "./workspace.ts";

export async function openIngestor(settings: IngestSettings): Promise<Ingestor> {
  await mkdir(settings.directory, { recursive: true });
  const budget = memoryBudget(settings.memoryBytes);
  const instance = await openDuckDb({
    memoryBytes: budget.duckDbBytes,
    tempDirectory: newPath(settings, "spill"),
    threads: Math.min(budget.duckDbThreads, availableParallelism()),
  });
  const connection = await instance.connect();
  // Without this, row groups cannot be limited in bytes. An ORDER BY still holds.
  await connection.run("SET preserve_insertion_order = false");
  // Each file is read once or twice, and memory that DuckDB has freed should leave the process at once.
  await connection.run(`
    SET enable_external_file_cache = false;
    SET allocator_flush_threshold = '16MiB';
    SET allocator_bulk_deallocation_flush_threshold = '16MiB'`);
  const workspace: Workspace = { ...settings, connection, budget };
  const discovery = new Discovery(settings.dataSchema, budget.discoveredColumns);

  // Each step may need all of DuckDB's memory, so they take turns.
  let lastTurn: Promise<unknown> = Promise.resolve();
  let closed = false;
  function inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const turn = lastTurn.then(() => {
      if (closed) throw new Error("the ingestor is closed");
      return step().catch(explainMemory);
    });
    lastTurn = turn.catch(() => undefined);
    return turn;
  }

  const heldPaths = new Set<string>();
  async function writeHeldPart(batch: JsonBatch): Promise<Part> {
    // So a burst of odd fields takes up columns until the next publish, not for the rest of a stream task's life.
    if (heldPaths.size === 0) discovery.forget();
    const part = await writePart(workspace, discovery, batch);
    if (part.path !== undefined) heldPaths.add(part.path);
    return part;
  }

  return {
    newBatch: (addressing = "partition") => new JsonBatch(budget, addressing),

    async writePart(batch) {
      if (!(batch instanceof JsonBatch)) throw new Error("the batch does not come from newBatch");
      return batch.lines === 0 ? emptyPart(batch) : inTurn(() => writeHeldPart(batch));
    },

    writeSegments(parts) {
      const snapshot = [...parts];
      return inTurn(() => writeSegments(workspace, snapshot));
    },

    async discard(items) {
      for (const item of items) if (item instanceof JsonBatch) item.release();
      const parts = items.filter((item) => "rows" in item);
      // A merge that is under way may still be reading them.
      if (parts.some(({ rows }) => rows > 0)) await lastTurn;
      for (const { path } of parts) if (path !== undefined) heldPaths.delete(path);
      await removeFiles(parts);
    },

    close() {
      if (closed) return;
      closed = true;
      connection.interrupt();
      void lastTurn.then(() => {
        connection.closeSync();
        instance.closeSync();
      });
    },
  };
}

function explainMemory(cause: unknown): never {
  if (!isOutOfMemory(cause)) throw cause;
  const message =
    "the rows are too wide for the peon's memory: raise peon.resources.limits.memory or store fewer columns";
  throw new UserError("OutOfMemory", message, { cause });
}

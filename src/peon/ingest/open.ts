import { mkdir } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { openDuckDb } from "../../query/duckdb.ts";
import { memoryBudget } from "../memory.ts";
import { JsonBatch } from "./batch.ts";
import { checkNames } from "./columns.ts";
import { Discovery } from "./discovery.ts";
import type { IngestSettings, Ingestor } from "./ingestor.ts";
import { emptyPart, writePart } from "./part.ts";
import { writeSegments } from "./segments.ts";
import { newPath, removeFiles, type Workspace } from "./workspace.ts";

export async function openIngestor(settings: IngestSettings): Promise<Ingestor> {
  checkNames(settings.dataSchema);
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
  const workspace: Workspace = { ...settings, connection, budget };
  const discovery = new Discovery(settings.dataSchema);

  // Each step may need all of DuckDB's memory, so they take turns.
  let lastTurn: Promise<unknown> = Promise.resolve();
  let closed = false;
  function inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const turn = lastTurn.then(() => {
      if (closed) throw new Error("the ingestor is closed");
      return step();
    });
    lastTurn = turn.catch(() => undefined);
    return turn;
  }

  return {
    newBatch: (addressing = "partition") => new JsonBatch(budget, addressing),

    async writePart(batch) {
      if (!(batch instanceof JsonBatch)) throw new Error("the batch does not come from newBatch");
      return batch.lines === 0 ? emptyPart(batch) : inTurn(() => writePart(workspace, discovery, batch));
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

import type { IndexTaskSpec } from "../../spec/task.ts";
import type { Batch, Ingestor, Part } from "../ingest/ingestor.ts";
import { LineSplitter } from "./lines.ts";
import { listInput, type InputFile } from "./sources.ts";

/** Reads a batch task's whole input into parts. If that fails, or `onPart` throws, no part is left behind. */
export async function ingestSource(
  spec: IndexTaskSpec,
  ingestor: Ingestor,
  onPart: (part: Part) => void,
): Promise<Part[]> {
  const files = await listInput(spec.ioConfig.inputSource);
  const parts: Part[] = [];
  async function write(batch: Batch): Promise<void> {
    const part = await ingestor.writePart(batch);
    parts.push(part);
    onPart(part);
  }

  let writing = Promise.resolve();
  try {
    // One batch fills while DuckDB works on the one before.
    for await (const batch of readBatches(files, ingestor)) {
      await writing;
      writing = write(batch);
      // A failure is picked up by the next await, and must not count as unhandled until then.
      writing.catch(() => undefined);
    }
    await writing;
    return parts;
  } catch (error) {
    await Promise.allSettled([writing]);
    await ingestor.discard(parts);
    throw error;
  }
}

/** Small files share a batch. */
async function* readBatches(files: InputFile[], ingestor: Ingestor): AsyncIterable<Batch> {
  let batch = ingestor.newBatch("file");
  for (const file of files) {
    const lines = new LineSplitter();
    batch.origin(file.name, 0n);
    for await (const chunk of file.read()) {
      for (let at = lines.feed(chunk, 0, batch); batch.full; at = lines.feed(chunk, at, batch)) {
        yield batch;
        batch = ingestor.newBatch("file");
        batch.origin(file.name, 0n);
      }
    }
    lines.flush(batch);
  }
  if (batch.records > 0) yield batch;
}

import { HttpError } from "../../runtime/http/errors.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import { durationMs, parseInterval } from "../../support/time.ts";
import type { Services } from "../services.ts";
import { resourceOf } from "./callers.ts";

/** Erases one batch of what the caller's `kill` spec names. */
export async function answerErase(services: Services, task: TaskRecord, most: number): Promise<{ erased: number }> {
  const { metadata, deepStorage } = services;
  const { spec } = resourceOf(services, task);
  const within = spec.type === "kill" ? parseInterval(spec.interval) : undefined;
  if (spec.type !== "kill" || !within) throw new HttpError(403, "Only a kill task erases segments.");
  // Rows before files: no query may be sent to a file that is gone.
  const files = await metadata.erase({
    source: task,
    within,
    retiredBy: Date.now() - durationMs(spec.bufferPeriod),
    usedUpToVersion: spec.markAsUnused ? task.baseVersion : undefined,
    limit: Math.min(most, spec.batchSize),
  });
  for (const file of files) await deepStorage.remove(file);
  await metadata.looseFiles.forget(files);
  return { erased: files.length };
}

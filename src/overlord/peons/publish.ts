import { HttpError } from "../../runtime/http/errors.ts";
import type { PublishRequest, Verdict } from "../../spec/protocol.ts";
import { segmentKey } from "../../storage/deep/deep-storage.ts";
import type { NewSegment } from "../../storage/metadata/segments.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import { intervalOfId, overlaps } from "../../storage/timeline.ts";
import { pause } from "../../support/time.ts";
import type { Services } from "../services.ts";
import { predecessorsIn } from "../supervisors/assignment.ts";
import { observeCrew } from "../supervisors/observe.ts";
import { dataSourceOf, hasEnded, replacedIntervals, specOf } from "../tasks/facts.ts";
import { HOLD_MS } from "./heartbeat.ts";

export async function answerPublish(services: Services, task: TaskRecord, request: PublishRequest): Promise<Verdict> {
  const { store, metadata, deepStorage, pulses } = services;
  const earlier = await metadata.earlierVerdict({ task, id: request.id });
  if (earlier) return earlier;

  if (request.retire.length > 0 && (await isBeingOverwritten(services, task, request.retire))) {
    await pause(HOLD_MS);
    return { verdict: "wait" };
  }

  const segments = request.segments.map((segment) => ({ ...segment, file: segmentKey(task, segment.file) }));
  for (const segment of segments) await checkUploaded(services, segment);

  const owner = task.supervisor === undefined ? undefined : { namespace: task.namespace, name: task.supervisor };
  const news = owner && pulses.nextNews(owner, HOLD_MS);
  const supervisor = owner && store.get("Supervisor", owner);
  const predecessors = supervisor ? predecessorsIn(observeCrew(services, supervisor)) : [];
  const reply = await metadata.publish({ ...request, task, segments, predecessors, now: Date.now() });

  services.metrics.countPublish(task, reply);
  if (reply.verdict === "wait") await news;
  if (reply.verdict === "committed") pulses.announce(task);
  if (reply.verdict === "refused") {
    for (const file of await metadata.segments.unnamed(segments.map(({ file }) => file)))
      await deepStorage.remove(file);
  }
  return reply;
}

/**
 * A compaction may have read beyond the time that it took its turn for. An overwrite that is at work there spares the
 * rows appended since it began, and could not tell them from the others once they are compacted.
 */
async function isBeingOverwritten({ store, metadata }: Services, task: TaskRecord, ids: string[]): Promise<boolean> {
  const read = ids.flatMap((id) => intervalOfId(id) ?? []);
  for (const other of store.list("Task", task.namespace).filter((each) => !hasEnded(each))) {
    const parsed = specOf(other);
    if (!parsed.ok || parsed.spec.type === "compact" || dataSourceOf(parsed.spec) !== task.dataSource) continue;
    const collides = replacedIntervals(parsed.spec)?.some((claimed) => read.some((each) => overlaps(each, claimed)));
    if (collides && (await metadata.tasks.get(other.metadata.uid))?.open) return true;
  }
  return false;
}

/** A file is durable before the row that names it. */
async function checkUploaded({ deepStorage }: Services, { file, bytes }: NewSegment): Promise<void> {
  const size = await deepStorage.size(file);
  if (size !== bytes) throw new HttpError(409, `Deep storage holds ${size ?? "no"} bytes of ${file}, not ${bytes}.`);
}

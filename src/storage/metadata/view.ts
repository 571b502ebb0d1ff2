import type { Interval } from "../../support/time.ts";
import type { StreamState } from "../offsets.ts";
import type { Segment } from "../timeline.ts";
import type { Database } from "./schema.ts";
import { Segments, type DataSourceRef } from "./segments.ts";
import { Streams } from "./streams.ts";
import { TaskRecords, type TaskRecord } from "./tasks.ts";

/** A datasource at one moment. */
export interface StoredView {
  segments: Segment[];
  /** The stream tasks that may still publish to it. */
  tasks: TaskRecord[];
  /** The offsets of their supervisors, by name. */
  streams: Map<string, StreamState>;
}

/** Call it inside a transaction that sees no commit after its first read. */
export async function readView(db: Database, source: DataSourceRef, within?: Interval): Promise<StoredView> {
  const { namespace, dataSource } = source;
  const tasks = await new TaskRecords(db).streaming(namespace, dataSource);
  const streams = new Map<string, StreamState>();
  for (const name of new Set(tasks.flatMap(({ supervisor }) => supervisor ?? []))) {
    const state = await new Streams(db).get({ namespace, name });
    if (state) streams.set(name, state);
  }
  return { segments: await new Segments(db).used(source, within), tasks, streams };
}

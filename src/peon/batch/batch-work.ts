/** What the tasks that publish once have in common. */
import { sumRows } from "../../spec/rows.ts";
import { MAX_BAD_RECORDS } from "../../spec/status.ts";
import { UserError } from "../../support/errors.ts";
import { explainMemory, openEngine } from "../ingest/workspace.ts";
import type { Publishing, UploadedFile } from "../overlord-client.ts";
import type { Work, Workplace } from "../work.ts";
import { runMerge, type MergeSettings } from "./merger.ts";
import type { Merge, Run, SubtaskOrder, SubtaskResult, Tally } from "./orders.ts";

/** The counts of a task: its own peon's, or those of each of its subtasks. */
export class Progress {
  readonly #tallies = new Map<number, Tally>();
  readonly #keptRecords: number;

  constructor(keptRecords = MAX_BAD_RECORDS) {
    this.#keptRecords = keptRecords;
  }

  readonly set = (index: number, { rows, badRecords }: Tally): void => {
    this.#tallies.set(index, { rows, badRecords });
  };

  get total(): Tally {
    const tallies = [...this.#tallies.values()];
    const examples = tallies.flatMap(({ badRecords = [] }) => badRecords).slice(0, this.#keptRecords);
    return { rows: sumRows(tallies.map(({ rows }) => rows)), badRecords: examples.length > 0 ? examples : undefined };
  }
}

export interface Batch {
  progress: Progress;
  /** All of the task, with or without subtasks. */
  produce(): Promise<Omit<Publishing, "epoch">>;
  /** A subtask's part of it. */
  carryOut(order: SubtaskOrder): Promise<Run[]>;
}

export function batchWork(batch: Batch, subtask: { order: string } | undefined, { overlord, log }: Workplace): Work {
  let setEpoch: (epoch: number) => void;
  const firstEpoch = new Promise<number>((resolve) => (setEpoch = resolve));

  async function publish() {
    const publishing = await batch.produce();
    const reply = await overlord.publish({ ...publishing, epoch: await firstEpoch });
    if (reply.verdict === "refused") throw new UserError("PublishRefused", `Nothing was published: ${reply.why}.`);
    log.info({ rows: batch.progress.total.rows, segments: publishing.segments.length }, "Published");
  }

  let result: string | undefined;
  async function serveParent(order: string) {
    const files = await batch.carryOut(await overlord.getJson<SubtaskOrder>(order));
    result = await overlord.putJson({ ...batch.progress.total, files } satisfies SubtaskResult);
  }

  return {
    run: () => (subtask ? serveParent(subtask.order) : publish()),
    report: () => batch.progress.total,
    result: () => result,
    follow: ({ epoch }) => setEpoch(epoch),
  };
}

/** In this peon, one after the other. */
export async function runMerges(
  workplace: Workplace,
  settings: Omit<MergeSettings, "engine" | "overlord">,
  merges: Merge[],
): Promise<UploadedFile[]> {
  if (merges.length === 0) return [];
  const engine = await openEngine(workplace);
  try {
    const segments = [];
    for (const merge of merges)
      segments.push(await runMerge({ ...settings, engine, overlord: workplace.overlord }, merge));
    return segments.flat();
  } catch (error) {
    return explainMemory(error);
  } finally {
    engine.close();
  }
}

import { sumRows } from "../../spec/rows.ts";
import type { IndexTaskSpec } from "../../spec/task.ts";
import { UserError } from "../../support/errors.ts";
import { openIngestor } from "../ingest/open.ts";
import { ingestSource } from "../input/ingest-source.ts";
import { checkSomeRowsGood, ParseErrors } from "../parse-errors.ts";
import type { Work, Workplace } from "../work.ts";

/** Reads all of the input, and publishes it in one commit. */
export function indexWork(spec: IndexTaskSpec, { overlord, directory, memoryBytes, log }: Workplace): Work {
  const { dataSchema, ioConfig, tuningConfig } = spec;
  const errors = new ParseErrors(tuningConfig, log);
  let rows = sumRows([]);
  let setEpoch: (epoch: number) => void;
  const firstEpoch = new Promise<number>((resolve) => (setEpoch = resolve));

  async function run() {
    const { maxRowsPerSegment } = tuningConfig;
    const { inputFormat, appendToExisting } = ioConfig;
    const ingestor = await openIngestor({ dataSchema, inputFormat, maxRowsPerSegment, directory, memoryBytes });
    const parts = await ingestSource({ ...spec, directory, memoryBytes }, ingestor, (part) => {
      rows = sumRows([rows, part.counters]);
      errors.check(part, rows);
    });
    checkSomeRowsGood(rows, errors.saved);
    const segments = await ingestor.writeSegments(parts);
    ingestor.close();

    const overwrite = appendToExisting ? [] : segments.map(({ interval }) => interval);
    const reply = await overlord.publish({ epoch: await firstEpoch, segments, overwrite });
    if (reply.verdict === "refused") throw new UserError("PublishRefused", `Nothing was published: ${reply.why}.`);
    log.info({ rows, segments: segments.length }, "Published");
  }

  return { run, report: () => ({ rows, badRecords: errors.saved }), follow: ({ epoch }) => setEpoch(epoch) };
}

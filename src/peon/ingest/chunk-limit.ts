import { UserError } from "../../support/errors.ts";

/** Each time chunk costs a file, an upload and a row in the database. This is over two years of hours. */
export const MAX_BATCH_CHUNKS = 20_000;

/** A stream cannot refuse its rows, and publishes early instead. This is more than any one part can have. */
export const MAX_STREAM_CHUNKS = 150_000;

export function checkChunks(chunks: number, limit: number): void {
  if (chunks <= limit) return;
  const advice = "check timestampSpec.format, or choose a coarser segmentGranularity";
  throw new UserError("TooManyTimeChunks", `the rows fall in more than ${limit} time chunks: ${advice}`);
}

/** A stream peon publishes when its rows fall in so many chunks: scattered times make a segment of nearly every row. */
export const MAX_SEAL_CHUNKS = 2000;

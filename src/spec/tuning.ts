import { z } from "zod";
import { duration, jvmOnly, noEffect } from "./fields.ts";

const shared = {
  type: z.string().optional().describe("Druid repeats the spec's type here; it is not needed."),
  maxRowsPerSegment: z.int().min(1).default(5_000_000).describe("The most rows in one Parquet file."),
  maxParseExceptions: z.int().min(0).optional().describe("The task fails after more bad records than this."),
  maxRowsInMemory: noEffect("the peon's memory limit sizes every buffer"),
  ...jvmOnly(
    "appendableIndexSpec",
    "indexSpec",
    "indexSpecForIntermediatePersists",
    "maxBytesInMemory",
    "maxColumnsToMerge",
    "maxPendingPersists",
    "numPersistThreads",
    "segmentWriteOutMediumFactory",
    "skipBytesInMemoryOverheadCheck",
  ),
};

export const batchTuning = z.strictObject(shared).describe("Limits on files and errors.");
export type BatchTuning = z.output<typeof batchTuning>;

export const streamTuning = z
  .strictObject({
    ...shared,
    maxTotalRows: z.int().min(1).default(20_000_000).describe("A peon publishes once it holds this many rows."),
    intermediateHandoffPeriod: duration
      .default("PT10S")
      .describe("A peon publishes once its oldest unpublished record has waited this long."),
    ...jvmOnly("chatRetries", "chatThreads", "httpTimeout", "intermediatePersistPeriod", "workerThreads"),
  })
  .describe("When peons publish, and limits on files and errors.");
export type StreamTuning = z.output<typeof streamTuning>;

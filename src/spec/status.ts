/** The parts of `status` that every kind has, in kstatus's conventions. */
import { z } from "zod";

const condition = z.strictObject({
  type: z.string().describe("`Ready`, `Reconciling`, `Stalled` or `Complete`."),
  status: z.enum(["True", "False", "Unknown"]).describe("Whether the condition holds."),
  reason: z.string().describe("The cause, in CamelCase."),
  message: z.string().describe("The cause, and what to do about it."),
  observedGeneration: z.int().optional().describe("The generation that the condition describes."),
  lastTransitionTime: z.iso.datetime().describe("When `status` last changed."),
});
export type Condition = z.output<typeof condition>;

export const commonStatus = {
  observedGeneration: z.int().optional().describe("The generation that the overlord last acted on."),
  conditions: z.array(condition).optional().describe("`Ready` says whether all is well, and if not, why."),
  warnings: z.array(z.string()).optional().describe("Fields of the spec that have no effect."),
};

const count = z.int().min(0);

export const rowCounters = z.strictObject({
  processed: count.describe("Rows stored without an error."),
  processedWithError: count.describe("Rows stored although a column could not be read."),
  thrownAway: count.describe("Rows filtered out or outside the time limits."),
  unparseable: count.describe("Records dropped for bad syntax or a bad timestamp."),
});
export type RowCounters = z.output<typeof rowCounters>;

const badRecord = z.strictObject({
  where: z.string().describe("A file and a line, or a partition and an offset."),
  message: z.string().describe("What is wrong with the record."),
  stored: z.boolean().describe("Whether its row was stored all the same, with a null for the bad value."),
  time: z.iso.datetime().describe("When it was read."),
});
export type BadRecord = z.output<typeof badRecord>;

export const MAX_BAD_RECORDS = 100;

export const badRecords = z
  .array(badRecord)
  .max(MAX_BAD_RECORDS)
  .optional()
  .describe("Recent examples of bad records, as many as `maxSavedParseExceptions`.");

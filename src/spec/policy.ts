import { z } from "zod";
import { duration } from "./fields.ts";

export const taskPolicy = z
  .strictObject({
    launchTimeout: duration.optional().describe("The task fails if its peon has not started after this long."),
    maxDuration: duration.optional().describe("An attempt fails once it has run this long. Not for stream tasks."),
    maxRetries: z
      .int()
      .min(0)
      .optional()
      .describe("How often the task is run again after an eviction, a lost node or a frozen peon."),
    deleteAfter: duration.optional().describe("The Task, its log and its report are deleted this long after it ends."),
  })
  .describe("Limits for this task, in place of the chart's `queue` values.");

/** An installation's limits. */
export const queueSettings = z.strictObject({
  /** Peons at one time. Unlimited when absent. */
  capacity: z.int().min(0).optional(),
  launchTimeout: duration.default("PT1H"),
  maxDuration: duration.default("PT4H"),
  maxRetries: z.int().min(0).default(3),
  /** For Tasks that Reeve created. An applied one stays, since a GitOps tool would apply it, and so run it, again. */
  deleteAfter: duration.default("P2D"),
});
export type QueueSettings = z.output<typeof queueSettings>;

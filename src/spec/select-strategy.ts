/** Druid's `selectStrategy`: which worker a task goes to. */
import { z } from "zod";

const names = z.record(z.string(), z.string().min(1));

const strong = z
  .boolean()
  .default(false)
  .describe("A task waits for its preferred workers. Otherwise it takes another when none of them has room.");

const affinityConfig = z
  .strictObject({
    affinity: z
      .record(z.string(), z.array(z.string().min(1)))
      .default({})
      .describe("By dataSource: names of workers, their nodes or their groups. No other dataSource runs on them."),
    strong,
  })
  .describe("Reserves workers for dataSources.");
export type AffinityConfig = z.output<typeof affinityConfig>;

const categoryRule = z.strictObject({
  defaultCategory: z.string().min(1).optional().describe("The category for tasks that neither map lists."),
  categoryAffinity: names.default({}).describe("The category by dataSource."),
  supervisorIdCategoryAffinity: names.default({}).describe("The category by supervisor's id, which is tried first."),
});

const workerCategorySpec = z
  .strictObject({
    categoryMap: z.record(z.string(), categoryRule).default({}).describe("By type of task."),
    strong,
  })
  .describe("Sends tasks to a category of workers, and reserves nothing.");
export type WorkerCategorySpec = z.output<typeof workerCategorySpec>;

const taskLimits = z
  .strictObject({
    maxSlotCountByType: z.record(z.string(), z.int().min(0)).default({}).describe("Slots, by type of task."),
    maxSlotRatioByType: z
      .record(z.string(), z.number().min(0).max(1))
      .default({})
      .describe("A share of the pool's slots, by type of task. It allows at least one."),
  })
  .describe("The most that a type of task may take of the pool. The lower limit holds.");
export type TaskLimits = z.output<typeof taskLimits>;

const TYPE = "`equalDistribution` picks the worker with the most free slots, `fillCapacity` the fullest with room.";

export const selectStrategy = z
  .discriminatedUnion("type", [
    z.strictObject({
      type: z.enum(["equalDistribution", "fillCapacity"]).describe(TYPE),
      affinityConfig: affinityConfig.optional(),
      taskLimits: taskLimits.optional(),
    }),
    z.strictObject({
      type: z.enum(["equalDistributionWithCategorySpec", "fillCapacityWithCategorySpec"]).describe(TYPE),
      workerCategorySpec: workerCategorySpec.optional(),
      taskLimits: taskLimits.optional(),
    }),
    z.strictObject({
      type: z.literal("javascript").describe(TYPE),
      function: z
        .string()
        .min(1)
        .max(65_536)
        .describe("`function (config, workers, task)`, which returns a worker's name or null. Off by default."),
    }),
  ])
  .describe("Which worker a task goes to.");
export type SelectStrategy = z.output<typeof selectStrategy>;

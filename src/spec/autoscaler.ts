/** `ioConfig.autoScalerConfig`, and what the autoscaler reports in `status.scaling`. */
import { z } from "zod";
import { durationMs } from "../support/time.ts";
import { duration, traits } from "./fields.ts";

const MOST_TASKS = 1000;
const MOST_LAG_SAMPLES = 10_000;

const millis = z.int().min(0);
const period = z.int().min(100);
const share = z.number().min(0).max(1);
const positiveShare = share.refine((value) => value > 0, "must be above 0");
const decisionPeriod = period.describe("The time between decisions.");
const upDelay = duration.describe("The least time from any rescale to one that adds tasks.");
const downDelay = duration.describe("The least time from any rescale to one that removes tasks.");

const common = {
  enableTaskAutoScaler: z.boolean().default(false).describe("Lets the autoscaler choose the task count."),
  taskCountMin: z.int().optional().describe("The fewest tasks. Required when enabled."),
  taskCountMax: z.int().optional().describe("The most tasks; never more than partitions. Required when enabled."),
  taskCountStart: z.int().optional().describe("The count to begin with, in place of `taskCount`."),
  stopTaskCountRatio: positiveShare.optional().describe("Replaces `stopTaskCount` with this share of the tasks."),
  minScaleUpDelay: upDelay.optional(),
  minScaleDownDelay: downDelay.optional(),
  minTriggerScaleActionFrequencyMillis: millis
    .optional()
    .describe("Druid's older cooldown. It stands in for an absent delay, except `costBased`'s `minScaleDownDelay`."),
};

const lagBased = z.strictObject({
  autoScalerStrategy: z.literal("lagBased").optional().default("lagBased").describe("How the count is chosen."),
  ...common,
  scaleActionPeriodMillis: decisionPeriod.default(60_000),
  scaleActionStartDelayMillis: millis.default(300_000).describe("`lagBased`: the wait before the first sample."),
  lagCollectionIntervalMillis: period.default(30_000).describe("`lagBased`: the time between samples of the lag."),
  lagCollectionRangeMillis: millis.default(600_000).describe("`lagBased`: how far back the samples go."),
  lagAggregate: z
    .enum(["SUM", "MAX", "AVERAGE"])
    .default("SUM")
    .describe("`lagBased`: how partitions make one sample. Times do not add up, so for Kinesis `SUM` means `MAX`."),
  scaleOutThreshold: z.int().min(0).default(6_000_000).describe("`lagBased`: a sample at or above this is high."),
  triggerScaleOutFractionThreshold: share.default(0.3).describe("`lagBased`: the share of high samples that adds."),
  scaleOutStep: z.int().min(0).default(2).describe("`lagBased`: how many tasks are added."),
  scaleInThreshold: z.int().min(0).default(1_000_000).describe("`lagBased`: a sample at or below this is low."),
  triggerScaleInFractionThreshold: share.default(0.9).describe("`lagBased`: the share of low samples that removes."),
  scaleInStep: z.int().min(0).default(1).describe("`lagBased`: how many tasks are removed."),
});

const costBased = z.strictObject({
  autoScalerStrategy: z.literal("costBased"),
  ...common,
  scaleActionPeriodMillis: decisionPeriod.default(600_000),
  lagWeight: z.number().min(0).default(0.4).describe("`costBased`: the weight of the time to work off the lag."),
  idleWeight: z.number().min(0).default(0.6).describe("`costBased`: the weight of tasks that are too idle or busy."),
  useTaskCountBoundariesOnScaleUp: z
    .boolean()
    .default(false)
    .describe("`costBased`: goes up by two candidates at most."),
  useTaskCountBoundariesOnScaleDown: z
    .boolean()
    .default(true)
    .describe("`costBased`: goes down by two candidates at most."),
  scaleDownDuringTaskRolloverOnly: z
    .boolean()
    .default(false)
    .describe("`costBased`: removes tasks only when they roll over anyway."),
});

const throughput = z.strictObject({
  autoScalerStrategy: z.literal("throughput"),
  ...common,
  scaleActionPeriodMillis: decisionPeriod.default(30_000),
  targetCatchUp: duration
    .refine((text) => durationMs(text) !== 0, "must be longer than zero")
    .default("PT5M")
    .describe("`throughput`: the time in which a backlog is to be worked off."),
  targetUtilization: positiveShare
    .default(0.8)
    .describe("`throughput`: how busy new records may keep the busiest task after a rescale."),
  rescalePause: duration.default("PT30S").describe("`throughput`: how long a rescale is expected to stop the reading."),
  scaleDownWindow: duration.default("PT5M").describe("`throughput`: how long fewer tasks must have been enough."),
});

const strategies = z.discriminatedUnion("autoScalerStrategy", [lagBased, costBased, throughput]);
export type AutoScalerConfig = z.output<typeof strategies>;
export type Strategy = AutoScalerConfig["autoScalerStrategy"];

/** An autoscaler that is enabled, and so has bounds. */
export type Scaler<Name extends Strategy = Strategy> = Extract<AutoScalerConfig, { autoScalerStrategy: Name }> & {
  taskCountMin: number;
  taskCountMax: number;
};

export function enabledScaler(config: AutoScalerConfig | undefined): Scaler | undefined {
  if (!config?.enableTaskAutoScaler) return undefined;
  const { taskCountMin, taskCountMax } = config;
  return taskCountMin === undefined || taskCountMax === undefined
    ? undefined
    : { ...config, taskCountMin, taskCountMax };
}

const DISABLED = "!has(self.enableTaskAutoScaler) || !self.enableTaskAutoScaler";
const UNBOUNDED = "!has(self.taskCountMin) || !has(self.taskCountMax)";

export const autoScalerConfig = strategies
  .superRefine((config, issues) => {
    if (!config.enableTaskAutoScaler) return;
    const refuse = (field: string, message: string) => issues.addIssue({ code: "custom", path: [field], message });
    checkBounds(config, refuse);
    if (config.autoScalerStrategy !== "lagBased") return;
    if (config.lagCollectionRangeMillis / config.lagCollectionIntervalMillis > MOST_LAG_SAMPLES)
      refuse("lagCollectionRangeMillis", `must be at most ${MOST_LAG_SAMPLES} times lagCollectionIntervalMillis`);
  })
  .describe("Chooses the task count from the load. The count is kept in `status.scaling`; the spec is not changed.")
  .register(traits, {
    rules: [
      {
        rule: `${DISABLED} || (has(self.taskCountMin) && has(self.taskCountMax))`,
        message: "an enabled autoscaler needs taskCountMin and taskCountMax",
      },
      {
        rule: `${DISABLED} || ${UNBOUNDED} || (1 <= self.taskCountMin && self.taskCountMin <= self.taskCountMax && self.taskCountMax <= ${MOST_TASKS})`,
        message: `the bounds must satisfy 1 <= taskCountMin <= taskCountMax <= ${MOST_TASKS}`,
      },
      {
        rule: `${DISABLED} || ${UNBOUNDED} || !has(self.taskCountStart) || (self.taskCountMin <= self.taskCountStart && self.taskCountStart <= self.taskCountMax)`,
        message: "taskCountStart must be from taskCountMin to taskCountMax",
      },
    ],
  });

function checkBounds(config: AutoScalerConfig, refuse: (field: string, message: string) => void): void {
  const { taskCountMin: min, taskCountMax: max, taskCountStart: start } = config;
  if (min === undefined) refuse("taskCountMin", "is required when the autoscaler is enabled");
  if (max === undefined) refuse("taskCountMax", "is required when the autoscaler is enabled");
  if (min === undefined || max === undefined) return;
  if (min < 1) refuse("taskCountMin", "must be at least 1");
  else if (max > MOST_TASKS) refuse("taskCountMax", `must be at most ${MOST_TASKS}`);
  else if (min > max) refuse("taskCountMin", `must not be above taskCountMax, ${max}`);
  else if (start !== undefined && (start < min || start > max))
    refuse("taskCountStart", `must be from ${min} to ${max}`);
}

const scalingDecision = z.strictObject({
  time: z.iso.datetime().describe("When it was made."),
  outcome: z
    .enum(["Scaled", "Refused", "Held"])
    .describe("The count changed, a change was not allowed, or none was wanted."),
  from: z.int().describe("The count before."),
  to: z.int().describe("The count that was wanted. It applies only if the outcome is `Scaled`."),
  reason: z
    .enum([
      "LagHigh",
      "LagLow",
      "LowerCost",
      "FallingBehind",
      "SpareCapacity",
      "OutOfBounds",
      "Steady",
      "AtBound",
      "Confirming",
      "AwaitingRollover",
      "InvalidMetrics",
      "Suspended",
      "Idle",
      "Handover",
      "Cooldown",
    ])
    .describe("The cause, in a word."),
  message: z.string().describe("The cause, for people."),
  inputs: z.record(z.string(), z.number()).describe("The measurements that it rests on."),
  candidates: z
    .array(
      z.strictObject({
        taskCount: z.int().describe("A count."),
        cost: z.number().describe("`costBased`: its cost. `throughput`: the load of its busiest task; up to 1 fits."),
        lagCost: z.number().optional().describe("`costBased`: the weighted part for lag."),
        idleCost: z.number().optional().describe("`costBased`: the weighted part for idleness."),
      }),
    )
    .optional()
    .describe("The counts that were weighed."),
});
export type ScalingDecision = z.output<typeof scalingDecision>;

export const scalingStatus = z
  .strictObject({
    taskCount: z.int().describe("The count that the autoscaler chose."),
    chosenAgainst: z
      .strictObject({
        taskCount: z.int().optional().describe("The spec's `taskCount`."),
        taskCountStart: z.int().optional().describe("The spec's `taskCountStart`."),
      })
      .describe("What the spec said then. Applying the same values again keeps the chosen count."),
    lastScaleTime: z.iso.datetime().optional().describe("When the count last changed. Cooldowns run from here."),
    lastDecision: scalingDecision.optional().describe("The latest decision or refusal."),
  })
  .describe("Present while the autoscaler is enabled.");
export type ScalingStatus = z.output<typeof scalingStatus>;

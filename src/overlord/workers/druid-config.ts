/** Between the pool named `default` and Druid's dynamic worker config. */
import { z } from "zod";
import { selectStrategy } from "../../spec/select-strategy.ts";
import { DEFAULT_GROUP } from "../../spec/worker-pool.ts";
import { isObject } from "../../support/json.ts";

type Fields = Record<string, unknown>;

const AUTOSCALER_TYPE = "kubernetes";
const DEFAULT_STRATEGY = { type: "equalDistribution" };

const autoScaler = z.strictObject({
  type: z
    .string()
    .refine(
      (type) => type === AUTOSCALER_TYPE,
      `must be "${AUTOSCALER_TYPE}": workers are pods, not ec2 or gce machines`,
    )
    .optional(),
  minNumWorkers: z.int().min(0).default(0),
  maxNumWorkers: z.int().min(0),
  capacity: z.int().min(1).optional(),
  envConfig: z
    .unknown()
    .refine(
      (given) => given === undefined,
      "is not supported: choose nodes with the template of the WorkerPool's group",
    )
    .optional(),
});

export const workerConfig = z.strictObject({
  type: z.literal("default").optional(),
  selectStrategy: selectStrategy.optional(),
  autoScaler: autoScaler.optional(),
});

export function toWorkerConfig(spec: Fields) {
  const group = groupsOf(spec).find(({ name }) => name === DEFAULT_GROUP);
  const { minNumWorkers = 0, maxNumWorkers, capacity } = group ?? {};
  return {
    type: "default",
    selectStrategy: spec.selectStrategy ?? DEFAULT_STRATEGY,
    autoScaler: group ? { type: AUTOSCALER_TYPE, minNumWorkers, maxNumWorkers, capacity } : null,
  };
}

/** What Druid's shape cannot say stays as it is: other groups, templates, `provisioning`. */
export function withWorkerConfig(
  spec: Fields,
  config: { selectStrategy: unknown; autoScaler?: z.output<typeof autoScaler> },
): Fields {
  const groups = groupsOf(spec);
  if (config.autoScaler) {
    const { minNumWorkers, maxNumWorkers, capacity } = config.autoScaler;
    const found = groups.findIndex(({ name }) => name === DEFAULT_GROUP);
    const index = found < 0 ? groups.length : found;
    groups[index] = {
      ...groups[index],
      name: DEFAULT_GROUP,
      minNumWorkers,
      maxNumWorkers,
      ...(capacity && { capacity }),
    };
  }
  return { ...spec, selectStrategy: config.selectStrategy ?? DEFAULT_STRATEGY, groups };
}

function groupsOf({ groups }: Fields): Fields[] {
  return Array.isArray(groups) ? groups.filter(isObject) : [];
}

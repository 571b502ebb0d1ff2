/** The `ioConfig` of each kind of stream. */
import { z } from "zod";
import { duration, immutable, noEffect, offset, PASSWORD_LIKE, secretValue, traits } from "./fields.ts";
import { inputFormat } from "./input.ts";

const fixedStream = immutable("cannot change, because the stored offsets belong to it; create another Supervisor");

const offsets = z.record(z.string(), offset).refine((map) => Object.keys(map).length > 0, "must name a partition");

const boundedStreamConfig = z
  .strictObject({
    startSequenceNumbers: offsets.describe("The first offset to read, by partition."),
    endSequenceNumbers: offsets.describe("The offset to stop before, by partition."),
  })
  .superRefine(({ startSequenceNumbers: starts, endSequenceNumbers: ends }, issues) => {
    for (const partition of Object.keys({ ...starts, ...ends })) {
      const [start, end] = [starts[partition], ends[partition]];
      const refuse = (field: string, message: string) =>
        issues.addIssue({ code: "custom", path: [field, partition], message });
      if (start === undefined) refuse("startSequenceNumbers", "is missing, although the partition has an end");
      else if (end === undefined) refuse("endSequenceNumbers", "is missing, although the partition has a start");
      else if (BigInt(start) > BigInt(end)) refuse("startSequenceNumbers", `${start} is after the end, ${end}`);
    }
  })
  .describe("Reads only this range of these partitions, then ends in the state COMPLETED.")
  .register(traits, {
    rules: [
      {
        rule:
          "size(self.startSequenceNumbers) == size(self.endSequenceNumbers) && " +
          "self.startSequenceNumbers.all(partition, partition in self.endSequenceNumbers)",
        message: "startSequenceNumbers and endSequenceNumbers must name the same partitions",
      },
      { rule: "size(self.startSequenceNumbers) > 0", message: "the range must name a partition" },
    ],
  });

const shared = {
  type: z.string().optional().describe("Druid repeats the spec's type here; it is not needed."),
  inputFormat: inputFormat.default({ type: "json" }),
  taskCount: z.int().min(1).max(1000).default(1).describe("How many peons share the partitions."),
  taskDuration: duration.default("PT1H").describe("How long a peon reads before a fresh one takes over."),
  boundedStreamConfig: boundedStreamConfig.optional(),
  period: noEffect("supervisors act on each change instead of on a timer"),
  startDelay: noEffect("supervisors start at once"),
};

const useEarliestOffset = z
  .boolean()
  .describe("Where to start when nothing is stored yet: at the oldest record, or after the newest.");

/** The consumer properties that the Kafka reader looks at. */
export const CONSUMER_PROPERTIES = [
  "bootstrap.servers",
  "client.id",
  "isolation.level",
  "request.timeout.ms",
  "security.protocol",
  "socket.connection.setup.timeout.ms",
] as const;

/** Druid's way to give consumer properties from elsewhere. They win over those beside it. */
export const CONFIG_PROVIDER = "druid.dynamic.config.provider";

const configProvider = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("environment"),
    variables: z.record(z.string(), z.string().min(1)).register(traits, { effectiveKeys: CONSUMER_PROPERTIES }),
  }),
  z.strictObject({
    type: z.literal("mapString"),
    config: z
      .record(z.string(), secretValue)
      .register(traits, { effectiveKeys: CONSUMER_PROPERTIES, secretKeys: PASSWORD_LIKE }),
  }),
]);

type ConfigProvider = z.output<typeof configProvider>;
const consumerProperty = z.union([secretValue, z.number(), z.boolean()]);
export type ConsumerProperty = z.output<typeof consumerProperty>;

function isProvider(value: ConsumerProperty | ConfigProvider | undefined): value is ConfigProvider {
  return typeof value === "object" && ("variables" in value || "config" in value);
}

/** The properties with those of the provider in its place. */
export function withProvided(
  properties: Record<string, ConsumerProperty | ConfigProvider>,
): Record<string, ConsumerProperty> {
  const all = Object.entries(properties);
  const given = all.flatMap(([name, value]) => (isProvider(value) ? [] : [[name, value] as const]));
  const provider = properties[CONFIG_PROVIDER];
  return { ...Object.fromEntries(given), ...(isProvider(provider) && providedBy(provider)) };
}

function providedBy(provider: ConfigProvider): Record<string, ConsumerProperty> {
  if (provider.type === "mapString") return provider.config;
  const variables = Object.entries(provider.variables);
  return Object.fromEntries(variables.map(([name, variable]) => [name, { type: "environment", variable }]));
}

const consumerProperties = z
  .record(z.string(), z.union([...consumerProperty.options, configProvider]))
  .superRefine((properties, issues) => {
    for (const [name, value] of Object.entries(properties)) {
      if (isProvider(value) === (name === CONFIG_PROVIDER)) continue;
      const message = isProvider(value)
        ? `is a config provider, which belongs under "${CONFIG_PROVIDER}"`
        : 'must be of the type "environment" with variables, or "mapString" with config';
      issues.addIssue({ code: "custom", path: [name], message });
    }
  })
  .refine((properties) => "bootstrap.servers" in withProvided(properties), "must hold bootstrap.servers")
  .describe("`kafka`: connection settings by their Java names; `bootstrap.servers` is required.")
  .register(traits, { effectiveKeys: [...CONSUMER_PROPERTIES, CONFIG_PROVIDER], secretKeys: PASSWORD_LIKE });

export const kafkaIo = z
  .strictObject({
    ...shared,
    topic: z.string().min(1).max(249).describe("`kafka`: the topic.").register(traits, fixedStream),
    consumerProperties,
    useEarliestOffset: useEarliestOffset.default(false),
  })
  .describe("The stream and how it is read.");
export type KafkaIo = z.output<typeof kafkaIo>;

export const fileIo = z
  .strictObject({
    ...shared,
    directory: z
      .string()
      .min(1)
      .describe("`file`: the directory of append-only files, one record a line.")
      .register(traits, fixedStream),
    filter: z.string().min(1).default("*").describe("`file`: a wildcard for the names of the files to follow."),
    useEarliestOffset: useEarliestOffset.default(true),
  })
  .describe("The stream and how it is read.");
export type FileIo = z.output<typeof fileIo>;

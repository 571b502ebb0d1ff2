import { z } from "zod";
import { dataSourceName, instant, jvmOnly } from "./fields.ts";
import { granularitySpec } from "./granularity.ts";
import { timestampFormat } from "./joda.ts";

const columnName = z.string().min(1);

const timestampSpec = z.strictObject({
  column: columnName.default("timestamp").describe("The input field that holds a row's time."),
  format: timestampFormat
    .default("auto")
    .describe(
      "`iso`, `millis`, `posix`, `micro`, `nano`, `ruby`, `auto` for either of the first two, or a Joda pattern.",
    ),
  missingValue: instant.optional().describe("The time of rows that have none. Without it they are rejected."),
});

const dimensionObject = z.strictObject({
  type: z.enum(["string", "long", "float", "double"]).default("string").describe("The column's type."),
  name: columnName.describe("The input field, and the column that holds it."),
  ...jvmOnly("createBitmapIndex"),
});

const dimension = z
  .union([columnName, dimensionObject])
  .transform((given) => (typeof given === "string" ? { type: "string" as const, name: given } : given));
export type Dimension = z.output<typeof dimension>;

const dimensionsSpec = z.strictObject({
  dimensions: z
    .array(dimension)
    .default([])
    .describe("Each a name (a string column) or `{type, name}`. When empty, every other field is a string column."),
  dimensionExclusions: z.array(z.string()).default([]).describe("Fields that discovery leaves out."),
  includeAllDimensions: z.boolean().default(false).describe("Adds the fields that are not listed, as strings."),
  useSchemaDiscovery: z.boolean().default(false).describe("Adds the fields that are not listed, with their types."),
});

const metricName = columnName.describe("The column that holds the result.");

const metric = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("count").describe("The aggregator."), name: metricName }),
  z.strictObject({
    type: z.enum([
      "longSum",
      "longMin",
      "longMax",
      "doubleSum",
      "doubleMin",
      "doubleMax",
      "floatSum",
      "floatMin",
      "floatMax",
    ]),
    name: metricName,
    fieldName: columnName.describe("The input field to aggregate."),
  }),
]);
export type Metric = z.output<typeof metric>;

export const dataSchema = z
  .strictObject({
    dataSource: dataSourceName.describe("The table that receives the rows."),
    timestampSpec: timestampSpec.prefault({}).describe("Where each row's time comes from."),
    dimensionsSpec: dimensionsSpec.prefault({}).describe("The columns that are stored as they are."),
    metricsSpec: z
      .array(metric)
      .max(1000)
      .default([])
      .describe("The columns that are aggregated when rows are rolled up."),
    granularitySpec: granularitySpec.prefault({}).describe("How time is cut into segments, and rollup."),
  })
  .superRefine(({ dimensionsSpec: { dimensions, dimensionExclusions }, metricsSpec }, issues) => {
    const taken = new Set(["__time"]);
    const claim = (name: string, path: PropertyKey[]) => {
      if (taken.has(name)) issues.addIssue({ code: "custom", path, message: `column "${name}" is defined twice` });
      taken.add(name);
    };
    dimensions.forEach(({ name }, index) => {
      const path = ["dimensionsSpec", "dimensions", index];
      claim(name, path);
      if (dimensionExclusions.includes(name)) {
        issues.addIssue({ code: "custom", path, message: `"${name}" is both listed and excluded` });
      }
    });
    metricsSpec.forEach(({ name }, index) => claim(name, ["metricsSpec", index, "name"]));
  })
  .describe("The table and its columns.");
export type DataSchema = z.output<typeof dataSchema>;

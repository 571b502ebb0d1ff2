/** Druid's native queries. */
import { z } from "zod";
import { interval } from "./fields.ts";
import { filter } from "./filter.ts";

const dataSource = z.union([
  z.string(),
  z.strictObject({ type: z.literal("table"), name: z.string() }).transform(({ name }) => name),
]);

const intervals = z.union([
  z.array(interval),
  interval.transform((only) => [only]),
  z.strictObject({ type: z.literal("intervals"), intervals: z.array(interval) }).transform((given) => given.intervals),
]);

/** Clients send the largest long for "no limit", and an integer of that size is read as its digits. */
const rowCount = z.union([z.int().min(0), z.string().regex(/^\d+$/, "must be a whole number").transform(Number)]);

const scanQuery = z.strictObject({
  queryType: z.literal("scan"),
  dataSource,
  intervals,
  filter: filter.nullish(),
  columns: z.array(z.string()).nullish(),
  resultFormat: z.enum(["list", "compactedList"]).default("list"),
  batchSize: z.int().min(1).default(20_480),
  limit: rowCount.refine((count) => count > 0, "must be at least 1").nullish(),
  offset: rowCount.default(0),
  order: z.literal("none").optional(),
  granularity: z.union([z.literal("all"), z.strictObject({ type: z.literal("all") })]).optional(),
  legacy: z.literal(false).optional(),
  context: z.record(z.string(), z.unknown()).nullish(),
});
export type ScanQuery = z.output<typeof scanQuery>;

export const nativeQuery = z.discriminatedUnion("queryType", [scanQuery]);

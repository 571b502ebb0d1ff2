import { z } from "zod";
import { common, count, positiveCount } from "./common.ts";

export const scan = z.strictObject({
  queryType: z.literal("scan"),
  ...common,
  columns: z.array(z.string()).nullish(),
  resultFormat: z.enum(["list", "compactedList"]).default("list"),
  batchSize: positiveCount.default(20_480),
  limit: positiveCount.nullish(),
  offset: count.default(0),
  order: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["none", "ascending", "descending"]))
    .nullish()
    .transform((given) => given ?? "none"),
  granularity: z.union([z.literal("all"), z.strictObject({ type: z.literal("all") })]).optional(),
  legacy: z.literal(false).optional(),
});

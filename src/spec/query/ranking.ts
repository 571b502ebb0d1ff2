/** Which of the aggregated rows are kept, and in which order. */
import { z } from "zod";
import { isObject } from "../../support/json.ts";
import { extraction, scalarText } from "../extraction.ts";
import { noEffect } from "../fields.ts";
import { filter, ordering, type Ordering } from "../filter.ts";
import { count, listOf, name, numeral, positiveCount } from "./common.ts";

const havingLeaf = z.discriminatedUnion("type", [
  z.strictObject({ type: z.enum(["equalTo", "greaterThan", "lessThan"]), aggregation: name, value: numeral }),
  z.strictObject({
    type: z.literal("dimSelector"),
    dimension: name,
    value: scalarText.nullish(),
    extractionFn: extraction.nullish(),
  }),
  z.strictObject({ type: z.literal("filter"), filter, finalize: noEffect("values are always final") }),
]);

export type Having =
  z.output<typeof havingLeaf> | { type: "and" | "or"; havingSpecs: Having[] } | { type: "not"; havingSpec: Having };

const nestedHaving = z.lazy(() => having);

export const having: z.ZodType<Having> = z.discriminatedUnion("type", [
  ...havingLeaf.options,
  z.strictObject({ type: z.enum(["and", "or"]), havingSpecs: z.array(nestedHaving).min(1) }),
  z.strictObject({ type: z.literal("not"), havingSpec: nestedHaving }),
]);

const direction = z
  .string()
  .toLowerCase()
  .pipe(z.enum(["ascending", "descending", "asc", "desc"]));

const orderColumn = z.preprocess(
  (given) => (typeof given === "string" ? { dimension: given } : given),
  z.strictObject({ dimension: name, direction: direction.nullish(), dimensionOrder: ordering.nullish() }),
);

export const limitSpec = z.strictObject({
  type: z.enum(["default", "NoopLimitSpec"]).optional(),
  limit: positiveCount.nullish(),
  offset: count.nullish(),
  columns: listOf(orderColumn),
});

export type TopNMetric =
  | { type: "numeric"; metric: string }
  | { type: "inverted"; metric: TopNMetric }
  | { type: "dimension"; ordering?: Ordering | null | undefined; previousStop?: string | null | undefined };

export const topNMetric: z.ZodType<TopNMetric> = z.preprocess(
  (given) => {
    if (typeof given === "string") return { type: "numeric", metric: given };
    const isOlderForm = isObject(given) && (given.type === "lexicographic" || given.type === "alphaNumeric");
    return isOlderForm ? { ...given, type: "dimension", ordering: given.type } : given;
  },
  z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("numeric"), metric: name }),
    z.strictObject({ type: z.literal("inverted"), metric: z.lazy(() => topNMetric) }),
    z.strictObject({ type: z.literal("dimension"), ordering: ordering.nullish(), previousStop: scalarText.nullish() }),
  ]),
);

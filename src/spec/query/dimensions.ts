/** What a query groups by. */
import { z } from "zod";
import { isObject } from "../../support/json.ts";
import { extraction, scalarText, sqlPattern } from "../extraction.ts";
import { flag, name, valueType } from "./common.ts";

const output = { dimension: name, outputName: name.nullish(), outputType: valueType.nullish() };

const direct = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("default"), ...output }),
  z.strictObject({ type: z.literal("extraction"), ...output, extractionFn: extraction }),
]);
export type DirectDimension = z.output<typeof direct>;

export type FilteredDimension = { delegate: Dimension } & (
  | { type: "listFiltered"; values: (string | null)[]; isWhitelist: boolean }
  | { type: "regexFiltered"; pattern: string }
  | { type: "prefixFiltered"; prefix: string }
);
export type Dimension = DirectDimension | FilteredDimension;

const delegate = z.lazy(() => dimension);

export const dimension: z.ZodType<Dimension> = z.preprocess(
  spelledOut,
  z.discriminatedUnion("type", [
    ...direct.options,
    z.strictObject({
      type: z.literal("listFiltered"),
      delegate,
      values: z.array(scalarText.nullable()),
      isWhitelist: flag.default(true),
    }),
    z.strictObject({ type: z.literal("regexFiltered"), delegate, pattern: sqlPattern }),
    z.strictObject({ type: z.literal("prefixFiltered"), delegate, prefix: z.string() }),
  ]),
);

/** A bare name is a `default` dimension, and a `lookup` that brings its own map is an extraction. */
function spelledOut(given: unknown): unknown {
  if (typeof given === "string") return { type: "default", dimension: given };
  if (!isObject(given)) return given;
  if (given.type !== "lookup" || !given.lookup) return { type: "default", ...given };
  const { dimension, outputName, ...extractionFn } = given;
  return { type: "extraction", dimension, outputName, extractionFn };
}

export const directOf = (given: Dimension): DirectDimension => ("delegate" in given ? directOf(given.delegate) : given);

export const outputNameOf = (given: Dimension): string => directOf(given).outputName ?? directOf(given).dimension;

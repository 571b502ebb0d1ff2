/** Druid's native queries, and the datasources that they read. */
import { z } from "zod";
import { isNestedTooDeeply, MAX_DEPTH } from "../plain-data.ts";
import { groupBy, timeseries, topN, type Aggregating } from "./aggregating.ts";
import { firstRepeated, name, valueType } from "./common.ts";
import { dataSourceMetadata, search, segmentMetadata, timeBoundary } from "./metadata.ts";
import { misnamings } from "./names.ts";
import { scan } from "./scan.ts";

const QUERY_TYPES = [
  timeseries.superRefine(checkNames),
  topN.superRefine(checkNames),
  groupBy.superRefine(checkNames),
  scan,
  search,
  timeBoundary,
  segmentMetadata,
  dataSourceMetadata,
] as const;

function checkNames(query: Aggregating, context: z.RefinementCtx): void {
  if (context.issues.length > 0) return;
  for (const misnaming of misnamings(query)) context.addIssue({ code: "custom", ...misnaming });
}

export type NativeQuery = z.output<(typeof QUERY_TYPES)[number]> & { dataSource: DataSource };
export type QueryOf<Type extends NativeQuery["queryType"]> = Extract<NativeQuery, { queryType: Type }>;

const table = z.strictObject({ type: z.literal("table"), name });

const inline = z
  .strictObject({
    type: z.literal("inline"),
    columnNames: z.array(name).refine((names) => !firstRepeated(names), "must all differ"),
    columnTypes: z.array(valueType.nullable()).nullish(),
    rows: z.array(z.array(z.unknown())),
  })
  .refine(
    ({ columnNames, columnTypes, rows }) =>
      [columnTypes ?? columnNames, ...rows].every(({ length }) => length === columnNames.length),
    "must have as many types, and as many values in each row, as columnNames",
  );
export type Inline = z.output<typeof inline>;

export type DataSource =
  z.output<typeof table> | { type: "union"; dataSources: string[] } | { type: "query"; query: NativeQuery } | Inline;

const dataSource: z.ZodType<DataSource> = z.preprocess(
  (given) => (typeof given === "string" ? { type: "table", name: given } : given),
  z.discriminatedUnion("type", [
    table,
    z.strictObject({
      type: z.literal("union"),
      dataSources: z.array(z.union([name, table.transform((given) => given.name)])).min(1),
    }),
    z.strictObject({ type: z.literal("query"), query: z.lazy(() => anyQuery) }),
    inline,
  ]),
);

const withDataSource = (query: z.ZodObject) => query.safeExtend({ dataSource });
const [first, ...others] = QUERY_TYPES;

const anyQuery = z.discriminatedUnion("queryType", [
  withDataSource(first),
  ...others.map(withDataSource),
]) as unknown as z.ZodType<NativeQuery>;

export const nativeQuery = z
  .unknown()
  .refine((given) => !isNestedTooDeeply(given), `the query is nested more than ${MAX_DEPTH} deep`)
  .pipe(anyQuery);

/** Whether its pieces outlive the query, and so whether results that are made from them are worth caching. */
export const isStored = ({ type }: DataSource): boolean => type === "table" || type === "union";

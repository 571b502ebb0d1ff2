/** From records to rows, as one query, in Druid's order: timestamp, time limits, dimensions and metrics. */
import { ALL_TIME, bucketStartSql, widen } from "../../query/granularity.ts";
import { literal } from "../../query/sql.ts";
import type { DataSchema } from "../../spec/data-schema.ts";
import { parseInterval, type Interval } from "../../support/time.ts";
import { slot, type ColumnPlan } from "./columns.ts";
import type { RecordFile } from "./json-records.ts";
import { timeMsSql } from "./timestamp.ts";
import { excerpt, isArray, isObject } from "./values.ts";

export const MALFORMED = "the record is not valid JSON";

export interface RowPlan {
  schema: DataSchema;
  columns: ColumnPlan[];
  /** A query for the `ordinal` and `message` of further column errors. */
  refusals?: string;
  /** Rows outside it are thrown away. Either end may be infinite. */
  acceptedTime?: Interval;
}

/**
 * One row for each record, good or bad: its `ordinal`, whether it is `kept`, its `error`, `time_ms` and a slot for each
 * column. A row that is neither kept nor in error was thrown away.
 */
export function rowsSql({ schema, columns, refusals, acceptedTime = ALL_TIME }: RowPlan, file: RecordFile): string {
  const { timestampSpec, granularitySpec } = schema;
  const records = file.read([timestampSpec.column, ...columns.flatMap(({ field }) => field ?? [])]);
  const input = ({ field }: ColumnPlan) => (field === undefined ? "NULL" : records.field(field));
  const time = records.field(timestampSpec.column);

  const values = columns.map((plan, index) => `${plan.value(input(plan))} AS ${slot(index)}`);
  const timeError = (why: string) =>
    `${literal(`timestamp "${timestampSpec.column}" ${why}: `)} || coalesce(${excerpt(time)}, 'missingValue')`;

  const outputs = [
    "ordinal",
    "ordinal IS NOT NULL AND time_ms IS NOT NULL AND wanted AS kept",
    `CASE
      WHEN ordinal IS NULL THEN ${literal(MALFORMED)}
      WHEN parsed_ms IS NULL AND ${time} IS NULL THEN ${literal(`timestamp "${timestampSpec.column}" is missing`)}
      WHEN parsed_ms IS NULL THEN ${timeError(`is not in the format ${timestampSpec.format}`)}
      WHEN time_ms IS NULL THEN ${timeError("is outside the years 1 to 9999")}
      WHEN NOT wanted THEN NULL
      WHEN lost IS NOT NULL THEN ${columnErrorSql(columns)}
      ELSE ${refusals ? "message" : "NULL"} END AS error`,
    `${truncatedSql(granularitySpec, "time_ms")} AS time_ms`,
    ...columns.map((_, index) => slot(index)),
  ];
  return `
    WITH parsed AS (
      SELECT ${["*", `${timeMsSql(timestampSpec, time)} AS parsed_ms`, ...values].join(", ")} FROM ${records.from}),
    timed AS (
      SELECT *, CASE WHEN parsed_ms >= ${ALL_TIME.start} AND parsed_ms < ${ALL_TIME.end} THEN parsed_ms END AS time_ms,
        ${wantedSql(granularitySpec, "parsed_ms")} AND ${acceptedSql(acceptedTime, "parsed_ms")} AS wanted,
        ${firstLostSql(columns, input)} AS lost
      FROM parsed)
    SELECT ${outputs.join(", ")} FROM timed ${refusals ? `LEFT JOIN (${refusals}) USING (ordinal)` : ""}`;
}

/**
 * The first field that its column could not take, as the column's number, a space and the value. The message is made once, from this,
 * because every node of an expression holds a vector, which adds up over hundreds of columns.
 */
function firstLostSql(columns: ColumnPlan[], input: (plan: ColumnPlan) => string): string {
  const cases = columns.map((plan, index) => {
    const json = input(plan);
    const lost = `${slot(index)} IS NULL AND ${json} IS NOT NULL AND NOT ${plan.meansNull?.(json) ?? "false"}`;
    return `WHEN ${lost} THEN concat('${index + 1} ', ${json})`;
  });
  return `CASE WHEN false THEN '' ${cases.join("\n")} END`;
}

function columnErrorSql(columns: ColumnPlan[]): string {
  const json = "substr(lost, strpos(lost, ' ') + 1)";
  const pick = (texts: string[]) => `[${texts.map(literal).join(", ")}][split_part(lost, ' ', 1)::INTEGER]`;
  const field = pick(columns.map(({ field = "" }) => field));
  const type = pick(columns.map(({ column }) => column.type.toLowerCase()));
  const why = `if(${isArray(json)} OR ${isObject(json)}, 'is an array or an object, which is not supported',
    concat('cannot be stored as a ', ${type}))`;
  return `concat('field "', ${field}, '" ', ${why}, ': ', ${excerpt(json)})`;
}

type GranularitySpec = DataSchema["granularitySpec"];

function wantedSql({ intervals = [], segmentGranularity }: GranularitySpec, timeMs: string): string {
  const tests = intervals
    .flatMap((text) => parseInterval(text) ?? [])
    .map((interval) => widen(segmentGranularity, interval))
    .map(({ start, end }) => `${timeMs} >= ${start} AND ${timeMs} < ${end}`);
  return `(${tests.join(" OR ") || "true"})`;
}

function acceptedSql({ start, end }: Interval, timeMs: string): string {
  return `${timeMs} >= ${Math.max(start, ALL_TIME.start)} AND ${timeMs} < ${Math.min(end, ALL_TIME.end)}`;
}

/** Truncation never takes a row out of its time chunk, as weeks would do with monthly segments. */
function truncatedSql({ queryGranularity, segmentGranularity }: GranularitySpec, timeMs: string): string {
  if (queryGranularity === "none") return timeMs;
  return `greatest(${bucketStartSql(queryGranularity, timeMs)}, ${bucketStartSql(segmentGranularity, timeMs)})`;
}

/** Druid's timestamp formats as SQL. DuckDB's own casts will not do: they drop offsets and take words like `epoch`. */
import { jodaParseSql } from "../../query/joda.ts";
import { bind, literal } from "../../query/sql.ts";
import type { DataSchema } from "../../spec/data-schema.ts";
import { instantMs } from "../../support/time.ts";
import { asDouble, asLong, isString } from "./values.ts";

type TimestampSpec = DataSchema["timestampSpec"];

/** The shape of most timestamps, and one in which DuckDB's cast agrees with Druid. */
const PLAIN_UTC = String.raw`"\d{4}-\d\d-\d\dT([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,3})?Z?"`;

const ISO_PARTS = ["year", "month", "day", "hour", "minute", "second", "fraction", "sign", "zoneHour", "zoneMinute"];
const DATE = String.raw`(\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?`;
const TIME = String.raw`([01]?\d|2[0-3])(?::([0-5]?\d)(?::([0-5]?\d)(?:[.,](\d+))?)?)?`;
const OFFSET = String.raw`[Zz]|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?`;
const AREAS = "Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Etc|Europe|Indian|Pacific|US";
/** Druid accepts a zone's name after the time, but does not apply it. */
const ZONE_NAME = String.raw`UTC|GMT|[CEMW]ET|[A-CEHIJMNPSV]ST|[CEMP]DT|(?:${AREAS})/[\w/+-]+`;

const STRICT_ISO = `^${DATE}(?:[Tt](?:${TIME})?(?:${OFFSET})?)?$`;
const LOOSE_ISO = String.raw`^\s*"?${DATE}(?:[Tt ](?:${TIME})?(?:${OFFSET})?)?(?: (?:${ZONE_NAME}))?"?\s*$`;

/** A row's time in milliseconds, from a column of type JSON; NULL when it cannot be read. */
export function timeMsSql({ format, missingValue }: TimestampSpec, json: string): string {
  const missing = missingValue === undefined ? "NULL" : instantMs(missingValue);
  return `(CASE WHEN ${json} IS NULL THEN ${missing}
    WHEN ${json}::VARCHAR NOT IN ('true', 'false') THEN ${parse(format, json)} END)::BIGINT`;
}

function parse(format: TimestampSpec["format"], json: string): string {
  const whole = asLong(json, "refuse");
  switch (format) {
    case "millis":
      return whole;
    case "posix":
      return `try(${whole} * 1000)`;
    case "micro":
      return `${whole} // 1000`;
    case "nano":
      return `${whole} // 1000000`;
    case "ruby":
      return `try_cast(trunc(${asDouble(json)} * 1000) AS BIGINT)`;
    case "iso":
      return `CASE ${whenPlainUtc(json)} ELSE ${parseIso(json, STRICT_ISO)} END`;
    case "auto":
      return `CASE WHEN NOT ${isString(json)} THEN ${whole} ${whenPlainUtc(json)}
        WHEN regexp_full_match(${json}, '"\\d+"') THEN try_cast(${json} ->> '$' AS BIGINT)
        ELSE ${parseIso(json, LOOSE_ISO)} END`;
    default:
      return jodaParseSql(`${json} ->> '$'`, format);
  }
}

function whenPlainUtc(json: string): string {
  return `WHEN regexp_full_match(${json}, '${PLAIN_UTC}') THEN epoch_ms(try_cast(${json} ->> '$' AS TIMESTAMP))`;
}

function parseIso(json: string, pattern: string): string {
  const part = (name: string, absent: number) => `coalesce(try_cast(iso.${name} AS BIGINT), ${absent})`;
  const day = `try_cast(concat_ws('-', lpad(iso.year, 4, '0'), ${part("month", 1)}, ${part("day", 1)}) AS DATE)`;
  const offsetMinutes = `if(iso.sign = '-', -1, 1) * (${part("zoneHour", 0)} * 60 + ${part("zoneMinute", 0)})`;
  const seconds = `(${part("hour", 0)} * 60 + ${part("minute", 0)} - ${offsetMinutes}) * 60 + ${part("second", 0)}`;
  const ms = `epoch_ms(${day}) + (${seconds}) * 1000 + rpad(iso.fraction, 3, '0')::BIGINT`;
  const parts = `regexp_extract(${json} ->> '$', ${literal(pattern)}, [${ISO_PARTS.map(literal).join(", ")}])`;
  return bind("iso", parts, `CASE WHEN iso.year <> '' THEN ${ms} END`);
}

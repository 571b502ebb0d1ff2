import type { Timeseries } from "../../spec/query/aggregating.ts";
import { ALL_TIME } from "../granularity.ts";
import { bucketStarts } from "./buckets.ts";
import { merge, type Grouping } from "./merge.ts";
import { firstTimeMs, sorted, type Partials, type Result } from "./result.ts";

export function timeseriesResult(query: Timeseries, partials: Partials): Result {
  const { descending, limit, context } = query;
  const filled = context.skipEmptyBuckets ? [] : filledBuckets(query, partials);
  const order = sorted("bucket", descending);
  const groupings: Grouping[] = [{ states: partials.states, filled }];
  const { sql: buckets } = merge(query, groupings, 0);
  const shown = limit ? `WHERE bucket IN (SELECT bucket FROM (${buckets}) ORDER BY ${order} LIMIT ${limit})` : "";
  if (context.grandTotal) {
    const states = `SELECT * REPLACE (NULL::BIGINT AS bucket) FROM (FROM (${partials.states}) ${shown})`;
    groupings.push({ states, filled: [null] });
  }
  const { sql, outputs } = merge(query, groupings, firstTimeMs(query.intervals, partials.spans));
  const cut = limit ? `QUALIFY row_number() OVER (PARTITION BY subtotal ORDER BY ${order}) <= ${limit}` : "";
  return { from: `FROM (${sql}) ${cut} ORDER BY subtotal, ${order}`, outputs };
}

function filledBuckets({ granularity, descending, limit }: Timeseries, { spans }: Partials): number[] {
  if (granularity === "all") return [ALL_TIME.start];
  return bucketStarts(granularity, spans, { descending, limit: limit ?? Infinity });
}

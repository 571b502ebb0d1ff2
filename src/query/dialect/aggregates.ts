/** The aggregate and window functions that a query may call. */
import { bloomFilterSql } from "../bloom/sql.ts";
import { asArray, asDouble, asLong, asString, cast } from "../expression/casts.ts";
import { wrapped } from "../expression/operators.ts";
import { arrayOf, double, elementOf, long, NULL, string } from "../expression/typed.ts";
import type { Signature } from "./signature.ts";
import { kindOf, type Value } from "./value.ts";

export interface Aggregation {
  /** A call of DuckDB's function, with the query's DISTINCT, ORDER BY, FILTER and OVER. */
  call(name: string, ...args: string[]): string;
  distinctCall(name: string, argument: string): string;
  isDistinct: boolean;
  /** The condition of FILTER, for an aggregate that is more than one call. It refuses an OVER. */
  where(): string;
  /** The column `__time`. */
  time(): Value;
}

export interface Aggregate extends Signature {
  build(aggregation: Aggregation, ...args: Value[]): Value;
}

const ofDoubles = (name: string): Aggregate => ({
  parameters: "x",
  build: (of, x) => double(of.call(name, asDouble(x))),
});
const ofLongs = (name: string): Aggregate => ({ parameters: "x", build: (of, x) => long(of.call(name, asLong(x))) });

/** For a function that gives one of the values of its first argument. */
const picking = (name: string, parameters = "value"): Aggregate => ({
  parameters,
  build: (of, value) => ({ ...kindOf(value), sql: of.call(name, value.sql) }),
});

/** The row's value even if it is null, as in Druid. */
const byTime = (name: string): Aggregate => ({
  parameters: "value maxBytes?",
  build: (of, value) => ({ ...kindOf(value), sql: of.call(name, value.sql, of.time().sql) }),
});
const byGivenTime = (name: string): Aggregate => ({
  parameters: "value time maxBytes?",
  build: (of, value, time) => ({ ...kindOf(value), sql: of.call(name, value.sql, asLong(time)) }),
});

function countDistinct(of: Aggregation, { sql, type }: Value): Value {
  if (type !== "MULTI_STRING") return long(of.distinctCall("count", sql));
  return long(`coalesce(list_unique(flatten(${of.distinctCall("list", sql)})), 0)::BIGINT`);
}

const approximateCount: Aggregate = { parameters: "value", build: countDistinct };

const joining: Aggregate = {
  parameters: "text SEPARATOR? maxBytes?",
  build: (of, value, separator?: Value) => string(of.call("string_agg", asString(value), separator?.sql ?? "''")),
};

export const AGGREGATES: Record<string, Aggregate> = {
  COUNT: {
    parameters: "value?",
    build: (of, value?: Value) => {
      if (value && of.isDistinct) return countDistinct(of, value);
      return long(of.call("count", value?.sql ?? "*"));
    },
  },
  SUM: {
    parameters: "x",
    build: (of, x) => (x.type === "LONG" ? wrapped(of.call("sum", x.sql)) : double(of.call("sum", asDouble(x)))),
  },
  MIN: picking("min"),
  MAX: picking("max"),
  AVG: ofDoubles("avg"),
  APPROX_COUNT_DISTINCT: approximateCount,
  APPROX_COUNT_DISTINCT_BUILTIN: approximateCount,
  EARLIEST: byTime("arg_min_null"),
  LATEST: byTime("arg_max_null"),
  EARLIEST_BY: byGivenTime("arg_min_null"),
  LATEST_BY: byGivenTime("arg_max_null"),
  ANY_VALUE: picking("any_value", "value maxBytes?"),
  ARRAY_AGG: {
    parameters: "value maxBytes?",
    build: (of, value) => {
      const type = arrayOf(value.type);
      return { type, sql: of.call("list", cast(value, elementOf(type) ?? "JSON").sql) };
    },
  },
  ARRAY_CONCAT_AGG: {
    parameters: "array maxBytes?",
    build: (of, value) => {
      const { type, sql } = asArray(value);
      const all = `flatten(${of.call("list", sql)})`;
      return { type, sql: of.isDistinct ? `list_sort(list_distinct(${all}))` : all };
    },
  },
  STRING_AGG: joining,
  LISTAGG: joining,
  BIT_AND: ofLongs("bit_and"),
  BIT_OR: ofLongs("bit_or"),
  BIT_XOR: ofLongs("bit_xor"),
  BLOOM_FILTER: {
    parameters: "value SIZE",
    build: (of, value, { constant }) => string(bloomFilterSql(value, Number(constant), of.where())),
  },
  STDDEV: ofDoubles("stddev_samp"),
  STDDEV_POP: ofDoubles("stddev_pop"),
  STDDEV_SAMP: ofDoubles("stddev_samp"),
  VARIANCE: ofDoubles("var_samp"),
  VAR_POP: ofDoubles("var_pop"),
  VAR_SAMP: ofDoubles("var_samp"),
};

const ranking = (name: string, typed = long): Aggregate => ({ parameters: "", build: (of) => typed(of.call(name)) });

const neighbour = (name: string): Aggregate => ({
  parameters: "value offset? default?",
  build: (of, value, offset = long("1"), fallback = NULL) => ({
    ...kindOf(value),
    sql: of.call(name, value.sql, asLong(offset), cast(fallback, value.type).sql),
  }),
});

/** These need an OVER. */
export const WINDOW_FUNCTIONS: Record<string, Aggregate> = {
  ROW_NUMBER: ranking("row_number"),
  RANK: ranking("rank"),
  DENSE_RANK: ranking("dense_rank"),
  PERCENT_RANK: ranking("percent_rank", double),
  CUME_DIST: ranking("cume_dist", double),
  NTILE: ofLongs("ntile"),
  LAG: neighbour("lag"),
  LEAD: neighbour("lead"),
  FIRST_VALUE: picking("first_value"),
  LAST_VALUE: picking("last_value"),
};

/** The name in capitals. The parser calls `COUNT(*)` by a name of its own. */
export const nameOf = ({ function_name }: { function_name: string }) =>
  function_name === "count_star" ? "COUNT" : function_name.toUpperCase();

import type { Aggregator } from "../../spec/query/aggregators.ts";
import type { Dimension } from "../../spec/query/dimensions.ts";
import type { Scope } from "../expression/compile.ts";
import { arrayOf, string, type Typed } from "../expression/typed.ts";
import type { Aggregation } from "../native/aggregation.ts";
import { compileDimension } from "../native/dimensions.ts";
import { bloomBase64Sql, bloomBitsSql } from "./sql.ts";

/** The state is a BLOB, because Parquet has no BIT. */
export function bloom({ field, maxNumEntries }: Aggregator & { type: "bloom" }): Aggregation {
  return {
    partial: ({ scope, where }) => `${bloomBitsSql(entriesOf(field, scope), maxNumEntries, where)}::BLOB`,
    combine: (state) => `bit_or((${state})::BIT)::BLOB`,
    finalize: (state) => string(bloomBase64Sql(state, maxNumEntries)),
    sortKey: (value) => `bit_count(from_base64(${value})::BIT)`,
  };
}

/** A plain column keeps its own type, by which the filter will hash it later. */
function entriesOf(field: Dimension, scope: Scope): Typed {
  if (field.type === "default") return scope(field.dimension);
  const { sql, type, isList } = compileDimension(field, scope);
  return { sql, type: isList ? arrayOf(type) : type };
}

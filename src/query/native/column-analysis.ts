/** What segmentMetadata says of columns. */
import type { AnalysisType } from "../../spec/query/metadata.ts";
import type { Column } from "../../spec/segment.ts";
import type { Typed } from "../expression/typed.ts";
import { segmentsRelation, type SegmentFile } from "../segments.ts";
import { literal } from "../sql.ts";

export interface ColumnAnalysis {
  typeSignature: string;
  type: string;
  hasMultipleValues: boolean;
  hasNulls: boolean;
  size: number;
  cardinality: number | null;
  minValue: string | null;
  maxValue: string | null;
  errorMessage: string | null;
}

export interface FileAnalysis {
  numRows: number;
  /** In the order in which they were asked for. */
  columns: ColumnAnalysis[];
}

const NUMBER_BYTES = 8;

/** A SELECT of a `FileAnalysis` as JSON. */
export function analysisSql(file: SegmentFile, columns: Column[], asked: AnalysisType[]): string {
  const { sql, scope } = segmentsRelation([file]);
  const analyses = columns.map(({ name, type }) => {
    const value = scope(name);
    const facts = type === "STRING" ? stringFacts(value) : otherFacts(value);
    const ifAsked = (analysis: AnalysisType, fact: string, otherwise = "NULL") =>
      asked.includes(analysis) ? fact : otherwise;
    return `to_json({typeSignature: ${literal(type)}, type: ${literal(type)},
      hasMultipleValues: ${facts.hasMultipleValues}, hasNulls: ${facts.hasNulls},
      size: ${ifAsked("size", `coalesce(${facts.size}, 0)::BIGINT`, "0")},
      cardinality: ${ifAsked("cardinality", facts.cardinality, type === "STRING" ? "0" : "NULL")},
      minValue: ${ifAsked("minmax", facts.min)}, maxValue: ${ifAsked("minmax", facts.max)}, errorMessage: NULL})`;
  });
  return `SELECT json_object('numRows', count(*), 'columns', json_array(${analyses.join(", ")}))::VARCHAR FROM (${sql})`;
}

function otherFacts({ sql, type }: Typed) {
  const isNumber = type === "LONG" || type === "FLOAT" || type === "DOUBLE";
  return {
    hasMultipleValues: "false",
    hasNulls: `count(${sql}) < count(*)`,
    size: isNumber ? `count(*) * ${NUMBER_BYTES}` : `sum(strlen(to_json(${sql})))`,
    cardinality: "NULL",
    min: "NULL",
    max: "NULL",
  };
}

/** As in Druid's dictionaries, null is a value, and the least. */
function stringFacts({ sql, type }: Typed) {
  const isList = type === "MULTI_STRING";
  const hasNulls = `bool_or(${sql} IS NULL${isList ? ` OR list_contains(list_transform(${sql}, lambda one: one IS NULL), true)` : ""})`;
  const distinct = isList ? `coalesce(list_unique(flatten(list(DISTINCT ${sql}))), 0)` : `count(DISTINCT ${sql})`;
  const ofRow = (fn: string) => (isList ? `list_aggregate(${sql}, ${fn})` : sql);
  return {
    hasMultipleValues: isList ? `coalesce(bool_or(len(${sql}) > 1), false)` : "false",
    hasNulls,
    size: `sum(strlen(${ofRow("'string_agg', ''")}))`,
    cardinality: `${distinct} + ${hasNulls}::INTEGER`,
    min: `if(${hasNulls}, NULL, min(${ofRow("'min'")}))`,
    max: `max(${ofRow("'max'")})`,
  };
}

export function mergeColumn(a: ColumnAnalysis, b: ColumnAnalysis): ColumnAnalysis {
  if (a.errorMessage) return a;
  const sums = {
    hasMultipleValues: a.hasMultipleValues || b.hasMultipleValues,
    hasNulls: a.hasNulls || b.hasNulls,
    size: a.size + b.size,
  };
  if (a.type !== b.type) {
    const errorMessage = `error:cannot_merge_diff_types: [${a.type}] and [${b.type}]`;
    const unknown = { cardinality: null, minValue: null, maxValue: null };
    return { typeSignature: "STRING", type: "STRING", ...sums, ...unknown, errorMessage };
  }
  const [minValue = null] = [a.minValue, b.minValue].sort(byBytes);
  const [, maxValue = null] = [a.maxValue, b.maxValue].sort(byBytes);
  const cardinality = a.cardinality === null ? null : Math.max(a.cardinality, b.cardinality ?? 0);
  return { ...a, ...sums, cardinality, minValue, maxValue };
}

/** The order in which DuckDB has compared the values of each file. */
function byBytes(a: string | null, b: string | null): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** A statement as DuckDB's `json_serialize_sql` gives it. Only the parts that the dialect reads are declared. */
import type { DuckDBConnection } from "@duckdb/node-api";
import { isSafeNumber, parse } from "lossless-json";
import { isObject } from "../../support/json.ts";
import { toDuckDbSyntax } from "./tokens.ts";
import { refuse } from "./value.ts";

export interface TypeNode {
  id: string;
  type_info: { scale?: number; child_type?: TypeNode } | null;
}

export interface Order {
  type: string;
  null_order: string;
  expression: Node;
}

export interface Literal {
  type: TypeNode;
  is_null: boolean;
  value: string | number | boolean | { upper: number | string; lower: number | string };
}

interface Call {
  function_name: string;
  schema: string;
  children: Node[];
  distinct: boolean;
}

export type FunctionNode = { class: "FUNCTION"; filter: Node | null; order_bys: { orders: Order[] } } & Call;

export interface WindowNode extends Call {
  class: "WINDOW";
  partitions: Node[];
  orders: Order[];
  arg_orders: Order[];
  start: string;
  end: string;
  ignore_nulls: boolean;
  exclude_clause: string;
  start_expr: Node | null;
  end_expr: Node | null;
  offset_expr: Node | null;
  default_expr: Node | null;
  filter_expr: Node | null;
}

export interface StarNode {
  class: "STAR";
  relation_name: string;
  exclude_list: string[];
  columns: boolean;
  replace_list: unknown[];
  rename_list?: unknown[];
  qualified_exclude_list?: unknown[];
}

export interface SubqueryNode {
  class: "SUBQUERY";
  subquery_type: string;
  comparison_type: string;
  subquery: { node: Query };
  child: Node | null;
}

export type Node = { type: string; alias: string } & (
  | { class: "CONSTANT"; value: Literal }
  | { class: "PARAMETER"; identifier: string }
  | { class: "COLUMN_REF"; column_names: string[] }
  | { class: "CAST"; child: Node; cast_type: TypeNode }
  | { class: "COMPARISON"; left: Node; right: Node }
  | { class: "BETWEEN"; input: Node; lower: Node; upper: Node }
  | { class: "CONJUNCTION" | "OPERATOR"; children: Node[] }
  | { class: "CASE"; case_checks: { when_expr: Node; then_expr: Node }[]; else_expr: Node }
  | FunctionNode
  | WindowNode
  | StarNode
  | SubqueryNode
);

export interface JoinNode {
  type: "JOIN";
  left: From;
  right: From;
  condition: Node | null;
  join_type: string;
  ref_type: string;
  using_columns: string[];
}

export interface TableNode {
  type: "BASE_TABLE";
  catalog_name: string;
  schema_name: string;
  table_name: string;
  at_clause?: unknown;
}

export type From = { alias: string; column_name_alias?: string[]; sample: unknown } & (
  | { type: "EMPTY" }
  | { type: "SUBQUERY"; subquery: { node: Query } }
  | { type: "EXPRESSION_LIST"; values: Node[][] }
  | { type: "TABLE_FUNCTION"; function: FunctionNode; with_ordinality: string }
  | TableNode
  | JoinNode
);

export interface Modifier {
  type: string;
  orders?: Order[];
  limit?: Node | null;
  offset?: Node | null;
  distinct_on_targets?: Node[];
}

interface Clauses {
  modifiers: Modifier[];
  cte_map: { map: { key: string; value: { aliases: string[]; query: { node: Query } } }[] };
}

export interface Select extends Clauses {
  type: "SELECT_NODE";
  select_list: Node[];
  from_table: From;
  where_clause: Node | null;
  group_expressions: Node[];
  group_sets: number[][];
  aggregate_handling: string;
  having: Node | null;
  qualify: Node | null;
  sample: unknown;
}

export interface SetOperation extends Clauses {
  type: "SET_OPERATION_NODE";
  setop_type: string;
  setop_all: boolean;
  left: Query;
  right: Query;
}

export type Query = Select | SetOperation;

/** Also checks that the text is one SELECT, which is all that DuckDB serialises. Nothing is bound or run. */
export async function parseQuery(connection: DuckDBConnection, sql: string): Promise<Query> {
  const reader = await connection.runAndReadAll("SELECT json_serialize_sql($1::VARCHAR)::VARCHAR", [
    toDuckDbSyntax(sql),
  ]);
  const tree = parse(String(reader.value(0, 0)), null, (text) => (isSafeNumber(text) ? Number(text) : text)) as {
    error_type?: string;
    error_message?: string;
    statements?: { node: Query }[];
  };
  if (tree.error_type === "parser") refuse(tree.error_message ?? "");
  const [statement, another] = tree.statements ?? [];
  if (!statement || another) refuse("A query must be one SELECT statement.");
  return statement.node;
}

/** Every object in a tree, outermost first, but nothing below those at which `stop` holds. */
export function partsOf(tree: unknown, stop?: (part: Record<string, unknown>) => boolean): Record<string, unknown>[] {
  const parts: Record<string, unknown>[] = [];
  const visit = (part: unknown): void => {
    if (Array.isArray(part)) part.forEach(visit);
    if (!isObject(part)) return;
    parts.push(part);
    if (!stop?.(part)) Object.values(part).forEach(visit);
  };
  visit(tree);
  return parts;
}

export const tablesIn = (query: Query) =>
  partsOf(query).filter(({ type }) => type === "BASE_TABLE") as unknown as TableNode[];

/** For a kind of node that DuckDB parses and Druid's dialect lacks. */
export function unsupported({ type }: { type: string }): never {
  return refuse(`${type.replace(/_(NODE|REF|MODIFIER)$/, "").replaceAll("_", " ")} is not supported.`);
}

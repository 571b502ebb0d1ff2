/**
 * GROUP BY, as a SELECT of its own below the one that computes the result. Keys and aggregates get names there, so
 * DuckDB never has to recognise a key in another expression.
 */
import { long } from "../expression/typed.ts";
import { AGGREGATES, nameOf } from "./aggregates.ts";
import { clause, compileAggregate } from "./aggregation.ts";
import { compileValue } from "./expression.ts";
import { fingerprint, type Scope } from "./scope.ts";
import { partsOf, type FunctionNode, type Node } from "./tree.ts";
import { kindOf, orOneNull, refuse, type Value } from "./value.ts";

export function hasAggregate(tree: unknown): boolean {
  const parts = partsOf(tree, (part) => "node" in part);
  return parts.some((part) => part.class === "FUNCTION" && nameOf(part as unknown as FunctionNode) in AGGREGATES);
}

export interface Grouping {
  keys: Value[];
  /** A key or an aggregate, as a column of the groups. */
  find(node: Node): Value | undefined;
  /** The groups, with the aggregates that have been asked for. */
  sql(): string;
}

export function groupRows(rows: string, keyNodes: Node[], sets: number[][], scope: Scope): Grouping {
  const known = new Map<string, Value>();
  const selected: string[] = [];
  let source = rows;

  const keys = keyNodes.map((node) => {
    const print = fingerprint(node, scope.fields);
    const earlier = known.get(print);
    if (earlier) return earlier;
    const value = compileValue(node, scope);
    const isMultiValue = value.type === "MULTI_STRING";
    const key: Value = { ...(isMultiValue ? { type: "STRING" } : kindOf(value)), sql: scope.context.newName() };
    // A row counts under each of its values. Two unnests in one SELECT would pair values instead of combining them.
    source = `SELECT *, ${isMultiValue ? `unnest(${orOneNull(value.sql)})` : value.sql} AS ${key.sql} FROM (${source})`;
    known.set(print, key);
    selected.push(key.sql);
    return key;
  });

  const keyNamed = (node: Node) =>
    keys.find((key) => key === known.get(fingerprint(node, scope.fields)))?.sql ??
    refuse("GROUPING takes only expressions of GROUP BY.");

  const aggregateOf = (node: Node) => {
    if (node.class === "FUNCTION") return compileAggregate(node, scope);
    const isGrouping = node.class === "OPERATOR" && node.type === "GROUPING_FUNCTION";
    return isGrouping ? long(`grouping(${node.children.map(keyNamed).join(", ")})`) : undefined;
  };

  return {
    keys,
    find(node) {
      // A constant stays one, since some functions need it so.
      if (node.class === "CONSTANT") return undefined;
      const print = fingerprint(node, scope.fields);
      const aggregate = known.has(print) ? undefined : aggregateOf(node);
      if (aggregate) {
        const sql = scope.context.newName();
        selected.push(`${aggregate.sql} AS ${sql}`);
        known.set(print, { ...kindOf(aggregate), sql });
      }
      return known.get(print);
    },
    sql() {
      const lists = sets.map((set) => `(${set.flatMap((at) => keys[at]?.sql ?? []).join(", ")})`);
      const groups = keys.length > 0 ? [`GROUPING SETS (${lists.join(", ")})`] : [];
      return `SELECT ${selected.join(", ") || "count(*)"} FROM (${source})${clause("GROUP BY", groups)}`;
    },
  };
}

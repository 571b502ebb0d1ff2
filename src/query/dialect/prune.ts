/** Finds in a WHERE what is sure about `__time`, so that segments outside of it are neither fetched nor read. */
import { nameOf } from "./aggregates.ts";
import { compileValue } from "./expression.ts";
import { compare, COMPARISONS } from "./operators.ts";
import { findField, type Field, type Scope } from "./scope.ts";
import { boundsOf } from "./time-functions.ts";
import { partsOf, type Node } from "./tree.ts";
import { condition, timestamp } from "./value.ts";

const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=" };

const isConstant = (node: Node) => !partsOf(node).some((part) => part.class === "COLUMN_REF" || "subquery" in part);

/**
 * A condition on `min_ms` and `max_ms` that is true if a row between them might pass. It never holds for a null time,
 * so it is also right for a table on the outer side of a join.
 */
export function mayMatchSql(where: Node, time: Field, scope: Scope): string {
  const { timeZone } = scope.context;
  const isTime = (node?: Node) => node?.class === "COLUMN_REF" && findField(scope.fields, node.column_names) === time;

  const bounded = (symbol: string, bound: Node): string => {
    if (!(symbol in MIRRORED) || !isConstant(bound)) return "true";
    if (symbol === "=") return `(${bounded("<=", bound)} AND ${bounded(">=", bound)})`;
    const end = timestamp({ type: "LONG", sql: symbol.startsWith("<") ? "min_ms" : "max_ms" });
    return condition(compare(symbol, end, compileValue(bound, scope), timeZone));
  };

  const compared = (symbol: string, left: Node, right: Node) => {
    if (isTime(left)) return bounded(symbol, right);
    return isTime(right) ? bounded(MIRRORED[symbol] ?? "", left) : "true";
  };

  const inInterval = ([value, interval]: Node[]) => {
    if (!isTime(value) || !interval) return "true";
    const [start, end] = boundsOf(compileValue(interval, scope), timeZone);
    return `(max_ms >= ${start} AND min_ms < ${end})`;
  };

  const visit = (node: Node): string => {
    if (node.class === "CONJUNCTION")
      return `(${node.children.map(visit).join(node.type === "CONJUNCTION_AND" ? " AND " : " OR ")})`;
    if (node.class === "COMPARISON") return compared(COMPARISONS[node.type] ?? "", node.left, node.right);
    if (node.class === "BETWEEN")
      return `(${compared(">=", node.input, node.lower)} AND ${compared("<=", node.input, node.upper)})`;
    return node.class === "FUNCTION" && nameOf(node) === "TIME_IN_INTERVAL" ? inInterval(node.children) : "true";
  };
  return visit(where);
}

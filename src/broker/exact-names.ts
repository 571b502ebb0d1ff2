/** Druid tells `id` from `ID`, and DuckDB does not. So all but one of such columns go by a stand-in within a query. */
import { isObject } from "../support/json.ts";

/** For each name that clashes with an earlier one, a name that clashes with none. */
export function standInsFor(tables: string[][]): Map<string, string> {
  const standIns = new Map<string, string>();
  const all = new Set(tables.flat().map((name) => name.toLowerCase()));
  const isLaterSpelling = (name: string, at: number, names: string[]) =>
    names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) < at;
  for (const name of new Set(tables.flatMap((names) => names.filter(isLaterSpelling)))) {
    let standIn = `${name}#${standIns.size}`;
    while (all.has(standIn.toLowerCase())) standIn += "#";
    standIns.set(name, standIn);
  }
  return standIns;
}

/** Puts the stand-ins into a statement as `json_serialize_sql` gives it. */
export function useStandIns(node: unknown, standIns: Map<string, string>): void {
  if (Array.isArray(node)) for (const child of node) useStandIns(child, standIns);
  if (!isObject(node)) return;
  const renamed = (name: unknown) => standIns.get(name as string) ?? name;
  if (Array.isArray(node.column_names)) node.column_names = node.column_names.map(renamed);
  if (Array.isArray(node.using_columns)) node.using_columns = node.using_columns.map(renamed);
  if ("alias" in node) node.alias = renamed(node.alias);
  useStandIns(Object.values(node), standIns);
}

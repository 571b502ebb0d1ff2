import type { SearchQuery } from "../../spec/extraction.ts";
import { literal } from "../sql.ts";

/** The pattern is rewritten, because Druid lets the escape stand before any character or at the very end. */
export function likeSql(text: string, pattern: string, escape?: string | null): string {
  let [rewritten, escaped] = ["", false];
  for (const char of pattern) {
    const escapes: boolean = !escaped && char === escape;
    if (!escapes) rewritten += char === "\\" || (escaped && "%_".includes(char)) ? `\\${char}` : char;
    escaped = escapes;
  }
  return `${text} LIKE ${literal(rewritten)}${rewritten.includes("\\") ? " ESCAPE '\\'" : ""}`;
}

export function searchSql(text: string, query: SearchQuery): string {
  if (query.type === "all") return "true";
  if (query.type === "regex") return `regexp_matches(${text}, ${literal(query.pattern)})`;
  const fold = (sql: string) => ("caseSensitive" in query && query.caseSensitive ? sql : `lower(${sql})`);
  const fragments = query.type === "fragment" ? ["", ...query.values] : [query.value];
  return `(${fragments.map((fragment) => `contains(${fold(text)}, ${fold(literal(fragment))})`).join(" AND ")})`;
}

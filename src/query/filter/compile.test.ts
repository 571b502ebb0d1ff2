import { describe, expect, it } from "vitest";
import { extraction } from "../../spec/extraction.ts";
import { fieldsOf, filter } from "../../spec/filter.ts";
import { describeProblems, parseWith } from "../../spec/parse.ts";
import { openDuckDb } from "../duckdb.ts";
import { NULL, string } from "../expression/typed.ts";
import { sortKeySql } from "../ordering.ts";
import { literal } from "../sql.ts";
import { compileFilter } from "./compile.ts";
import { extract } from "./extraction.ts";

const connection = await (await openDuckDb({ memoryBytes: 2 ** 27, threads: 1 })).connect();
await connection.run(`CREATE TABLE rows AS FROM (VALUES
  ('a10', 2, 0.1::FLOAT, ['x', 'y'], [1, 2]::BIGINT[], true),
  ('A9', 10, 2.5, ['y'], [1], false),
  ('7', 9007199254740993, -1, ['7', NULL], [], true),
  ('5%\\', 9007199254740992, 0, NULL, [3, NULL], true),
  (NULL, NULL, NULL, NULL, NULL, NULL)) AS given(s, n, f, tags, list, yes)`);

const TYPES = { s: "STRING", n: "LONG", f: "FLOAT", tags: "MULTI_STRING", list: "ARRAY<LONG>" };
const SCOPES = {
  typed: (name) => (name in TYPES ? { sql: name, type: TYPES[name] } : NULL),
  dynamic: (name) => (name === "absent" ? NULL : { sql: `to_json(${name})`, type: "JSON" }),
};

const values = async (sql) => (await connection.runAndReadAll(sql)).getRows().flat();

/** For each row: 1 if it matches, 0 if its negation does, ? if neither. */
async function verdicts(given, scope) {
  const found = await values(`SELECT ${compileFilter(filter.parse(given), scope)} FROM rows`);
  return found.map((verdict) => (verdict === null ? "?" : Number(verdict))).join("");
}

const selector = (dimension, value) => ({ type: "selector", dimension, value });
const bound = (dimension, ordering, lower, upper) => ({ type: "bound", dimension, ordering, lower, upper });
const equals = (column, matchValueType, matchValue) => ({ type: "equals", column, matchValueType, matchValue });
const search = (query) => ({ type: "search", dimension: "s", query });

describe.each(Object.entries(SCOPES))("over %s columns", (_, scope) => {
  it.each([
    ["1000?", selector("s", "a10")],
    ["0000?", selector("s", "') OR true --")],
    ["00001", selector("s")],
    ["0010?", selector("n", "9007199254740993")],
    ["0000?", selector("n", "two")],
    ["11???", selector("tags", "y")],
    ["00111", selector("tags", null)],
    ["?????", selector("absent", "a")],
    ["0111?", { type: "not", field: selector("n", 2) }],
    ["10000", { type: "istrue", field: selector("n", 2) }],
    ["1100?", { type: "or", fields: [selector("n", 2), selector("s", "A9"), { type: "false" }] }],
    ["10???", { type: "and", fields: [selector("tags", "x"), selector("tags", "y"), { type: "true" }] }],
    ["10011", { type: "in", dimension: "n", values: [2, 2.5, "9007199254740992", null] }],
    ["0000?", { type: "in", dimension: "s", values: [] }],
    ["0100?", { type: "inType", column: "n", matchValueType: "LONG", values: [10, 11] }],
    ["1000?", bound("n", undefined, "2", "5")],
    ["0100?", bound("n", "NUMERIC", "2.5", "10")],
    ["0010?", { ...bound("n", "numeric", "9007199254740992"), lowerStrict: true }],
    ["11011", bound("s", "numeric", null, "3")],
    ["1100?", bound("s", "alphanumeric", "a9", "a10")],
    ["0101?", bound("s", { type: "strlen" }, "00", "999")],
    ["0001?", { type: "like", dimension: "s", pattern: "_!%\\", escape: "!" }],
    ["1100?", { type: "regex", dimension: "s", pattern: "(?i)^a\\d" }],
    ["1100?", search({ type: "insensitive_contains", value: "A" })],
    ["1000?", search({ type: "fragment", values: ["0", "a"], caseSensitive: true })],
    ["1000?", { type: "interval", dimension: "n", intervals: ["-9999/1970-01-01T00:00:00.010Z"] }],
    ["00001", { type: "null", column: "list" }],
    ["0010?", equals("n", "LONG", "9007199254740993")],
    ["0100?", equals("f", "DOUBLE", 2.5)],
    ["1000?", equals("list", "ARRAY<LONG>", [1, 2])],
    ["0001?", { type: "range", column: "f", matchValueType: "DOUBLE", lower: -1, lowerOpen: true, upper: 0 }],
    ["0011?", { type: "range", column: "s", matchValueType: "STRING", upper: "A" }],
    ["1100?", { type: "arrayContainsElement", column: "list", elementMatchValueType: "LONG", elementMatchValue: 1 }],
    ["00101", { type: "columnComparison", dimensions: ["s", { dimension: "tags" }] }],
    ["1000?", { type: "expression", expression: "n < 5 && f > 0" }],
    ["10???", { ...selector("tags", "X"), extractionFn: { type: "upper" } }],
  ])("gives %s for %j", async (expected, given) => {
    expect(await verdicts(given, scope)).toBe(expected);
  });
});

it("compares as the column's type does", async () => {
  expect(await verdicts(selector("f", "0.1"), SCOPES.typed)).toBe("1000?");
  expect(await verdicts(bound("n", "numeric", null, "5"), SCOPES.typed)).toBe("1000?");
  expect(await verdicts(selector("yes", "true"), SCOPES.dynamic)).toBe("1011?");
});

it.each([
  ["numeric", ["a", "b", "-1", "2", "1e1"]],
  ["alphanumeric", ["", "9", "10", "a2", "A10", "a10b", "b"]],
  ["version", ["1.0-alpha", "1.0-rc2", "1.0-rc10", "1.0", "1.0.1", "1.9", "1.10"]],
])("sorts in %s order", async (ordering, sorted) => {
  const list = sorted.toReversed().map(literal).join();
  expect(await values(`FROM unnest([${list}]) AS given(v) ORDER BY ${sortKeySql("v", ordering)}`)).toEqual(sorted);
});

const map = { type: "map", map: { a: "b" } };

it.each([
  [{ type: "regex", expr: "(\\d+)" }, ["a12", "a", null], ["12", "a", null]],
  [{ type: "regex", expr: "(b)", replaceMissingValue: true, replaceMissingValueWith: "-" }, ["a", null], ["-", "-"]],
  [{ type: "partial", expr: "b" }, ["abc", "a"], ["abc", null]],
  [{ type: "searchQuery", query: { type: "contains", value: "B" } }, ["abc", "a"], ["abc", null]],
  [{ type: "substring", index: 1, length: 2 }, ["abcd", "a"], ["bc", null]],
  [{ type: "strlen" }, ["a🙂", null], ["3", null]],
  [{ type: "lookup", lookup: map, retainMissingValue: true }, ["a", "c"], ["b", "c"]],
  [{ type: "lookup", lookup: map, replaceMissingValueWith: "-" }, ["a", "c", null], ["b", "-", "-"]],
  [{ type: "stringFormat", format: "[%s%%]" }, ["5", null], ["[5%]", "[null%]"]],
  [{ type: "bucket", size: 2.5, offset: -5 }, ["1", "3", "x"], ["0", "2.5", null]],
  [{ type: "time", timeFormat: "d/M/yyyy", resultFormat: "MMM" }, ["1/2/2020", "x"], ["Feb", "x"]],
  [{ type: "timeFormat", format: "EEEE", timeZone: "America/Lima" }, ["0", "2024-01-02"], ["Wednesday", "Monday"]],
  [{ type: "timeFormat", granularity: "day" }, ["90000000", null], ["1970-01-02T00:00:00.000Z", null]],
  [{ type: "cascade", extractionFns: [{ type: "lower" }, { type: "lookup", lookup: map }] }, ["A"], ["b"]],
])("extracts by %j", async (fn, inputs, expected) => {
  const list = inputs.map((text) => (text === null ? "NULL" : literal(text))).join();
  const { sql } = extract(extraction.parse(fn), string("v"));
  expect(await values(`SELECT ${sql} FROM unnest([${list}]) AS given(v)`)).toEqual(expected);
});

it.each([
  [{ type: "not", field: { type: "javascript" } }, 'field.type: "javascript" is not supported'],
  [{ type: "spatial" }, '"spatial" is not supported'],
  [{ ...selector("s"), extractionFn: { type: "registeredLookup" } }, '"registeredLookup" is not supported'],
  [{ type: "regex", dimension: "s", pattern: "a(?!b)" }, "pattern: must be a regular expression without lookaround"],
  [{ type: "and", fields: [bound("s")] }, "fields[0]: needs lower or upper"],
])("refuses %j", (given, message) => {
  expect(describeProblems(parseWith(filter, given).problems)).toContain(message);
});

it("lists the columns that a filter reads", () => {
  const fields = [
    { type: "not", field: selector("a") },
    equals("b", "LONG", 1),
    { type: "expression", expression: "a + c" },
    { type: "columnComparison", dimensions: ["d", { dimension: "e" }] },
  ];
  expect(fieldsOf(filter.parse({ type: "or", fields }))).toEqual(["a", "b", "c", "d", "e"]);
});

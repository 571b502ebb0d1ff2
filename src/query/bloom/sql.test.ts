import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { shapeFor } from "../../spec/bloom.ts";
import { filter } from "../../spec/filter.ts";
import { openDuckDb } from "../duckdb.ts";
import { SQL_TYPES } from "../expression/typed.ts";
import { compileFilter } from "../filter/compile.ts";
import { literal } from "../sql.ts";
import { hashSql } from "./hash.ts";
import { bloomFilterSql } from "./sql.ts";

const instance = await openDuckDb({ memoryBytes: 256e6, threads: 1 });
const db = await instance.connect();
afterAll(() => instance.closeSync());

const select = async (sql) => (await db.runAndReadAll(`SELECT ${sql}`)).getRows()[0][0];
const rowsOf = (type, values) =>
  `(SELECT unnest([${values.map((value) => (value === null ? "NULL" : literal(String(value))))}]::VARCHAR[])::${SQL_TYPES[type]} AS x)`;
const build = (type, rows, entries) => select(`${bloomFilterSql({ sql: "x", type }, entries)} FROM ${rows}`);
const aFilter = (bloomKFilter) => ({ type: "bloom", dimension: "x", bloomKFilter });
const countMatches = async (type, rows, base64) =>
  Number(
    await select(
      `count(*) FROM ${rows} WHERE ${compileFilter(filter.parse(aFilter(base64)), () => ({ sql: "x", type }))}`,
    ),
  );

const COMPUTER_AND_PHONE =
  "BAAAAAgAAACAAEAAAAAAAAAAAEIAAAAAAAAAAAAAAAAAAAAAAAIIAAAAAAAAAAAAAAAAAAIAAAAAAQAAAAAAAAAAAAAA";

it.each([
  [10, 8],
  [82, 16],
  [1500, 152],
  [100_000, 9744],
])("gives %i entries %i words, as Hive does", (entries, words) => {
  expect(shapeFor(entries)).toEqual({ hashes: 4, blocks: words / 8 });
});

it.each([
  ["LONG", "1", 0x5eed69e306243ee7n],
  ["DOUBLE", "1.5", 0xb5287d1c9cb637fan],
  ["FLOAT", "1.5", 0xe400f42bde4c3e2bn],
  ["STRING", "value 1", 0x33a85c4fab43515an],
  ["JSON", "1", 0x5eed69e306243ee7n],
  ["JSON", "1.5", 0xb5287d1c9cb637fan],
  ["JSON", '"value 1"', 0x33a85c4fab43515an],
  ["JSON", "null", 0x27bb2ee687b0b0fdn],
])("hashes the %s %s as Commons Codec's hash64 does", async (type, value, hash) => {
  expect(await select(`${hashSql({ sql: "x", type })} FROM ${rowsOf(type, [value])}`)).toBe(hash);
});

it.each([
  [[""], "BAAAAAgAAAAAABAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEABAAAAAA"],
  [["Game console"], "BAAAAAgAAAAAAAAAAAAAAAAAAAAAAAAAQAgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAgBAAAAAAAAAAAAAAAA"],
  [["Smart TV"], "BAAAAAgAAAAAAAAAAAAAgAAAAgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAgAA"],
  [["Personal computer", "Smartphone"], COMPUTER_AND_PHONE],
])("makes of %j the filter that Druid publishes", async (values, base64) => {
  expect(await build("STRING", rowsOf("STRING", values), 10)).toBe(base64);
});

it("adds every value of a multi-value row, and matches a row by any", async () => {
  expect(await build("MULTI_STRING", "(SELECT ['Smartphone', 'Personal computer'] AS x)", 10)).toBe(COMPUTER_AND_PHONE);
  const rows = "(VALUES (['Smart TV', 'Smartphone']), (['Smart TV']), ([]), (NULL)) AS t(x)";
  expect(await countMatches("MULTI_STRING", rows, COMPUTER_AND_PHONE)).toBe(1);
});

it("tests an input field, which may be a list in one row and a value in the next", async () => {
  const rows = rowsOf("JSON", ['"Smartphone"', '["Smart TV", "Personal computer"]', '"Smart TV"', "1", "null", null]);
  expect(await countMatches("JSON", rows, COMPUTER_AND_PHONE)).toBe(2);
});

it.each([
  ["STRING", fc.string({ unit: "grapheme", maxLength: 40 })],
  ["LONG", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ["DOUBLE", fc.double()],
  ["FLOAT", fc.float()],
])("never misses a %s that was added", async (type, value) => {
  const holdsAll = async (values, entries) => {
    const rows = rowsOf(type, values);
    expect(await countMatches(type, rows, await build(type, rows, entries))).toBe(values.length);
  };
  const values = fc.array(fc.option(value), { maxLength: 60, size: "max" });
  await fc.assert(fc.asyncProperty(values, fc.integer({ min: 1, max: 3000 }), holdsAll), { numRuns: 8 });
});

it("takes about one in twenty other values for members when it is full", async () => {
  const full = await build("LONG", "range(10000) AS t(x)", 10_000);
  expect((await countMatches("LONG", "range(10000, 20000) AS t(x)", full)) / 10_000).toBeCloseTo(0.055, 1);
});

it.each([
  ["'); --", "is not base64"],
  ["BAAAAAg=", "is too short"],
  [`${COMPUTER_AND_PHONE}AAAA`, "does not fit its length"],
])("refuses %s as a filter", (text, message) => {
  expect(filter.safeParse(aFilter(text)).error.message).toContain(message);
});

it("refuses a size past the limit", () => {
  expect(() => bloomFilterSql({ sql: "x", type: "LONG" }, 5_000_001)).toThrow("1 to 5000000 entries");
});

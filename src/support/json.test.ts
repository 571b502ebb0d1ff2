import fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "./json.ts";

it("keeps every integer exactly, as a number where a double can", () => {
  expect(parseJson("[9007199254740991, 9007199254740992, -9007199254740993, 1e21, 0.1]")).toEqual([
    9007199254740991,
    "9007199254740992",
    "-9007199254740993",
    1e21,
    0.1,
  ]);
  fc.assert(fc.property(fc.bigInt(), (integer) => BigInt(parseJson(String(integer))) === integer));
});

it("treats __proto__ as a field like any other", () => {
  const parsed = parseJson('{"__proto__": {"type": "noop"}}');
  expect(parsed.type).toBeUndefined();
  expect(Object.keys(parsed)).toEqual(["__proto__"]);
});

it("skips a byte order mark", () => expect(parseJson("\uFEFF{}")).toEqual({}));

it.each([
  ["a missing comma", '{\n  "a": 1\n  "b": 2\n}', "line 3, column 3: Comma"],
  ["a repeated key", '{"a": 1,\n"a": 2}', "line 2, column 2: Duplicate key 'a'"],
  ["nothing", "", "line 1, column 1"],
  ["endless nesting", "[".repeat(100_000), "nested too deeply"],
])("explains %s", (_, text, message) => expect(() => parseJson(text)).toThrow(message));

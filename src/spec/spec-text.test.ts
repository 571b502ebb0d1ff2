import fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "../support/json.ts";
import { decodeSpec, parseLooseJson, parseYaml } from "./spec-text.ts";

const text = '{"a": "é€"}';

it.each([
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`), 0],
  ["UTF-16LE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le"), 0],
  ["UTF-16BE without one", Buffer.from(text, "utf16le").swap16(), 0],
  ["Windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1"), 1],
])("decodes %s", (_, bytes, warnings) => {
  expect(decodeSpec(bytes)).toMatchObject({ text, warnings: { length: warnings } });
});

it("takes comments, trailing commas, CRLF and no-break spaces, but leaves strings alone", () => {
  const loose = '// “note”\r\n{\u00a0"a": [true\u00a0, /* x */ ],\r\n "b": "http://x/*,] “y”\u00a0", // z\r\n}';
  expect(parseLooseJson(loose)).toEqual({ a: [true], b: "http://x/*,] “y”\u00a0" });
});

it("reads plain JSON as the strict reader does", () => {
  fc.assert(fc.property(fc.json(), (json) => void expect(parseLooseJson(json)).toEqual(parseJson(json))));
});

it.each([
  ["line 2: a typographic quote", parseLooseJson, "{\n“type”: “noop”}"],
  ["line 1: a typographic quote", parseLooseJson, '{"type": "noop”\n}'],
  ["line 3, column 6", parseLooseJson, '/* a\nb */ {\n"a": ?}'],
  ["line 1, column 13: a typographic quote", parseYaml, "dataSource: “orders”"],
])("names the cause at %s", (message, parse, bad) => expect(() => parse(bad)).toThrow(message));

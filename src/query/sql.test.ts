import fc from "fast-check";
import { expect, it } from "vitest";
import { openDuckDb } from "./duckdb.ts";
import { identifier, literal } from "./sql.ts";

const connection = await (await openDuckDb({ memoryBytes: 2 ** 27, threads: 1 })).connect();
const text = (...more) => fc.string({ minLength: 1, unit: fc.constantFrom(..."'\"\\;-$?/* \na温\u00a0", ...more) });

it("keeps any name and any value as text", () =>
  fc.assert(
    fc.asyncProperty(text(), text("\0"), async (name, value) => {
      const result = await connection.runAndReadAll(`SELECT ${literal(value)} AS ${identifier(name)}`);
      expect(result.getRowObjects()).toEqual([{ [name]: value }]);
    }),
  ));

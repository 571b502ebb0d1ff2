import { expect, it, vi } from "vitest";
import { sumRows } from "../spec/rows.ts";
import { checkSomeRowsGood, ParseErrors } from "./parse-errors.ts";

const counts = (some) => ({ ...sumRows([]), ...some });
const aPart = (...lines) => ({ parseErrors: lines.map((line) => ({ where: `line ${line}`, message: "bad" })) });

it.each([
  [{}, [2, 3, 4, 5, 6]],
  [{ maxSavedParseExceptions: 1 }, [5]],
  [{ maxSavedParseExceptions: 0 }, undefined],
])("with %j saves the lines %j", (tuning, lines) => {
  const errors = new ParseErrors(tuning, { warn: vi.fn() });
  for (const part of [aPart(1, 2, 3, 4), aPart(5, 6), aPart()]) errors.check(part, counts({}));
  expect(errors.saved?.map(({ where }) => where)).toEqual(lines?.map((line) => `line ${line}`));
});

it.each([
  [undefined, 1],
  [false, 0],
])("with logParseExceptions %s logs %i", (logParseExceptions, times) => {
  const warn = vi.fn();
  new ParseErrors({ logParseExceptions }, { warn }).check(aPart(1), counts({ unparseable: 1 }));
  expect(warn).toHaveBeenCalledTimes(times);
});

it("lets reportParseExceptions overrule the limit, and keeps the record that ended the task", () => {
  const errors = new ParseErrors({ reportParseExceptions: true, maxParseExceptions: 9 }, { warn: vi.fn() });
  expect(() => errors.check(aPart(7), counts({ processedWithError: 1 }))).toThrow(/reportParseExceptions.*line 7: bad/);
  expect(errors.saved).toHaveLength(1);
});

it("fails a batch for having no rows only if every record is bad", () => {
  expect(() => checkSomeRowsGood(counts({ unparseable: 2 }))).toThrow("all 2 records are bad");
  expect(() => checkSomeRowsGood(counts({ unparseable: 2, thrownAway: 1 }))).not.toThrow();
  expect(() => checkSomeRowsGood(counts({}))).not.toThrow();
});

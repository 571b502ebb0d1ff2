import { describe, expect, it } from "vitest";
import { ingest } from "./testing/harness.ts";

const ERROR = Symbol("a column error");

/** Each case is the field's JSON text and the value that is stored. */
async function check(schema, cases) {
  const { rows, counters } = await ingest(
    schema,
    cases.map(([json], t) => `{"t":${t},"v":${json}}`),
  );
  expect(rows.map(({ v }, index) => [cases[index][0], v])).toEqual(
    cases.map(([json, value]) => [json, value === ERROR ? null : value]),
  );
  expect(counters.processedWithError).toBe(cases.filter(([, value]) => value === ERROR).length);
}

const dimension = (type) => ({ dimensionsSpec: { dimensions: [{ type, name: "v" }] } });

describe("coercion", () => {
  it("to a string", () =>
    check(dimension("string"), [
      ['"a\\"\\n\\u00e9"', 'a"\né'],
      ['""', ""],
      ['"null"', "null"],
      ['"[1,2]"', "[1,2]"],
      ["null", null],
      ["3.0", "3.0"],
      ["9007199254740993", "9007199254740993"],
      ["false", "false"],
      ["[ ]", null],
      ["[null]", null],
      ['["a"]', "a"],
      ['["a\\",\\"b"]', 'a","b'],
      ["[-1.5]", "-1.5"],
      ["[[1]]", ERROR],
      ['{"a":1}', ERROR],
    ]));

  it("to a long", () =>
    check(dimension("long"), [
      ["9223372036854775807", 2n ** 63n - 1n],
      ['"-9007199254740993"', -9007199254740993n],
      ["9223372036854775808", ERROR],
      ["3.7", 3n],
      ["-3.7", -3n],
      ["7e-1", 0n],
      ['"3.7"', ERROR],
      ['"2e2"', 200n],
      ['"+04"', 4n],
      ["true", 1n],
      ['""', ERROR],
      ['"0x10"', ERROR],
      ['"1_000"', ERROR],
      ["1e300", ERROR],
      ["NaN", ERROR],
      ["[1]", ERROR],
      ["null", null],
    ]));

  it("to a double", () =>
    check(dimension("double"), [
      ["4", 4],
      ["2.5E-9", 2.5e-9],
      ['".25"', 0.25],
      ['"-1e2"', -100],
      ["true", 1],
      ['"x"', ERROR],
      ['"1_0"', ERROR],
      ["{}", ERROR],
    ]));

  it("to a float", () =>
    check(dimension("float"), [
      ["0.3", Math.fround(0.3)],
      ["1e300", ERROR],
    ]));

  it("in a long metric, which truncates text too", () =>
    check({ metricsSpec: [{ type: "longSum", name: "v", fieldName: "v" }] }, [
      ['"3.7"', 3n],
      ["-0.7", 0n],
      ['"x"', ERROR],
      ["null", null],
    ]));

  it("names the field and the value that it could not store", async () => {
    const { errors } = await ingest(dimension("long"), [
      { t: 0, v: "many" },
      { t: 0, v: [1, 2] },
    ]);
    expect(errors.map(({ message }) => message)).toEqual([
      'field "v" cannot be stored as a long: "many"',
      'field "v" cannot be stored as a long (a dimension of type auto or json takes it): [1,2]',
    ]);
  });
});

describe("multi-value strings", () => {
  it.each([
    [undefined, [null, null, "10", "9", "b", "b"]],
    ["SORTED_SET", [null, "10", "9", "b"]],
    ["array", ["b", null, "9", "10", "b", null]],
  ])("are handled as %s", (multiValueHandling, stored) =>
    check({ dimensionsSpec: { dimensions: [{ name: "v", multiValueHandling }] } }, [
      ['["b",null,9,10,"b",null]', stored],
      ['"a"', ["a"]],
      ["[]", null],
      ["[null]", null],
      ["null", null],
      ['["a",{}]', ERROR],
    ]),
  );

  it("roll up across batches, and are lists only in the segments that need it", async () => {
    const { rows, segments } = await ingest(
      { metricsSpec: [{ type: "count", name: "n" }], granularitySpec: { rollup: true } },
      [{ t: 0, v: "a" }],
      [
        { t: 0, v: ["a"] },
        { t: 1e12, v: ["b", "a"] },
      ],
    );
    expect(rows.map(({ v, n }) => [v, n])).toEqual([
      ["a", 2n],
      [["a", "b"], 1n],
    ]);
    expect(segments.map(({ columns }) => columns[0].multiValue)).toEqual([undefined, true]);
  });
});

describe("names", () => {
  const names = [
    "it's",
    'a"b',
    "'); DROP TABLE batch; --",
    "a.b",
    "$1",
    "/",
    "*",
    "温度",
    "ordinal",
    "time_ms",
    "column0",
    "rowid",
    "part",
    "filename",
  ];
  const record = Object.fromEntries(names.map((name) => [name, `${name}!`]));

  it.each([
    ["listed", names],
    ["discovered", []],
  ])("stay text when %s", async (_, dimensions) => {
    const schema = { dimensionsSpec: { dimensions }, granularitySpec: { rollup: true } };
    expect((await ingest(schema, [{ t: 0, ...record }])).rows).toEqual([{ __time: 0, ...record }]);
  });
});

/** Druid specs over numbered rows, `{time, n}`. */

export function numberedLines(from: number, to: number) {
  return Array.from({ length: to - from }, (_, index) => `{"time":"2024-01-01T00:00:00Z","n":${from + index}}\n`).join(
    "",
  );
}

export function numbersSchema(dataSource: string) {
  return {
    dataSource,
    timestampSpec: { column: "time" },
    dimensionsSpec: { dimensions: [{ type: "long", name: "n" }] },
    granularitySpec: { rollup: false },
  };
}

export function indexTask(dataSource: string, data: string, { ioConfig = {}, dataSchema = {}, ...rest } = {}) {
  return {
    type: "index",
    spec: {
      dataSchema: { ...numbersSchema(dataSource), ...dataSchema },
      ioConfig: { type: "index", inputSource: { type: "inline", data }, inputFormat: { type: "json" }, ...ioConfig },
      ...rest,
    },
  };
}

export function fileSupervisor(dataSource: string, directory: string, { ioConfig = {}, tuningConfig = {} } = {}) {
  return {
    type: "file",
    spec: {
      dataSchema: numbersSchema(dataSource),
      ioConfig: { directory, ...ioConfig },
      tuningConfig: { intermediateHandoffPeriod: "PT0.2S", ...tuningConfig },
    },
  };
}

export function census(dataSource: string) {
  return `SELECT COUNT(*) AS "rows", COUNT(DISTINCT n) AS "distinct", MIN(n) AS "first", MAX(n) AS "last" FROM "${dataSource}"`;
}

/** What `census` gives when each of the numbers `[from, to)` is stored once. */
export function eachOnce(from: number, to: number) {
  return [{ rows: to - from, distinct: to - from, first: from, last: to - 1 }];
}

import fc from "fast-check";
import { expect, it } from "vitest";
import { taskStatus } from "../../overlord/tasks/status.ts";
import { parseSpec } from "../parse.ts";
import { droppedFrom } from "../resources.ts";
import { dataSchema, indexSpec, kafkaIo, kafkaSpec, withColumns } from "../testing/specs.ts";
import { fromDruid } from "./resource.ts";

function read(json) {
  const draft = fromDruid(json, "shop", () => "task");
  const parsed = parseSpec(draft.kind, draft.spec);
  return { ...draft.spec, dropped: droppedFrom(draft), problems: parsed.ok ? [] : parsed.problems };
}

const clean = { dropped: [], problems: [] };
const columns = { timestampSpec: { column: "t" }, dimensionsSpec: { dimensions: ["a"] } };
const withParser = (parseSpec, parser = {}) =>
  kafkaSpec({}, { dataSchema: { ...dataSchema, parser: { ...parser, parseSpec: { ...columns, ...parseSpec } } } });
const avroBytesDecoder = { type: "schema_registry", url: "http://localhost:8081" };

it.each([
  [
    { format: "JSON", flattenSpec: { fields: ["a"] } },
    { encoding: "UTF-8" },
    { type: "json", flattenSpec: { fields: ["a"] } },
  ],
  [{ format: "csv", hasHeaderRow: true }, {}, { type: "csv", findColumnsFromHeader: true }],
  [{ format: "csv", hasHeaderRow: "true", columns: ["a"] }, {}, { type: "csv", columns: ["a"], skipHeaderRows: 1 }],
  [{ columns: ["a"], delimiter: "|" }, {}, { type: "tsv", columns: ["a"], delimiter: "|" }],
  [{ format: "regex", pattern: "(.)", columns: ["a"] }, {}, { type: "regex", pattern: "(.)", columns: ["a"] }],
  [{ format: "timeAndDims" }, { type: "avro_stream", avroBytesDecoder }, { type: "avro_stream", avroBytesDecoder }],
  [
    { format: "json" },
    { type: "protobuf", descriptor: "/a.desc" },
    { type: "protobuf", protoBytesDecoder: { type: "file", descriptor: "/a.desc" } },
  ],
])("makes an inputFormat of the parseSpec %j", (parseSpec, parser, inputFormat) => {
  const expected = kafkaSpec({ inputFormat }, { dataSchema: { ...dataSchema, ...columns } });
  expect(read(withParser(parseSpec, parser))).toEqual({ ...expected, ...clean });
});

const withFirehose = (firehose) => indexSpec({ ioConfig: { firehose, inputFormat: { type: "json" } } });
const segments = { dataSource: "old", interval: "2024/2025" };

it.each([
  [
    { type: "LOCAL", baseDir: "/a", filter: "*" },
    { type: "local", baseDir: "/a", filter: "*" },
  ],
  [
    { type: "static-s3", uris: ["s3://a/b"] },
    { type: "s3", uris: ["s3://a/b"] },
  ],
  [
    { type: "ingestSegment", ...segments },
    { type: "druid", ...segments },
  ],
  [
    { type: "combining", delegates: [{ type: "ingestSegment", ...segments }] },
    { type: "combining", delegates: [{ type: "druid", ...segments }] },
  ],
  [
    { type: "http", uris: ["http://localhost/a"], httpAuthenticationPassword: { type: "default", password: "p" } },
    { type: "http", uris: ["http://localhost/a"], httpAuthenticationPassword: "p" },
  ],
])("makes an inputSource of the firehose %j", (firehose, inputSource) => {
  expect(read(withFirehose(firehose))).toMatchObject({ ioConfig: { inputSource }, ...clean });
});

it("takes the type of an inner spec from its sections", () => {
  expect(read({ dataSchema, ioConfig: kafkaIo }).type).toBe("kafka");
  expect(read({ dataSchema, ioConfig: { ...indexSpec().ioConfig, type: "index" } }).type).toBe("index");
});

it("reads choices in any letter case, and numbers and booleans in quotes", () => {
  const spec = (spell) => ({
    ...kafkaSpec({ taskCount: spell(2), useEarliestOffset: spell(true), inputFormat: { type: spell("json") } }),
    type: spell("kafka"),
    dataSchema: {
      ...dataSchema,
      metricsSpec: [{ type: spell("longSum"), name: "N", fieldName: "n" }],
      transformSpec: { filter: { type: spell("not"), field: { type: spell("selector"), dimension: "a", value: "1" } } },
    },
  });
  fc.assert(
    fc.property(fc.infiniteStream(fc.boolean()), (coins) => {
      const spell = (value) => String(value).replace(/./g, (char) => (coins.next().value ? char.toUpperCase() : char));
      expect(read(spec(spell))).toEqual({ ...spec((value) => value), ...clean });
    }),
  );
});

it("takes the password out of a default provider among consumer properties", () => {
  const properties = (password) => ({ ...kafkaIo.consumerProperties, "ssl.key.password": password });
  const { ioConfig } = read(kafkaSpec({ consumerProperties: properties({ type: "default", password: "p" }) }));
  expect(ioConfig.consumerProperties).toEqual(properties("p"));
});

it.each([
  [{ taskcount: 2 }, 'taskcount is dropped: it is not a known field; did you mean "taskCount"?'],
  [
    { maxRowsPerSegment: 2 },
    "maxRowsPerSegment is dropped: it is not a known field here; it belongs in spec.tuningConfig",
  ],
  [{ comment: "x" }, "comment is dropped: it is not a known field"],
])("drops %j with a warning", (stray, warning) => {
  expect(read(kafkaSpec(stray))).toEqual({ ...kafkaSpec(), dropped: [`spec.ioConfig.${warning}`], problems: [] });
});

it("shows what it dropped in the status of the task", () => {
  const task = fromDruid({ type: "noop", runtime: 1 }, "shop");
  const { status } = taskStatus(task, { phase: "Succeeded" }, {}, 0);
  expect(status.warnings).toEqual([expect.stringContaining("spec.runtime is dropped")]);
});

it("stays strict in the sections that are not Druid's", () => {
  expect(read(indexSpec({ peon: { imag: "x" } })).problems).toMatchObject([{ path: "spec.peon.imag" }]);
});

it.each([
  ["spatial dimensions are not supported", withColumns({ dimensionsSpec: { spatialDimensions: [{ dimName: "a" }] } })],
  ['parseSpec.format: "javascript" is not supported', withParser({ format: "javascript" })],
  ['parser.type: "orc" is not supported', withParser({}, { type: "orc" })],
  ['"static-azure-blobstore" is not supported', withFirehose({ type: "static-azure-blobstore" })],
])("refuses what Druid would act on: %s", (message, json) => expect(() => read(json)).toThrow(message));

it("does not refuse a feature that is written out but not used", () => {
  expect(read(withColumns({ dimensionsSpec: { spatialDimensions: [] } })).problems).toEqual([]);
});

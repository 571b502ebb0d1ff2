import fc from "fast-check";
import { expect, it } from "vitest";
import { describeProblems, parseSpec } from "./parse.ts";
import { bounded, indexSpec, kafkaSpec, withColumns } from "./testing/specs.ts";

const verdict = (kind, spec) => {
  const parsed = parseSpec(kind, spec);
  return parsed.ok ? "ok" : describeProblems(parsed.problems);
};
const dimensions = (...given) => withColumns({ dimensionsSpec: { dimensions: given } });
const DIMENSION = "spec.dataSchema.dimensionsSpec.dimensions[0]";
const START = "spec.ioConfig.boundedStreamConfig.startSequenceNumbers.0";

it("fills in defaults", () => {
  expect(parseSpec("Supervisor", kafkaSpec())).toMatchObject({
    spec: { suspended: false, ioConfig: { taskCount: 1 } },
    warnings: [],
  });
});

it.each([
  ["spec: is required", undefined],
  ["spec: must be an object, not a list", []],
  ["spec.type: is required (supported: kafka, kinesis, file)", {}],
  ['spec.type: "pulsar" is not supported (supported: kafka, kinesis, file)', { type: "pulsar" }],
  ["spec.ioConfig: needs either topic or topicPattern", kafkaSpec({ topic: undefined })],
  ["spec.ioConfig.topic: must not be empty", kafkaSpec({ topic: "" })],
  ['spec.ioConfig.taskCuont: is not a known field; did you mean "taskCount"?', kafkaSpec({ taskCuont: 1 })],
  ["spec.ioConfig.directory: is not a supported field", kafkaSpec({ directory: "/" })],
  ["spec.ioConfig.taskCount: must be at most 1000", kafkaSpec({ taskCount: 1001 })],
  ["spec.ioConfig.taskCount: must be a whole number, not a fraction", kafkaSpec({ taskCount: 1.5 })],
  ["spec.suspended: must be true or false, not a string", kafkaSpec({}, { suspended: "yes" })],
  [`${START}: must be a whole number`, bounded({ 0: "abc" }, { 0: 1 })],
  [`${START}: must be at least 0`, bounded({ 0: -1 }, { 0: 1 })],
  [`${START}: 2 is after the end, 1`, bounded({ 0: 2 }, { 0: 1 })],
  [
    'spec.ioConfig.consumerProperties["bootstrap.servers"].secretKeyRef.key: is required',
    kafkaSpec({ consumerProperties: { "bootstrap.servers": { secretKeyRef: { name: "a" } } } }),
  ],
])("says of a Supervisor: %s", (message, spec) => expect(verdict("Supervisor", spec)).toBe(message));

it.each([
  [`${DIMENSION}: must be a string or an object, not a number`, dimensions(1)],
  [
    `${DIMENSION}.type: "decimal" is not supported (supported: string, long, int, float, double, json, auto)`,
    dimensions({ name: "a", type: "decimal" }),
  ],
  [`${DIMENSION}.tpye: is not a known field; did you mean "type"?`, dimensions({ name: "a", tpye: "long" })],
  [
    'spec.ioConfig.inputSource.type: "ftp" is not supported (supported: inline, local, http, s3, druid, combining)',
    indexSpec({}, { type: "ftp" }),
  ],
])("says of a Task: %s", (message, spec) => expect(verdict("Task", spec)).toBe(message));

it("warns of each field that has no effect", () => {
  const spec = { ...dimensions("a", { name: "b", createBitmapIndex: false }), tuningConfig: { indexSpec: {} } };
  expect(parseSpec("Task", spec).warnings.map((warning) => warning.split(" has no effect: ")[0])).toEqual([
    "spec.dataSchema.dimensionsSpec.dimensions[1].createBitmapIndex",
    "spec.tuningConfig.indexSpec",
  ]);
});

it("does not repeat a value that may be secret", () => {
  expect(verdict("Supervisor", kafkaSpec({ consumerProperties: "password=hunter2" }))).toBe(
    "spec.ioConfig.consumerProperties: must be an object, not a string",
  );
});

it("describes no more than ten problems", () => {
  expect(verdict("Task", dimensions(...Array(25).fill(1)))).toMatch(/dimensions\[9\][^;]*; and 15 more$/);
});

it("gives a verdict, and never throws, whatever stands in a field", () => {
  const places = [
    (value) => ["Supervisor", bounded({ 0: value }, { 0: 1 })],
    (value) => ["Supervisor", bounded(value, value)],
    (value) => ["Supervisor", kafkaSpec({ consumerProperties: value, taskDuration: value })],
    (value) => ["Task", dimensions(value)],
    (value) => ["Task", withColumns({ metricsSpec: [value], granularitySpec: { intervals: [value] } })],
    (value) => ["Task", indexSpec({}, { type: value })],
  ];
  const values = fc.oneof(fc.jsonValue(), fc.integer(), fc.double(), fc.string());
  fc.assert(
    fc.property(fc.constantFrom(...places), values, (place, value) => {
      expect(verdict(...place(value))).toMatch(/^ok$|^spec\S*.*: \S/);
    }),
    { numRuns: 1000 },
  );
});

it("refuses a format of files on a stream, and the reverse", () => {
  const onKafka = kafkaSpec({ inputFormat: { type: "kafka", valueFormat: { type: "parquet" } } });
  expect(verdict("Supervisor", onKafka)).toMatch(/^spec.ioConfig.inputFormat: .* formats of whole files/);
  const inputFormat = { type: "protobuf", protoBytesDecoder: { type: "file", descriptor: "/a.desc" } };
  const task = indexSpec({ ioConfig: { inputSource: { type: "inline", data: "" }, inputFormat } });
  expect(verdict("Task", task)).toMatch(/^spec.ioConfig.inputFormat: .* not of files/);
});

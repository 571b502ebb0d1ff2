import fc from "fast-check";
import { expect, it } from "vitest";
import { fromDruid, toDruid } from "./resource.ts";
import { idOf } from "../resources.ts";
import { dataSchema, indexSpec, kafkaIo, kafkaSpec } from "../testing/specs.ts";

const sections = { dataSchema, ioConfig: kafkaIo };

it.each([
  ["flat", kafkaSpec()],
  ["nested", { type: "kafka", spec: sections }],
  ["flat and nested at once", { ...kafkaSpec(), spec: sections }],
  ["with nulls", { type: "kafka", id: null, spec: { dataSchema, ioConfig: { ...kafkaIo, taskCount: null } } }],
])("reads a supervisor that is %s", (_, json) => {
  expect(fromDruid(json, "shop")).toStrictEqual({
    apiVersion: "reeve.dev/v1alpha1",
    kind: "Supervisor",
    metadata: { namespace: "shop", name: "orders" },
    spec: kafkaSpec(),
  });
});

it("gives each task without an id a new one", () => {
  const [first, second] = [fromDruid(indexSpec(), "shop"), fromDruid(indexSpec(), "shop")];
  expect(first.kind).toBe("Task");
  expect(idOf(first)).toMatch(/^index_orders_[a-p]{8}_\d{4}-.*Z$/);
  expect(first.metadata.name).not.toBe(second.metadata.name);
});

it("gives back the nested spec with its id, whatever Kubernetes thinks of that as a name", () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, maxLength: 255, unit: "grapheme", size: "medium" }), (id) => {
      const json = { type: "kafka", id, suspended: true, spec: sections };
      const draft = fromDruid(json, "shop");
      expect(draft.metadata.name).toMatch(/^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/);
      expect(toDruid(draft)).toStrictEqual(json);
    }),
  );
});

it("does not wrap a task that has no sections", () => {
  const json = { type: "noop", id: "nap", runTime: 1 };
  expect(toDruid(fromDruid(json, "shop"))).toStrictEqual(json);
});

it.each([
  ["must be a JSON object", []],
  ["type: is required", { spec: { dataSchema } }],
  ["id: must be a string", { type: "noop", id: 7 }],
  ["spec: must be an object", { type: "index", spec: "x" }],
  ["spec.dataSchema.dataSource: is required", { type: "kafka" }],
  ["ioConfig: differs from spec.ioConfig", { ...kafkaSpec({ topic: "other" }), spec: sections }],
  ["spec.dataSchema.parser.parseSpec: is required", indexSpec({ dataSchema: { parser: {} } })],
  ["spec.ioConfig.firehose.type: is required", indexSpec({ ioConfig: { firehose: {} } })],
  ['"__proto__"', JSON.parse('{"type": "noop", "context": {"__proto__": 1}}')],
  ["nested more than 100 deep", JSON.parse("[".repeat(200) + "]".repeat(200))],
])("refuses: %s", (message, json) => expect(() => fromDruid(json, "shop")).toThrow(message));

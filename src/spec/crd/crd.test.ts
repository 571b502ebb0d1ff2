import { describe, expect, it } from "vitest";
import { z } from "zod";
import { traits } from "../fields.ts";
import { KIND_NAMES } from "../kinds.ts";
import { crdOf } from "./crd.ts";
import { shapeOf } from "./from-zod.ts";
import { toOpenApi } from "./open-api.ts";
import { escapeForHelm } from "./render.ts";

const openApi = (schema) => JSON.parse(JSON.stringify(toOpenApi(shapeOf(schema), "spec")));
const rulesOf = (schema) => openApi(schema)["x-kubernetes-validations"]?.map(({ rule }) => rule);
const variant = (type, fields = {}) => z.strictObject({ type: z.literal(type), ...fields });
const union = (...variants) => z.discriminatedUnion("type", variants);
const KEPT = { "x-kubernetes-preserve-unknown-fields": true };

function fieldsOf(schema, path) {
  if (schema.items) return fieldsOf(schema.items, path);
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    { ...field, path: `${path}.${name}` },
    ...fieldsOf(field, `${path}.${name}`),
  ]);
}

describe.each(KIND_NAMES)("the CRD of %s", (kind) => {
  const fields = fieldsOf(crdOf(kind).spec.versions[0].schema.openAPIV3Schema, "");
  const paths = (test) => fields.filter(test).map(({ path }) => path);

  it("fits the annotation in which `kubectl apply` keeps it", () => {
    expect(Buffer.byteLength(JSON.stringify(crdOf(kind)))).toBeLessThan(256 * 1024);
  });

  it("describes every field", () => expect(paths((field) => !field.description)).toEqual([".metadata"]));

  it("has the API server write no default into a spec", () => {
    expect(paths((field) => "default" in field)).toEqual([".status", ".status.observedGeneration"]);
  });
});

describe("a union of variants", () => {
  it("takes what any variant takes, and requires what all require", () => {
    const schema = union(
      variant("a", { n: z.int().min(1).max(5), x: z.string() }),
      variant("b", { n: z.int().min(3).max(9) }),
    );
    expect(openApi(schema)).toMatchObject({
      required: ["type", "n"],
      properties: {
        type: { enum: ["a", "b"] },
        n: { minimum: 1, maximum: 9 },
        x: { description: "Required for `a`." },
      },
    });
    expect(rulesOf(schema)).toEqual(["self.type != 'a' || has(self.x)", "self.type != 'b' || !has(self.x)"]);
  });

  it("applies a variant's own rule to that variant alone", () => {
    const io = () => z.strictObject({ n: z.int() });
    const checked = io().register(traits, { rules: [{ rule: "self.n > 1", message: "too small" }] });
    const schema = union(variant("a", { io: checked }), variant("b", { io: io() }));
    expect(rulesOf(schema)).toEqual(["self.type != 'a' || !has(self.io) || (self.io.n > 1)"]);
  });

  it("escapes the names that CEL cannot spell, and leaves out the fields that it cannot see", () => {
    const fields = { namespace: z.string().optional(), "a.b": z.string().optional(), free: z.array(z.unknown()) };
    expect(rulesOf(union(variant("a", fields), variant("b")))).toEqual([
      "self.type != 'b' || !has(self.__namespace__)",
      "self.type != 'b' || !has(self.a__dot__b)",
    ]);
  });

  it("needs a bound on a list of them", () => {
    const items = union(variant("a", { x: z.string() }), variant("b"));
    expect(() => openApi(z.array(items))).toThrow(".max()");
    expect(openApi(z.array(items).max(7)).maxItems).toBe(7);
  });
});

it("keeps what recurs as it is", () => {
  const filter = z.lazy(() => union(variant("not", { field: filter }), variant("and", { fields: z.array(filter) })));
  const { field, fields } = openApi(filter).properties;
  expect(field).toMatchObject({ type: "object", ...KEPT });
  expect(fields.items).toEqual({ type: "object", ...KEPT });
});

it.each([
  ["a name or an object", z.union([z.string(), z.strictObject({})]), KEPT],
  [
    "an integer or a string",
    z.union([z.string(), z.int().min(0).max(9)]),
    { "x-kubernetes-int-or-string": true, minimum: 0, maximum: 9 },
  ],
  [
    "a choice in any letter case",
    z
      .string()
      .toLowerCase()
      .pipe(z.enum(["a", "b"]))
      .default("a"),
    { type: "string", description: "One of `a`, `b`. Default: `a`." },
  ],
])("expresses %s", (_, schema, expected) => expect(openApi(schema)).toEqual(expected));

it("keeps Helm from reading braces in a description", () => {
  expect(escapeForHelm("{a} {{b}} {{{c}}}")).toBe('{a} {{ "{{" }}b}} {{ "{{{" }}c}}}');
});

import { codeList, LOWER_LIMITS, UPPER_LIMITS, type Limits, type Shape, type Variant } from "./shape.ts";

/** The narrowest single shape that takes whatever one of the variants takes. */
export function merge(variants: Variant[]): Shape {
  const shapes = variants.map(({ shape }) => shape);
  const [first] = shapes;
  if (!first) throw new Error("a union needs a variant");
  if (shapes.length === 1) return first;
  const common = {
    description: mergeDescriptions(variants),
    default: mergeDefaults(variants),
    required: shapes.every(({ required }) => required),
  };
  if (shapes.some(({ type }) => type !== first.type)) return { ...common, ...mergeTypes(shapes) };
  const items = within(variants, (shape) => shape.items);
  return {
    ...common,
    type: first.type,
    values: shapes.every(({ values }) => values) ? unique(shapes.flatMap(({ values }) => values ?? [])) : undefined,
    loose: shapes.some(({ loose }) => loose),
    format: shapes.every(({ format }) => format === first.format) ? first.format : undefined,
    limits: mergeLimits(shapes),
    rules: first.rules?.filter(({ rule }) => shapes.every(({ rules }) => rules?.some((other) => other.rule === rule))),
    fields: first.fields && mergeFields(variants),
    items: items.length > 0 ? merge(items) : undefined,
    forms: first.forms,
  };
}

function mergeTypes(shapes: Shape[]): Shape {
  const allAmong = (...types: Shape["type"][]) => shapes.every(({ type }) => types.includes(type));
  if (allAmong("integer", "number")) return { type: "number", limits: mergeLimits(shapes) };
  if (allAmong("integer", "string", "int-or-string")) {
    const { minimum, maximum } = mergeLimits(shapes.filter(({ type }) => type !== "string"));
    return { type: "int-or-string", limits: { minimum, maximum } };
  }
  if (allAmong("object", "map", "free-object")) return { type: "free-object" };
  return { type: "any", forms: shapes };
}

function mergeFields(variants: Variant[]): Record<string, Shape> {
  const names = unique(variants.flatMap(({ shape }) => Object.keys(shape.fields ?? {})));
  const fields = names.map((name): [string, Shape] => {
    const owners = within(variants, (shape) => shape.fields?.[name]);
    const needing = owners.filter(({ shape }) => shape.required);
    const required = needing.length === variants.length;
    const field = merge(owners);
    const tags = needing.flatMap((owner) => owner.tags);
    const inherited = owners.flatMap(({ shape }) => shape.requiredFor ?? []);
    const requiredFor = required ? [] : unique([...tags, ...inherited]);
    return [name, { ...field, required, requiredFor: requiredFor.length > 0 ? requiredFor : undefined }];
  });
  return Object.fromEntries(fields);
}

function mergeLimits(shapes: Shape[]): Limits {
  const widest = (name: keyof Limits, pick: (...values: number[]) => number) => {
    const values = shapes.flatMap(({ limits }) => limits?.[name] ?? []);
    return [name, values.length === shapes.length ? pick(...values) : undefined] as const;
  };
  return Object.fromEntries([
    ...LOWER_LIMITS.map((name) => widest(name, Math.min)),
    ...UPPER_LIMITS.map((name) => widest(name, Math.max)),
  ]);
}

/** Descriptions that differ are each put after the names of their variants, unless they begin with one. */
function mergeDescriptions(variants: Variant[]): string | undefined {
  const groups = tagsByText(variants, (shape) => shape.description);
  if (groups.length <= 1) return groups[0]?.text;
  return groups
    .map(({ text, tags }) => (tags.length === 0 || text.startsWith("`") ? text : `${codeList(tags)}: ${text}`))
    .join(" ");
}

function mergeDefaults(variants: Variant[]): string | undefined {
  const groups = tagsByText(variants, (shape) => shape.default);
  if (variants.every(({ shape }) => shape.default === groups[0]?.text)) return groups[0]?.text;
  return groups.map(({ text, tags }) => (tags.length > 0 ? `${text} for ${codeList(tags)}` : text)).join("; ");
}

function tagsByText(variants: Variant[], textOf: (shape: Shape) => string | undefined) {
  return unique(variants.flatMap(({ shape }) => textOf(shape) ?? [])).map((text) => ({
    text,
    tags: variants.filter(({ shape }) => textOf(shape) === text).flatMap(({ tags }) => tags),
  }));
}

/** The same part of each variant that has it. */
export function within(variants: Variant[], partOf: (shape: Shape) => Shape | undefined): Variant[] {
  return variants.flatMap(({ tags, shape }) => {
    const part = partOf(shape);
    return part ? [{ tags, shape: part }] : [];
  });
}

function unique<Item>(items: Item[]): Item[] {
  return [...new Set(items)];
}

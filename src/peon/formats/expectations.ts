import type { DataSchema } from "../../spec/data-schema.ts";

/** What a spec says about its input, by which a format can tell that it is misreading it. */
export interface Expectations {
  /** A field that every row must have. A header without it is taken for something else. */
  timestampColumn?: string;
  /** The fields that are stored or aggregated as they come. */
  fields?: string[];
}

export function expectationsOf({
  timestampSpec,
  dimensionsSpec,
  metricsSpec,
  transformSpec,
}: DataSchema): Expectations {
  const computed = new Set(transformSpec?.transforms.map(({ name }) => name));
  const dimensions = dimensionsSpec.dimensions.map(({ name }) => name);
  const measured = metricsSpec.flatMap((metric) => ("fieldName" in metric ? (metric.fieldName ?? []) : []));
  return {
    timestampColumn: timestampSpec.missingValue === undefined ? timestampSpec.column : undefined,
    fields: [...dimensions, ...measured].filter((name) => !computed.has(name)),
  };
}

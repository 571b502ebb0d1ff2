/** Finds the dimensions that a spec does not list. */
import type { DuckDBConnection } from "@duckdb/node-api";
import { literal } from "../../query/sql.ts";
import type { DataSchema, Dimension } from "../../spec/data-schema.ts";
import { aggregatorOf } from "../../spec/metrics.ts";
import { foldCase } from "./column-types.ts";
import { dimensionPlan, isUsableName, namedFields, type ColumnPlan } from "./columns.ts";
import type { RecordFile } from "./json-records.ts";
import { timeMsSql } from "./timestamp.ts";
import { isArray, isObject, isString } from "./values.ts";

export interface Discovered {
  plans: ColumnPlan[];
  /** A query for the `ordinal` and a `message` of each record with a field that cannot become a column. */
  refusals?: string;
}

/** What a field's values need, from least to most. The greatest in a batch gives the column its type. */
const NEEDS = [undefined, "long", "double", "string"] as const;

export class Discovery {
  readonly #schema: DataSchema;
  /** Records that use data as keys would otherwise add columns until memory runs out. */
  readonly #maxFields: number;
  /** Fields that the spec accounts for. */
  readonly #skipped: Set<string>;
  /** Kept from batch to batch, so that parts agree on the spelling of a name and stay under the limit together. */
  readonly #admitted = new Set<string>();
  readonly #foldedNames: Set<string>;

  constructor(schema: DataSchema, maxFields: number) {
    const taken = ["__time", ...namedFields(schema), ...schema.metricsSpec.map(aggregatorOf).map(({ name }) => name)];
    this.#schema = schema;
    this.#maxFields = maxFields;
    this.#skipped = new Set([...taken, ...schema.dimensionsSpec.dimensionExclusions]);
    this.#foldedNames = new Set(taken.map(foldCase));
  }

  async inspect(connection: DuckDBConnection, file: RecordFile): Promise<Discovered> {
    const { dimensions, includeAllDimensions, useSchemaDiscovery } = this.#schema.dimensionsSpec;
    if (dimensions.length > 0 && !includeAllDimensions && !useSchemaDiscovery) return { plans: [] };

    const names = await this.#commonestNames(connection, file);
    const fields = names.filter((name) => !this.#skipped.has(name) && this.#admit(name));
    const known = names.filter((name) => this.#skipped.has(name)).length + fields.length;
    const complete = known === names.length && names.length < this.#nameLimit();
    const plans = useSchemaDiscovery ? await this.#typedPlans(connection, file, fields) : fields.map(stringPlan);
    return {
      plans,
      refusals: complete ? undefined : refusalsSql(file, [...this.#skipped, ...fields], this.#maxFields),
    };
  }

  /** Frees the admitted names. Only right while no part exists, since later ones would disagree with it. */
  forget(): void {
    for (const name of this.#admitted) this.#foldedNames.delete(foldCase(name));
    this.#admitted.clear();
  }

  #nameLimit(): number {
    return this.#skipped.size + 2 * this.#maxFields;
  }

  async #commonestNames(connection: DuckDBConnection, file: RecordFile): Promise<string[]> {
    const result = await connection.runAndReadAll(`
      WITH shapes AS (SELECT names, count(*) AS records FROM (${file.fieldNames}) GROUP BY names),
      uses AS (
        SELECT unnest(names) AS name, generate_subscripts(names, 1) AS place, records FROM shapes)
      SELECT name FROM uses
      GROUP BY name ORDER BY sum(records) DESC, min(place), name LIMIT ${this.#nameLimit()}`);
    return result.getRows().map(([name]) => String(name));
  }

  #admit(name: string): boolean {
    if (this.#admitted.has(name)) return true;
    const hasRoom = this.#admitted.size < this.#maxFields;
    if (!hasRoom || !isUsableName(name) || this.#foldedNames.has(foldCase(name))) return false;
    this.#admitted.add(name);
    this.#foldedNames.add(foldCase(name));
    return true;
  }

  async #typedPlans(connection: DuckDBConnection, file: RecordFile, fields: string[]): Promise<ColumnPlan[]> {
    if (fields.length === 0) return [];
    const { timestampSpec } = this.#schema;
    const records = file.read([timestampSpec.column, ...fields]);
    const result = await connection.runAndReadAll(`
      SELECT ${fields.map((name) => `max(${needSql(records.field(name))})`).join(", ")} FROM ${records.from}
      WHERE ${timeMsSql(timestampSpec, records.field(timestampSpec.column))} IS NOT NULL`);
    const [needs = []] = result.getRows();
    return fields.flatMap((name, index) => {
      const type = NEEDS[Number(needs[index])];
      return type ? [typedPlan({ name, type })] : [];
    });
  }
}

/** An index into NEEDS. Arrays and objects ask for the least column, in which they are then counted as errors. */
function needSql(json: string): string {
  return `CASE WHEN ${json} IS NULL THEN 0 WHEN ${isString(json)} THEN 3
    WHEN ${isArray(json)} OR ${isObject(json)} OR ${json}::VARCHAR IN ('true', 'false') THEN 1
    WHEN contains(${json}, '.') OR contains(${json}, 'e') OR try_cast(${json}::VARCHAR AS BIGINT) IS NULL THEN 2
    ELSE 1 END`;
}

/** Druid's discovery of strings passes over objects and lists of objects, as well as `[]` and `[null]`. */
function stringPlan(name: string): ColumnPlan {
  const meansNull = (json: string) => `regexp_matches(${json}, '^(\\[?\\{|\\[(null)?\\]$)')`;
  return { ...dimensionPlan({ name, type: "string" }), meansNull };
}

/** With types, `["a"]` is an array, which must not pass for the string `a`. */
function typedPlan(dimension: Dimension): ColumnPlan {
  const { column, field, value } = dimensionPlan(dimension);
  return { column, field, value: (json) => `CASE WHEN NOT ${isArray(json)} THEN ${value(json)} END` };
}

function refusalsSql(file: RecordFile, known: string[], maxFields: number): string {
  const why =
    " is not stored: its name is empty, differs from another only in case, " +
    `or comes after the ${maxFields} fields that the peon's memory limit allows`;
  return `
    SELECT ordinal, 'field ' || to_json(left(min(name), 60)) || ${literal(why)} AS message
    FROM (SELECT ordinal, unnest(names) AS name FROM (${file.fieldNames}))
    WHERE name NOT IN (${known.map(literal).join(", ")}) GROUP BY ordinal`;
}

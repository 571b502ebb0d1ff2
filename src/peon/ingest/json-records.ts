/** How DuckDB reads the file that a JsonBatch becomes. Nothing else in the pipeline knows the input format. */
import { literal } from "../../query/sql.ts";
import { ORDINAL_KEY } from "./batch.ts";

/** One row for each record. */
export interface Records {
  /** A FROM clause. Its column `ordinal` is the record's place in the batch, or NULL if the record is malformed. */
  from: string;
  /** The column of type JSON that holds a field, NULL where the field is absent or null. */
  field(name: string): string;
}

export interface RecordFile {
  /** The names must differ in more than their case. */
  read(fields: string[]): Records;
  /** A query for the `ordinal` and the list of field `names` of each well-formed record. */
  fieldNames: string;
}

const SMALLEST_READ_BYTES = 1024 * 1024;

export function jsonRecordFile(path: string, longestLineBytes: number): RecordFile {
  // DuckDB's buffers are twice the size that is named here, and 32 MB by default.
  const objectBytes = Math.max(SMALLEST_READ_BYTES, longestLineBytes + 1024);
  const source = `${literal(path)}, ignore_errors = true, hive_partitioning = false, maximum_object_size = ${objectBytes}`;

  return {
    read(wanted) {
      const fields = [...new Set(wanted)];
      const field = (name: string) => `field${fields.indexOf(name)}`;
      // As JSON, a value keeps its type. DuckDB's own conversions round, or turn a wrong type into NULL unseen.
      const types = [`${literal(ORDINAL_KEY)}: 'INTEGER'`, ...fields.map((name) => `${literal(name)}: 'JSON'`)];
      const aliases = ["ordinal", ...fields.map(field)];
      const scan = `read_ndjson(${source}, records = true, columns = {${types.join(", ")}})`;
      return { from: `${scan} AS records(${aliases.join(", ")})`, field };
    },
    fieldNames: `
      SELECT (json ->> ${literal(`/${ORDINAL_KEY}`)})::INTEGER AS ordinal, json_keys(json)[2:] AS names
      FROM read_ndjson_objects(${source}) WHERE json IS NOT NULL`,
  };
}

/** The names of types, and the tables of INFORMATION_SCHEMA, through which clients list datasources and columns. */
import { literal } from "../sql.ts";
import type { Kind } from "./value.ts";

export const INFORMATION_SCHEMA = "INFORMATION_SCHEMA";

export type NamedKind = Kind & { name: string };

const SQL_NAMES: Record<string, string> = {
  LONG: "BIGINT",
  DOUBLE: "DOUBLE",
  FLOAT: "FLOAT",
  STRING: "VARCHAR",
  MULTI_STRING: "VARCHAR",
  JSON: "COMPLEX<json>",
  NULL: "NULL",
};

// prettier-ignore
const JDBC_TYPES: Record<string, number> = {
  VARCHAR: 12, BIGINT: -5, FLOAT: 6, DOUBLE: 8, BOOLEAN: 16, DATE: 91, TIMESTAMP: 93, ARRAY: 2003,
};

export const sqlTypeName = ({ type, meaning }: Kind): string => meaning ?? SQL_NAMES[type] ?? "ARRAY";

export const nativeTypeName = ({ type }: Kind): string =>
  type === "MULTI_STRING" || type === "NULL" ? "STRING" : type.replace("JSON", "COMPLEX<json>");

const NUMERIC = /^(ORDINAL_POSITION|JDBC_TYPE|.*_(LENGTH|PRECISION|RADIX|SCALE))$/;
const columns = (names: string) =>
  names.split(/\s+/).map((name): NamedKind => ({ name, type: NUMERIC.test(name) ? "LONG" : "STRING" }));

export const INFORMATION_TABLES = new Map([
  [
    "SCHEMATA",
    columns(`CATALOG_NAME SCHEMA_NAME SCHEMA_OWNER DEFAULT_CHARACTER_SET_CATALOG DEFAULT_CHARACTER_SET_SCHEMA
      DEFAULT_CHARACTER_SET_NAME SQL_PATH`),
  ],
  ["TABLES", columns("TABLE_CATALOG TABLE_SCHEMA TABLE_NAME TABLE_TYPE IS_JOINABLE IS_BROADCAST")],
  [
    "COLUMNS",
    columns(`TABLE_CATALOG TABLE_SCHEMA TABLE_NAME COLUMN_NAME ORDINAL_POSITION COLUMN_DEFAULT IS_NULLABLE DATA_TYPE
      CHARACTER_MAXIMUM_LENGTH CHARACTER_OCTET_LENGTH NUMERIC_PRECISION NUMERIC_PRECISION_RADIX NUMERIC_SCALE
      DATETIME_PRECISION CHARACTER_SET_NAME COLLATION_NAME JDBC_TYPE`),
  ],
]);

type Row = Record<string, string | number>;

function rowsOf(table: string, dataSources: Map<string, NamedKind[]>): Row[] {
  const schemas = Object.entries({ druid: dataSources, [INFORMATION_SCHEMA]: INFORMATION_TABLES });
  if (table === "SCHEMATA") return schemas.map(([SCHEMA_NAME]) => ({ CATALOG_NAME: "druid", SCHEMA_NAME }));
  return schemas.flatMap(([TABLE_SCHEMA, tables]) =>
    [...tables].flatMap(([TABLE_NAME, kinds]): Row[] => {
      const place = { TABLE_CATALOG: "druid", TABLE_SCHEMA, TABLE_NAME };
      const TABLE_TYPE = TABLE_SCHEMA === "druid" ? "TABLE" : "SYSTEM_TABLE";
      if (table === "TABLES") return [{ ...place, TABLE_TYPE, IS_JOINABLE: "NO", IS_BROADCAST: "NO" }];
      return kinds.map((kind, at) => ({
        ...place,
        COLUMN_NAME: kind.name,
        ORDINAL_POSITION: at + 1,
        COLUMN_DEFAULT: "",
        IS_NULLABLE: kind.name === "__time" ? "NO" : "YES",
        DATA_TYPE: sqlTypeName(kind),
        JDBC_TYPE: JDBC_TYPES[sqlTypeName(kind)] ?? 1111,
      }));
    }),
  );
}

/** A SELECT of one of the tables. Its rows are one constant, since DuckDB plans a long VALUES slowly. */
export function informationSql(table: string, dataSources: Map<string, NamedKind[]>): string {
  const members = (INFORMATION_TABLES.get(table) ?? []).map(({ name, type }) => [name, SQL_NAMES[type]] as const);
  const rows = literal(JSON.stringify(rowsOf(table, dataSources)));
  return `SELECT unnest(from_json(${rows}, ${literal(JSON.stringify([Object.fromEntries(members)]))}), recursive := true)`;
}

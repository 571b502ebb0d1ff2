import { DuckDBDecimalValue, JSDuckDBValueConverter, type DuckDBValueConverter, type JS } from "@duckdb/node-api";

/** A value as Druid's JSON has it. 64-bit integers stay `bigint`, for a writer that keeps all their digits. */
export const toDruidValue: DuckDBValueConverter<JS> = (value, type, converter) => {
  if (value instanceof DuckDBDecimalValue) return value.toDouble();
  const plain = JSDuckDBValueConverter(value, type, converter);
  if (plain instanceof Date) return plain.toJSON();
  return typeof plain === "number" && !Number.isFinite(plain) ? String(plain) : plain;
};

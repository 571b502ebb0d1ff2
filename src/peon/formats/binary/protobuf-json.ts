/** A message as Protobuf's own JSON mapping has it, with names in camelCase, but with numbers as numbers. */
import { LosslessNumber, stringify } from "lossless-json";
import protobuf, { type Field, type Type } from "protobufjs";
import protojson from "protobufjs/ext/protojson.js";
import { isObject } from "../../../support/json.ts";
import { doubleJson, floatJson } from "./records.ts";

const LONG = /^(u?int64|sint64|s?fixed64|\.google\.protobuf\.U?Int64Value)$/;

export function protobufJson(type: Type, record: Buffer): string {
  return stringify(withNumbers(type, protojson.toJson(type, type.decode(record)))) ?? "";
}

/** The mapping puts 64-bit integers in quotes, which would make text of them in expressions and in discovery. */
function withNumbers(type: Type, json: unknown): unknown {
  if (!isObject(json) || type.fullName.startsWith(".google.protobuf.")) return json;
  for (const field of type.fieldsArray) {
    const name = field.jsonName || field.name;
    if (Object.hasOwn(json, name)) json[name] = convertField(field, json[name]);
  }
  return json;
}

function convertField(field: Field, value: unknown): unknown {
  if (field.repeated && Array.isArray(value)) return value.map((item) => convertValue(field, item));
  if (!field.map || !isObject(value)) return convertValue(field, value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convertValue(field, item)]));
}

function convertValue({ type, resolvedType }: Field, value: unknown): unknown {
  if (typeof value === "string" && LONG.test(resolvedType?.fullName ?? type)) return BigInt(value);
  if (typeof value === "number" && type === "double") return new LosslessNumber(doubleJson(value));
  if (typeof value === "number" && type === "float") return new LosslessNumber(floatJson(Math.fround(value)));
  return resolvedType instanceof protobuf.Type ? withNumbers(resolvedType, value) : value;
}

/** What the decoders of binary records share. */
import { messageOf } from "../../../support/errors.ts";
import type { RowSink } from "../format.ts";

/** Gives a record as JSON, or throws why it is bad. */
export type Decode = (record: Buffer) => string;

/** The byte before a record's schema id, and the id itself. */
export const FRAME_BYTES = 5;

export function deliver(sink: RowSink, offsetDelta: number, what: string, decode: () => string): void {
  let row: Buffer;
  try {
    row = Buffer.from(decode());
  } catch (error) {
    sink.reject(offsetDelta, `The record is not ${what} of its schema: ${messageOf(error)}.`);
    return;
  }
  sink.add(row, 0, row.length, offsetDelta);
}

/** The id of a record that begins with this byte and four bytes of id. */
export function schemaIdOf(record: Buffer, firstByte: number): number | undefined {
  return record.length >= FRAME_BYTES && record[0] === firstByte ? record.readInt32BE(1) : undefined;
}

/** A whole number keeps its point, so that discovery sees a double. JSON has no number for the infinite ones. */
export function doubleJson(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  const text = String(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The fewest digits that give this float again: 1.1 rather than 1.100000023841858. */
export function floatJson(value: number): string {
  for (let digits = 6; digits < 10; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return doubleJson(short);
  }
  return doubleJson(value);
}

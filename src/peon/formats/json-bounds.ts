/** Finds where JSON values end. Whether they are valid within is for DuckDB to say. */
import { BACKSLASH, INCOMPLETE, MALFORMED, NEWLINE, QUOTE, RETURN, SPACE } from "./text-cursor.ts";

export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const COMMA = 0x2c;
const COLON = 0x3a;

const opens = (byte: number) => byte === OPEN_BRACE || byte === OPEN_BRACKET;
const closes = (byte: number) => byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
const precedesValue = (byte: number) => byte === COLON || byte === COMMA || byte === OPEN_BRACKET;

/**
 * The position after the value that begins at `start`, or INCOMPLETE, or MALFORMED. A truncated line is found out by
 * the second line after it at the latest, where an object opens that no comma precedes.
 */
export function valueEnd(bytes: Buffer, start: number): number {
  let depth = 0;
  let previous = COMMA;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte <= SPACE) continue;
    if (byte === QUOTE) {
      at = closingQuote(bytes, at);
      if (at < 0) return at;
    } else if (opens(byte)) {
      if (!precedesValue(previous)) return MALFORMED;
      depth++;
    } else if (depth === 0) {
      if (byte === COMMA || closes(byte)) return at;
    } else if (closes(byte) && --depth === 0) {
      return at + 1;
    }
    previous = byte;
  }
  return INCOMPLETE;
}

function closingQuote(bytes: Buffer, opening: number): number {
  for (let at = opening + 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at;
    if (byte === NEWLINE || byte === RETURN) return MALFORMED;
    if (byte === BACKSLASH) at++;
  }
  return INCOMPLETE;
}

export function skipSpace(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && (bytes[at] as number) <= SPACE) at++;
  return at;
}

/** False for nearly every single object, at the cost of a native search for each closing brace. */
export function mayHoldSeveral(bytes: Buffer, start: number, end: number): boolean {
  for (let at = bytes.indexOf(CLOSE_BRACE, start); at !== -1 && at < end - 1; at = bytes.indexOf(CLOSE_BRACE, at + 1)) {
    const next = skipSpace(bytes, at + 1);
    if (next >= end) return false;
    if (bytes[next] === OPEN_BRACE) return true;
  }
  return false;
}

import { parse } from "lossless-json";
import { messageOf, UserError } from "./errors.ts";

const INTEGER = /^-?\d+$/;
const POSITION = / (?:encountered )?at position (\d+)$/;

/** Reads JSON. An integer that a double cannot hold, such as a large offset, becomes its decimal string. */
export function parseJson(text: string): unknown {
  const json = text.replace(/^\uFEFF/, "");
  try {
    return parse(json, undefined, (digits) => {
      const value = Number(digits);
      return INTEGER.test(digits) && !Number.isSafeInteger(value) ? digits : value;
    });
  } catch (cause) {
    throw new UserError("InvalidJson", explain(cause, json), { cause });
  }
}

function explain(error: unknown, json: string): string {
  if (error instanceof RangeError) return "invalid JSON: it is nested too deeply";
  const message = messageOf(error);
  const position = POSITION.exec(message)?.[1];
  if (position === undefined) return `invalid JSON: ${message}`;
  const lines = json.slice(0, Number(position)).split("\n");
  const column = (lines.at(-1)?.length ?? 0) + 1;
  return `invalid JSON at line ${lines.length}, column ${column}: ${message.replace(POSITION, "")}`;
}

/** Whether the text opens more brackets than this within each other. It builds nothing, so it is safe on any input. */
export function nestsDeeperThan(limit: number, json: string): boolean {
  let [depth, inString] = [0, false];
  for (let at = 0; at < json.length && depth <= limit; at++) {
    const char = json[at];
    if (char === '"') inString = !inString;
    else if (inString) at += char === "\\" ? 1 : 0;
    else if (char === "{" || char === "[") depth++;
    else if (char === "}" || char === "]") depth--;
  }
  return depth > limit;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

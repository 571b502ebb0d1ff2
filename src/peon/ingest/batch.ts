import { MAX_BAD_RECORDS } from "../../spec/status.ts";
import { MAX_RECORD_BYTES } from "../../streams/stream.ts";
import type { MemoryBudget } from "../memory.ts";
import type { Addressing, Batch, ParseError } from "./ingestor.ts";

/**
 * The key under which each line carries its place in the batch. DuckDB gives a line that it cannot parse as a row of
 * nulls, which only this key tells from a record that lacks every field.
 */
export const ORDINAL_KEY = "\x7f";

/** How many errors of a batch are described; the others are only counted. */
export const MAX_PARSE_ERRORS = MAX_BAD_RECORDS;

const ORDINAL_WIDTH = 7;
const OPENING = Buffer.from(`{"${ORDINAL_KEY}":${" ".repeat(ORDINAL_WIDTH)},`);
export const OPENING_BYTES = OPENING.length;
/** The form feed is not JSON, so a truncated record fails there instead of running on into the next line. */
const ENDING = Buffer.from("\f\n");
const FIRST_CAPACITY = 64 * 1024;
const NO_BYTES = Buffer.alloc(0);

const TAB = 0x09;
const NEWLINE = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const ZERO = 0x30;
const OPEN_BRACE = 0x7b;

/** Where the content of `bytes[start, end)` begins, past a byte-order mark and white space; `end` if it has none. */
export function contentStart(bytes: Buffer, start: number, end: number): number {
  const marked = end - start >= 3 && bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
  let at = marked ? start + 3 : start;
  while (at < end && (bytes[at] === SPACE || bytes[at] === TAB || bytes[at] === RETURN || bytes[at] === NEWLINE)) at++;
  return at;
}

interface Origin {
  name: string;
  baseOffset: bigint;
  firstOrdinal: number;
}

export type Rejection = ParseError & { ordinal: number };

/** JSON records as the lines of a file for DuckDB, with enough bookkeeping to say where each came from. */
export class JsonBatch implements Batch {
  /** How many records never became a line. */
  rejected = 0;
  /** The first few of them, each with the ordinal of the line that follows it. */
  readonly rejections: Rejection[] = [];
  /** The ordinals of lines that were made malformed because DuckDB had no memory for them. */
  readonly spoiled = new Set<number>();
  longestLineBytes = 0;

  readonly #budget: Pick<MemoryBudget, "batchBytes" | "batchRecords">;
  readonly #addressing: Addressing;
  readonly #origins: Origin[] = [];
  readonly #offsetDeltas: number[] = [];
  #origin: Origin = { name: "", baseOffset: 0n, firstOrdinal: 0 };
  #buffer = NO_BYTES;
  #length = 0;
  #released = false;

  constructor(budget: Pick<MemoryBudget, "batchBytes" | "batchRecords">, addressing: Addressing) {
    this.#budget = budget;
    this.#addressing = addressing;
  }

  get lines(): number {
    return this.#offsetDeltas.length;
  }

  get records(): number {
    return this.lines + this.rejected;
  }

  get full(): boolean {
    return this.#length >= this.#budget.batchBytes || this.records >= this.#budget.batchRecords;
  }

  origin(name: string, baseOffset: bigint): void {
    if (this.#origins.at(-1)?.firstOrdinal === this.lines) this.#origins.pop();
    this.#origin = { name, baseOffset, firstOrdinal: this.lines };
    this.#origins.push(this.#origin);
  }

  add(bytes: Buffer, start: number, end: number, offsetDelta: number): void {
    const brace = contentStart(bytes, start, end);
    if (end - start > MAX_RECORD_BYTES) {
      this.reject(offsetDelta, `the record is longer than ${MAX_RECORD_BYTES} bytes`);
    } else if (brace === end) {
      this.reject(offsetDelta, "the record is empty");
    } else if (bytes[brace] === OPEN_BRACE) {
      this.#appendLine(bytes, brace + 1, end);
      this.#offsetDeltas.push(offsetDelta);
    } else {
      this.reject(offsetDelta, "the record is not a JSON object");
    }
  }

  reject(offsetDelta: number, why: string): void {
    this.rejected++;
    if (this.rejections.length === MAX_PARSE_ERRORS) return;
    this.rejections.push({ ordinal: this.lines, where: this.#address(this.#origin, offsetDelta), message: why });
  }

  /** Names the record that became this line. */
  where(ordinal: number): string {
    const origin = this.#origins.findLast(({ firstOrdinal }) => firstOrdinal <= ordinal) ?? this.#origin;
    return this.#address(origin, this.#offsetDeltas[ordinal] ?? 0);
  }

  /** Hands over the lines and lets go of them. */
  release(): Buffer {
    const lines = this.#buffer.subarray(0, this.#length);
    this.#buffer = NO_BYTES;
    this.#released = true;
    return lines;
  }

  #address({ name, baseOffset }: Origin, offsetDelta: number): string {
    const offset = String(baseOffset + BigInt(offsetDelta));
    return this.#addressing === "file" ? `${name}, line ${offset}` : `partition ${name}, offset ${offset}`;
  }

  /** Takes what follows a record's opening brace. DuckDB allows the trailing comma that this makes of `{}`. */
  #appendLine(bytes: Buffer, start: number, end: number): void {
    const bodyStart = this.#length + OPENING.length;
    const bodyEnd = bodyStart + end - start;
    const lineEnd = bodyEnd + ENDING.length;
    if (lineEnd > this.#buffer.length) this.#grow(lineEnd);
    const buffer = this.#buffer;

    buffer.set(OPENING, this.#length);
    let digitAt = bodyStart - 2;
    let rest = this.lines;
    do {
      buffer[digitAt--] = ZERO + (rest % 10);
      rest = Math.floor(rest / 10);
    } while (rest > 0);
    bytes.copy(buffer, bodyStart, start, end);
    buffer.set(ENDING, bodyEnd);

    // A tab means the same as a newline everywhere in JSON: space between tokens, an error inside a string.
    for (let at = buffer.indexOf(NEWLINE, bodyStart); at < bodyEnd; at = buffer.indexOf(NEWLINE, at)) buffer[at] = TAB;

    this.longestLineBytes = Math.max(this.longestLineBytes, lineEnd - this.#length);
    this.#length = lineEnd;
  }

  /** A quiet stream needs only the first, small buffer; a busy one goes straight on to the full size. */
  #grow(neededBytes: number): void {
    if (this.#released) throw new Error("a record was added to a batch that is already written or discarded");
    const usual = neededBytes <= FIRST_CAPACITY ? FIRST_CAPACITY : this.#budget.batchBytes + FIRST_CAPACITY;
    const grown = Buffer.allocUnsafeSlow(neededBytes <= usual ? usual : Math.ceil(neededBytes * 1.25));
    this.#buffer.copy(grown, 0, 0, this.#length);
    this.#buffer = grown;
  }
}

/** Turns bytes of a file into records. A record's offset is the position of its line's first byte. */
import { MAX_RECORD_BYTES, tooLong, within, type Cursor, type Fetched, type RecordSink } from "../stream.ts";

export const NEWLINE = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const TAB = 0x09;
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

export interface FetchedLines extends Fetched {
  /** The memory that it takes. */
  readonly heldBytes: number;
}

/** Whole lines, of which the first begins at the file position `start`. */
export class Lines implements FetchedLines {
  readonly partition: string;
  readonly heldBytes: number;
  position: bigint;
  readonly #cursor: Cursor;
  readonly #start: bigint;
  readonly #bytes: Buffer;
  #next = 0;

  constructor(cursor: Cursor, start: number, bytes: Buffer) {
    this.partition = cursor.partition;
    this.heldBytes = bytes.buffer.byteLength;
    this.position = cursor.from;
    this.#cursor = cursor;
    this.#start = BigInt(start);
    this.#bytes = bytes;
  }

  drain(sink: RecordSink): boolean {
    const stop = Number(within(this.#cursor, this.#start + BigInt(this.#bytes.length)) - this.#start);
    sink.origin(this.partition, this.#start);
    while (this.#next < stop && !sink.full) {
      const newline = this.#bytes.indexOf(NEWLINE, this.#next);
      this.#deliver(sink, this.#next, newline);
      this.#next = newline + 1;
    }
    this.position = within(this.#cursor, this.#start + BigInt(this.#next));
    return this.#next < stop;
  }

  #deliver(sink: RecordSink, line: number, newline: number): void {
    const bytes = this.#bytes;
    const marked = line === 0 && this.#start === 0n && bytes.subarray(0, 3).equals(BYTE_ORDER_MARK);
    const start = marked ? BYTE_ORDER_MARK.length : line;
    const end = bytes[newline - 1] === CARRIAGE_RETURN ? newline - 1 : newline;
    if (end - start > MAX_RECORD_BYTES) sink.reject(line, tooLong(end - start));
    else if (!isBlank(bytes, start, end)) sink.add(bytes, start, end, line);
  }
}

/** A line that is too long to load. It lies at the file positions `[start, end)`, its newline included. */
export function overlongLine(cursor: Cursor, start: number, end: number): FetchedLines {
  let position = cursor.from;
  return {
    partition: cursor.partition,
    heldBytes: 0,
    get position() {
      return position;
    },
    drain(sink) {
      if (position === cursor.from) {
        sink.origin(cursor.partition, BigInt(start));
        sink.reject(0, tooLong(end - start - 1));
        position = within(cursor, BigInt(end));
      }
      return false;
    },
  };
}

function isBlank(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] !== SPACE && bytes[at] !== TAB && bytes[at] !== CARRIAGE_RETURN) return false;
  }
  return true;
}

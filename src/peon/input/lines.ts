import { MAX_RECORD_BYTES } from "../../streams/stream.ts";
import type { FileSink } from "../formats/format.ts";
import { contentStart } from "../ingest/batch.ts";

const NEWLINE = 0x0a;

/** Cuts a file, which arrives in chunks, into records numbered by their line. Blank lines are no records. */
export class LineSplitter {
  #lines = 0;
  /** The start of a line whose end has not arrived. Past the size limit, only its length is kept. */
  #pieces: Buffer[] = [];
  #pendingBytes = 0;

  /** Delivers the lines from `start` on until the sink is full, and returns how far it came. */
  feed(chunk: Buffer, start: number, sink: FileSink): number {
    let at = start;
    while (at < chunk.length && !sink.full) {
      const end = chunk.indexOf(NEWLINE, at);
      if (end === -1) {
        this.#hold(chunk.subarray(at));
        return chunk.length;
      }
      if (this.#pendingBytes === 0) {
        this.#deliver(chunk, at, end, sink);
      } else {
        this.#hold(chunk.subarray(at, end));
        this.flush(sink);
      }
      at = end + 1;
    }
    return at;
  }

  /** Ends the line under way, as the end of the file does. */
  flush(sink: FileSink): void {
    if (this.#pendingBytes > MAX_RECORD_BYTES) {
      sink.reject(++this.#lines, `the line is longer than ${MAX_RECORD_BYTES} bytes`);
    } else {
      this.#deliver(Buffer.concat(this.#pieces), 0, this.#pendingBytes, sink);
    }
    this.#pieces = [];
    this.#pendingBytes = 0;
  }

  #hold(piece: Buffer): void {
    this.#pendingBytes += piece.length;
    if (this.#pendingBytes <= MAX_RECORD_BYTES) this.#pieces.push(piece);
  }

  #deliver(bytes: Buffer, start: number, end: number, sink: FileSink): void {
    this.#lines++;
    if (contentStart(bytes, start, end) < end) sink.add(bytes, start, end, this.#lines);
  }
}

import { MAX_RECORD_BYTES, tooLong, within, type Cursor, type Fetched, type RecordSink } from "../stream.ts";
import type { Batch } from "./batches.ts";
import { decompress } from "./codecs.ts";
import { unreadableBatch } from "./faults.ts";
import { Wire } from "./wire.ts";

/** The hot path: walks over the records of batches, of which one at a time is decompressed. */
export class Records implements Fetched {
  readonly partition: string;
  position: bigint;
  /** The position once all is drained. */
  readonly end: bigint;
  readonly #batches: Batch[];
  #current = 0;
  /** Stands at the current batch's next record. */
  #wire?: Wire;

  constructor(cursor: Cursor, batches: Batch[]) {
    this.partition = cursor.partition;
    this.position = cursor.from;
    this.#batches = batches.filter(({ nextOffset }) => nextOffset > cursor.from);
    this.end = within(cursor, this.#batches.at(-1)?.nextOffset ?? cursor.from);
  }

  drain(sink: RecordSink): boolean {
    for (let batch; this.position < this.end && (batch = this.#batches[this.#current]); this.#current++) {
      if (batch.count > 0 && batch.baseOffset < this.end && !this.#deliver(batch, sink)) return true;
      this.position = batch.nextOffset < this.end ? batch.nextOffset : this.end;
      this.#wire = undefined;
    }
    return false;
  }

  /** Returns whether the batch is done with. Offsets are small deltas here, and exact again once the base is added. */
  #deliver({ baseOffset, codec, records }: Batch, sink: RecordSink): boolean {
    const stop = Number(this.end - baseOffset);
    let next = Number(this.position - baseOffset);
    const first = next;
    try {
      const wire = (this.#wire ??= new Wire(decompress(codec, records)));
      sink.origin(this.partition, baseOffset);
      while (wire.at < wire.bytes.length && next < stop) {
        if (sink.full) return false;
        const length = wire.varint();
        const recordEnd = wire.at + length;
        wire.skip(1); // attributes
        wire.varint(); // timestamp delta
        const delta = wire.varint();
        if (delta >= stop) break;
        if (delta >= next) {
          deliverValue(wire, delta, sink);
          next = delta + 1;
        }
        wire.skip(recordEnd - wire.at);
      }
      return true;
    } catch (cause) {
      throw unreadableBatch(this.partition, baseOffset, cause);
    } finally {
      if (next !== first) this.position = baseOffset + BigInt(next);
    }
  }
}

function deliverValue(wire: Wire, delta: number, sink: RecordSink): void {
  wire.skip(Math.max(wire.varint(), 0)); // key
  const length = wire.varint();
  if (length < 0) return; // a tombstone
  const start = wire.skip(length);
  if (length > MAX_RECORD_BYTES) sink.reject(delta, tooLong(length));
  else sink.add(wire.bytes, start, wire.at, delta);
}

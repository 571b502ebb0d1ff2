import { MAX_RECORD_BYTES, tooLong, within, type Cursor, type Fetched, type RecordSink } from "../stream.ts";
import type { Batch } from "./batches.ts";
import { decompress } from "./codecs.ts";
import type { Envelope } from "./envelope.ts";
import { unreadableBatch } from "./faults.ts";
import { Wire } from "./wire.ts";

/** What one reply holds of a partition. */
export interface Arrival {
  topic: string;
  batches: Batch[];
  /** Where a reader that had caught up stood. */
  latest: bigint;
}

/** The hot path: walks over the records of batches, of which one at a time is decompressed. */
export class Records implements Fetched {
  readonly partition: string;
  position: bigint;
  /** The position once all is drained. */
  readonly end: bigint;
  readonly #batches: Batch[];
  readonly #arrival: Arrival;
  readonly #envelope?: Envelope;
  #current = 0;
  /** Stands at the current batch's next record. */
  #wire?: Wire;

  constructor(cursor: Cursor, arrival: Arrival, envelope?: Envelope) {
    this.#arrival = arrival;
    this.#envelope = envelope;
    this.partition = cursor.partition;
    this.position = cursor.from;
    this.#batches = arrival.batches.filter(({ nextOffset }) => nextOffset > cursor.from);
    this.end = within(cursor, this.#batches.at(-1)?.nextOffset ?? cursor.from);
  }

  /** By the batch that holds the position, or else by the last record before it. */
  get behindMs(): number {
    if (this.position >= this.#arrival.latest) return 0;
    const batch = this.#batches.find(({ nextOffset }) => nextOffset > this.position);
    const timeMs = batch?.baseTimeMs ?? this.#batches.at(-1)?.maxTimeMs ?? -1;
    return timeMs < 0 ? 0 : Math.max(Date.now() - timeMs, 0);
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
  #deliver(batch: Batch, sink: RecordSink): boolean {
    const { baseOffset, codec, records } = batch;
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
        const timeMs = this.#timestamp(wire, batch);
        const delta = wire.varint();
        if (delta >= stop) break;
        if (delta >= next) {
          this.#deliverRecord(wire, timeMs, delta, sink);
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

  /** Passes over the timestamp where nothing needs it. */
  #timestamp(wire: Wire, { baseTimeMs, stamped }: Batch): number {
    if (this.#envelope && !stamped) return baseTimeMs + wire.varlong();
    wire.unsignedVarint();
    return baseTimeMs;
  }

  #deliverRecord(wire: Wire, timeMs: number, delta: number, sink: RecordSink): void {
    if (this.#envelope) this.#envelope.deliver(wire, { topic: this.#arrival.topic, timeMs, delta }, sink);
    else deliverValue(wire, delta, sink);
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

import { StreamError, type Cursor } from "../stream.ts";
import type { KinesisApi, KinesisRecord, ShardIterator } from "./api.ts";
import { Delivery } from "./delivery.ts";
import { THROTTLED } from "./faults.ts";
import type { Pace } from "./pace.ts";
import type { ShardList } from "./shard-list.ts";

/** What a waiting record costs besides its data, so that tiny records fill the buffer too. */
const RECORD_OVERHEAD_BYTES = 256;

export interface Source {
  api: KinesisApi;
  shards: ShardList;
}

/** One shard, read ahead of a cursor. Records wait here until a later cursor shows that they were taken. */
export class Feed {
  readonly pace: Pace;
  /** The memory that the waiting records take. */
  bytes = 0;
  readonly #source: Source;
  #cursor: Cursor;
  #records: KinesisRecord[] = [];
  /** The position after all that was read. */
  #tip: bigint;
  #iterator: ShardIterator | "ended" | undefined;
  /** The shard's end, once all before it was read. */
  #end: bigint | undefined;
  #tipBehindMs: number | undefined;
  #toldBehindMs: number | undefined;

  constructor(source: Source, cursor: Cursor, pace: Pace) {
    this.#source = source;
    this.#cursor = cursor;
    this.#tip = cursor.from;
    this.pace = pace;
  }

  get hasMoreToRead(): boolean {
    const { until } = this.#cursor;
    return this.#end === undefined && (until === undefined || this.#tip < until);
  }

  /** Lets go of the records before the cursor. Returns false if it is at no position that this feed gave out. */
  follow(cursor: Cursor): boolean {
    if (cursor.from !== this.#cursor.from) {
      const last = cursor.from - 1n;
      const taken = this.#records.findIndex(({ sequenceNumber }) => sequenceNumber === last) + 1;
      if (taken === 0) return false;
      this.bytes -= weight(this.#records.splice(0, taken));
    }
    this.#cursor = cursor;
    return true;
  }

  /** What there is to tell, if anything: records up to this size but at least one, the shard's end, or a new lag. */
  offer(maxBytes: number): Delivery | undefined {
    let bytes = 0;
    const over = this.#records.findIndex(({ data }, index) => (bytes += data.length) > maxBytes && index > 0);
    const records = this.#records.slice(0, over < 0 ? undefined : over);
    const next = this.#records[records.length];
    // A bounded run that reaches past a closed shard's end has nothing to wait for.
    const end = next || this.#end === undefined ? undefined : (this.#cursor.until ?? this.#end);
    const isNews = records.length > 0 || this.#cursor.from < (end ?? 0n) || this.#tipBehindMs !== this.#toldBehindMs;
    if (!isNews) return undefined;
    this.#toldBehindMs = this.#tipBehindMs;
    return new Delivery(this.#cursor, records, { next, end, behindMs: this.#tipBehindMs ?? 0 });
  }

  /** Reads once. A fault is left with the pace. */
  async read(): Promise<void> {
    try {
      const bytes = await this.#advance();
      this.pace.succeeded(Date.now(), { bytes, behindMs: this.#tipBehindMs ?? 0 });
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      // Most often the iterator has expired. A new one at the tip is right whatever the cause.
      if (error.reason !== THROTTLED && this.#iterator !== "ended") this.#iterator = undefined;
      this.pace.failed(Date.now(), error);
    }
  }

  async #advance(): Promise<number> {
    const { api, shards } = this.#source;
    const { partition } = this.#cursor;
    this.#iterator ??= await this.#open();
    let bytes = 0;
    if (this.#iterator !== "ended") {
      const { records, behindMs, next } = await api.read(this.#iterator);
      for (const record of records) {
        this.#records.push(record);
        this.#tip = record.sequenceNumber + 1n;
        bytes += record.data.length;
      }
      this.bytes += weight(records);
      this.#iterator = next ?? "ended";
      this.#tipBehindMs = behindMs;
    }
    if (this.#iterator === "ended") {
      this.#tipBehindMs = 0;
      // The fresh list also shows the shard's children.
      if ((await shards.end(partition)) === undefined) await shards.refresh();
      this.#end = await shards.end(partition);
    }
    return bytes;
  }

  async #open(): Promise<ShardIterator | "ended"> {
    const { partition } = this.#cursor;
    const end = await this.#source.shards.end(partition);
    return end !== undefined && this.#tip >= end ? "ended" : this.#source.api.iterator(partition, this.#tip);
  }
}

function weight(records: KinesisRecord[]): number {
  return records.reduce((sum, { data }) => sum + data.length + RECORD_OVERHEAD_BYTES, 0);
}

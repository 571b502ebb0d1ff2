/** One interface for every kind of stream. An offset is always that of the next record to read. */

export interface PartitionBounds {
  partition: string;
  /** The oldest offset that can still be read. */
  earliest: bigint;
  /** Where a reader that has caught up stands. */
  latest: bigint;
  /**
   * Changes when offsets lose their meaning. For Kafka it is the topic's id. For a file it is what the file is known by:
   * the overlord keeps a file's first name as the partition's through renames, and cursors find it by this alone.
   */
  identity?: string;
  /** Its name is not one to follow. It is read only if it was followed under an earlier name. */
  unlisted?: boolean;
  /** It will grow no more: `latest` is its end, and a reader that gets to the last record moves its position there. */
  closed?: boolean;
  /** Partitions that must be read to their ends before this one. */
  parents?: string[];
}

export interface Cursor {
  partition: string;
  from: bigint;
  /** Records at this offset and beyond are not delivered, and the position stops here. */
  until?: bigint;
  /** A cursor yields nothing from a partition of another identity. */
  identity?: string;
}

/** Takes records without making an object for any of them. */
export interface RecordSink {
  /** Whether the reader should stop at its next chance. */
  readonly full: boolean;
  /** Says where the records that follow come from. */
  origin(partition: string, baseOffset: bigint): void;
  /** Copies the record at `bytes[start, end)`, whose offset is `baseOffset + offsetDelta`. */
  add(bytes: Buffer, start: number, end: number, offsetDelta: number): void;
  /**
   * A sink that decodes records has this. It adds the fields, which are the members of a JSON object, to each row that
   * the value holds.
   */
  addWithFields?(value: Buffer | undefined, fields: string, offsetDelta: number): void;
  /** Counts a record that cannot be delivered, such as one over the size limit. */
  reject(offsetDelta: number, why: string): void;
}

/** Bytes that have arrived for one partition. */
export interface Fetched {
  partition: string;
  /** The offset after all that was drained so far; at first the cursor's. It also passes offsets that hold no row. */
  readonly position: bigint;
  /** How long ago the record at `position` arrived, as far as the stream tells; 0 when there is none. */
  readonly behindMs?: number;
  /** Delivers records until the sink is full. Returns whether there are more. Damaged data throws a StreamError. */
  drain(sink: RecordSink): boolean;
}

export interface StreamReader {
  /** Every partition there is now. May run beside a fetch. */
  describe(): Promise<PartitionBounds[]>;
  /**
   * Returns what has arrived at these cursors, or nothing after a short wait. The reader keeps no position: the caller
   * may drop a result, or name other cursors next time. A cursor outside its partition's bounds yields nothing.
   * One call at a time.
   */
  fetch(cursors: Cursor[]): Promise<Fetched[]>;
  /** For each partition, the offset that parts the records appended before this time, which has passed, from the rest. */
  offsetsAt?(timeMs: number): Promise<Map<string, bigint>>;
  close(): Promise<void>;
}

/** The longest record, in bytes. A longer one is counted as unparseable. */
export const MAX_RECORD_BYTES = 8 * 1024 * 1024;

/** A fault of the stream that the user must read about. Calls may be repeated: it may go away. */
export class StreamError extends Error {
  /** The cause in CamelCase: `TopicNotFound`, `BrokerUnreachable`, `DirectoryNotFound`. */
  readonly reason: string;

  constructor(reason: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.reason = reason;
  }
}

/** Why a record of this length is rejected. */
export function tooLong(bytes: number): string {
  return `The record is ${bytes} bytes long; the limit is ${MAX_RECORD_BYTES}.`;
}

/** Whether the cursor has anything left to read. */
export function isOpen({ from, until }: Cursor): boolean {
  return until === undefined || from < until;
}

/** The offset, or the cursor's end if that comes first. */
export function within({ until }: Cursor, offset: bigint): bigint {
  return until !== undefined && until < offset ? until : offset;
}

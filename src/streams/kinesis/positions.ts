/**
 * Sequence numbers are sparse, and Kinesis takes only those that it gave out. So the position after a record is its
 * number plus one, and numbers too small to be Kinesis's own name the places that have no record before them.
 */

export const OLDEST = 0n;
/** Times in milliseconds lie below, and sequence numbers, of about 56 digits, above. */
const LEAST_SEQUENCE_NUMBER = 10n ** 15n;

export type Start =
  | { ShardIteratorType: "TRIM_HORIZON" }
  | { ShardIteratorType: "AT_TIMESTAMP"; Timestamp: Date }
  | { ShardIteratorType: "AT_SEQUENCE_NUMBER" | "AFTER_SEQUENCE_NUMBER"; StartingSequenceNumber: string };

/** `configuredStart`, of a bounded run, is the one position that is itself a record's number. */
export function startAt(position: bigint, configuredStart?: string): Start {
  if (position === OLDEST) return { ShardIteratorType: "TRIM_HORIZON" };
  if (position < LEAST_SEQUENCE_NUMBER)
    return { ShardIteratorType: "AT_TIMESTAMP", Timestamp: new Date(Number(position)) };
  return String(position) === configuredStart
    ? { ShardIteratorType: "AT_SEQUENCE_NUMBER", StartingSequenceNumber: configuredStart }
    : { ShardIteratorType: "AFTER_SEQUENCE_NUMBER", StartingSequenceNumber: String(position - 1n) };
}

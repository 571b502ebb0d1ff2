/**
 * Fetch, version 13, the first to name a topic by its id, so that a recreated one is never read in its place.
 * The library's parser makes an object of every record; this one leaves the records as bytes.
 */
import { createAPI, fetchV13 } from "@platformatic/kafka";
import { Wire } from "./wire.ts";

export interface AbortedTransaction {
  producerId: bigint;
  firstOffset: bigint;
}

export interface PartitionReply {
  topicId: string;
  partition: number;
  errorCode: number;
  highWatermark: bigint;
  lastStableOffset: bigint;
  aborted: AbortedTransaction[];
  records: Buffer;
}

export const fetchApi = createAPI<Parameters<typeof fetchV13.createRequest>, PartitionReply[]>(
  fetchV13.api.key,
  fetchV13.api.version,
  fetchV13.createRequest,
  (_correlationId, _key, _version, reader) => parseFetchReply(reader.buffer.buffer),
);

export function parseFetchReply(bytes: Buffer): PartitionReply[] {
  const wire = new Wire(bytes);
  wire.skip(4); // throttle time
  const errorCode = wire.int16();
  if (errorCode !== 0) throw new Error(`it refused a fetch with error ${errorCode}`);
  wire.skip(4); // session id
  const topics = wire.structures(() => {
    const topicId = wire.uuid();
    return wire.structures(() => parsePartition(wire, topicId));
  });
  return topics.flat();
}

function parsePartition(wire: Wire, topicId: string): PartitionReply {
  const partition = wire.int32();
  const errorCode = wire.int16();
  const [highWatermark, lastStableOffset] = [wire.int64(), wire.int64()];
  wire.skip(8); // log start offset
  const aborted = wire.structures(() => ({ producerId: wire.int64(), firstOffset: wire.int64() }));
  wire.skip(4); // preferred read replica
  return { topicId, partition, errorCode, highWatermark, lastStableOffset, aborted, records: wire.compactBytes() };
}

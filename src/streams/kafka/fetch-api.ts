/** Fetch, version 12. The library's parser makes an object of every record; this one leaves the records as bytes. */
import { createAPI, fetchV12 } from "@platformatic/kafka";
import { Wire } from "./wire.ts";

export interface AbortedTransaction {
  producerId: bigint;
  firstOffset: bigint;
}

export interface PartitionReply {
  partition: number;
  errorCode: number;
  aborted: AbortedTransaction[];
  records: Buffer;
}

export const fetchApi = createAPI<Parameters<typeof fetchV12.createRequest>, PartitionReply[]>(
  fetchV12.api.key,
  fetchV12.api.version,
  fetchV12.createRequest,
  (_correlationId, _key, _version, reader) => parseFetchReply(reader.buffer.buffer),
);

export function parseFetchReply(bytes: Buffer): PartitionReply[] {
  const wire = new Wire(bytes);
  wire.skip(4); // throttle time
  const errorCode = wire.int16();
  if (errorCode !== 0) throw new Error(`it refused a fetch with error ${errorCode}`);
  wire.skip(4); // session id
  const topics = wire.structures(() => {
    wire.compactBytes(); // name
    return wire.structures(() => parsePartition(wire));
  });
  return topics.flat();
}

function parsePartition(wire: Wire): PartitionReply {
  const partition = wire.int32();
  const errorCode = wire.int16();
  wire.skip(3 * 8); // high watermark, last stable offset, log start offset
  const aborted = wire.structures(() => ({ producerId: wire.int64(), firstOffset: wire.int64() }));
  wire.skip(4); // preferred read replica
  return { partition, errorCode, aborted, records: wire.compactBytes() };
}

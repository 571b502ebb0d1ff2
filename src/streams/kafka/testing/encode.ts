/** Writes Kafka's formats from the protocol's description, sharing no parsing code with the reader. */
import { gzipSync } from "node:zlib";
import { compressionsAlgorithms, jsCRC32C } from "@platformatic/kafka";

const int = (bytes) => (value) =>
  Buffer.from(
    BigInt.asUintN(8 * bytes, BigInt(value))
      .toString(16)
      .padStart(2 * bytes, "0"),
    "hex",
  );
const [int8, int16, int32, int64] = [1, 2, 4, 8].map(int);
const join = (...parts) => Buffer.concat(parts);

const unsigned = (value) =>
  value < 128n ? int8(value) : join(int8((value & 127n) | 128n), unsigned(BigInt(value) >> 7n));
const varint = (value) => unsigned(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));
const sized = (data) => (data === null ? varint(-1) : join(varint(Buffer.byteLength(data)), Buffer.from(data)));

function xerial(bytes) {
  const halves = [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
  const blocks = halves.map((half) => compressionsAlgorithms.snappy.compressSync(half));
  const header = Buffer.from("82534e41505059000000000100000001", "hex");
  return join(header, ...blocks.flatMap((block) => [int32(block.length), block]));
}

/** A frame of one raw block that does not state its size, as Java's do not. Node 20 has no zstd compressor. */
const zstdFrame = (bytes) => join(Buffer.from("28b52ffd0058", "hex"), int(3)((bytes.length << 3) | 1).reverse(), bytes);

export const CODECS = {
  none: [0, (bytes) => bytes],
  gzip: [1, gzipSync],
  snappy: [2, compressionsAlgorithms.snappy.compressSync],
  xerial: [2, xerial],
  lz4: [3, compressionsAlgorithms.lz4.compressSync],
  zstd: [4, zstdFrame],
  damagedZstd: [4, (bytes) => join(Buffer.from("not zstd"), bytes)],
};

function record({ delta, value, key = null, timestampDelta = 0n, headers = [] }) {
  const headerBytes = [varint(headers.length), ...headers.flat().map(sized)];
  return sized(join(int8(0), varint(timestampDelta), varint(delta), sized(key), sized(value), ...headerBytes));
}

/** A batch that covers `span` offsets from `base`. With a `producer` it is transactional. */
export function batch({
  base,
  records,
  span = records.length,
  codec = "none",
  producer,
  control = false,
  magic = 2,
  timeMs = 0,
  stampedMs,
}) {
  const [codecId, compress] = CODECS[records.length > 0 ? codec : "none"];
  const attributes = codecId | (producer === undefined ? 0 : 0x10) | (control ? 0x20 : 0) | (stampedMs ? 0x08 : 0);
  const times = [int64(timeMs), int64(stampedMs ?? timeMs)];
  const identity = [int64(producer ?? -1), int16(0), int32(0)];
  const payload = compress(Buffer.concat(records.map(record)));
  const checked = join(int16(attributes), int32(span - 1), ...times, ...identity, int32(records.length), payload);
  const body = join(int32(0), int8(magic), int32(jsCRC32C(checked)), checked);
  return join(int64(base), int32(body.length), body);
}

export function marker({ base, producer, commit }) {
  const records = [{ delta: 0, key: join(int16(0), int16(commit ? 1 : 0)), value: Buffer.alloc(6) }];
  return batch({ base, producer, records, control: true });
}

/** The body of a Fetch reply, version 13. Every structure carries a tagged field that the reader must pass. */
export function fetchReply(partitions) {
  const tags = join(int8(1), int8(9), int8(3), Buffer.from("tag"));
  const count = (length) => unsigned(BigInt(length + 1));
  const array = (items, write) =>
    items === null ? int8(0) : join(count(items.length), ...items.map((item) => join(...write(item), tags)));
  const partition = ({ partition, errorCode = 0, aborted = null, records }) => [
    ...[int32(partition), int16(errorCode), int64(0), int64(0), int64(0)],
    array(aborted, ({ producerId, firstOffset }) => [int64(producerId), int64(firstOffset)]),
    int32(-1),
    records === null ? int8(0) : join(count(records.length), records),
  ];
  const topics = array([Buffer.alloc(16, 0xab)], (id) => [id, array(partitions, partition)]);
  return join(int32(0), int16(0), int32(0), topics, tags);
}

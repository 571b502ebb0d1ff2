/** Kafka's compression codecs, as Java and librdkafka write them. */
import { gunzipSync } from "node:zlib";
import { compressionsAlgorithms } from "@platformatic/kafka";
import type { ZSTDDecoder } from "zstddec/stream";
import { Wire } from "./wire.ts";

const CODEC = { none: 0, gzip: 1, snappy: 2, lz4: 3, zstd: 4 };

/** gzip and zstd can expand a thousandfold; the formats of the other two limit them. */
const MAX_EXPANDED_BYTES = 128 * 1024 * 1024;
const XERIAL_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const XERIAL_HEADER_BYTES = 16;
/** Given damaged input, the zstd decoder yields empty chunks for ever. */
const MAX_EMPTY_CHUNKS = 64;

let zstd: ZSTDDecoder | undefined;

/** Must have ended before `decompress` is called for one of these. Only zstd has anything to load. */
export async function loadCodecs(codecs: number[]): Promise<void> {
  if (zstd || !codecs.includes(CODEC.zstd)) return;
  const decoder = new (await import("zstddec/stream")).ZSTDDecoder();
  await decoder.init();
  zstd = decoder;
}

export function decompress(codec: number, bytes: Buffer): Buffer {
  switch (codec) {
    case CODEC.none:
      return bytes;
    case CODEC.gzip:
      return gunzipSync(bytes, { maxOutputLength: MAX_EXPANDED_BYTES });
    case CODEC.snappy:
      return unsnappy(bytes);
    case CODEC.lz4:
      return compressionsAlgorithms.lz4.decompressSync(bytes);
    case CODEC.zstd:
      return unzstd(bytes);
    default:
      throw new Error(`compression type ${codec} is unknown`);
  }
}

/** Java frames its snappy blocks, each behind its length; other clients send one bare block. */
function unsnappy(bytes: Buffer): Buffer {
  const { snappy } = compressionsAlgorithms;
  if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) return snappy.decompressSync(bytes);
  const wire = new Wire(bytes);
  wire.skip(XERIAL_HEADER_BYTES);
  const blocks: Buffer[] = [];
  while (wire.at < bytes.length) blocks.push(snappy.decompressSync(bytes.subarray(wire.skip(wire.int32()), wire.at)));
  return Buffer.concat(blocks);
}

function unzstd(bytes: Buffer): Buffer {
  if (!zstd) throw new Error("the zstd decoder is not loaded");
  const chunks: Uint8Array[] = [];
  let length = 0;
  let emptyChunks = 0;
  // The decoder frees its memory only when it is run to the end, so excess is discarded rather than left unread.
  for (const chunk of zstd.decodeStreaming([bytes])) {
    if (chunk.length === 0 && ++emptyChunks > MAX_EMPTY_CHUNKS) throw new Error("its zstd data is damaged");
    length += chunk.length;
    if (length <= MAX_EXPANDED_BYTES) chunks.push(chunk);
  }
  if (length > MAX_EXPANDED_BYTES) throw new Error(`it expands to more than ${MAX_EXPANDED_BYTES} bytes`);
  return Buffer.concat(chunks, length);
}

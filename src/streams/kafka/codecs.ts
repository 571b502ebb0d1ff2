/** Kafka's compression codecs, as Java and librdkafka write them. */
import { gunzipSync } from "node:zlib";
import { compressionsAlgorithms } from "@platformatic/kafka";
import type { ZSTDDecoder } from "zstddec/stream";
import { Wire } from "./wire.ts";

export const CODEC = { none: 0, gzip: 1, snappy: 2, lz4: 3, zstd: 4 };

/** A batch of a megabyte could otherwise take all of a peon's memory. */
const MAX_EXPANDED_BYTES = 128 * 1024 * 1024;
const XERIAL_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const XERIAL_HEADER_BYTES = 16;
const LZ4 = { contentChecksum: 0x04, contentSize: 0x08, blockChecksums: 0x10, maxRatio: 255 };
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
      checkExpansion(lz4Bound(bytes));
      return compressionsAlgorithms.lz4.decompressSync(bytes);
    case CODEC.zstd:
      return unzstd(bytes);
    default:
      throw new Error(`compression type ${codec} is unknown`);
  }
}

function checkExpansion(bytes: number): void {
  if (bytes > MAX_EXPANDED_BYTES) throw new Error(`it expands to more than ${MAX_EXPANDED_BYTES} bytes`);
}

function unsnappy(bytes: Buffer): Buffer {
  const blocks = snappyBlocks(bytes);
  // Each block begins with the length that it expands to.
  checkExpansion(blocks.reduce((sum, block) => sum + (new Wire(block).unsignedVarint() >>> 0), 0));
  return Buffer.concat(blocks.map((block) => compressionsAlgorithms.snappy.decompressSync(block)));
}

/** Java frames its snappy blocks, each behind its length; other clients send one bare block. */
function snappyBlocks(bytes: Buffer): Buffer[] {
  if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) return [bytes];
  const wire = new Wire(bytes);
  wire.skip(XERIAL_HEADER_BYTES);
  const blocks: Buffer[] = [];
  while (wire.at < bytes.length) blocks.push(bytes.subarray(wire.skip(wire.int32()), wire.at));
  return blocks;
}

/** The most that a frame can expand to. Producers fill every block but the last, so this is nearly exact. */
function lz4Bound(bytes: Buffer): number {
  const flags = bytes.readUInt8(4);
  const maxBlockBytes = 2 ** (8 + 2 * ((bytes.readUInt8(5) >> 4) & 7));
  const wire = new Wire(bytes);
  wire.skip(flags & LZ4.contentSize ? 15 : 7);
  let bound = 0;
  for (let header; (header = bytes.readUInt32LE(wire.skip(4))) !== 0;) {
    const length = header & 0x7fff_ffff;
    wire.skip(length + (flags & LZ4.blockChecksums ? 4 : 0));
    bound += Math.min(length * LZ4.maxRatio, maxBlockBytes);
  }
  if (flags & LZ4.contentChecksum) wire.skip(4);
  if (wire.at < bytes.length) throw new Error("data follows its lz4 frame");
  return bound;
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
  checkExpansion(length);
  return Buffer.concat(chunks, length);
}

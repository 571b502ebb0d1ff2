/** The layout of Hive's `BloomKFilter`: the number of hashes in one byte, of words in four, and then the words. */
import { z } from "zod";

export const HEADER_BYTES = 5;
/** All bits of one value lie in one block of eight 64-bit words. */
export const BLOCK_BYTES = 64;
/** In base64 that is 5.2 MB, so whatever the aggregator makes can be sent back in a request. */
export const MAX_BLOOM_ENTRIES = 5_000_000;
/** An expression makes a filter for every row. */
export const MAX_ENTRIES_PER_ROW = 10_000;

export interface BloomShape {
  hashes: number;
  blocks: number;
}

export function shapeFor(entries: number): BloomShape {
  // Hive holds its 5% of false positives in a float, which shows in the size of large filters.
  const bits = Math.trunc((-entries * Math.log(Math.fround(0.05))) / (Math.LN2 * Math.LN2));
  return {
    hashes: Math.max(1, Math.round((bits / entries) * Math.LN2)),
    blocks: Math.floor(Math.ceil(bits / 64) / 8) + 1,
  };
}

export function headerOf({ hashes, blocks }: BloomShape): Buffer {
  const header = Buffer.alloc(HEADER_BYTES, hashes);
  header.writeInt32BE(blocks * 8, 1);
  return header;
}

export function shapeOf(filter: Buffer): BloomShape {
  return { hashes: filter.readInt8(0), blocks: filter.readInt32BE(1) / 8 };
}

/** Why the text is not a filter for at most that many entries, if it is not. */
export function bloomProblem(base64: string, maxEntries = MAX_BLOOM_ENTRIES): string | undefined {
  const bytes = Buffer.from(base64, "base64");
  if (bytes.toString("base64") !== base64) return "is not base64";
  if (bytes.length < HEADER_BYTES + BLOCK_BYTES) return "is too short for a BloomKFilter";
  const { hashes, blocks } = shapeOf(bytes);
  if (hashes < 1 || !Number.isInteger(blocks) || bytes.length !== HEADER_BYTES + blocks * BLOCK_BYTES) {
    return "is not a BloomKFilter: its header does not fit its length";
  }
  return blocks > shapeFor(maxEntries).blocks ? `is larger than a filter for ${maxEntries} entries` : undefined;
}

export const bloomKFilter = z.string().superRefine((text, context) => {
  const message = bloomProblem(text);
  if (message) context.addIssue({ code: "custom", message });
});

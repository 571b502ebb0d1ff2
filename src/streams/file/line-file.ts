/** Finds and reads whole lines in one open file, with bounded memory however long a line is. */
import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { MAX_RECORD_BYTES, within, type Cursor } from "../stream.ts";
import { Lines, NEWLINE, overlongLine, type FetchedLines } from "./lines.ts";

const SCAN_BYTES = 64 * 1024;
/** A byte order mark, a carriage return and the newline. */
const MAX_LINE_BYTES = MAX_RECORD_BYTES + 5;
const FINGERPRINT_BYTES = 4096;

/**
 * The inode survives a rename, and the first line tells a rewritten file, or a reused inode, from what was there before.
 * The device is left out because each node numbers its mounts differently. Holds once the file has a whole line.
 */
export async function identityOf(file: FileHandle): Promise<string> {
  const [{ ino }, head] = await Promise.all([file.stat({ bigint: true }), read(file, 0, FINGERPRINT_BYTES)]);
  const firstLine = head.subarray(0, head.indexOf(NEWLINE) + 1 || head.length);
  return `${ino}-${createHash("sha256").update(firstLine).digest("hex").slice(0, 16)}`;
}

/** The position after the last newline, or 0. */
export async function endOfLastLine(file: FileHandle, size: number): Promise<number> {
  for (let end = size; end > 0; end -= SCAN_BYTES) {
    const start = Math.max(0, end - SCAN_BYTES);
    const newline = (await read(file, start, end)).lastIndexOf(NEWLINE);
    if (newline >= 0) return start + newline + 1;
  }
  return 0;
}

/** Reads about `maxBytes` of lines, and at least one, from a cursor that stands before `latest`. */
export async function readLines(
  file: FileHandle,
  cursor: Cursor,
  { latest, maxBytes }: { latest: number; maxBytes: number },
): Promise<FetchedLines> {
  // A line belongs to the range that holds its first byte, so ranges cut anywhere still share out each line once.
  const from = Number(cursor.from);
  const start = from === 0 ? 0 : await endOfLine(file, from - 1, latest);
  const stop = Number(within(cursor, BigInt(latest)));
  if (start >= stop) return new Lines(cursor, start, Buffer.alloc(0));

  const bytes = await read(file, start, Math.min(start + maxBytes, stop));
  const whole = wholeLines(bytes);
  if (whole.length > 0) return new Lines(cursor, start, whole);

  const end = await endOfLine(file, start + bytes.length, latest);
  if (end - start > MAX_LINE_BYTES) return overlongLine(cursor, start, end);
  return new Lines(cursor, start, wholeLines(await read(file, start, end)));
}

function wholeLines(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1);
}

/** The position after the first newline at or past `from`. */
async function endOfLine(file: FileHandle, from: number, latest: number): Promise<number> {
  for (let start = from; start < latest; start += SCAN_BYTES) {
    const newline = (await read(file, start, Math.min(start + SCAN_BYTES, latest))).indexOf(NEWLINE);
    if (newline >= 0) return start + newline + 1;
  }
  throw new Error("it was cut short or rewritten while being read; files must only be appended to");
}

async function read(file: FileHandle, start: number, end: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(end - start), 0, end - start, start);
  return buffer.subarray(0, bytesRead);
}

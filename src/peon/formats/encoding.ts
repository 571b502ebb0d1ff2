/** Whatever the character set of a text, its reader gets UTF-8. */
import { peek, type Chunks } from "../input/chunks.ts";
import { Misread } from "./text-cursor.ts";

const HEAD_BYTES = 512;

/** UTF-32's comes first, as it begins like UTF-16's. */
const MARKS = [
  { mark: "\xff\xfe\0\0", encoding: "utf-32" },
  { mark: "\0\0\xfe\xff", encoding: "utf-32" },
  { mark: "\xef\xbb\xbf", encoding: "utf-8" },
  { mark: "\xff\xfe", encoding: "utf-16le" },
  { mark: "\xfe\xff", encoding: "utf-16be" },
];

const UNPACK = "which is not supported: use gzip, zstd, bzip2 or zip";

/* eslint-disable no-control-regex -- these are magic bytes */
const NOT_TEXT: [RegExp, string][] = [
  [/^PAR1[\x00-\x1f]/, "this is a Parquet file: set inputFormat.type to parquet"],
  [/^Obj\x01/, "this is an Avro file: set inputFormat.type to avro_ocf"],
  [/^\xd0\xcf\x11\xe0/, "this is an Excel workbook: save it as CSV"],
  [/^\xfd7zXZ/, `this is compressed with xz, ${UNPACK}`],
  [/^\x04"M\x18/, `this is compressed with lz4, ${UNPACK}`],
  [/^\xff\x06\0\0sNaPpY/, `this is compressed with snappy, ${UNPACK}`],
  [/^.{257}ustar[\0 ]/s, "this is a tar archive, which is not supported: unpack it, or use zip"],
  [/^\s*<(!doctype html|html)\b/i, "this is a web page, not data: check the address and the credentials"],
  [/^([^\0]\0){2}/, "the text looks like UTF-16 without a byte-order mark: set inputFormat.encoding to UTF-16LE"],
  [/^(\0[^\0]){2}/, "the text looks like UTF-16 without a byte-order mark: set inputFormat.encoding to UTF-16BE"],
];
/* eslint-enable no-control-regex */

/** The standard name of a character set. */
export function encodingNamed(label = "utf-8"): string {
  return new TextDecoder(label).encoding;
}

/** A file's text without its byte-order mark, which overrules the `declared` character set. */
export async function* utf8Of(content: Chunks, declared: string): AsyncIterable<Buffer> {
  const { head, chunks, close } = await peek(content, HEAD_BYTES);
  try {
    const start = head.toString("latin1", 0, HEAD_BYTES);
    const { mark, encoding } = MARKS.find((one) => start.startsWith(one.mark)) ?? { mark: "", encoding: declared };
    if (encoding === "utf-32") throw new Misread("the text is UTF-32, which is not supported: save it as UTF-8");
    const other = encoding.startsWith("utf-16") ? undefined : NOT_TEXT.find(([magic]) => magic.test(start));
    if (other) throw new Misread(other[1]);

    const decode = transcoder(encoding);
    let skipped = mark.length;
    for await (const chunk of chunks) {
      yield decode(chunk.subarray(skipped), false);
      skipped = 0;
    }
    yield decode(Buffer.alloc(0), true);
  } finally {
    await close();
  }
}

/** Turns the consecutive pieces of a text into UTF-8. What claims to be that already is checked row by row, later. */
export function transcoder(encoding: string): (piece: Buffer, isLast: boolean) => Buffer {
  if (encoding === "utf-8") return (piece) => piece;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (piece, isLast) => {
    try {
      // Unless it is streaming, some releases of Node take windows-1252 for Latin-1, and lose the euro sign.
      return Buffer.from(decoder.decode(piece, { stream: true }) + (isLast ? decoder.decode() : ""));
    } catch (cause) {
      throw new Misread(`the text from here on is not valid ${encoding}: check inputFormat.encoding`, { cause });
    }
  };
}

import { BACKSLASH, QUOTE, SPACE } from "./text-cursor.ts";

const DEFAULT_LIST_DELIMITER = "\u0001";
const NUMBER = /^(?:\+|(-))?(?=\.?\d)0*(\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/;
const LONGEST_NUMBER_BYTES = 40;
/** A control character becomes `\u0000`. */
const WORST_GROWTH = 6;

/** The JSON that goes before a column's value. */
export function keyOf(name: string): Buffer {
  return Buffer.from(`${JSON.stringify(name)}:`);
}

/** Druid's name for a column that has none. */
export function unnamed(index: number): string {
  return `column_${index + 1}`;
}

export function startsWith(bytes: Buffer, at: number, prefix: Buffer): boolean {
  for (let index = 0; index < prefix.length; index++) if (bytes[at + index] !== prefix[index]) return false;
  return true;
}

/** Builds one JSON object at a time out of pieces of text, in a buffer that it reuses. */
export class RowWriter {
  bytes = Buffer.allocUnsafeSlow(16 * 1024);
  length = 0;
  readonly #listDelimiter: Buffer;
  readonly #parsesNumbers: boolean;

  constructor(settings: { listDelimiter?: string; tryParseNumbers?: boolean }) {
    this.#listDelimiter = Buffer.from(settings.listDelimiter ?? DEFAULT_LIST_DELIMITER);
    this.#parsesNumbers = settings.tryParseNumbers ?? false;
  }

  open(): void {
    this.length = 0;
    this.#ascii("{");
  }

  close(): void {
    this.#reserve(1);
    this.#ascii("}");
  }

  key(key: Buffer): void {
    this.#reserve(key.length + 1);
    if (this.length > 1) this.#ascii(",");
    const { bytes, length } = this;
    for (let index = 0; index < key.length; index++) bytes[length + index] = key[index] as number;
    this.length += key.length;
  }

  null(): void {
    this.#reserve(4);
    this.#ascii("null");
  }

  value(source: Buffer, start: number, end: number): void {
    this.#reserve((end - start + 1) * WORST_GROWTH);
    const mark = this.length;
    if (this.#item(source, start, end) === end) return;
    this.length = mark;
    for (let at = start; at <= end; at += this.#listDelimiter.length) {
      this.#ascii(at === start ? "[" : ",");
      at = this.#item(source, at, end);
    }
    this.#ascii("]");
  }

  /** Writes the text up to the next list delimiter, and returns where that is. */
  #item(source: Buffer, start: number, end: number): number {
    const { bytes } = this;
    const delimiter = this.#listDelimiter;
    const first = delimiter[0];
    let out = this.length;
    let at = start;
    bytes[out++] = QUOTE;
    for (; at < end; at++) {
      const byte = source[at] as number;
      if (byte === first && at + delimiter.length <= end && startsWith(source, at, delimiter)) break;
      if (byte === QUOTE || byte === BACKSLASH) bytes[out++] = BACKSLASH;
      if (byte >= SPACE) bytes[out++] = byte;
      else out += bytes.write(`\\u${byte.toString(16).padStart(4, "0")}`, out, "latin1");
    }
    bytes[out++] = QUOTE;
    const number = this.#parsesNumbers && at - start <= LONGEST_NUMBER_BYTES && asNumber(source, start, at);
    if (number) this.#ascii(number);
    else this.length = out;
    return at;
  }

  #ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + more, this.bytes.length * 2));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
  }
}

/** The same digits in JSON's stricter spelling. */
function asNumber(source: Buffer, start: number, end: number): string | undefined {
  const match = NUMBER.exec(source.toString("latin1", start, end));
  if (!match) return undefined;
  const [, sign = "", whole, fraction, exponent = ""] = match;
  return `${sign}${whole || "0"}${fraction === undefined ? "" : `.${fraction || "0"}`}${exponent}`;
}

import { startsWith } from "./row-writer.ts";
import { INCOMPLETE, MALFORMED, NEWLINE, QUOTE, RETURN, type TextCursor } from "./text-cursor.ts";

/** Cuts one row at a time into values, which stay where they are in the text. Quotes follow RFC 4180. */
export class Cells {
  count = 0;
  /** Of each value, with its quotes. */
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #delimiter: Buffer;
  readonly #hasQuotes: boolean;
  #bytes: Buffer = Buffer.alloc(0);

  constructor(delimiter: string, hasQuotes: boolean) {
    this.#delimiter = Buffer.from(delimiter);
    this.#hasQuotes = hasQuotes;
  }

  /** Returns where the line break after the cursor's row begins, or INCOMPLETE, or MALFORMED. */
  cut(text: TextCursor): number {
    const bytes = (this.#bytes = text.bytes);
    this.count = 0;
    for (let start = text.at; ;) {
      const closed = this.#isQuoted(start) ? afterQuotes(bytes, start) : start;
      if (closed === INCOMPLETE) return text.isLast ? MALFORMED : INCOMPLETE;
      const end = this.#plainEnd(closed);
      if (end >= bytes.length - 1 && !text.isLast && !text.endsLine(end)) return INCOMPLETE;
      if (closed > start && end > closed) return MALFORMED;
      this.#starts[this.count] = start;
      this.#ends[this.count++] = end;
      if (!startsWith(bytes, end, this.#delimiter)) return end;
      start = end + this.#delimiter.length;
    }
  }

  /** An empty value is null, unless it is in quotes. */
  isNull(index: number): boolean {
    return this.#starts[index] === this.#ends[index];
  }

  /** How many values there are, not counting nulls at the end. */
  get filled(): number {
    let count = this.count;
    while (count > 0 && this.isNull(count - 1)) count--;
    return count;
  }

  /** Hands a value over without its quotes. */
  copy(index: number, target: { value(bytes: Buffer, start: number, end: number): void }): void {
    const bytes = this.#bytes;
    const start = this.#starts[index] as number;
    const end = this.#ends[index] as number;
    if (start === end || !this.#isQuoted(start)) {
      target.value(bytes, start, end);
    } else if (bytes.indexOf(QUOTE, start + 1) === end - 1) {
      target.value(bytes, start + 1, end - 1);
    } else {
      const single = Buffer.from(bytes.toString("latin1", start + 1, end - 1).replaceAll('""', '"'), "latin1");
      target.value(single, 0, single.length);
    }
  }

  texts(): string[] {
    const texts: string[] = [];
    const target = {
      value: (bytes: Buffer, start: number, end: number) => texts.push(bytes.toString("utf8", start, end)),
    };
    for (let index = 0; index < this.count; index++) this.copy(index, target);
    return texts;
  }

  #isQuoted(start: number): boolean {
    return this.#hasQuotes && this.#bytes[start] === QUOTE;
  }

  #plainEnd(start: number): number {
    const bytes = this.#bytes;
    const first = this.#delimiter[0];
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === NEWLINE || byte === RETURN || (byte === first && startsWith(bytes, at, this.#delimiter))) break;
    }
    return at;
  }
}

function afterQuotes(bytes: Buffer, opening: number): number {
  for (let at = opening + 1; at < bytes.length; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at;
  }
  return INCOMPLETE;
}

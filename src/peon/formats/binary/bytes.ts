/** Reads forward through bytes, and throws rather than read past their end. */
export class ByteReader {
  position = 0;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length - this.position;
  }

  take(length: number): Buffer {
    if (length < 0 || length > this.remaining) throw new Error("it ends too early");
    return this.#bytes.subarray(this.position, (this.position += length));
  }

  byte(): number {
    const byte = this.#bytes[this.position++];
    if (byte === undefined) throw new Error("it ends too early");
    return byte;
  }

  /** A zigzag varint. Seven bytes fit a double, and few values are longer. */
  long(): number | bigint {
    let value = 0;
    for (let scale = 1; scale < 2 ** 49; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
    }
    let large = BigInt(value);
    for (let shift = 49n; shift < 64n; shift += 7n) {
      const byte = this.byte();
      large |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return BigInt.asIntN(64, (large >> 1n) ^ -(large & 1n));
    }
    throw new Error("an integer is longer than 64 bits");
  }

  /** A length, a count or an index. */
  int(): number {
    return Number(this.long());
  }

  /** Bytes behind their length. */
  sized(): Buffer {
    return this.take(this.int());
  }
}

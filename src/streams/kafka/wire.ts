/** Reads Kafka's primitive types from a buffer, and throws past its end. */
export class Wire {
  readonly bytes: Buffer;
  at = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Returns where the skipped bytes begin. */
  skip(length: number): number {
    const start = this.at;
    if (length < 0 || start + length > this.bytes.length) throw new RangeError("a length points outside the data");
    this.at += length;
    return start;
  }

  int16(): number {
    return this.bytes.readInt16BE(this.skip(2));
  }

  int32(): number {
    return this.bytes.readInt32BE(this.skip(4));
  }

  int64(): bigint {
    return this.bytes.readBigInt64BE(this.skip(8));
  }

  /** Passes a number of any width, but gives only one of up to 32 bits correctly. */
  unsignedVarint(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      if (byte === undefined) throw new RangeError("the data ends inside a number");
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  varint(): number {
    const zigzag = this.unsignedVarint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** Exact up to 2^52, which is enough for a time. */
  varlong(): number {
    const start = this.at;
    this.unsignedVarint();
    let zigzag = 0;
    for (let at = this.at - 1; at >= start; at--) zigzag = zigzag * 128 + (this.bytes.readUInt8(at) & 0x7f);
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  /** In the library's notation. */
  uuid(): string {
    return this.bytes.toString("hex", this.skip(16), this.at).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }

  /** Bytes behind their length, as in a record. */
  nullableBytes(): Buffer | undefined {
    const length = this.varint();
    return length < 0 ? undefined : this.bytes.subarray(this.skip(length), this.at);
  }

  /** Null reads as empty. */
  compactBytes(): Buffer {
    return this.bytes.subarray(this.skip(this.#compactLength()), this.at);
  }

  /** An array of structures, each of which ends in tagged fields. Null reads as empty. */
  structures<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.#compactLength() }, () => {
      const item = read();
      for (let tags = this.unsignedVarint(); tags > 0; tags--) {
        this.unsignedVarint();
        this.skip(this.unsignedVarint());
      }
      return item;
    });
  }

  #compactLength(): number {
    return Math.max(this.unsignedVarint() - 1, 0);
  }
}

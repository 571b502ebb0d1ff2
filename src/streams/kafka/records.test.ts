import fc from "fast-check";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { MAX_RECORD_BYTES } from "../stream.ts";
import { Collector, values } from "../testing/collect.ts";
import { splitBatches } from "./batches.ts";
import { decompress, loadCodecs } from "./codecs.ts";
import { parseFetchReply } from "./fetch-api.ts";
import { Records } from "./records.ts";
import { batch, CODECS, fetchReply, marker } from "./testing/encode.ts";

beforeAll(() => loadCodecs([CODECS.zstd[0]]));

function receive(records, cursor = {}, aborted = null) {
  const [reply] = parseFetchReply(fetchReply([{ partition: 0, records, aborted }]));
  return new Records(
    { partition: "0", from: 0n, ...cursor },
    { topic: "t", batches: splitBatches(reply, "0"), latest: 0n },
  );
}

const numbered = (...texts) => texts.map((value, delta) => ({ delta, value }));

const aRecord = fc.record({
  gap: fc.oneof(fc.constant(0), fc.nat(200)),
  value: fc.option(fc.string({ unit: "grapheme", maxLength: 60 })),
  key: fc.option(fc.string()),
  timestampDelta: fc.bigInt(-(2n ** 62n), 2n ** 62n),
  headers: fc.array(fc.tuple(fc.string(), fc.option(fc.string())), { maxLength: 2 }),
});

const aStep = fc.record({
  gap: fc.nat(2),
  removedAtEnd: fc.nat(2),
  records: fc.array(aRecord, { maxLength: 5 }),
  codec: fc.constantFrom("none", "gzip", "snappy", "xerial", "lz4", "zstd"),
  producer: fc.constantFrom(undefined, 2n ** 60n, 2n ** 60n + 1n),
  then: fc.constantFrom("continue", "commit", "abort"),
});

/** Plays producers and compaction, noting which rows count as each transaction ends. */
function play(start, steps) {
  const log = { start, end: start, batches: [], aborted: [], rows: [] };
  const open = new Map();
  const append = (bytes, span) => log.batches.push({ bytes, next: (log.end += BigInt(span)) });
  const finish = (producer, commit) => {
    const { firstOffset, rows } = open.get(producer);
    open.delete(producer);
    if (commit) log.rows.push(...rows);
    else log.aborted.push({ producerId: producer, firstOffset, lastOffset: log.end });
    append(marker({ base: log.end, producer, commit }), 1);
  };
  for (const { gap, removedAtEnd, codec, producer, then, ...step } of steps) {
    const base = (log.end += BigInt(gap));
    let last = -1;
    const records = step.records.map((record) => ({ ...record, delta: (last += record.gap + 1) }));
    const span = Math.max(last + 1 + removedAtEnd, 1);
    append(batch({ base, records, span, codec, producer }), span);
    if (producer && !open.has(producer)) open.set(producer, { firstOffset: base, rows: [] });
    for (const { delta, value } of records.filter(({ value }) => value !== null)) {
      (open.get(producer) ?? log).rows.push({ partition: "0", offset: base + BigInt(delta), value });
    }
    if (producer && then !== "continue") finish(producer, then === "commit");
  }
  for (const producer of [...open.keys()]) finish(producer, false);
  log.rows.sort((a, b) => Number(a.offset - b.offset));
  return log;
}

const aLog = fc
  .tuple(fc.constantFrom(0n, 2n ** 53n - 3n, 2n ** 62n + 1n), fc.array(aStep, { minLength: 1, maxLength: 12 }))
  .map(([start, steps]) => play(start, steps));

/** As a broker does: from the batch that holds the offset, that batch whole, and the rest cut at any byte. */
function serve(log, cursor, extraBytes) {
  const batches = log.batches.filter(({ next }) => next > cursor.from).map(({ bytes }) => bytes);
  const aborted = log.aborted.filter(({ lastOffset }) => lastOffset >= cursor.from);
  return receive(Buffer.concat(batches).subarray(0, batches[0].length + extraBytes), cursor, aborted);
}

describe("the walk over a Fetch reply", () => {
  it("delivers exactly the committed rows of any range, however replies are cut and the sink fills", () => {
    const pace = fc.record({ extraBytes: fc.nat(3000), room: fc.integer({ min: 1, max: 9 }), refetch: fc.boolean() });
    const property = fc.property(aLog, fc.tuple(fc.nat(), fc.nat()), pace, (log, ends, pace) => {
      const cuts = ends.map((n) => n % Number(log.end - log.start + 1n)).sort((a, b) => a - b);
      const [from, until] = cuts.map((n) => log.start + BigInt(n));
      const sink = new Collector();
      let position = from;
      while (position < until) {
        const fetched = serve(log, { from: position, until }, pace.extraBytes);
        do sink.room = pace.room;
        while (fetched.drain(sink) && !pace.refetch);
        expect(fetched.position).toBeGreaterThan(position);
        position = fetched.position;
      }
      expect(position).toBe(until);
      expect(sink.entries).toEqual(log.rows.filter(({ offset }) => offset >= from && offset < until));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("never delivers a changed row when a checked byte is damaged", () => {
    const good = batch({ base: 0n, records: numbered("a", "b") });
    for (let at = 16; at < good.length; at++) {
      const damaged = Buffer.from(good);
      damaged[at] ^= 0x04;
      expect(() => receive(damaged)).toThrow("The record batch at offset 0 of partition 0 cannot be read");
    }
  });

  it("delivers the batches before a damaged one", () => {
    const bytes = Buffer.concat([0n, 1n].map((base) => batch({ base, records: numbered("a") })));
    bytes[bytes.length - 2] ^= 1;
    expect(receive(bytes).end).toBe(1n);
  });

  it("passes a batch that compaction has emptied up to and beyond the cursor", () => {
    const fetched = receive(batch({ base: 10n, span: 10, records: numbered("old") }), { from: 15n });
    const sink = new Collector();
    expect([fetched.drain(sink), fetched.position, sink.entries]).toEqual([false, 20n, []]);
  });

  it("is as far behind as the next batch is old, and not at all at the end", () => {
    vi.setSystemTime(10_000);
    onTestFinished(() => vi.useRealTimers());
    const records = Buffer.concat([1000, 4000].map((timeMs, base) => batch({ base, timeMs, records: numbered("a") })));
    const batches = splitBatches({ records, aborted: [] }, "0");
    const behind = (from, latest) => new Records({ partition: "0", from }, { batches, latest }).behindMs;
    expect([behind(0n, 2n), behind(1n, 2n), behind(2n, 2n)]).toEqual([9000, 6000, 0]);
    const fetched = new Records({ partition: "0", from: 0n }, { batches, latest: 9n });
    fetched.drain(new Collector());
    expect(fetched.behindMs).toBe(6000);
  });

  it("rejects a record over the limit and keeps its neighbours", () => {
    const sink = new Collector();
    const records = numbered("a", "x".repeat(MAX_RECORD_BYTES + 1), "b");
    receive(batch({ base: 0n, codec: "gzip", records })).drain(sink);
    expect(values(sink.entries)).toEqual(["a", undefined, "b"]);
    expect(sink.entries[1]).toMatchObject({ offset: 1n, rejected: expect.stringContaining("8388609 bytes") });
  });

  it("refuses damaged zstd data and stays where it is", () => {
    const fetched = receive(batch({ base: 0n, codec: "damagedZstd", records: numbered("a") }));
    expect(() => fetched.drain(new Collector())).toThrow("its zstd data is damaged");
    expect(fetched.position).toBe(0n);
  });

  it("refuses lz4 and snappy data that would expand past the limit", () => {
    const zeros64k = `0b0100001f000100${"ff".repeat(256)}e7500000000000`;
    const lz4 = (blocks) => Buffer.from(`04224d18604082${zeros64k.repeat(blocks)}00000000`, "hex");
    expect(decompress(CODECS.lz4[0], lz4(2))).toHaveLength(2 * 65_536);
    expect(() => decompress(CODECS.lz4[0], lz4(2049))).toThrow("more than 134217728 bytes");
    expect(() => decompress(CODECS.snappy[0], Buffer.from("8180804000", "hex"))).toThrow("more than 134217728 bytes");
  });

  it("refuses the record formats of old brokers by name", () => {
    expect(() => receive(batch({ base: 0n, magic: 1, records: numbered("a") }))).toThrow("Kafka 0.11 and later");
  });

  it("keeps one partition's error from the others", () => {
    const records = batch({ base: 0n, records: numbered("a") });
    const reply = fetchReply([
      { partition: 3, errorCode: 6, records: null },
      { partition: 1, records },
    ]);
    expect(parseFetchReply(reply)).toMatchObject([
      { partition: 3, errorCode: 6, aborted: [], records: Buffer.alloc(0) },
      { partition: 1, errorCode: 0, aborted: [], records },
    ]);
  });
});

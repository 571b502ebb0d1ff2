/** Keeps what a reader delivers. It is full once it holds `room` more entries. */
export class Collector {
  /** `{ partition, offset }` with either `value` or `rejected`. */
  entries = [];
  room = Infinity;
  #partition;
  #base;

  get full() {
    return this.room <= 0;
  }

  origin(partition, base) {
    this.#partition = partition;
    this.#base = base;
  }

  add(bytes, start, end, delta) {
    this.#keep(delta, { value: bytes.toString("utf8", start, end) });
  }

  reject(delta, rejected) {
    this.#keep(delta, { rejected });
  }

  #keep(delta, content) {
    if (this.full) throw new Error("A record was delivered to a full sink.");
    this.room--;
    this.entries.push({ partition: this.#partition, offset: this.#base + BigInt(delta), ...content });
  }
}

/** Fetches once, drains all, and moves the cursors. */
export async function readOnce(reader, cursors, sink = new Collector()) {
  for (const fetched of await reader.fetch(cursors)) {
    fetched.drain(sink);
    cursors.find(({ partition }) => partition === fetched.partition).from = fetched.position;
  }
  return sink.entries;
}

/** Reads until each cursor stands at its `until`. */
export async function readRanges(reader, ranges) {
  const cursors = structuredClone(ranges);
  const sink = new Collector();
  while (cursors.some(({ from, until }) => from !== until)) await readOnce(reader, cursors, sink);
  return sink.entries;
}

/** Reads all that the stream holds now. */
export async function readAll(reader) {
  const bounds = await reader.describe();
  return readRanges(
    reader,
    bounds.map(({ partition, earliest, latest }) => ({ partition, from: earliest, until: latest })),
  );
}

export const values = (entries) => entries.map(({ value }) => value);

import type { Grant, Range, StreamReport } from "../../spec/protocol.ts";
import type { Cursor } from "../../streams/stream.ts";

/** Rows, and exactly the offsets that they were read from. */
export interface Entry<Rows> {
  rows: Rows;
  ranges: Range[];
  /** Cut for a query, before its batch was full. */
  isEarly?: boolean;
}

/** Entries that are published together. */
export interface Seal<Rows> {
  epoch: number;
  entries: Entry<Rows>[];
  ranges: Range[];
}

/** The rows that the peon is taking in now, which the ledger knows only by their offsets. */
export interface Intake<Rows> {
  /** Hands over what has been taken in, and starts afresh. */
  take(): Rows;
  /** Frees these rows, and what has been taken in. */
  drop(rows: Rows[]): void;
}

interface Position {
  /** Where the unsealed rows begin. */
  unsealed: bigint;
  /** Where the rows that are in no entry yet begin. */
  uncut: bigint;
  next: bigint;
  until?: bigint;
  identity?: string;
}

/**
 * A stream peon's book-keeping: which offsets its unpublished rows cover. Rows are read, cut into entries, sealed, and
 * published in the order of sealing. Every method is synchronous, so rows and offsets never disagree.
 */
export class Ledger<Rows> {
  readonly #intake: Intake<Rows>;
  readonly #positions = new Map<string, Position>();
  #entries: Entry<Rows>[] = [];
  #seals: Seal<Rows>[] = [];
  #epoch = 0;

  constructor(intake: Intake<Rows>) {
    this.#intake = intake;
  }

  get unsealed(): readonly Entry<Rows>[] {
    return this.#entries;
  }

  get seals(): readonly Seal<Rows>[] {
    return this.#seals;
  }

  /** Whether any offset has been passed since the last seal. */
  get hasUnsealed(): boolean {
    return [...this.#positions.values()].some(({ unsealed, next }) => unsealed !== next);
  }

  /** Whether a partition has been read to its end since the last seal. Others may be waiting for that to be published. */
  get hasUnsealedEnd(): boolean {
    return [...this.#positions.values()].some(
      ({ unsealed, next, until }) => unsealed !== next && until !== undefined && next >= until,
    );
  }

  /** The partitions that have more to read. */
  cursors(): Cursor[] {
    return [...this.#positions]
      .filter(([, { next, until }]) => until === undefined || next < until)
      .map(([partition, { next, until, identity }]) => ({ partition, from: next, until, identity }));
  }

  /** Whether records fetched for this cursor still continue what the peon holds. */
  standsAt({ partition, from, until, identity }: Cursor): boolean {
    const position = this.#positions.get(partition);
    return position?.next === from && position.until === until && position.identity === identity;
  }

  advance(partition: string, next: bigint): void {
    const position = this.#positions.get(partition);
    if (position) position.next = next;
  }

  /** Every entry that is not published, in the order of reading. */
  held(): (Entry<Rows> & { epoch: number })[] {
    const all = [...this.#seals, { epoch: this.#epoch, entries: this.#entries }];
    return all.flatMap(({ epoch, entries }) => entries.map((entry) => ({ ...entry, epoch })));
  }

  /** Makes an entry of what was read since the last one, and returns whether there was anything. */
  cut(marks: Pick<Entry<Rows>, "isEarly"> = {}): boolean {
    const ranges = this.#ranges("uncut").filter(isNotEmpty);
    if (ranges.length === 0) return false;
    this.#entries.push({ rows: this.#intake.take(), ranges, ...marks });
    for (const position of this.#positions.values()) position.uncut = position.next;
    return true;
  }

  seal(): void {
    this.cut();
    const ranges = this.#ranges("unsealed").filter(isNotEmpty);
    if (ranges.length === 0) return;
    this.#seals.push({ epoch: this.#epoch, entries: this.#entries, ranges });
    this.#entries = [];
    for (const position of this.#positions.values()) position.unsealed = position.next;
  }

  /** Reads exactly these partitions from now on. What was read of the others is sealed. */
  follow(epoch: number, grants: Grant[]): void {
    if (epoch !== this.#epoch) this.#dropUnsealed();
    this.#epoch = epoch;

    const starts = new Map(grants.map(({ partition, from }) => [partition, from]));
    const held = this.#ranges("unsealed").filter(isNotEmpty);
    const isAstray = held.some(({ partition, from }) => starts.has(partition) && starts.get(partition) !== from);
    if (isAstray) this.#dropUnsealed();
    if (!isAstray && held.some(({ partition }) => !starts.has(partition))) this.#release(grants);
    else this.#takeUp(grants);
  }

  /** Takes the oldest seal off the books. Rows that were read on from a refused one can never be published. */
  settle(verdict: "committed" | "refused"): void {
    this.#seals.shift();
    if (verdict === "refused") this.#dropUnsealed();
  }

  report(): Pick<StreamReport, "reading" | "sealed"> {
    const current = this.#seals.filter(({ epoch }) => epoch === this.#epoch);
    return { reading: this.#ranges("unsealed"), sealed: current.flatMap(({ ranges }) => ranges) };
  }

  /** Sealing before taking up new partitions means that a seal only ever waits for older seals. */
  #release(grants: Grant[]): void {
    this.seal();
    const sealedUpTo = (grant: Grant) => this.#positions.get(grant.partition)?.next.toString() ?? grant.from;
    this.#takeUp(grants.map((grant) => ({ ...grant, from: sealedUpTo(grant) })));
  }

  #takeUp(grants: Grant[]): void {
    const before = new Map(this.#positions);
    this.#positions.clear();
    for (const grant of grants) {
      const [from, known] = [BigInt(grant.from), before.get(grant.partition)];
      const position = known?.unsealed === from ? known : { unsealed: from, uncut: from, next: from };
      this.#positions.set(grant.partition, {
        ...position,
        identity: grant.identity,
        until: grant.until === undefined ? undefined : BigInt(grant.until),
      });
    }
  }

  #dropUnsealed(): void {
    this.#intake.drop(this.#entries.map(({ rows }) => rows));
    this.#entries = [];
    this.#positions.clear();
  }

  #ranges(start: "unsealed" | "uncut"): Range[] {
    return [...this.#positions].map(([partition, position]) => ({
      partition,
      from: position[start].toString(),
      to: position.next.toString(),
    }));
  }
}

function isNotEmpty({ from, to }: Range): boolean {
  return from !== to;
}

import { open, readdir, stat, type FileHandle } from "node:fs/promises";
import { basename, join } from "node:path";
import picomatch from "picomatch";
import type { FileIo } from "../../spec/file-io.ts";
import { hasCode, messageOf } from "../../support/errors.ts";
import { pause } from "../../support/time.ts";
import { rotate } from "../rotate.ts";
import { isOpen, StreamError, type Cursor, type Fetched, type PartitionBounds, type StreamReader } from "../stream.ts";
import { endOfLastLine, readLines } from "./line-file.ts";

/** Files are polled, because change notices do not cross network file systems. */
const IDLE_WAIT_MS = 100;
const MIN_SHARE_BYTES = 64 * 1024;

/** Follows a directory of append-only line files. A file is a partition, and a byte position its offset. */
export class FileReader implements StreamReader {
  readonly #directory: string;
  readonly #matches: (name: string) => boolean;
  readonly #fetchBytes: number;
  /** Where each file's last line ended when it was last seen, so that a quiet file costs one `stat`. */
  readonly #ends = new Map<string, { version: string; latest: number }>();
  #turn = 0;

  constructor({ directory, filter }: Pick<FileIo, "directory" | "filter">, fetchBytes: number) {
    this.#directory = directory;
    this.#matches = picomatch(filter);
    this.#fetchBytes = fetchBytes;
  }

  async describe(): Promise<PartitionBounds[]> {
    const names = new Set((await this.#list()).sort());
    for (const name of this.#ends.keys()) if (!names.has(name)) this.#ends.delete(name);
    const partitions: PartitionBounds[] = [];
    for (const partition of names) {
      const latest = await this.#latest(partition);
      if (latest !== undefined) partitions.push({ partition, earliest: 0n, latest: BigInt(latest) });
    }
    return partitions;
  }

  async fetch(cursors: Cursor[]): Promise<Fetched[]> {
    const behind: { cursor: Cursor; latest: number }[] = [];
    for (const cursor of cursors.filter(isOpen)) {
      const latest = (await this.#latest(cursor.partition)) ?? 0;
      if (cursor.from < latest) behind.push({ cursor, latest });
    }
    const maxBytes = Math.max(Math.floor(this.#fetchBytes / behind.length), MIN_SHARE_BYTES);

    const fetched: Fetched[] = [];
    let budget = this.#fetchBytes;
    for (const { cursor, latest } of rotate(behind, this.#turn++)) {
      if (budget <= 0) break;
      const lines = await this.#use(cursor.partition, (file) => readLines(file, cursor, { latest, maxBytes }));
      if (!lines) continue;
      fetched.push(lines);
      budget -= lines.heldBytes;
    }
    if (fetched.length === 0) await pause(IDLE_WAIT_MS);
    return fetched;
  }

  /** No file stays open between calls. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  async #list(): Promise<string[]> {
    try {
      return await readdir(this.#directory);
    } catch (cause) {
      const subject = `Directory "${this.#directory}"`;
      if (!hasCode(cause, "ENOENT") && !hasCode(cause, "ENOTDIR")) {
        throw new StreamError("DirectoryUnreadable", `${subject} cannot be read: ${messageOf(cause)}.`, { cause });
      }
      const advice = "create it, mount it with peon.volumes, or change ioConfig.directory";
      throw new StreamError("DirectoryNotFound", `${subject} does not exist where the peon runs; ${advice}.`, {
        cause,
      });
    }
  }

  /** The end of the file's last whole line, or nothing if the name is no partition. */
  async #latest(name: string): Promise<number | undefined> {
    if (name !== basename(name) || !this.#matches(name)) return undefined;
    const stats = await this.#unlessGone(name, (path) => stat(path));
    if (!stats?.isFile()) return undefined;
    const version = `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    const known = this.#ends.get(name);
    if (known?.version === version) return known.latest;
    const latest = await this.#use(name, (file) => endOfLastLine(file, stats.size));
    if (latest !== undefined) this.#ends.set(name, { version, latest });
    return latest;
  }

  #use<Result>(name: string, work: (file: FileHandle) => Promise<Result>): Promise<Result | undefined> {
    return this.#unlessGone(name, async (path) => {
      const file = await open(path);
      return work(file).finally(() => file.close());
    });
  }

  async #unlessGone<Result>(name: string, work: (path: string) => Promise<Result>): Promise<Result | undefined> {
    const path = join(this.#directory, name);
    try {
      return await work(path);
    } catch (cause) {
      if (hasCode(cause, "ENOENT") || hasCode(cause, "ENOTDIR")) return undefined;
      throw new StreamError("FileUnreadable", `File "${path}" cannot be read: ${messageOf(cause)}.`, { cause });
    }
  }
}

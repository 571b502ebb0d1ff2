import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../../support/errors.ts";
import { Signal } from "../../support/signal.ts";
import type { LocalUse, StoredFile } from "./deep-storage.ts";

const DOWNLOADS_PER_USE = 8;
const RECHECK_MS = 1000;
/** A query of several datasources may be waiting for room that it takes up itself. */
const LONGEST_WAIT_MS = 300_000;

export interface FileCacheOptions<File> {
  /** Empty, and the cache's own. */
  directory: string;
  maxBytes: number;
  download: (key: string, path: string, file: File) => Promise<void>;
}

interface Entry<File> extends StoredFile {
  file: File;
  path: string;
  users: number;
  download?: Promise<void>;
}

/** Local copies of immutable files, bounded in bytes. The least recently used go first, and never one that is in use. */
export class FileCache<File extends StoredFile = StoredFile> {
  readonly #options: FileCacheOptions<File>;
  /** By key, the least recently used first. */
  readonly #entries = new Map<string, Entry<File>>();
  readonly #released = new Signal();
  #evictions: Promise<unknown> = Promise.resolve();

  constructor(options: FileCacheOptions<File>) {
    this.#options = options;
  }

  async withFiles<Result>(files: File[], use: LocalUse<Result>): Promise<Result> {
    const entries = await this.#reserve(files);
    try {
      await this.#evictions;
      await this.#fill(entries.values());
      return await use((key) => {
        const entry = entries.get(key);
        if (!entry) throw new Error(`${key} was not asked for.`);
        return entry.path;
      });
    } finally {
      for (const entry of entries.values()) entry.users -= 1;
      this.#released.notify();
    }
  }

  /** All of the files or none: two users that each held a part could wait for each other for ever. */
  async #reserve(files: File[]): Promise<Map<string, Entry<File>>> {
    const { directory, maxBytes } = this.#options;
    const wanted = new Map(files.map((file) => [file.key, file]));
    const bytes = bytesOf([...wanted.values()]);
    if (bytes > maxBytes) {
      const message = `The query reads ${bytes} bytes of segments, and the cache holds ${maxBytes}.`;
      throw new UserError("CacheTooSmall", `${message} Raise REEVE_CACHE_SIZE.`);
    }
    const others = () => [...this.#entries.values()].filter(({ key }) => !wanted.has(key));
    const deadline = performance.now() + LONGEST_WAIT_MS;
    while (bytes + bytesOf(others().filter(({ users }) => users > 0)) > maxBytes) {
      if (performance.now() > deadline)
        throw new UserError("CacheTooSmall", "The cache stays full. Raise REEVE_CACHE_SIZE.");
      await this.#released.wait(RECHECK_MS);
    }
    this.#evict(others(), maxBytes - bytes);

    const reserved = new Map<string, Entry<File>>();
    for (const [key, file] of wanted) {
      const entry = this.#entries.get(key) ?? {
        key,
        bytes: file.bytes,
        file,
        path: join(directory, `${randomUUID()}.parquet`),
        users: 0,
      };
      entry.users += 1;
      this.#entries.delete(key);
      this.#entries.set(key, entry);
      reserved.set(key, entry);
    }
    return reserved;
  }

  #evict(candidates: Entry<File>[], roomBytes: number): void {
    let excess = bytesOf(candidates) - roomBytes;
    const removals = [this.#evictions];
    for (const { key, bytes, path, users } of candidates) {
      if (excess <= 0 || users > 0) continue;
      excess -= bytes;
      this.#entries.delete(key);
      removals.push(rm(path, { force: true }));
    }
    this.#evictions = Promise.allSettled(removals).then(() => undefined);
  }

  /** Ends only when every download that it began has, so that no file is evicted while it is being written. */
  async #fill(entries: IterableIterator<Entry<File>>): Promise<void> {
    const worker = async () => {
      for (const entry of entries) {
        await (entry.download ??= this.#options.download(entry.key, entry.path, entry.file).catch((error: unknown) => {
          entry.download = undefined;
          throw error;
        }));
      }
    };
    const results = await Promise.allSettled(Array.from({ length: DOWNLOADS_PER_USE }, worker));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }
}

function bytesOf(files: StoredFile[]): number {
  return files.reduce((sum, { bytes }) => sum + bytes, 0);
}

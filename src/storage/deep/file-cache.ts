import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../../support/errors.ts";
import { Signal } from "../../support/signal.ts";
import type { LocalUse, StoredFile } from "./deep-storage.ts";

const DOWNLOADS_PER_USE = 8;
const RECHECK_MS = 1000;

export interface FileCacheOptions {
  /** Empty, and the cache's own. */
  directory: string;
  maxBytes: number;
  download: (key: string, path: string) => Promise<void>;
}

interface Entry extends StoredFile {
  path: string;
  users: number;
  download?: Promise<void>;
}

/** Local copies of immutable files, bounded in bytes. The least recently used go first, and never one that is in use. */
export class FileCache {
  readonly #options: FileCacheOptions;
  /** By key, the least recently used first. */
  readonly #entries = new Map<string, Entry>();
  readonly #released = new Signal();
  #evictions: Promise<unknown> = Promise.resolve();

  constructor(options: FileCacheOptions) {
    this.#options = options;
  }

  async withFiles<Result>(files: StoredFile[], use: LocalUse<Result>): Promise<Result> {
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
  async #reserve(files: StoredFile[]): Promise<Map<string, Entry>> {
    const { directory, maxBytes } = this.#options;
    const wanted = new Map(files.map((file) => [file.key, file]));
    const bytes = bytesOf([...wanted.values()]);
    if (bytes > maxBytes) {
      const message = `The query reads ${bytes} bytes of segments, and the cache holds ${maxBytes}.`;
      throw new UserError("CacheTooSmall", `${message} Raise the overlord's REEVE_CACHE_SIZE.`);
    }
    const others = () => [...this.#entries.values()].filter(({ key }) => !wanted.has(key));
    while (bytes + bytesOf(others().filter(({ users }) => users > 0)) > maxBytes) await this.#released.wait(RECHECK_MS);
    this.#evict(others(), maxBytes - bytes);

    const reserved = new Map<string, Entry>();
    for (const [key, file] of wanted) {
      const entry = this.#entries.get(key) ?? { ...file, path: join(directory, `${randomUUID()}.parquet`), users: 0 };
      entry.users += 1;
      this.#entries.delete(key);
      this.#entries.set(key, entry);
      reserved.set(key, entry);
    }
    return reserved;
  }

  #evict(candidates: Entry[], roomBytes: number): void {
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
  async #fill(entries: IterableIterator<Entry>): Promise<void> {
    const worker = async () => {
      for (const entry of entries) {
        await (entry.download ??= this.#options.download(entry.key, entry.path).catch((error: unknown) => {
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

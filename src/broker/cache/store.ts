import { LRUCache } from "lru-cache";

/** Where cached bytes are kept. A store may forget any entry at any time. */
export interface CacheStore {
  get(key: string): Promise<Buffer | undefined>;
  set(key: string, value: Buffer): Promise<void>;
  close(): void;
}

/** The key, the Buffer object and the list's links. */
const ENTRY_OVERHEAD_BYTES = 256;

export function localStore(maxBytes: number): CacheStore {
  const entries = new LRUCache<string, Buffer>({
    maxSize: maxBytes,
    sizeCalculation: (value) => value.length + ENTRY_OVERHEAD_BYTES,
  });
  return {
    get: (key) => Promise.resolve(entries.get(key)),
    set(key, value) {
      // A small Buffer is a slice of a shared pool, all of which it would keep alive.
      entries.set(key, Buffer.from(new Uint8Array(value).buffer));
      return Promise.resolve();
    },
    close: () => entries.clear(),
  };
}

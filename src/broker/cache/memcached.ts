import { MemcacheClient } from "memcache-client";
import type { CacheStore } from "./store.ts";

export function memcachedStore({ hostname, port }: URL, lifetimeSeconds: number): CacheStore {
  const client = new MemcacheClient({ server: `${hostname}:${port || 11211}`, noDelay: true });
  return {
    async get(key) {
      const entry = (await client.get(key)) as { value: unknown } | undefined;
      return Buffer.isBuffer(entry?.value) ? entry.value : undefined;
    },
    async set(key, value) {
      await client.set(key, value, { lifetime: lifetimeSeconds });
    },
    close: () => client.shutdown(),
  };
}

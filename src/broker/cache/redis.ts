import { createClient, RESP_TYPES } from "@redis/client";
import type { CacheStore } from "./store.ts";

/** One connection. Once it breaks, every call fails. */
export function redisStore(url: URL, lifetimeSeconds: number): CacheStore {
  const client = createClient({ url: url.href, socket: { reconnectStrategy: false } });
  // The calls report the same errors.
  client.on("error", () => undefined);
  const bytes = client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
  let connected: Promise<unknown> | undefined;
  return {
    async get(key) {
      await (connected ??= client.connect());
      return (await bytes.get(key)) ?? undefined;
    },
    async set(key, value) {
      await (connected ??= client.connect());
      await client.set(key, value, { expiration: { type: "EX", value: lifetimeSeconds } });
    },
    close() {
      if (client.isOpen) client.destroy();
    },
  };
}

/** A cache server, held at arm's length: whether it is down, slow or wrong, a query only misses. */
import { createHash } from "node:crypto";
import { messageOf, UserError } from "../../support/errors.ts";
import type { Logger } from "../../support/log.ts";
import type { CacheStore } from "./store.ts";

/** After a failure the server is left alone, or a query would wait for it once for each segment. */
const PAUSE_MS = 3000;
/** No entry goes stale, but those of replaced data should leave a server that evicts nothing. */
const LIFETIME_SECONDS = 24 * 3600;
const CHECKSUM_BYTES = 32;

type Connect = () => Promise<CacheStore>;

export function remoteStore(address: string, timeoutMs: number, log?: Logger): CacheStore {
  return guarded(connectorFor(address), timeoutMs, log);
}

function connectorFor(address: string): Connect {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.hostname && ["redis:", "rediss:"].includes(url.protocol)) {
    return async () => (await import("./redis.ts")).redisStore(url, LIFETIME_SECONDS);
  }
  if (url && /^memcached:\/\/[\w.-]+(:\d+)?\/?$/.test(url.href)) {
    return async () => (await import("./memcached.ts")).memcachedStore(url, LIFETIME_SECONDS);
  }
  // The URL may hold a password, so the message does not repeat it.
  const forms = "redis://[USER:PASSWORD@]HOST[:PORT][/DB], the same with rediss://, or memcached://HOST[:PORT]";
  throw new UserError("InvalidSettings", `REEVE_QUERY_CACHE_URL: must be ${forms}`);
}

function guarded(connect: Connect, timeoutMs: number, log?: Logger): CacheStore {
  let client: Promise<CacheStore> | undefined;
  let pausedUntil = 0;
  let isDown = false;

  function close() {
    client?.then((store) => store.close()).catch(() => undefined);
    client = undefined;
  }

  async function attempt<Result>(call: (store: CacheStore) => Promise<Result>): Promise<Result | undefined> {
    if (performance.now() < pausedUntil) return undefined;
    try {
      const result = await within(timeoutMs, call(await (client ??= connect())));
      if (isDown) log?.info("The query cache answers again");
      isDown = false;
      return result;
    } catch (error) {
      if (!isDown) log?.warn({ reason: messageOf(error) }, "The query cache failed; queries run without it");
      isDown = true;
      pausedUntil = performance.now() + PAUSE_MS;
      close();
      return undefined;
    }
  }

  return {
    async get(key) {
      const sealed = await attempt((store) => store.get(key));
      const value = sealed?.subarray(CHECKSUM_BYTES);
      return value && sealed?.subarray(0, CHECKSUM_BYTES).equals(checksumOf(key, value)) ? value : undefined;
    },
    set: (key, value) => attempt((store) => store.set(key, Buffer.concat([checksumOf(key, value), value]))),
    close,
  };
}

/** It covers the key, so another entry's value is no better than a damaged one. */
function checksumOf(key: string, value: Buffer): Buffer {
  return createHash("sha256").update(key).update(value).digest();
}

function within<Result>(timeoutMs: number, promise: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer within ${timeoutMs} ms`)), timeoutMs);
    promise.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

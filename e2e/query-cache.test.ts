/** The remote caches against real servers, which each test starts on loopback. It needs no image. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { memcachedStore } from "../src/broker/cache/memcached.ts";
import { redisStore } from "../src/broker/cache/redis.ts";
import { remoteStore } from "../src/broker/cache/remote.ts";
import { reeveUp } from "../test/support/reeve.ts";
import { useScratch } from "../test/support/scratch.ts";
import { indexTask, numberedLines } from "../test/support/specs.ts";

const scratch = useScratch();
const BYTES = Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 256));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe.each([
  {
    program: "memcached",
    origin: "memcached://127.0.0.1",
    flags: ["--listen=127.0.0.1", "--user=nobody", "--port"],
    rawStore: memcachedStore,
  },
  {
    program: "redis-server",
    origin: "redis://:s%40fe@127.0.0.1",
    flags: ["--bind", "127.0.0.1", "--save", "", "--requirepass", "s@fe", "--port"],
    rawStore: redisStore,
  },
])("$program", ({ program, origin, flags, rawStore }) => {
  async function aServer() {
    const port = await freePort();
    const url = `${origin}:${port}`;
    const store = remoteStore(url, 1000);
    onTestFinished(() => store.close());
    async function start() {
      const child = spawn(program, [...flags, String(port)], { stdio: "ignore" });
      await once(child, "spawn");
      onTestFinished(() => void child.kill("SIGKILL"));
      await expect.poll(() => store.set("probe", BYTES).then(() => store.get("probe"))).toBeDefined();
      return child;
    }
    return { url, store, start, child: await start() };
  }

  it("keeps bytes, and takes a damaged, foreign or misplaced value for a miss", async () => {
    const { url, store } = await aServer();
    const raw = rawStore(new URL(url), 60);
    onTestFinished(() => raw.close());
    await store.set("key", BYTES);
    const sealed = await raw.get("key");
    await raw.set("misplaced", sealed);
    await raw.set("foreign", Buffer.from("[]"));
    for (const key of ["misplaced", "foreign", "absent"]) expect(await store.get(key)).toBeUndefined();
    expect((await store.get("key")).equals(BYTES)).toBe(true);
    await raw.set("key", sealed.subarray(0, -1));
    expect(await store.get("key")).toBeUndefined();
  });

  it("misses while the server is frozen or dead, and finds it again", async () => {
    const { store, start, child } = await aServer();
    child.kill("SIGSTOP");
    await expect.poll(() => store.get("probe")).toBeUndefined();
    child.kill("SIGCONT");
    await expect.poll(() => store.get("probe")).toBeDefined();
    child.kill("SIGKILL");
    await once(child, "exit");
    await store.set("probe", BYTES);
    expect(await store.get("probe")).toBeUndefined();
    await start();
  });

  it("serves a restarted Reeve, which answers as before once the server is killed", async () => {
    const { url, child } = await aServer();
    const env = { REEVE_LOG_LEVEL: "warn", REEVE_QUERY_CACHE_URL: url, REEVE_QUERY: '{"cache":{"timeoutMs":10000}}' };
    const dataDir = scratch();
    let up = await reeveUp(dataDir, { env });
    onTestFinished(() => up.stop());
    const aggregations = [{ type: "longSum", name: "n", fieldName: "n" }];
    const query = {
      queryType: "timeseries",
      dataSource: "n",
      intervals: "2024/2025",
      granularity: "all",
      aggregations,
    };
    const sum = async () => (await up.call("POST", "/druid/v2", query)).body[0].result.n;
    await up.runTask(indexTask("n", numberedLines(0, 5)));
    expect(await sum()).toBe(10);

    expect((await up.stop()).code).toBe(0);
    up = await reeveUp(dataDir, { env });
    expect(await sum()).toBe(10);
    expect((await up.call("GET", "/metrics")).text).toContain('{cache="results",outcome="hit"} 1');

    child.kill("SIGKILL");
    await once(child, "exit");
    expect(await sum()).toBe(10);
    await expect.poll(() => up.output.stderr).toContain("The query cache failed");
  });
});

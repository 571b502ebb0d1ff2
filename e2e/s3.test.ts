import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json, text } from "node:stream/consumers";
import { pino } from "pino";
import { expect, it, onTestFinished } from "vitest";
import { OverlordClient } from "../src/peon/overlord-client.ts";
import { S3Storage } from "../src/storage/deep/s3.ts";
import { describeDeepStorage } from "../src/storage/deep/testing/contract.ts";
import { useScratch } from "../test/support/scratch.ts";
import { uniqueName } from "./support/environment.ts";
import { S3 } from "./support/s3.ts";

Object.assign(process.env, { AWS_ACCESS_KEY_ID: "id", AWS_SECRET_ACCESS_KEY: "secret-marker" });
const scratch = useScratch();
const open = (settings = {}) =>
  S3Storage.open(
    { ...S3, prefix: uniqueName("contract"), forcePathStyle: true, ...settings },
    { directory: scratch(), cacheBytes: 2 ** 24 },
  );

describeDeepStorage("S3", open);

it("signs a URL that creates its file and cannot replace it", async () => {
  const storage = await open();
  const { url, headers } = await storage.uploadTarget("a");
  expect(new URL(url).searchParams.get("X-Amz-SignedHeaders")).toBe("host;if-none-match");
  expect(url).not.toContain("secret-marker");
  const put = async (body) => (await fetch(url, { method: "PUT", headers, body })).status;
  expect([await put("first"), await put("second")]).toEqual([200, 412]);
  expect(await text(await storage.read("a"))).toBe("first");
});

it("does not take a missing bucket for a missing file", async () => {
  await expect((await open({ bucket: "absent" })).read("a")).rejects.toThrow(/bucket/i);
});

it("lets a peon publish after an expired URL, and after an upload whose reply was lost", async () => {
  const storage = await open();
  const real = await storage.uploadTarget("segment");
  const targets = [{ url: "/expired" }, { url: "/lossy" }, real];
  // The S3 server checks no signature, so the refusal is Amazon's as documented.
  const overlord = createServer(async (request, response) => {
    if (request.url === "/lossy") {
      await fetch(real.url, { method: "PUT", headers: real.headers, body: await text(request) });
      return response.destroy();
    }
    if (request.url === "/expired") {
      return response
        .writeHead(403)
        .end("<Error><Code>AccessDenied</Code><Message>Request has expired</Message></Error>");
    }
    await json(request);
    response.end(JSON.stringify(request.url.endsWith("/target") ? targets.shift() : { verdict: "committed" }));
  });
  await once(overlord.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void overlord.close());

  const path = join(scratch(), "segment");
  writeFileSync(path, "rows");
  const peon = new OverlordClient(`http://127.0.0.1:${overlord.address().port}`, "token", pino({ level: "silent" }));
  expect(await peon.publish({ epoch: 1, segments: [{ path, bytes: 4 }] })).toEqual({ verdict: "committed" });
  expect([targets, await text(await storage.read("segment"))]).toEqual([[], "rows"]);
});

import { readdirSync, readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { useScratch } from "../../../test/support/scratch.ts";
import { FileCache } from "./file-cache.ts";

const scratch = useScratch();
/** A file's content is its key. */
const filesOf = (keys) => keys.map((key) => ({ key, bytes: key.length }));

function aCache(maxBytes, before = () => undefined) {
  const [directory, downloads] = [scratch(), []];
  const download = async (key, path) => {
    downloads.push(key);
    before();
    await writeFile(path, key);
  };
  const cache = new FileCache({ directory, maxBytes, download });
  const read = (...keys) =>
    cache.withFiles(filesOf(keys), async (at) => keys.map((key) => readFileSync(at(key), "utf8")));
  const sizeOf = (name) => statSync(join(directory, name), { throwIfNoEntry: false })?.size ?? 0;
  return { cache, downloads, read, bytesOnDisk: () => readdirSync(directory).reduce((sum, n) => sum + sizeOf(n), 0) };
}

it("downloads a file once, and evicts the least recently used", async () => {
  const { read, downloads } = aCache(2);
  await Promise.all([read("a"), read("a")]);
  for (const key of "bacab") await read(key);
  expect(downloads.join("")).toBe("abcb");
});

it("refuses what can never fit", async () => {
  await expect(aCache(3).read("aa", "bb")).rejects.toThrow("reads 4 bytes of segments, and the cache holds 3");
});

it("tries a failed download again", async () => {
  let failures = 1;
  const { read } = aCache(3, () => {
    if (failures-- > 0) throw new Error("cut");
  });
  await expect(read("a")).rejects.toThrow("cut");
  expect(await read("a")).toEqual(["a"]);
});

it("stays within its bound, keeps files in use, and serves every concurrent user", async () => {
  const user = fc.record({ keys: fc.subarray(["a", "bb", "ccc", "dddd", "ee"], { maxLength: 2 }), turns: fc.nat(6) });
  const property = fc.asyncProperty(fc.array(user, { maxLength: 12 }), async (users) => {
    const { cache, bytesOnDisk } = aCache(7);
    const run = ({ keys, turns }) =>
      cache.withFiles(filesOf(keys), async (pathOf) => {
        for (let turn = 0; turn < turns; turn++) await setImmediate();
        expect(keys.map((key) => readFileSync(pathOf(key), "utf8"))).toEqual(keys);
        expect(bytesOnDisk()).toBeLessThanOrEqual(7);
      });
    await Promise.all(users.map(run));
  });
  await fc.assert(property, { numRuns: 40 });
});

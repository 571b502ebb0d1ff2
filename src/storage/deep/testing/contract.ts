import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";

/** What every deep storage does. `open` gives an empty one. */
export function describeDeepStorage(name: string, open) {
  describe(`deep storage in ${name}`, () => {
    it("gives back what was written, as a stream and as a local file", async () => {
      const [storage, content] = [await open(), randomBytes(3_000_000)];
      await storage.write("a/b.parquet", Readable.from([content]));
      await storage.write("a/empty", Readable.from([]));
      expect([await storage.size("a/b.parquet"), await storage.size("a/empty")]).toEqual([content.length, 0]);
      expect(await text(await storage.read("a/empty"))).toBe("");
      const files = [{ key: "a/b.parquet", bytes: content.length }];
      expect(content.equals(await storage.withLocalFiles(files, (pathOf) => readFile(pathOf("a/b.parquet"))))).toBe(
        true,
      );
    });

    it("never replaces a file", async () => {
      const storage = await open();
      await storage.write("a/b", Readable.from("first"));
      await storage.write("a/b", Readable.from("second"));
      expect(await text(await storage.read("a/b"))).toBe("first");
    });

    it("has no file after a write that breaks off", async () => {
      const storage = await open();
      function* broken() {
        yield "half";
        throw new Error("cut");
      }
      await expect(storage.write("a/b", Readable.from(broken()))).rejects.toThrow("cut");
      expect([await storage.size("a/b"), await storage.read("a/b")]).toEqual([undefined, undefined]);
    });

    it("removes a file or a folder, twice if asked, and spares names that only begin alike", async () => {
      const storage = await open();
      const keys = ["t/1/a", "t/1/deep/b", "t/10/a", "x", "xy"];
      for (const key of keys) await storage.write(key, Readable.from("."));
      for (let time = 0; time < 2; time++) await Promise.all([storage.removeFolder("t/1"), storage.remove("x")]);
      expect(await Promise.all(keys.map((key) => storage.size(key)))).toEqual([undefined, undefined, 1, undefined, 1]);
    });
  });
}

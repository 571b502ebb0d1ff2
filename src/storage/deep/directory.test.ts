import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { useScratch } from "../../../test/support/scratch.ts";
import { segmentKey } from "./deep-storage.ts";
import { DirectoryStorage } from "./directory.ts";

const scratch = useScratch();

it("never replaces a file", async () => {
  const storage = await DirectoryStorage.open(scratch());
  await storage.write("a/b", Readable.from("first"));
  await storage.write("a/b", Readable.from("second"));
  expect(readFileSync(await storage.localPath("a/b"), "utf8")).toBe("first");
});

it("keeps nothing of an upload that breaks off", async () => {
  const root = scratch();
  const storage = await DirectoryStorage.open(root);
  function* broken() {
    yield "half";
    throw new Error("cut");
  }
  await expect(storage.write("a/b", Readable.from(broken()))).rejects.toThrow("cut");
  expect([await storage.size("a/b"), readdirSync(join(root, ".incoming"))]).toEqual([undefined, []]);
});

it("keeps a datasource's name from steering the path", () => {
  expect(segmentKey({ namespace: "ns", dataSource: "../x*", uid: "u" }, "f")).toMatch(
    /^segments\/ns\/x-\w+\/u-f\.parquet$/,
  );
});

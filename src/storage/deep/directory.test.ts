import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { useScratch } from "../../../test/support/scratch.ts";
import { segmentKey } from "./deep-storage.ts";
import { DirectoryStorage } from "./directory.ts";
import { describeDeepStorage } from "./testing/contract.ts";

const scratch = useScratch();

describeDeepStorage("a directory", () => DirectoryStorage.open(scratch()));

it("leaves no scrap of an upload that breaks off", async () => {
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

import { gzipSync } from "node:zlib";
import { readdir } from "node:fs/promises";
import { expect, it } from "vitest";
import { readFile } from "../formats/testing/reading.ts";
import { scratchDirectory } from "../ingest/testing/harness.ts";

/** Each has two members: a row with `t` 1, then 50,000 with `t` 2. Python and libzstd wrote them. */
const PACKED = {
  gzip: Buffer.concat([gzipSync('{"t":1}\n'), gzipSync('{"t":2}\n'.repeat(50_000))]),
  bzip2: Buffer.from(
    "QlpoOTFBWSZTWXsPv3QAAANYgAAQEAAgEAQKIAAiA2UIYBFKHxdyRThQkHsPv3RCWmg5MUFZJlNZuOFanwKrl9iAABAQABAQBAogAHBDABSqMyaElBYElBaElBaElBYCSgsCSgtCSgvC7kinChIXHCtT4A==",
    "base64",
  ),
  zstd: Buffer.from(
    "KLUv/QRYQQAAeyJ0IjoxfQrXqym8KLUv/QRYhAAAQHsidCI6Mn0KAQD1/8sLF0wAAAh7AQD8/zkQAkwAAAh7AQD8/zkQAkUAAAh7AQB82gMhDSyl2Q==",
    "base64",
  ),
};
const ZIP = Buffer.from(
  "UEsDBBQAAAAAAAAAIQBuMPMnCAAAAAgAAAABAAAAYXsidCI6MX0KUEsDBBQAAAAAAAAAIQCDFtyMAQAAAAEAAAAKAAAAX19NQUNPU1gvYXhQSwMEFAAAAAAAAAAhADeOtSUIAAAACAAAAAEAAABieyJ0IjoyfQpQSwECFAMUAAAAAAAAACEAbjDzJwgAAAAIAAAAAQAAAAAAAAAAAAAAgAEAAAAAYVBLAQIUAxQAAAAAAAAAIQCDFtyMAQAAAAEAAAAKAAAAAAAAAAAAAACAAScAAABfX01BQ09TWC9hUEsBAhQDFAAAAAAAAAAhADeOtSUIAAAACAAAAAEAAAAAAAAAAAAAAIABUAAAAGJQSwUGAAAAAAMAAwCWAAAAdwAAAAAA",
  "base64",
);
const json = { type: "json" };

it.each(Object.keys(PACKED))("reads every member of %s, known by its first bytes", async (codec) => {
  for (const chunkBytes of [3, 65_536]) {
    const { rows, rejected } = await readFile(json, PACKED[codec], { chunkBytes });
    expect([rows.length, rows[0], rows.at(-1), rejected]).toEqual([50_001, { t: 1 }, { t: 2 }, []]);
  }
});

it.each(Object.keys(PACKED))("refuses truncated or damaged %s", async (codec) => {
  await expect(readFile(json, PACKED[codec].subarray(0, -5))).rejects.toThrow("input data cannot be read");
  await expect(readFile(json, Buffer.from(PACKED[codec]).fill(0xff, 10, 40))).rejects.toThrow("data cannot be read");
});

it("reads the data files of a zip, each under its name, and checks them", async () => {
  const directory = await scratchDirectory();
  const { rows, names } = await readFile(json, ZIP, { directory });
  expect(rows).toEqual([{ t: 1 }, { t: 2 }]);
  expect(names).toEqual(["data/a", "data/b"]);

  const damaged = Buffer.from(ZIP.toString("latin1").replace('"t":2', '"t":3'), "latin1");
  await expect(readFile(json, damaged, { directory })).rejects.toThrow("data/b cannot be read: its checksum is wrong");
  expect(await readdir(directory)).toEqual([]);
});

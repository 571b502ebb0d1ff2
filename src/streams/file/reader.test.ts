import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { openStream } from "../open.ts";
import { MAX_RECORD_BYTES } from "../stream.ts";
import { Collector, readAll, readOnce, readRanges, values } from "../testing/collect.ts";
import { SPARE_UNLISTED } from "./directory.ts";
import { FileReader } from "./reader.ts";

function follow(files, { filter = "*", fetchBytes = 2 ** 20 } = {}) {
  const directory = mkdtempSync(join(tmpdir(), "reeve-lines-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  const path = (name) => join(directory, name);
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  return { reader: new FileReader({ directory, filter }, fetchBytes), directory, path };
}

describe("the file reader", () => {
  it("is what an index_file task opens", async () => {
    const { directory } = follow({ a: "1\n" });
    const task = { type: "index_file", ioConfig: { directory, filter: "*" } };
    const reader = await openStream(task, { memoryBytes: 2 ** 29 });
    expect(await readAll(reader)).toEqual([{ partition: "a", offset: 0n, value: "1" }]);
  });

  it("takes matching files and links to files as partitions, each ending at its last whole line", async () => {
    const files = { "a.log": "1\n22\n3", "empty.log": "", "begun.log": "1", "b.txt": "1\n", ".hidden.log": "1\n" };
    const { reader, path } = follow(files, { filter: "*.log" });
    mkdirSync(path("folder.log"));
    symlinkSync(path("b.txt"), path("link.log"));
    symlinkSync(path("gone"), path("dangling.log"));
    const identity = expect.any(String);
    expect(await reader.describe()).toEqual([
      { partition: "a.log", earliest: 0n, latest: 5n, identity },
      { partition: "link.log", earliest: 0n, latest: 2n, identity },
      { partition: ".hidden.log", earliest: 0n, latest: 2n, identity, unlisted: true },
    ]);
  });

  it.each(["one\n", `${"x".repeat(10_000)}\n`])("knows a file through appends and a rename (%#)", async (first) => {
    const { reader, directory, path } = follow({ "a.log": first }, { filter: "*.log" });
    const [{ identity }] = await reader.describe();
    appendFileSync(path("a.log"), "tail\n");
    renameSync(path("a.log"), path("a.log.1"));
    writeFileSync(path("a.log"), `${first}new\n`);

    for (const each of [reader, new FileReader({ directory, filter: "*.log" }, 1024)]) {
      const cursors = [{ partition: "a.log", from: BigInt(first.length), identity }];
      expect(await readOnce(each, cursors)).toMatchObject([{ partition: "a.log", value: "tail" }]);
      expect(await each.describe()).toMatchObject([
        { partition: "a.log", identity: expect.not.stringContaining(identity) },
        { partition: "a.log.1", identity, unlisted: true },
      ]);
    }
  });

  it("takes a truncated and rewritten file for another, even when it has grown past the cursor", async () => {
    const { reader, path } = follow({ a: "1\n" });
    const [before] = await reader.describe();
    writeFileSync(path("a"), "2\n3\n");
    expect(await reader.fetch([{ partition: "a", from: 2n, identity: before.identity }])).toEqual([]);
    const [{ identity }] = await reader.describe();
    expect(values(await readOnce(reader, [{ partition: "a~1", from: 0n, identity }]))).toEqual(["2", "3"]);
  });

  it("watches few of the files outside the filter, yet finds one that was rotated over an old name", async () => {
    const old = Array.from({ length: SPARE_UNLISTED + 50 }, (_, index) => `old${index}`);
    const files = Object.fromEntries(["a.log", ...old].map((name) => [name, "1\n"]));
    const { reader, path } = follow(files, { filter: "*.log" });
    old.forEach((name, index) => utimesSync(path(name), index, index));
    const before = await reader.describe();
    expect(before).toHaveLength(2 + SPARE_UNLISTED);
    expect(before.map(({ partition }) => partition)).not.toContain("old0");

    renameSync(path("a.log"), path("old0"));
    expect(await reader.describe()).toContainEqual({ ...before[0], partition: "old0", unlisted: true });
  });

  it("holds a half-written line back until it is whole", async () => {
    const { reader, path } = follow({ a: "one\ntw" });
    const cursors = [{ partition: "a", from: 0n }];
    expect(values(await readOnce(reader, cursors))).toEqual(["one"]);
    expect(await reader.fetch(cursors)).toEqual([]);
    appendFileSync(path("a"), "o\n");
    expect(await readOnce(reader, cursors)).toEqual([{ partition: "a", offset: 4n, value: "two" }]);
  });

  it("passes blank lines, carriage returns and a byte order mark", async () => {
    const { reader } = follow({ a: "\ufeffé\r\n\r\n \t\n\nb\n\n" });
    expect(await readAll(reader)).toEqual([
      { partition: "a", offset: 0n, value: "é" },
      { partition: "a", offset: 13n, value: "b" },
    ]);
  });

  it("delivers a line at the limit and rejects longer ones", async () => {
    const line = (excess) => "x".repeat(MAX_RECORD_BYTES + excess);
    const { reader } = follow({ a: `${line(0)}\r\n${line(1)}\n${line(100)}\nlast\n` });
    expect((await readAll(reader)).map(({ value, rejected }) => value?.length ?? rejected)).toEqual([
      MAX_RECORD_BYTES,
      "The record is 8388609 bytes long; the limit is 8388608.",
      "The record is 8388708 bytes long; the limit is 8388608.",
      4,
    ]);
  });

  it("does not load a line that is over the limit", async () => {
    const { reader } = follow({ a: `${"x".repeat(2 * MAX_RECORD_BYTES)}\n` });
    expect(await reader.fetch([{ partition: "a", from: 0n }])).toMatchObject([{ heldBytes: 0 }]);
  });

  it("bounds each fetch and gives every file its turn", async () => {
    const names = ["a", "b", "c", "d", "e"];
    const text = `${"x".repeat(1023)}\n`.repeat(1000);
    const { reader } = follow(Object.fromEntries(names.map((name) => [name, text])), { fetchBytes: 128 * 1024 });
    const cursors = names.map((partition) => ({ partition, from: 0n }));
    for (let turn = 0; turn < names.length; turn++) expect(await readOnce(reader, cursors)).toHaveLength(128);
    expect(cursors.map(({ from }) => from)).toEqual(names.map(() => 128n * 1024n));
  });

  it("yields nothing past the end, for a missing file, or for a path outside the directory", async () => {
    const { path } = follow({ outside: "1\n" });
    mkdirSync(path("in"));
    writeFileSync(path("in/a"), "1\n");
    const reader = new FileReader({ directory: path("in"), filter: "{*,../*}" }, 1024);
    const cursors = [
      { partition: "a", from: 2n ** 60n },
      { partition: "missing", from: 0n },
      { partition: "../outside", from: 0n },
    ];
    expect(await reader.fetch(cursors)).toEqual([]);
  });

  it("names a missing directory, and reads it once it is there", async () => {
    const { reader, directory } = follow({});
    rmSync(directory, { recursive: true });
    const fault = { reason: "DirectoryNotFound", message: expect.stringContaining(directory) };
    await expect(reader.describe()).rejects.toMatchObject(fault);
    mkdirSync(directory);
    expect(await reader.describe()).toEqual([]);
  });

  const lines = fc.array(fc.stringMatching(/^[a-zé]{0,6}$/), { minLength: 1 });

  it("shares each line out once between two ranges cut at any byte", async () => {
    const { directory, path } = follow({});
    const property = fc.asyncProperty(lines, fc.nat(), async (lines, n) => {
      const bytes = Buffer.from(`${lines.join("\n")}\n`);
      writeFileSync(path("a"), bytes);
      const reader = new FileReader({ directory, filter: "*" }, 1024);
      const cut = BigInt(n % bytes.length);
      const before = await readRanges(reader, [{ partition: "a", from: 0n, until: cut }]);
      const after = await readRanges(reader, [{ partition: "a", from: cut, until: BigInt(bytes.length) }]);
      expect(values([...before, ...after])).toEqual(lines.filter(Boolean));
      expect(before.every(({ offset }) => offset < cut) && after.every(({ offset }) => offset >= cut)).toBe(true);
    });
    await fc.assert(property);
  });

  it("stops at a full sink, at a position from which the rest can be drained or fetched again", async () => {
    const { reader } = follow({ a: "1\n2\n3\n" });
    const [fetched] = await reader.fetch([{ partition: "a", from: 0n }]);
    const sink = Object.assign(new Collector(), { room: 1 });
    expect([fetched.drain(sink), fetched.position]).toEqual([true, 2n]);
    expect(values(await readOnce(reader, [{ partition: "a", from: 2n }]))).toEqual(["2", "3"]);
    sink.room = 2;
    expect([fetched.drain(sink), fetched.position, values(sink.entries)]).toEqual([false, 6n, ["1", "2", "3"]]);
  });
});

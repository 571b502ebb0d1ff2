import fc from "fast-check";
import { expect, it } from "vitest";
import { userRecords } from "./aggregate.ts";
import { aggregate, seal } from "./testing/server.ts";

const unpacked = (data) => userRecords(data).map(([start, end]) => data.subarray(start, end));
const someBytes = fc.uint8Array({ maxLength: 300, size: "max" }).map((bytes) => Buffer.from(bytes));

it("finds what protobufjs packed", () => {
  fc.assert(fc.property(fc.array(someBytes), (values) => void expect(unpacked(aggregate(values))).toEqual(values)));
});

it("takes an aggregate with any byte changed as one plain record", () => {
  const sound = aggregate(["one", "two"]);
  for (let at = 0; at < sound.length; at++) {
    const damaged = Buffer.from(sound);
    damaged[at] ^= 1;
    expect(unpacked(damaged)).toEqual([damaged]);
  }
});

it.each([
  ["a length past the end", "1a05"],
  ["an unfinished number", "1a80"],
  ["an entry without data", "1a020800"],
  ["an unknown wire type", "1f"],
])("takes a message with a right digest and %s as one plain record", (_, hex) => {
  const data = seal(Buffer.from(hex, "hex"));
  expect(unpacked(data)).toEqual([data]);
});

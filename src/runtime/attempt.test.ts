import fc from "fast-check";
import { expect, it } from "vitest";
import { exitCause, peonName } from "./attempt.ts";
import { parseQuantity } from "./quantity.ts";
import { aTask } from "./testing/builders.ts";

it("gives every attempt a valid name of its own", () => {
  const name = fc.stringMatching(/^[a-z0-9][-.a-z0-9]{0,250}$/, { size: "large" });
  fc.assert(
    fc.property(name, fc.uuid(), fc.integer({ min: 1, max: 1e6 }), (name, uid, attempt) => {
      const names = [
        peonName(aTask(`${name}a`, uid), attempt),
        peonName(aTask(`${name}b`, uid), attempt),
        peonName(aTask(`${name}a`, `${uid}x`), attempt),
        peonName(aTask(`${name}a`, uid), attempt + 1),
      ];
      expect(new Set(names).size).toBe(4);
      for (const each of names) expect(each).toMatch(/^[a-z0-9][-a-z0-9]{0,61}[a-z0-9]$/);
    }),
  );
});

it.each([
  ["", "The peon exited with code 2."],
  ["first\nlast\n\n", "The peon exited with code 2: last"],
  ['{"msg":"cut of', 'The peon exited with code 2: {"msg":"cut of'],
])("explains an exit after the output %j", (output, message) => {
  expect(exitCause(2, output).message).toBe(message);
});

it.each([
  ["128974848", 128974848],
  ["129e6", 129e6],
  ["129M", 129e6],
  ["128974848000m", 128974848],
  ["123Mi", 128974848],
  ["1.5Gi", 1610612736],
  [2, 2],
  ["1GB", NaN],
  ["-1", NaN],
  ["", NaN],
])("reads the quantity %j", (quantity, value) => {
  expect(parseQuantity(quantity)).toBe(value);
});
